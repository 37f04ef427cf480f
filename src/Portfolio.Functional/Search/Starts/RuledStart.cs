namespace Portfolio.Functional;

/// <summary>
/// The start under rules on exposure and difference, or entries' own locks. It is found by <see cref="Negotiation"/>. If that
/// leaves places empty and the solutions can be listed, branch and bound may fill more of them.
/// </summary>
internal sealed class RuledStart : IStart
{
    public string Name => "negotiation";

    public string Description =>
        "Fill the entries one at a time, and raise the price of overused elements until every rule is kept.";

    public SolutionList[] Build(SearchContext context)
    {
        // A proof that got this far has shown that there is no portfolio.
        if (context.Listing.SawEveryPortfolio)
            return [];
        var seed = context.Seed.Split(Streams.Candidates);
        var meter = context.Calls.Half(context.Workers, context.Budget.Search);
        var best = new Negotiation(context.Instance, context.Admission, new(seed), meter).Run() ?? [];
        if (
            best.Length < context.K
            && context.Listing.ChoiceOnDraws(seed)?.Best is { } listed
            && listed.Length > best.Length
        )
            best = listed;
        return best.Length == 0 ? [] : [best];
    }
}
