namespace Portfolio.Functional;

/// <summary>The solutions that have been scored in every row, as a table from which the best portfolio is chosen. It grows as they arrive.</summary>
internal sealed class CandidateTable<TSolution, TScenario>
{
    private readonly ScoredRows<TSolution, TScenario> _rows;
    private readonly List<Candidate<TSolution>> _candidates = [];
    private readonly HashSet<TSolution> _seen;

    public CandidateTable(ScoredRows<TSolution, TScenario> rows, Candidate<TSolution>[] kept)
    {
        _rows = rows;
        Kept = kept;
        _seen = new(kept.Select(candidate => candidate.Solution), rows.Problem.Space.Comparer);
        var keptWorth = kept.Length == 0 ? null : rows.Worths(ScoredRows<TSolution, TScenario>.BestScores(kept));
        Table = new(rows.Weights, [], keptWorth, rows.Tail);
    }

    public Candidate<TSolution>[] Kept { get; }

    public WorthTable Table { get; }

    /// <summary>The kept solutions, and then one for each column.</summary>
    public IEnumerable<Candidate<TSolution>> All => Kept.Concat(_candidates);

    public Candidate<TSolution> this[int column] => _candidates[column];

    public bool Has(TSolution solution) => _seen.Contains(solution);

    /// <summary>Adds a solution, unless it is here already.</summary>
    public void Add(Candidate<TSolution> candidate)
    {
        if (!_seen.Add(candidate.Solution))
            return;
        _candidates.Add(candidate);
        Table.Add(_rows.Worths(candidate.Scores));
    }

    public int ColumnOf(TSolution solution) =>
        _candidates.FindIndex(candidate => _rows.Problem.Space.Comparer.Equals(candidate.Solution, solution));

    /// <summary>The kept solutions, and then these columns' with the most useful first.</summary>
    public Candidate<TSolution>[] Portfolio(int[] chosen)
    {
        double[] best = [.. Table.Floor];
        var ordered = LazyGreedy.Choose(
            chosen,
            chosen.Length,
            column => Table.Gain(column, best),
            column => Table.Raise(column, best, best)
        );
        return [.. Kept, .. ordered.Select(column => _candidates[column])];
    }

    /// <summary>The best portfolio of one of these solutions.</summary>
    public Candidate<TSolution> BestSingle() => All.MaxBy(candidate => _rows.Value([candidate]))!;
}
