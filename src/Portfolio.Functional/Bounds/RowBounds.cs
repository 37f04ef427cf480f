namespace Portfolio.Functional;

/// <summary>
/// Limits the expected best score on a table of scenarios, over a family that is too large to list. Give each row any level. The
/// best of k scores is at most the level plus all k excesses over it, so OPT ≤ the mean level + k × the greatest mean excess of
/// one solution. <see cref="RowLevels"/> chooses the levels, and an <see cref="ExcessSearch"/> limits the excess. Where there
/// is no such search, or it leaves a wide gap, <see cref="RowGroups"/> is tried.
/// </summary>
internal sealed class RowBounds(Instance instance, int k)
{
    // Branching on elements is dear, so a solve first gives it this share of its work.
    private const double FirstShare = 0.125;

    // The rest is given if too little is certified so far. It goes on the levels only if they left at most this multiple of a rival's gain.
    private const double WithinReach = 1.2;
    private const double EnoughCertified = 0.7;

    // The usual work grows with the table, within limits. Groups get a share of it, and so does the fit.
    private const double WorkPerCell = 2e4;
    private const double LeastWork = 5e6;
    private const double MostWork = 8e8;
    private const double GroupShare = 0.2;
    private const double FitShare = 0.25;
    private const double UsualSteps = 300;
    private const double MostSteps = 1500;

    // A search needs work for at least so many passes over the table, and memory for a few copies of it.
    private const double FewestPasses = 100;
    private const double MostCells = 5e6;

    // Branching on elements gets nowhere with larger solutions.
    private const int LargestSet = 32;

    // Groups seldom beat levels that leave a gap within this share of the gain, unless the rows make only a few groups.
    private const double NarrowGap = 0.5;
    private const int FewRows = 48;

    // The levels are fitted again, with a part of the steps, for a solution that raises the bound by this share of the gain.
    private const double Missed = 0.002;
    private const int MostRefits = 12;
    private const int RefitCut = 5;

    // Covers the rounding of sums, as a share of their terms' sizes.
    private const double Rounding = 1e-12;

    // The levels and the descent are kept, so that more effort goes on from there.
    private (RowTable Columns, BarDescent Descent)? _search;
    private (RowLevels Levels, int Steps)? _fit;
    private double? _byLevels;

    private ScenarioModel? Table =>
        instance is { Goal.IsScore: true, Oracle: { IsSlow: false, HasAmounts: false } }
            ? instance.Model.Scenarios
            : null;

    /// <summary>The tighter bound, or null if the problem has no table, its oracle's calls are counted, or the work is too little.</summary>
    public Bound? With(double effort, Workers workers, bool triesLevels = true)
    {
        if (Table is not { } table || workers.Cancelled)
            return null;
        var work = effort * UsualWork(table);
        var (byLevels, isNarrow) = triesLevels ? ByLevels(table, effort, work, workers) : default;
        var byGroups =
            isNarrow && table.Rows > FewRows
                ? null
                : RowGroups.Bound(table, instance.Oracle, k, GroupShare * work, workers);
        _byLevels = byLevels;
        return byGroups < (byLevels ?? double.PositiveInfinity)
            ? Bound.Proved("row-groups", byGroups)
            : Bound.Proved("row-levels", byLevels);
    }

    /// <summary>The bound with a part of its work, where the whole is dear. Otherwise null.</summary>
    public Bound? FirstLook(double effort, Workers workers)
    {
        if (instance.Oracle.TakesOnlyCosts || Table is not { } table)
            return null;

        // Half of the work is still worth a look, if less would be too little for the levels.
        var needed = table.NonNegative ? 1.01 * LeastForLevels(table) / UsualWork(table) : 0;
        return With(needed <= effort / 2 ? Math.Max(needed, FirstShare * effort) : FirstShare * effort, workers);
    }

    /// <summary>After a first look: the bound with all its work, or null if that is unlikely to matter beside the tightest so far.</summary>
    public Bound? Further(Bound? tightest, double effort, Workers workers)
    {
        if (Table is null || workers.Cancelled)
            return null;
        if (tightest is null || instance.Oracle.TakesOnlyCosts)
            return With(effort, workers);
        var single = instance.Single.Ceiling;

        // The known solutions begin with the portfolio.
        var gain =
            instance
                .Value(
                    [
                        [.. instance.Known.Take(k)],
                    ],
                    new(0, default, workers)
                )[0]
                .Mean - single;
        var rival = tightest.Value - single;
        var isWithinReach = _byLevels is null || _byLevels - single <= WithinReach * rival;
        return gain < EnoughCertified * rival ? With(effort, workers, triesLevels: isWithinReach) : null;
    }

    private static double UsualWork(ScenarioModel table) => Math.Clamp(WorkPerCell * table.Cells, LeastWork, MostWork);

    private static double LeastForLevels(ScenarioModel table) => FewestPasses * Cost.Step * (table.Cells + table.Rows);

    /// <summary>What makes the search that suits the family, given the table by element. Null if none does.</summary>
    public static Func<RowTable, ExcessSearch>? SearchFor(Oracle family, ScenarioModel table, Meter meter)
    {
        if (Unruled(family) is RouteOracle routes)
        {
            var fits = (double)table.Rows * (table.Count + routes.Network.Vertices) <= 2 * MostCells;
            return fits && table.Rows * Cost.ShortestPath(table.Count, 0) < meter.Left / 2
                ? columns => new RouteExcess(routes, table, columns.Chances, meter)
                : null;
        }
        if (family.TakesOnlyCosts || !table.NonNegative)
            return null;
        var size = HindsightBound.GreatestSize(family, meter);
        return size is >= 0 and <= LargestSet && (double)size * table.Cells <= 2 * MostCells
            ? columns => new SetExcess(columns, family, size)
            : null;
    }

    // Rules only take solutions away, so a limit without them holds with them.
    private static Oracle Unruled(Oracle family) =>
        family switch
        {
            RuledOracle ruled => Unruled(ruled.Inner),
            PinnedOracle pinned => Unruled(pinned.Inner),
            _ => family,
        };

    /// <summary>The bound by levels alone, and whether its search left little slack.</summary>
    public (double? Bound, bool IsNarrow) ByLevels(ScenarioModel table, double effort, double work, Workers workers)
    {
        if (table.Cells > MostCells || LeastForLevels(table) > work)
            return default;
        var meter = workers.Meter(work);
        if (_search is null)
        {
            if (SearchFor(instance.Oracle, table, meter) is not { } searchFor)
                return default;
            var byElement = new RowTable(table);
            _search = (byElement, new(searchFor(byElement)));
        }
        var (columns, descent) = _search.Value;
        var steps = (int)Math.Min(MostSteps, UsualSteps * Math.Max(effort, Math.Sqrt(effort)));
        if (!(_fit?.Steps >= steps))
        {
            int[][] known = [.. instance.Known.Append(instance.Single.Point).Select(point => point.Elements)];
            _fit = (new(columns, instance.Oracle, known, k, meter), steps);
            _fit.Value.Levels.Fit(steps, FitShare * work, length: 1);
            descent.Over(_fit.Value.Levels.Levels);
        }
        var (fit, search) = (_fit.Value.Levels, descent.Search);
        fit.Resume(meter);
        var (bound, isNarrow) = (double.PositiveInfinity, false);
        for (var refits = 0; !workers.Cancelled; refits++)
        {
            var levels = fit.Levels;
            meter.Charge(Cost.Lookup * table.Rows);
            var limit = descent.Limit(fit.Greatest, meter, workers);
            var allowance = Rounding * k * (columns.Mean(Array.ConvertAll(levels, Math.Abs)) + limit);
            bound = Math.Min(bound, columns.Mean(levels) + k * limit + allowance);
            var gain = bound - instance.Single.Ceiling;
            isNarrow = k * (limit - Math.Max(fit.Greatest, search.Found)) <= NarrowGap * gain;

            // The search may have met a solution that the levels were not fitted to.
            if (search.Best is null || k * (search.Found - fit.Greatest) <= Missed * gain)
                break;
            if (refits >= MostRefits * effort || !meter.HasWork)
                break;
            fit.Admit(search.Best);
            fit.Fit(steps / RefitCut, FitShare * work / RefitCut, length: 1.0 / RefitCut);
            descent.Over(fit.Levels);
        }
        return (double.IsFinite(bound) ? bound : null, isNarrow);
    }
}
