namespace Portfolio.Functional;

/// <summary>Lists every solution and outcome, and proves the best total winnings by <see cref="WinningsChoice"/>.</summary>
internal sealed class ProofOfWinnings(Instance instance, PrizeByPlace contest) : IProof<Point>
{
    public string Name => "enumeration";

    public string Description =>
        "If the solutions and outcomes are few, list them all and prove the portfolio that wins most in all.";

    public Incumbent<Point>? Try(SearchContext<Point> context)
    {
        var listing = context.Calls.Track(context.Workers.Meter(context.Budget.Listing, context.Budget.Calls.Listing));
        if (WinningsChoice.Of(instance, contest, listing, context.Workers) is not { } choice)
            return null;
        if (choice.Best(context.Admission, context.Workers.Meter(2 * context.Budget.UncountedProof)) is not { } chosen)
            return null;
        return context.Finish(chosen.AsPoints(), Verdict.Proved);
    }
}
