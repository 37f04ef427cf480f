namespace Portfolio.Functional;

/// <summary>Decides what the automatic method will try. It first sees whether the problem can be listed, so the plan is what runs.</summary>
internal static class Planner
{
    public static SearchPlan<TSolution> For<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        if (context.ToChoose == 0)
            return new([new NothingToChoose<TSolution>()], [], []);
        var own = context.Problem.Plan(context.K, context.Workers);
        return own.Stages.Count > 0 && context.Listing.List is { } list
            ? Listed(own, list, context)
            : Unlisted(own, context);
    }

    /// <summary>The plan for a problem that is only searched.</summary>
    public static SearchPlan<TSolution> Unlisted<TSolution>(SearchPlan<TSolution> own, SearchContext<TSolution> context)
        where TSolution : class, ISolution =>
        context is { Problem.SearchesForSingle: true, K: > 1, Admission.IsFree: true }
            ? own with
            {
                Stages = [new BestSingleStage<TSolution>(), .. own.Stages],
            }
            : own;

    // The table has every solution and every outcome, so no other stage could find anything that its search cannot. The exception
    // is under rules, where two entries may have to change together. Solutions of one element each never compete for an element.
    private static SearchPlan<TSolution> Listed<TSolution>(
        SearchPlan<TSolution> own,
        Enumeration<TSolution> list,
        SearchContext<TSolution> context
    )
        where TSolution : class, ISolution
    {
        IProof<TSolution>[] proofs = [.. own.Proofs, new ProofByEnumeration<TSolution>()];
        if (context.Admission.IsFree)
            return new(
                proofs,
                [
                    new ListedStart<TSolution>(),
                    .. own.Starts.Where(start => !context.Problem.IsDear || start is OwnStart<TSolution>),
                ],
                [new TableStage<TSolution>()]
            );
        var compete = context.Entries.Partial > 0 || Array.Exists(list.All, solution => solution.Elements.Length != 1);
        return new(proofs, own.Starts, [new TableStage<TSolution>(), .. compete ? own.Stages : []]);
    }
}
