namespace Portfolio.Functional;

/// <summary>
/// Everything that the automatic method will try, in order. The first proof that succeeds ends the solve. Otherwise the starts
/// are raced, and each stage improves on what the one before it left.
/// </summary>
internal sealed record SearchPlan(
    IReadOnlyList<IProof> Proofs,
    IReadOnlyList<IStart> Starts,
    IReadOnlyList<IStage> Stages
)
{
    /// <summary>What takes the place of the starts and their race, if anything does.</summary>
    public IOpening? Opening { get; init; }

    public IEnumerable<IPlanStep> Steps =>
        [.. Proofs, .. Starts, .. Opening is null ? [] : new[] { Opening }, .. Stages];
}

/// <summary>A step of a plan, which can say what it does.</summary>
internal interface IPlanStep
{
    string Name { get; }

    /// <summary>One sentence for someone who has not read the code.</summary>
    string Description { get; }
}

/// <summary>A way to get the best portfolio outright.</summary>
internal interface IProof : IPlanStep
{
    /// <summary>The best portfolio, or null if this problem is beyond the proof.</summary>
    Incumbent? Try(SearchContext context);
}

/// <summary>A source of first portfolios.</summary>
internal interface IStart : IPlanStep
{
    /// <summary>Any number of candidates. One may hold repeats, or fewer than k solutions.</summary>
    SolutionList[] Build(SearchContext context);
}

/// <summary>A start that gives one whole portfolio, and more than its sets.</summary>
internal interface IOpening : IPlanStep
{
    /// <summary>Null if it finds no portfolio that keeps the rules.</summary>
    Incumbent? Open(SearchContext context);
}

/// <summary>A way to improve a portfolio.</summary>
internal interface IStage : IPlanStep
{
    /// <summary>
    /// Its work as a multiple of one search's, for showing progress. With 0, any progress that it shows is the rest of the
    /// solve's.
    /// </summary>
    double Weight { get; }

    /// <summary>The best portfolio so far after each of its rounds. It yields nothing if it has nothing to do.</summary>
    IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context);
}
