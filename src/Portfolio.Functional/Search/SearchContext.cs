namespace Portfolio.Functional;

/// <summary>What every step of one solve works with.</summary>
internal sealed record SearchContext
{
    public SearchContext(Instance instance, int k, Seed seed, SolveBudget budget, Workers workers)
    {
        Instance = instance;
        K = k;
        Seed = seed;
        Budget = budget;
        Workers = workers with { Ledger = new() };
        Admission = new(instance.Rules, k, instance.Entries);
        Calls = new(budget.Calls.Search);
        Listing = new(instance, Admission, budget, Calls.Track(Workers.Meter(calls: budget.Calls.Listing)), Workers);
    }

    public Instance Instance { get; init; }

    public int K { get; }

    public Seed Seed { get; }

    public SolveBudget Budget { get; init; }

    public Workers Workers { get; init; }

    public Admission Admission { get; }

    public CallAccount Calls { get; init; }

    /// <summary>The problem written out in full, if it is small enough.</summary>
    public Listing Listing { get; }

    /// <summary>What messages call an element.</summary>
    public Func<int, string> Name { get; init; } = e => $"element {e}";

    /// <summary>How many solutions are left to choose.</summary>
    public int ToChoose => Instance.Entries.ToChoose(K);

    /// <summary>A portfolio with its rough value.</summary>
    public Incumbent Hold(SolutionList portfolio) => new(portfolio, RoughValue(portfolio));

    /// <summary>The end of a solve: the kept solutions and these, without repeats. Its rough value takes the fewest draws.</summary>
    public Incumbent Finish(IEnumerable<int[]> chosen)
    {
        var portfolio = Instance.Entries.Fill(chosen);
        if (Admission.IsFree)
            portfolio = [.. portfolio.Distinct(Sets.Comparer)];
        return new(portfolio, Value(portfolio, work: 0)) { IsFinal = true, Done = 1 };
    }

    /// <summary>The value on the few draws that every step shares, so that two rough values can be compared.</summary>
    public double RoughValue(SolutionList portfolio) => Value(portfolio, Budget.RoughValue);

    /// <summary>The best of these portfolios. Each race of a solve has its own stream of draws.</summary>
    public SolutionList Best(SolutionList[] portfolios, double work, int stream) =>
        portfolios[
            Selection.Race(Instance, portfolios, work, Seed.Split(Streams.Selection).Split(stream), Workers).Winner
        ];

    private double Value(SolutionList portfolio, double work) =>
        Instance.Value(portfolio, new(work, Seed.Split(Streams.Progress), Workers)).Mean;
}

/// <summary>The children of <see cref="Streams.Selection"/> that a solve's races use. The race of the starts uses the parent.</summary>
internal static class Races
{
    public const int Ordering = -1;
    public const int Finalists = 1;
    public const int PointsAgainstStart = 2;
    public const int Refined = 3;
}

/// <summary>The children of <see cref="Streams.Candidates"/>. Those from 0 up belong to single entries or prefixes.</summary>
internal static class CandidateStreams
{
    public const int ReplacingRepeats = -1;
    public const int LinearCode = -2;
}

/// <summary>
/// The children of <see cref="Streams.Search"/> that later stages use, so that each sees other draws than the main search.
/// </summary>
internal static class SearchStreams
{
    public const int Refining = -9;
    public const int Table = -10;
    public const int Prizes = -11;
}
