namespace Portfolio.Functional;

/// <summary>
/// The start under rules on exposure and difference, or entries' own locks. It is found by <see cref="Negotiation"/>. If that
/// leaves places empty and the solutions can be listed, branch and bound may fill more of them.
/// </summary>
/// <param name="tastes">What the entries would choose if there were no rules.</param>
/// <param name="asSolution">One of the family's answers as one of the problem's solutions.</param>
internal sealed class RuledStart<TSolution>(Func<Tastes> tastes, Func<Point, TSolution> asSolution) : IStart<TSolution>
    where TSolution : class, ISolution
{
    public string Name => "negotiation";

    public string Description =>
        "Fill the entries one at a time, and raise the price of overused elements until every rule is kept.";

    public TSolution[][] Build(SearchContext<TSolution> context)
    {
        // A proof that got this far has shown that there is no portfolio.
        if (context.Listing.SawEveryPortfolio)
            return [];

        var seed = context.Seed.Split(Streams.Candidates);
        var meter = context.Calls.Half(context.Workers, Math.Max(context.Budget.Search, SolveBudget.ListingInPassing));
        var chosen = new Negotiation(
            context.Problem.Family!,
            context.Entries,
            context.Admission,
            tastes(),
            new(seed),
            meter
        ).Run();
        var best = chosen is null ? [] : context.Entries.Fill(chosen.Select(asSolution));
        if (
            best.Length < context.K
            && context.Listing.ChoiceOnDraws(seed)?.Best is { } listed
            && listed.Length > best.Length
        )
            best = listed;
        return best.Length == 0 ? [] : [best];
    }
}
