namespace Portfolio.Functional;

/// <summary>Lists every solution and outcome, and proves the best total winnings by <see cref="WinningsChoice"/>.</summary>
internal sealed class ProofOfWinnings(PrizeByPlace contest) : IProof
{
    public string Name => "enumeration";

    public string Description =>
        "If the solutions and outcomes are few, list them all and prove the portfolio that wins most in all.";

    public Incumbent? Try(SearchContext context)
    {
        var listing = context.Workers.Meter(ListingLimits.InPassing);
        if (WinningsChoice.Of(context.Instance, contest, listing, context.Workers) is not { } choice)
            return null;
        if (choice.Best(context.Admission, context.Workers.Meter(SolveBudget.ProofOfWinnings)) is not { } chosen)
            return null;
        return context.Finish(chosen) with { IsOptimal = true, IsLargest = true };
    }
}
