namespace Portfolio.Functional;

/// <summary>If a problem could be listed but not proved, the portfolio that its relaxation found is a strong start.</summary>
internal sealed class ListedStart<TSolution> : IStart<TSolution>
    where TSolution : class, ISolution
{
    public string Name => "the listed solutions";

    public string Description => "Take Greedy's choice among the listed solutions, improved by swaps.";

    public TSolution[][] Build(SearchContext<TSolution> context) =>
        [context.Entries.Fill(context.Listing.List!.SolutionsOf(context.Listing.Relaxation!.Known))];
}

/// <summary>Runs <see cref="TableSearch"/> on a listed problem's table, and stops as soon as the Lagrangian bound is met.</summary>
internal sealed class TableStage<TSolution> : IStage<TSolution>
    where TSolution : class, ISolution
{
    // The child of the search's seed.
    private const int Stream = -10;

    public string Name => "table search";

    public string Description =>
        "Swap the listed solutions in and out with kicks, until the bound is met or the gains stop.";

    public double Weight => 1;

    public IEnumerable<Incumbent<TSolution>> Improve(Incumbent<TSolution> incumbent, SearchContext<TSolution> context)
    {
        var (list, relaxation, effort) = (context.Listing.List!, context.Listing.Relaxation!, context.Budget.Effort);

        // A list may leave out a solution that another always beats, which a caller's start can still hold.
        var listed = list.ColumnsOf(context.Entries.Chosen(incumbent.Portfolio));
        if ((listed ?? (context.Admission.IsFree ? relaxation.Known : null)) is not { Length: > 0 } start)
            yield break;

        var search = new TableSearch(list.Table, TableSearch.Full(list.Table, effort), context.Workers)
        {
            Rules = list.Rules(context),
            Relaxation = relaxation,
            Effort = effort,
        };
        foreach (var (best, _, done) in search.Run(start, context.Seed.Split(Streams.Search).Split(Stream)))
        {
            var isOptimal = list.IsExact && relaxation.Proves(best.Value) && incumbent.Portfolio.Length == context.K;
            if (listed is null && best.Value + list.Table.Offset < incumbent.Value)
                continue;
            var portfolio = context.Entries.Fill(list.SolutionsOf(best.Portfolio));
            yield return new(
                portfolio,
                best.Value + list.Table.Offset,
                done,
                isOptimal ? Verdict.Proved : incumbent.Verdict
            );
        }
    }
}
