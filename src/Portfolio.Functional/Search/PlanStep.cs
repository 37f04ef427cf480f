namespace Portfolio.Functional;

/// <summary>The part that a step plays in a solve.</summary>
public enum PlanStepKind
{
    /// <summary>It may find the best portfolio outright, which ends the solve.</summary>
    Proof,

    /// <summary>It offers first portfolios. The best of all that are offered goes on.</summary>
    Start,

    /// <summary>It improves the portfolio that it is given.</summary>
    Stage,
}

/// <summary>One step of a solve, in plain words. The steps and their wording may change in later releases.</summary>
public sealed record PlanStep
{
    internal PlanStep(IPlanStep step)
    {
        Kind = step.Kind;
        Name = step.Name;
        Description = step.Description;
    }

    /// <summary>Whether it is a proof, a start or a stage.</summary>
    public PlanStepKind Kind { get; }

    /// <summary>A few words, such as <c>swaps</c>.</summary>
    public string Name { get; }

    /// <summary>What it does, in a sentence.</summary>
    public string Description { get; }

    /// <summary>
    /// The rough value that it reached, or null if it has not run or gave no portfolio. These draws helped to choose the
    /// portfolio, so report <see cref="PortfolioResult.Value"/> and not this.
    /// </summary>
    public double? Value { get; internal init; }

    /// <summary>Its share of the work of finding the portfolio, from 0 to 1. Work is counted, and not timed.</summary>
    public double WorkShare { get; internal init; }
}
