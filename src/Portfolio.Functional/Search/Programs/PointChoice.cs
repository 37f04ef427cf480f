namespace Portfolio.Functional;

/// <summary>Chooses the best portfolio among some of a program's solutions, by <see cref="TableSearch"/>.</summary>
internal sealed class PointChoice
{
    private readonly SearchContext _context;
    private readonly Point[] _open;
    private readonly WorthTable _table;

    /// <param name="weights">The draws' probabilities.</param>
    /// <param name="columns">Distinct solutions, the kept ones among them, each with its worth on every draw.</param>
    /// <param name="context">The solve.</param>
    public PointChoice(double[] weights, (Point Point, double[] Worths)[] columns, SearchContext context)
    {
        _context = context;
        var byKept = columns.ToLookup(column => context.Instance.Entries.KeptPoints.Contains(column.Point));
        double[]? floor = null;
        foreach (var (_, worths) in byKept[true])
            TableKernel.Raise(worths, floor ??= [.. worths], floor);
        _open = [.. byKept[false].Select(column => column.Point)];
        _table = new(weights, byKept[false].Select(column => column.Worths), floor, context.Instance.Goal.Tail);
    }

    /// <summary>The choice among these solutions on several samples together. Only one sample is held at a time.</summary>
    public static PointChoice On(IEnumerable<PointDraws> samples, Point[] points, SearchContext context)
    {
        var workers = context.Workers;
        Point[] all = [.. points.Union(context.Instance.Entries.KeptPoints)];
        var parts = samples
            .Select(draws =>
                (draws.Weights, Worths: workers.Map(all.Length, j => draws.Score(all[j], workers.Meter()).Worths))
            )
            .ToArray();
        double[] weights = [.. parts.SelectMany(part => part.Weights).Select(weight => weight / parts.Length)];
        return new(
            weights,
            [.. all.Select((point, j) => (point, parts.SelectMany(part => part.Worths[j]).ToArray()))],
            context
        );
    }

    /// <summary>The choice on all the outcomes, in double precision. A sample's single precision would not do for a proof.</summary>
    public static PointChoice Exactly(ScenarioModel table, Point[] points, SearchContext context)
    {
        Point[] all = [.. points.Union(context.Instance.Entries.KeptPoints)];
        var worth = context.Instance.Goal.OnRows(table, context.Workers)!;
        var rows = Array.ConvertAll(Sets.All(table.Rows), table.Row);
        double[] Worths(Point point) => [.. rows.Select((values, row) => worth(row, point.Total(values)))];
        return new(
            Array.ConvertAll(table.Weights, weight => weight / table.TotalWeight),
            context.Workers.Map(all.Length, j => (all[j], Worths(all[j]))),
            context
        );
    }

    /// <summary>A portfolio that is at least as good as this one, by a brief search.</summary>
    public Point[] Improve(Point[] portfolio, Seed seed)
    {
        if (ColumnsOf(portfolio) is not { } start)
            return portfolio;
        var rules = TableAdmission.Rules(_context.Instance, _context.Admission, Point.SetsOf(_open));
        var schedule = TableSchedule.Brief(TableSchedule.BetweenProposals(_table), start.Length);
        var search = new TableSearch(_table, _context.Workers) { Rules = rules };
        return Filled(search.Rounds(start, schedule, seed).Last().Chosen);
    }

    /// <summary>The same by a full search, and whether no choice from this table is better.</summary>
    public (Point[] Portfolio, bool IsProved) Best(Point[] portfolio, Seed seed)
    {
        if (ColumnsOf(portfolio) is not { } start)
            return (portfolio, false);
        if (!_context.Admission.IsFree || !TableSchedule.AffordsProof(_table))
            return (Improve(portfolio, seed), false);
        var count = Math.Min(_context.ToChoose, _open.Length);
        var (chosen, bound) = TableSearch.Solve(
            _table,
            count,
            start.Length == count ? start : null,
            _context.Budget.Effort,
            seed,
            _context.Workers
        );
        return (Filled(chosen), bound.Value <= _table.Value(chosen));
    }

    private Point[] Filled(int[] columns) =>
        _context.Instance.Entries.FillPoints(columns.Select(column => _open[column]));

    // Null unless each chosen solution has a column to itself, since partly filled entries may repeat one. A portfolio that
    // is short gets more columns.
    private int[]? ColumnsOf(Point[] portfolio)
    {
        var columns = Array.ConvertAll(_context.Instance.Entries.Chosen(portfolio), point =>
            Array.IndexOf(_open, point)
        );
        if (columns.Contains(-1) || columns.Distinct().Count() < columns.Length)
            return null;
        if (_context.Admission.IsFree)
            columns = [.. columns.Union(Sets.All(_open.Length)).Take(_context.ToChoose)];
        return columns.Length == 0 ? null : columns;
    }
}
