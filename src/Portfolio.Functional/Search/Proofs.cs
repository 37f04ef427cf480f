namespace Portfolio.Functional;

/// <summary>Every entry is kept, so there is only one portfolio.</summary>
internal sealed class NothingToChoose<TSolution> : IProof<TSolution>
    where TSolution : class, ISolution
{
    public string Name => "nothing to choose";

    public string Description => "Every solution is kept.";

    public Incumbent<TSolution> Try(SearchContext<TSolution> context) => context.Finish([], Verdict.Proved);
}

/// <summary>
/// Every solution's worth in every outcome makes the problem a k-median problem, which this solves by branch and bound on a
/// <see cref="TableRelaxation"/>. The nodes are counted first, so a proof that would take long is never begun. Under rules on the
/// portfolio or entries' own locks, it is by <see cref="AdmissibleChoice{TSolution}"/>.
/// </summary>
internal sealed class ProofByEnumeration<TSolution> : IProof<TSolution>
    where TSolution : class, ISolution
{
    public string Name => "enumeration";

    public string Description =>
        "The solutions and outcomes are few, so list them all and try to prove the best portfolio.";

    public Incumbent<TSolution>? Try(SearchContext<TSolution> context)
    {
        var (list, workers) = (context.Listing.List!, context.Workers);
        if (!context.Admission.IsFree)
        {
            if (context.Listing.Choice is not { IsProved: true, Best: { } best })
                return null;

            // The bound that a result reports is on portfolios of k, which a smaller portfolio does not settle.
            return context.Finish(
                context.Entries.Chosen(best),
                list.IsExact && best.Length == context.K ? Verdict.Proved : Verdict.Largest
            );
        }

        var relaxation = context.Listing.Relaxation!;
        if (!relaxation.IsProvable(context.Budget.Proof))
            return null;
        var optimum = list.SolutionsOf(relaxation.Optimum(workers.Cancellation));
        var isCutShort = workers.Cancelled && !(list.IsExact && relaxation.Proves(relaxation.KnownValue));
        return isCutShort
            ? context.Finish(optimum) with
            {
                Done = 0,
            }
            : context.Finish(optimum, list.IsExact ? Verdict.Proved : Verdict.Largest);
    }
}
