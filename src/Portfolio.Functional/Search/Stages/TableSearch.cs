namespace Portfolio.Functional;

/// <summary>
/// Iterated local search for the best columns of a table. A kick forces a few columns in, lets the other entries adapt by swaps,
/// and is undone if the portfolio is then worse. Two chains kick side by side. After each round, the better chain tries the
/// other's columns too, so that gains in different rows are not lost. It knows nothing of what the columns stand for.
/// For a tail the kicks run under a cap, and for the worst row <see cref="CoverSearch"/> takes their place.
/// </summary>
/// <param name="table">The candidates.</param>
/// <param name="workers">The threads.</param>
internal sealed class TableSearch(WorthTable table, Workers workers)
{
    private const int Chains = 2;

    // A kick forces in up to this many columns, and usually few.
    private const int MostForced = 6;
    private const double ChanceOfOneMore = 0.5;

    // This share of those columns are promising ones, taken from among this many for each entry.
    private const double PromisingShare = 0.7;
    private const int PromisingEach = 4;

    // This share of them take the place in which they gain most. The rest take any place.
    private const double BestPlaceShare = 0.6;

    // For a tail, each chain caps the worths at the edge of a share from 0.7 to about 3 times the real one, and a few rows more.
    private const double NarrowestTail = 0.7;
    private const double WidestTail = 4;
    private const double MostExtraRows = 2;

    // This share of the chains try any edge that a better portfolio could have.
    private const double AnyEdgeShare = 0.5;

    private const double Rounding = 1e-12;

    /// <summary>The rules on the portfolio, if there are any.</summary>
    public TableRules? Rules { get; init; }

    /// <summary>Columns in order of promise, if something is known of that.</summary>
    public int[]? Promising { get; init; }

    /// <summary>How far a value may be from the best possible, from 0 to 1. The wider that is, the longer the search persists.</summary>
    public Func<double, double> Gap { get; init; } = _ => TableSchedule.UsualGap;

    /// <summary>Whether a value is known to be the best possible.</summary>
    public Func<double, bool> IsOptimal { get; init; } = _ => false;

    /// <summary>A search that is guided, and stopped, by a bound.</summary>
    public static TableSearch Under(
        TableRelaxation relaxation,
        WorthTable table,
        Workers workers,
        TableRules? rules = null
    ) =>
        new(table, workers)
        {
            Rules = rules,
            Promising = relaxation.Promising,
            Gap = relaxation.Gap,
            IsOptimal = relaxation.Proves,
        };

    /// <summary>The best columns of a table, by a proof if that is cheap and otherwise by search, with a bound on all portfolios.</summary>
    public static (int[] Chosen, Bound Bound) Solve(
        WorthTable table,
        int count,
        int[]? known,
        double effort,
        Seed seed,
        Workers workers
    )
    {
        var relaxation = TableRelaxation.Settled(
            table,
            count,
            TableSchedule.FirstLook(table),
            TableSchedule.Bound(table, effort),
            workers
        );
        if (known is not null)
            relaxation.Offer(known);
        var isProved = relaxation.IsProvable(SolveBudget.Proof);
        var schedule = TableSchedule.For(table, relaxation.Known.Length, effort);
        var chosen = isProved
            ? relaxation.Optimum(workers.Cancellation)
            : Under(relaxation, table, workers).Rounds(relaxation.Known, schedule, seed).Last().Chosen;
        var value = table.Value(chosen);
        if (isProved && !workers.Cancelled)
            return (chosen, new(value, "enumeration"));
        return (chosen, new(relaxation.Proves(value) ? value : relaxation.Bound, "lagrangian"));
    }

    /// <summary>The best columns after each round. None is worse than the one before.</summary>
    public IEnumerable<(int[] Chosen, double Done)> Rounds(int[] start, TableSchedule schedule, Seed seed)
    {
        var best = start;
        var bestValue = table.Value(start);
        var lastGain = 0;
        for (var round = 0; round < schedule.Rounds; round++)
        {
            var roundSeed = seed.Split(round);
            var toBeat = bestValue + Rounding * Math.Abs(bestValue);
            var ends = workers.Map(Chains, chain => Chain(best, schedule, new(roundSeed.Split(chain))));
            ends = [.. ends.OrderByDescending(table.Value)];
            if (table.Tail == 1 && table.Value(ends[1]) > toBeat)
                ends[0] = Borrow(ends[0], ends[1].Except(best), schedule, new(roundSeed.Split(Chains)));
            var value = table.Value(ends[0]);
            if (value > toBeat)
                lastGain = round;
            if (value >= bestValue)
                (best, bestValue) = (ends[0], value);
            var isOver =
                IsOptimal(bestValue)
                || TableSchedule.IsSettled(round, lastGain, Gap(bestValue))
                || best.Length == table.Columns;
            yield return (best, isOver ? 1 : schedule.DoneAfter(round));
            if (isOver || workers.Cancelled)
                yield break;
        }
    }

    private int[] Chain(int[] start, TableSchedule schedule, Rng rng)
    {
        if (table.Tail == 0)
            return new CoverSearch(table, Rules, workers.Meter(schedule.WorkPerRound), rng).Improve(
                start,
                schedule.CoverSteps
            );
        var meter = workers.Meter(schedule.MostPerRound);
        if (table.Tail == 1)
            return Kicked(start, double.PositiveInfinity, schedule, meter, rng);

        // A tail is a mean under a cap at its own edge. Kicks use a cap near that, and descents then follow the edge as it moves.
        var chosen = Kicked(start, TrialEdge(start, rng), schedule, meter, rng);
        while (true)
        {
            var state = TableState.Open(table, chosen, meter, Edge(chosen, table.Tail));
            new TableDescent(state, Rules).Complete();
            if (table.Value(state.Chosen()) <= table.Value(chosen))
                return chosen;
            chosen = state.Chosen();
        }
    }

    // The edge of a somewhat different share of the rows, or any that a better portfolio could have: from this one's value up to
    // the edge of all the columns together.
    private double TrialEdge(int[] chosen, Rng rng)
    {
        if (rng.Chance(AnyEdgeShare))
            return double.Lerp(table.Value(chosen), Edge(Sets.All(table.Columns), table.Tail), rng.Uniform());
        var widening = Math.Pow(WidestTail, rng.Uniform());
        var extraRows = rng.Uniform() * MostExtraRows / table.Rows;
        return Edge(chosen, NarrowestTail * widening * table.Tail + extraRows);
    }

    private double Edge(int[] chosen, double share) => Tails.Quantile(table.Best(chosen), table.Weights, share);

    private int[] Kicked(int[] start, double cap, TableSchedule schedule, Meter meter, Rng rng)
    {
        var state = TableState.Open(table, start, meter, cap);
        var descent = new TableDescent(state, Rules);
        descent.Complete();

        // Under a cap, a portfolio that loses a little may still have the better tail, so each one that a kick leads to is valued.
        var (bestSeen, bestValue) = (start, table.Tail < 1 ? table.Value(start) : 0);
        void Consider()
        {
            var value = table.Value(state.Chosen(), meter);
            if (value > bestValue)
                (bestSeen, bestValue) = (state.Chosen(), value);
        }
        for (var kick = 0; schedule.AllowsKick(kick, meter) && (table.Tail < 1 || !IsOptimal(state.Value)); kick++)
        {
            List<int> columns = [AnyColumn(state, rng)];
            while (columns.Count < MostForced && rng.Chance(ChanceOfOneMore))
                columns.Add(AnyColumn(state, rng));
            Kick(state, descent, columns, BestPlaceShare, rng, table.Tail < 1 ? Consider : null);
        }
        if (table.Tail == 1)
            return state.Chosen();
        Consider();
        return bestSeen;
    }

    private int[] Borrow(int[] start, IEnumerable<int> columns, TableSchedule schedule, Rng rng)
    {
        var state = TableState.Open(table, start, workers.Meter(schedule.MostPerRound));
        var descent = new TableDescent(state, Rules);
        foreach (var column in columns.TakeWhile(_ => state.Meter.HasWork))
            Kick(state, descent, [column], bestPlaceShare: 1, rng);
        return state.Chosen();
    }

    // The forced columns stay put at first. Otherwise the best swap would nearly always be to take them out again.
    private void Kick(
        TableState state,
        TableDescent descent,
        List<int> columns,
        double bestPlaceShare,
        Rng rng,
        Action? atRest = null
    )
    {
        var before = state.Value;
        List<int> forced = [];
        foreach (var column in columns.Where(column => !state.Holds(column)))
        {
            var place = rng.Chance(bestPlaceShare) ? BestPlace(state, column, forced) : rng.Below(state.Places);
            if (descent.Allowed(place)?.Invoke(column) == false)
                continue;
            descent.Swap(place, column);
            forced.Add(place);
        }
        if (forced.Count == 0)
            return;
        descent.Run([.. forced]);
        atRest?.Invoke();
        forced.ForEach(descent.Revisit);
        descent.Run([]);
        atRest?.Invoke();
        if (state.Value >= before - state.MinimumGain)
            descent.Keep();
        else
            descent.Undo();
    }

    private int BestPlace(TableState state, int column, List<int> taken)
    {
        var gains = state.Gains(table[column]);
        foreach (var place in taken)
            gains[place] = double.NegativeInfinity;
        return Array.IndexOf(gains, gains.Max());
    }

    private int AnyColumn(TableState state, Rng rng) =>
        Promising is { } promising && rng.Chance(PromisingShare)
            ? promising[rng.Below(Math.Min(promising.Length, PromisingEach * state.Places))]
            : rng.Below(table.Columns);
}
