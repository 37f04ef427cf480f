namespace Portfolio.Functional;

/// <summary>
/// The solutions that a solve has paid dearly for, or has met on a whole table. Any of them may suit any entry, so on some draws they make a table, from which
/// <see cref="TableSearch"/> chooses the best k.
/// </summary>
internal sealed class Pool<TSolution>
    where TSolution : class, ISolution
{
    // After a choice, the promising solutions are cut to a table of about so many cells, within these numbers of columns.
    private const double TableCells = 2e6;
    private const int LeastEach = 8;
    private const int MostColumns = 2000;

    // By the last choice the differences are small, so unless all the outcomes are used it has few columns and many draws.
    private const double LastCells = 4e6;
    private const double LastEffort = 0.05;

    private readonly List<TSolution> _known = [];
    private readonly HashSet<TSolution> _seen = [];
    private TSolution[] _lastChosen = [];
    private bool _hasAllOutcomes;

    /// <summary>All of them, in the order met.</summary>
    public TSolution[] Known => [.. _known];

    /// <summary>Those that were chosen lately, those that would lose least beside them, and those that have been met since.</summary>
    public TSolution[] Promising { get; private set; } = [];

    public Pool<TSolution> Copy()
    {
        var copy = new Pool<TSolution>();
        copy.Remember(_known);
        return copy;
    }

    public void Remember(IEnumerable<TSolution> solutions)
    {
        TSolution[] met = [.. solutions];
        _known.AddRange(met.Where(_seen.Add));
        Promising = [.. Promising.Union(met)];
    }

    /// <summary>Forgets all but so many solutions: the most promising, and as many of the latest.</summary>
    public void Cut(int most)
    {
        if (Promising.Length <= most)
            return;
        Promising = [.. Promising[..(most / 2)], .. Promising[^(most / 2)..]];
        _seen.IntersectWith(Promising);
        _known.RemoveAll(solution => !_seen.Contains(solution));
    }

    /// <summary>A better portfolio on so many draws, or else the same one.</summary>
    public TSolution[] Choose(TSolution[] portfolio, int draws, Seed seed, SearchContext<TSolution> context) =>
        Choose(portfolio, Promising, draws, TableSearch.Brief, seed, context);

    public TSolution[] ChooseLast(TSolution[] portfolio, Seed seed, SearchContext<TSolution> context)
    {
        var finalists = _hasAllOutcomes ? Promising : [.. Promising.Take(LeastEach * context.ToChoose)];
        var cells = Math.Min(LastCells, context.Budget.FinalRace / Cost.Selection);
        var draws = _hasAllOutcomes ? int.MaxValue : Sample.WholeGrains(Math.Max(1, cells / finalists.Length));
        return Choose(portfolio, finalists, draws, table => TableSearch.Full(table, LastEffort), seed, context);
    }

    private TSolution[] Choose(
        TSolution[] portfolio,
        TSolution[] candidates,
        int draws,
        Func<WorthTable, Schedule> schedule,
        Seed seed,
        SearchContext<TSolution> context
    )
    {
        var (problem, workers, held) = (context.Problem, context.Workers, context.Entries.Chosen(portfolio));
        var list = new Enumeration<TSolution>(problem, [.. held.Union(candidates)], all =>
            problem.Tabulate(all, draws, seed, workers)
        );

        // The portfolio's own solutions come first, so the first columns also fill the places of any repeats.
        var start = context.Admission.IsFree
            ? Sets.All(Math.Min(context.ToChoose, list.Table.Columns))
            : list.ColumnsOf(held);
        if (start is not { Length: > 0 })
            return portfolio;
        var best = new TableSearch(list.Table, schedule(list.Table), workers) { Rules = list.Rules(context) }
            .Run(start, seed)
            .LastOrDefault()
            ?.Best;
        var gains = best?.Value > list.Table.Value(start);
        var chosen = gains ? best!.Portfolio : start;

        _hasAllOutcomes = list.IsExact;
        KeepPromising(list, chosen);
        var solutions = list.SolutionsOf(chosen);
        return solutions.Length < held.Length || solutions.SequenceEqual(held)
            ? portfolio
            : context.Entries.Fill(solutions);
    }

    private void KeepPromising(Enumeration<TSolution> list, int[] chosen)
    {
        var table = list.Table;
        var cap =
            table.Tail < 1
                ? Tails.Quantile(table.Best(chosen), table.Weights, 2 * table.Tail + 2.0 / table.Rows)
                : double.PositiveInfinity;
        var state = TableState.Open(table, chosen, Meter.Unlimited, cap);
        var gains = Array.ConvertAll(Sets.All(table.Columns), column => state.Gains(table[column]).Max());
        var room = Math.Max(LeastEach * chosen.Length, (int)Math.Min(MostColumns, TableCells / table.Rows));

        _lastChosen = [.. list.SolutionsOf(chosen).Union(_lastChosen).Take(LeastEach / 2 * chosen.Length)];
        Promising = [.. _lastChosen.Union(Sets.Descending(gains).Select(column => list.Solutions[column])).Take(room)];
    }
}
