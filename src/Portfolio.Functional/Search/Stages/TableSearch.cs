namespace Portfolio.Functional;

/// <summary>
/// Iterated local search for the best columns of a table. A kick forces a few columns in, lets the other entries adapt by swaps,
/// and is undone if the portfolio is then worse. Two chains kick side by side. After each round, the better chain tries the
/// other's columns too, so that gains in different rows are not lost. It knows nothing of what the columns stand for.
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

    /// <summary>The rules on the portfolio, if there are any.</summary>
    public TableRules? Rules { get; init; }

    /// <summary>Columns in order of promise, if something is known of that.</summary>
    public int[]? Promising { get; init; }

    /// <summary>A worth above this counts as this.</summary>
    public double Cap { get; init; } = double.PositiveInfinity;

    /// <summary>How far a value may be from the best possible, from 0 to 1. The wider that is, the longer the search persists.</summary>
    public Func<double, double> Gap { get; init; } = _ => TableSchedule.UsualGap;

    /// <summary>Whether a value is known to be the best possible.</summary>
    public Func<double, bool> IsOptimal { get; init; } = _ => false;

    /// <summary>The best columns after each round. None is worse than the one before.</summary>
    public IEnumerable<(int[] Chosen, double Done)> Rounds(int[] start, TableSchedule schedule, Seed seed)
    {
        var best = start;
        var bestValue = double.NegativeInfinity;
        var lastGain = 0;
        for (var round = 0; round < schedule.Rounds; round++)
        {
            var ends = workers.Map(Chains, chain => Chain(best, schedule, new(seed.Split(round).Split(chain))));
            var (winner, other) = ends[1].Value > ends[0].Value ? (ends[1], ends[0]) : (ends[0], ends[1]);
            if (other.Value > bestValue + other.MinimumGain)
                Borrow(winner, other.Chosen().Except(best), new(seed.Split(round).Split(Chains)));
            if (winner.Value > bestValue + winner.MinimumGain)
                lastGain = round;
            (best, bestValue) = (winner.Chosen(), winner.Value);
            var isOver =
                IsOptimal(bestValue)
                || TableSchedule.IsSettled(round, lastGain, Gap(bestValue))
                || best.Length == table.Columns;
            yield return (best, isOver ? 1 : schedule.DoneAfter(round));
            if (isOver || workers.Cancelled)
                yield break;
        }
    }

    private TableState Chain(int[] start, TableSchedule schedule, Rng rng)
    {
        var state = TableState.Open(table, start, workers.Meter(schedule.MostPerRound), Cap);
        var descent = new TableDescent(state, Rules);
        descent.Complete();
        for (var kick = 0; schedule.AllowsKick(kick, state.Meter) && !IsOptimal(state.Value); kick++)
        {
            List<int> columns = [AnyColumn(state, rng)];
            while (columns.Count < MostForced && rng.Chance(ChanceOfOneMore))
                columns.Add(AnyColumn(state, rng));
            Kick(state, descent, columns, BestPlaceShare, rng);
        }
        return state;
    }

    private void Borrow(TableState state, IEnumerable<int> columns, Rng rng)
    {
        var descent = new TableDescent(state, Rules);
        foreach (var column in columns.TakeWhile(_ => state.Meter.HasWork))
            Kick(state, descent, [column], bestPlaceShare: 1, rng);
    }

    // The forced columns stay put at first. Otherwise the best swap would nearly always be to take them out again.
    private void Kick(TableState state, TableDescent descent, List<int> columns, double bestPlaceShare, Rng rng)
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
        forced.ForEach(descent.Revisit);
        descent.Run([]);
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
