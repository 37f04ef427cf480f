namespace Portfolio.Functional;

/// <summary>
/// Simulated annealing for one entry, when every score is a call to the caller. A neighbour is first scored in a few of the rows
/// that the present solution wins or nearly wins, since only there can a small change matter. The two are compared row by row,
/// and the neighbour is dropped as soon as it is clearly worse. Most neighbours therefore cost a few calls, and not a whole column.
/// </summary>
/// <param name="rows">The scenarios.</param>
/// <param name="meter">Charged for every score that is asked for, whatever other threads have found, so that they cannot change the count.</param>
/// <param name="movesRate">The share of a family's own work that is charged.</param>
/// <param name="scored">The solutions that this chain knows to be scored in every row. It adds to them.</param>
/// <param name="rng">The draws.</param>
internal sealed class Climber<TSolution, TScenario>(
    ScoredRows<TSolution, TScenario> rows,
    Meter meter,
    double movesRate,
    HashSet<Candidate<TSolution>> scored,
    Rng rng
)
{
    /// <summary>The work that one call of the score counts as, so that a family's own moves do not run without limit beside cheap scores.</summary>
    public const double WorkPerCall = 200;

    // A neighbour is judged after this many rows, and again each time that they have grown by this factor.
    private const int FirstRows = 4;
    private const int RowGrowth = 3;

    // It goes on if it would be accepted with this many standard errors in its favour.
    private const double Optimism = 1.3;

    // A neighbour with the very same scores in this many rows is often the same solution in another form, and a whole column would
    // be wasted on it. Such twins are followed up as often as earlier ones have turned out to differ.
    private const int TwinRows = FirstRows * RowGrowth;

    // Of the solutions that were scored in every row on the way, so many of the latest are offered to the table.
    private const int MostPassed = 30;

    // A walk that meets nothing new in so many tries has seen nearly all that is near it.
    private const int RepeatsToStall = 24;

    // Under a low limit on calls, looking up a score that is certainly remembered counts as this share of one.
    private const double RememberedShare = 0.1;

    // Steps by the caller's best response, at the start of a climb.
    private const int MostResponses = 3;

    private readonly Space<TSolution> _space = rows.Problem.Space;
    private readonly int[] _scenarios = new int[rows.Count];
    private readonly double[] _scores = new double[rows.Count];
    private readonly double[] _proposed = new double[rows.Count];
    private readonly List<Candidate<TSolution>> _ends = [];
    private readonly Queue<Candidate<TSolution>> _passed = [];
    private readonly HashSet<Candidate<TSolution>> _tried = [];
    private double _totalChange;
    private int _changes;
    private int _checkedTwins;
    private int _falseTwins;

    /// <summary>Whether a walk has run out of new neighbours before it ran out of work.</summary>
    public bool HasStalled { get; private set; }

    /// <summary>Whether there is work to stand on a solution, try a neighbour, and score the result in every row.</summary>
    public bool CanClimb => meter.HasWork && meter.Left > 2 * rows.Count * WorkPerCall;

    /// <summary>Solutions that are scored in every row already: where each climb ended, and the latest others. They may suit another entry.</summary>
    public IEnumerable<Candidate<TSolution>> Met =>
        _ends.Concat(_passed).Where(solution => rows.TryScore(solution, default) is not null && rows.Allows(solution));

    /// <summary>The best solution for an aim that is found while the temperature falls to 0, or null if there is no work to score it.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="aim">What counts.</param>
    /// <param name="limits">What every step must respect.</param>
    /// <param name="work">The most work.</param>
    /// <param name="heat">The first temperature, as a share of a typical neighbour's change.</param>
    public Candidate<TSolution>? Climb(Candidate<TSolution> start, Aim aim, Query limits, double work, double heat) =>
        Complete(Walk(start, aim, limits, work, heat, lastHeat: 0).Best);

    /// <summary>Where a walk at one temperature ends, which may be worse than where it began.</summary>
    public Candidate<TSolution>? Wander(Candidate<TSolution> start, Aim aim, Query limits, double work, double heat) =>
        Complete(Walk(start, aim, limits, work, heat, heat).Last);

    /// <summary>A fresh solution for these rows: the caller's best response if there is one, and otherwise any start. Null if it breaks the limits.</summary>
    public Candidate<TSolution>? Start(int[] wanted, Query limits)
    {
        var start = rows.Problem.BestResponse is null
            ? AnyStart(limits)
            : rows.Respond(wanted, rows.Weights.Pick(wanted));
        return limits.Allows(start.Elements) ? start : null;
    }

    /// <summary>Some neighbours, each scored in every row, until they begin to repeat.</summary>
    public IEnumerable<Candidate<TSolution>[]> Around(Candidate<TSolution> solution, Query limits)
    {
        HashSet<Candidate<TSolution>> tried = [solution];
        for (var repeats = 0; repeats < RepeatsToStall && CanClimb; )
        {
            meter.Charge(WorkPerCall);
            var near = Neighbours(solution, limits);
            Candidate<TSolution>[] fresh = [.. near.Select(_space.Hold).Where(tried.Add)];
            repeats = fresh.Length > 0 ? 0 : repeats + Math.Max(1, near.Length);
            yield return [.. fresh.Select(Complete).OfType<Candidate<TSolution>>()];
        }
    }

    /// <summary>Scores a random start for the table, since a solution that is good in a tail may be near none that a climb meets.</summary>
    public void MeetAny(Query limits) => Complete(AnyStart(limits));

    private Candidate<TSolution> AnyStart(Query limits)
    {
        var before = meter.Spent;
        var start = _space.Source.Start(limits, rng, meter);
        Discount(before);
        return _space.Hold(start);
    }

    // The caller's own moves get half of the tries.
    private TSolution[] Neighbours(Candidate<TSolution> solution, Query limits)
    {
        if (rows.Problem.Own.Move is { } move && !rng.Chance(0.5))
            return Moved(move, solution, limits);
        var before = meter.Spent;
        var found = _space.Source.Neighbours(solution, limits, rng, meter);
        var neighbours = found as TSolution[] ?? [.. found];
        Discount(before);
        return neighbours;
    }

    private TSolution[] Moved(Func<TSolution, Seed, TSolution> move, Candidate<TSolution> solution, Query limits)
    {
        var neighbour = UserCall.Guard("move", () => move(solution.Solution, rng.Split()));
        return
            _space.Source.Violation(neighbour, _space.Comparer, isBrief: true) is null
            && limits.Allows(_space.Hold(neighbour).Elements)
            ? [neighbour]
            : [];
    }

    // A floor on the mean needs the rows that the aim leaves out too.
    private bool IsAllowed(Candidate<TSolution> solution, Aim aim)
    {
        if (double.IsFinite(rows.Floor))
            meter.Charge((rows.Count - aim.Rows.Length) * WorkPerCall);
        return rows.Allows(solution);
    }

    // Takes back the part of a family's work since then that is not charged.
    private void Discount(double before) => meter.Charge((movesRate - 1) * (meter.Spent - before));

    // Scores the rest of a solution's column, unless there is no work for that or it is cancelled.
    private Candidate<TSolution>? Complete(Candidate<TSolution> solution)
    {
        if (meter.Left < rows.Count * WorkPerCall)
            return null;
        meter.Charge(rows.Count * WorkPerScore(solution));
        if (rows.TryScore(solution, meter.Cancellation) is null || !rows.Allows(solution))
            return null;
        scored.Add(solution);
        _ends.Add(solution);
        return solution;
    }

    private (Candidate<TSolution> Best, Candidate<TSolution> Last) Walk(
        Candidate<TSolution> start,
        Aim aim,
        Query limits,
        double work,
        double firstHeat,
        double lastHeat
    )
    {
        (_totalChange, _changes) = (0, 0);

        // One column is held back, for scoring the result in every row.
        var begun = meter.Spent;
        var limit = begun + Math.Min(work, meter.Left) - rows.Count * WorkPerCall;
        if (aim.Rows.Length == 0 || Stand(start, aim, limit) is not { } current)
            return (start, start);
        current = Respond(current, aim, limits, limit);
        var best = current;
        var (tried, repeats) = (_tried, 0);
        tried.Clear();
        while (CanAfford(aim, limit) && repeats < RepeatsToStall)
        {
            // Asking costs a call even if it gives nothing, so that a solution without neighbours ends the walk.
            meter.Charge(WorkPerCall);
            foreach (var neighbour in Neighbours(current.Solution, limits))
            {
                if (!CanAfford(aim, limit))
                    break;
                var held = _space.Hold(neighbour);
                repeats = tried.Add(held) ? 0 : repeats + 1;
                var heat = double.Lerp(firstHeat, lastHeat, (meter.Spent - begun) / (limit - begun));
                var temperature = heat * _totalChange / Math.Max(1, _changes);
                if (Try(held, current, aim, least: temperature * Math.Log(1 - rng.Uniform())) is not { } accepted)
                    continue;
                current = accepted;
                best = current.Value > best.Value ? current : best;
                break;
            }
        }
        HasStalled |= repeats >= RepeatsToStall;
        if (aim.Rows.Length == rows.Count)
            _ends.Add(best.Solution);
        return (best.Solution, current.Solution);
    }

    private double WorkPerScore(Candidate<TSolution> solution) =>
        WorkPerCall * (movesRate < 1 && scored.Contains(solution) ? Math.Max(RememberedShare, movesRate) : 1);

    private bool CanAfford(Aim aim, double limit) =>
        meter.Spent + aim.Rows.Length * WorkPerCall < limit && meter.HasWork;

    // Assign and re-solve: the best response to the rows that the solution wins.
    private Standing Respond(Standing current, Aim aim, Query limits, double limit)
    {
        for (
            var step = 0;
            step < MostResponses && rows.Problem.BestResponse is not null && CanAfford(aim, limit);
            step++
        )
        {
            var won = Array.FindAll(aim.Rows, row => current.Heights[row] > aim.Levels[row]);
            if (
                won.Length == 0
                || Start(won, limits) is not { } start
                || Stand(start, aim, limit) is not { } response
                || response.Value <= current.Value
            )
                break;
            current = response;
        }
        return current;
    }

    private Standing? Stand(Candidate<TSolution> solution, Aim aim, double limit)
    {
        var heights = new double[rows.Count];
        return CanAfford(aim, limit) && TryHeights(solution, aim.Rows, heights)
            ? Arrange(solution, heights, aim)
            : null;
    }

    // The neighbour's standing if it gains more than the least, which is 0 or a loss, and otherwise null.
    private Standing? Try(Candidate<TSolution> neighbour, Standing current, Aim aim, double least)
    {
        if (neighbour.Equals(current.Solution))
            return null;
        var heights = _proposed;
        var close = current.Close;
        var first = rng.Below(close.Length / 2);
        var changes = default(Tally);
        var isSameSoFar = true;
        var lookedLikeTwin = false;

        // With so few rows, dropping a neighbour early would save less than remembering it does.
        var firstRows = rows.Count <= 2 * FirstRows ? rows.Count : FirstRows;
        for (var wanted = firstRows; changes.Count < close.Length / 2; wanted *= RowGrowth)
        {
            // The close rows are listed twice over, so that a run from any of them is unbroken.
            var batch = close.AsSpan(
                first + (int)changes.Count,
                Math.Min(wanted, close.Length / 2) - (int)changes.Count
            );
            if (!TryHeights(neighbour, batch, heights))
                return null;
            foreach (var row in batch)
            {
                changes += Tally.Of(
                    rows.Levelled.Weights[row]
                        * (aim.Counted(row, heights[row]) - aim.Counted(row, current.Heights[row]))
                );
                isSameSoFar &= heights[row] == current.Heights[row];
            }
            if (isSameSoFar && !lookedLikeTwin && changes.Count >= TwinRows)
            {
                if (!rng.Chance((_falseTwins + 1.0) / (_checkedTwins + 1)))
                    return null;
                lookedLikeTwin = true;
                (_checkedTwins, _falseTwins) = (_checkedTwins + 1, _falseTwins + 1);
            }
            if (wanted == firstRows)
                (_totalChange, _changes) = (_totalChange + Math.Abs(changes.Mean) * close.Length / 2, _changes + 1);
            if (changes.Count < aim.Rows.Length && HopefulTotal(changes, close.Length / 2) < least)
                return null;
        }
        if (!TryHeights(neighbour, current.Far, heights))
            return null;
        if (lookedLikeTwin && Array.TrueForAll(aim.Rows, row => heights[row] == current.Heights[row]))
            _falseTwins--;
        if (aim.Rows.Length == rows.Count && scored.Add(neighbour))
            _passed.Enqueue(neighbour);
        if (_passed.Count > MostPassed)
            _passed.Dequeue();
        return ValueOf(heights, aim) - current.Value >= least && IsAllowed(neighbour, aim)
            ? Arrange(neighbour, [.. heights], aim)
            : null;
    }

    // The total change over so many rows, from a random part of them. The error vanishes as the part becomes the whole.
    private static double HopefulTotal(Tally part, int all) =>
        all * (part.Mean + Optimism * Math.Sqrt(part.Variance / part.Count * (1 - (double)part.Count / all)));

    // The close rows are those that the solution wins, and as many again that it loses most narrowly.
    private Standing Arrange(Candidate<TSolution> solution, double[] heights, Aim aim)
    {
        int[] byMargin = [.. aim.Rows];
        var shortfalls = Array.ConvertAll(byMargin, row => aim.Levels[row] - heights[row]);
        Array.Sort(shortfalls, byMargin);
        var won = shortfalls.Count(shortfall => shortfall < 0);
        var closeCount = Math.Min(byMargin.Length, Math.Max(2 * won, RowGrowth * FirstRows));
        var close = rng.Choose(byMargin[..closeCount], closeCount);
        return new(solution, heights, ValueOf(heights, aim), [.. close, .. close], byMargin[closeCount..]);
    }

    private double ValueOf(double[] heights, Aim aim)
    {
        var value = 0.0;
        foreach (var row in aim.Rows)
            value += rows.Levelled.Weights[row] * aim.Counted(row, heights[row]);
        return value;
    }

    private bool TryHeights(Candidate<TSolution> solution, ReadOnlySpan<int> wanted, double[] heights)
    {
        meter.Charge(wanted.Length * WorkPerScore(solution));
        for (var i = 0; i < wanted.Length; i++)
            _scenarios[i] = rows.Scenarios[wanted[i]];
        if (!rows.Book.TryScore(solution, _scenarios.AsSpan(0, wanted.Length), _scores, meter.Cancellation))
            return false;
        for (var i = 0; i < wanted.Length; i++)
            heights[wanted[i]] = rows.Height(wanted[i], _scores[i]);
        return true;
    }

    /// <param name="Solution">The solution.</param>
    /// <param name="Heights">Its height in each of the aim's rows.</param>
    /// <param name="Value">What that is worth to the aim.</param>
    /// <param name="Close">The close rows in a random order, twice over.</param>
    /// <param name="Far">The aim's other rows.</param>
    private sealed record Standing(
        Candidate<TSolution> Solution,
        double[] Heights,
        double Value,
        int[] Close,
        int[] Far
    );
}
