namespace Portfolio.Functional;

/// <summary>
/// Iterated local search for the best columns of a table. A kick forces a few columns in, lets the other entries adapt by swaps,
/// and is undone if the portfolio is then worse. Two chains kick side by side. After each round, the better chain tries the
/// other's columns too, so that gains in different rows are not lost. It knows nothing of what the columns stand for.
/// For a tail the kicks run under a cap, and for the worst row <see cref="CoverSearch"/> takes their place.
/// </summary>
/// <param name="table">The candidates.</param>
/// <param name="schedule">One of the presets here.</param>
/// <param name="workers">The threads.</param>
internal sealed class TableSearch(WorthTable table, Schedule schedule, Workers workers) : ISearch<int>
{
    // At normal effort, each chain gets this much work for each cell of the table, within these limits.
    private const double WorkPerCell = 1500;
    private const double LeastWork = 3e7;
    private const double MostWork = 5e9;

    // More rows make a table dearer to search, but no harder. Beyond some work, a tall one gets only a few kicks in each round.
    private const double WorkOnTall = 3e8;
    private const double WorkPerCellOnTall = 200;

    private const double PatienceOnTall = 0.3;
    private const double Patience = 0.7;

    // A round has at most so many kicks for each entry, and a few more, so that a small table does not use all its work.
    private const int KicksEach = 4;
    private const int BaseKicks = 10;

    // A step of the covering search is one swap, where a kick is some dozens.
    private const int StepsPerKick = 30;

    // A kick forces in up to this many columns, and usually few.
    private const int MostForced = 6;
    private const double ChanceOfOneMore = 0.5;

    // This share of those columns are promising ones, taken from among this many for each entry.
    private const double PromisingShare = 0.7;
    private const int PromisingEach = 4;

    // This share of them take the place in which they gain most. The rest take any place.
    private const double BestPlaceShare = 0.6;

    // This share of the chains try any edge that a better portfolio could have.
    private const double AnyEdgeShare = 0.5;

    /// <summary>The rules on the portfolio, if there are any.</summary>
    public TableRules? Rules { get; init; }

    /// <summary>A bound, which guides the kicks and stops the search.</summary>
    public TableRelaxation? Relaxation { get; init; }

    /// <summary>A thorough search has more kicks in each round, as well as more work.</summary>
    public double Effort { get; init; } = 1;

    public Schedule Schedule => schedule;

    private int[]? Promising => field ??= Relaxation?.Promising;

    /// <summary>The preset for a table that is the whole problem.</summary>
    public static Schedule Full(WorthTable table, double effort)
    {
        var onTall = Math.Max(WorkPerCellOnTall * table.Cells, 2 * WorkPerCell * table.Columns * table.Columns);
        var isTall = WorkPerCell * table.Cells > Math.Max(WorkOnTall, onTall);
        var work = isTall ? Math.Max(WorkOnTall, onTall) : WorkPerCell * table.Cells;
        return new(Rounds: 32, effort * Math.Clamp(work, LeastWork, MostWork))
        {
            RegroupsFrom = 0,
            Stopping = new(isTall && table.Tail == 1 && effort <= 1 ? PatienceOnTall : Patience),
        };
    }

    /// <summary>The preset for a table that will soon be replaced: some passes over it, or a few kicks on a small one.</summary>
    public static Schedule Brief(WorthTable table) => new(Rounds: 2, 1e6 + 10 * table.Cells) { RegroupsFrom = 0 };

    /// <summary>The best columns after each round. None is worse than the one before.</summary>
    public IEnumerable<RoundEnd<int>> Run(int[] start, Seed seed) => Rounds.Run(this, [start, start], seed, workers);

    public double? Gap(double value) => Relaxation?.Gap(value);

    public Round<int> Open(RoundStart<int> start)
    {
        var before = Valued(start.Portfolios[0]);
        Chain<int> Combine(Chain<int>[] ends)
        {
            var bothGained = table.Tail == 1 && ends[1].Value > before.Value;
            var best = bothGained
                ? Valued(Borrow(ends[0].Portfolio, ends[1].Portfolio.Except(before.Portfolio), new(start.Seed)))
                : ends[0];
            return best.Value >= before.Value ? best : before;
        }
        return new((_, columns, _, rng) => Valued(Chain(columns, rng))) { Combine = Combine };
    }

    private Chain<int> Valued(int[] chosen) => new(chosen, table.Value(chosen));

    private double MostKicks(int entries) => Math.Max(1, Effort) * (BaseKicks + KicksEach * entries);

    // A round's first descent may be a long one, so only kicks keep to the round's share of the work.
    private Meter NewMeter() => workers.Meter(schedule.Work);

    private int[] Chain(int[] start, Rng rng)
    {
        if (table.Tail == 0)
            return new CoverSearch(table, Rules, workers.Meter(schedule.WorkPerRound), rng).Improve(
                start,
                (long)(StepsPerKick * MostKicks(start.Length))
            );
        var meter = NewMeter();
        if (table.Tail == 1)
            return Kicked(start, double.PositiveInfinity, meter, rng);

        // A tail is a mean under a cap at its own edge. Kicks use a cap near that, and descents then follow the edge as it moves.
        var chosen = Kicked(start, TrialEdge(start, rng), meter, rng);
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
    private double TrialEdge(int[] chosen, Rng rng) =>
        rng.Chance(AnyEdgeShare)
            ? double.Lerp(table.Value(chosen), Edge(Sets.All(table.Columns), table.Tail), rng.Uniform())
            : Tails.TrialEdge(table.Best(chosen), table.Weights, table.Tail, rng);

    private double Edge(int[] chosen, double share) => Tails.Quantile(table.Best(chosen), table.Weights, share);

    private int[] Kicked(int[] start, double cap, Meter meter, Rng rng)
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
        bool IsOptimal() => table.Tail == 1 && Relaxation?.Proves(state.Value) == true;
        for (
            var kick = 0;
            kick < MostKicks(start.Length) && meter.HasWork && meter.Spent < schedule.WorkPerRound && !IsOptimal();
            kick++
        )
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

    private int[] Borrow(int[] start, IEnumerable<int> columns, Rng rng)
    {
        var state = TableState.Open(table, start, NewMeter());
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
