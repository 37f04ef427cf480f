namespace Portfolio.Functional;

/// <summary>
/// Everything that the automatic method will try, in order. The first proof that succeeds ends the solve. Otherwise the starts
/// are raced, and each stage improves on what the one before it left.
/// </summary>
internal sealed record SearchPlan<TSolution>(
    IReadOnlyList<IProof<TSolution>> Proofs,
    IReadOnlyList<IStart<TSolution>> Starts,
    IReadOnlyList<IStage<TSolution>> Stages
)
    where TSolution : class, ISolution
{
    public IEnumerable<IPlanStep> Steps => [.. Proofs, .. Starts, .. Stages];
}

/// <summary>A step of a plan, which can say what it does.</summary>
internal interface IPlanStep
{
    PlanStepKind Kind { get; }

    string Name { get; }

    /// <summary>One sentence for someone who has not read the code.</summary>
    string Description { get; }
}

/// <summary>A way to get the best portfolio outright.</summary>
internal interface IProof<TSolution> : IPlanStep
    where TSolution : class, ISolution
{
    PlanStepKind IPlanStep.Kind => PlanStepKind.Proof;

    /// <summary>The best portfolio, or null if this problem is beyond the proof.</summary>
    Incumbent<TSolution>? Try(SearchContext<TSolution> context);
}

/// <summary>A source of first portfolios.</summary>
internal interface IStart<TSolution> : IPlanStep
    where TSolution : class, ISolution
{
    PlanStepKind IPlanStep.Kind => PlanStepKind.Start;

    /// <summary>Any number of candidates. One may hold repeats, or fewer than k solutions.</summary>
    TSolution[][] Build(SearchContext<TSolution> context);
}

/// <summary>A way to improve a portfolio.</summary>
internal interface IStage<TSolution> : IPlanStep
    where TSolution : class, ISolution
{
    PlanStepKind IPlanStep.Kind => PlanStepKind.Stage;

    /// <summary>Its work as a multiple of one search's. Progress and calls are shared out by it.</summary>
    double Weight { get; }

    /// <summary>The best portfolio so far after each of its rounds. It yields nothing if it has nothing to add.</summary>
    IEnumerable<Incumbent<TSolution>> Improve(Incumbent<TSolution> incumbent, SearchContext<TSolution> context);
}

/// <summary>What one step of a plan did.</summary>
/// <param name="Step">The step.</param>
/// <param name="Value">The rough value that it reached, or null if it gave no portfolio.</param>
/// <param name="Work">The work that it took.</param>
internal sealed record StepRecord(IPlanStep Step, double? Value, long Work);
