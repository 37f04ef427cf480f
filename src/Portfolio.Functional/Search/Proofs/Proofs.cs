namespace Portfolio.Functional;

/// <summary>Every entry is kept, so there is only one portfolio.</summary>
internal sealed class NothingToChoose : IProof
{
    public string Name => "nothing to choose";

    public string Description => "Every solution is kept.";

    public Incumbent Try(SearchContext context) => context.Finish([]) with { IsOptimal = true, IsLargest = true };
}

/// <summary>
/// The expected score of one solution is the sum of its elements' means, so one oracle call finds the best. The oracle's own
/// ceiling is the bound, since a hard oracle may have stopped short.
/// </summary>
internal sealed class BestMean : IProof
{
    public string Name => "best mean";

    public string Description => "One solution is wanted, so the best is the one with the best expected score.";

    public Incumbent Try(SearchContext context) => context.Finish([context.Instance.Single.Elements]);
}

/// <summary>
/// Lists every solution's worth in every outcome, which makes the problem a k-median problem, and solves that by branch and
/// bound on <see cref="MedianRelaxation"/>. The nodes are counted first, so a proof that would take long is never begun.
/// </summary>
internal sealed class ProofByEnumeration : IProof
{
    public string Name => "enumeration";

    public string Description => "If the solutions and outcomes are few, list them all and prove the best portfolio.";

    public Incumbent? Try(SearchContext context)
    {
        if (context.Listing.Relaxation is not { } relaxation || !relaxation.IsProvable(SolveBudget.Proof))
            return null;
        return context.Finish(context.Listing.List!.SolutionsOf(relaxation.Optimum())) with
        {
            IsOptimal = true,
            IsLargest = true,
        };
    }
}

/// <summary>The same under rules on the portfolio and entries' own locks, by <see cref="AdmissibleChoice"/>.</summary>
internal sealed class ProofUnderRules : IProof
{
    public string Name => "enumeration";

    public string Description =>
        "If the solutions and outcomes are few, list them all and prove the best portfolio that keeps the rules.";

    public Incumbent? Try(SearchContext context)
    {
        if (context.Listing.Choice is not { IsProved: true, Best: { } best })
            return null;

        // The bound that a result reports is on portfolios of k, which a smaller portfolio does not settle.
        return context.Finish(context.Instance.Entries.Chosen(best)) with
        {
            IsOptimal = best.Length == context.K,
            IsLargest = true,
        };
    }
}
