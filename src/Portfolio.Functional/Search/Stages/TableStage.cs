namespace Portfolio.Functional;

/// <summary>
/// If the problem could be listed, runs <see cref="TableSearch"/> on its table, and stops as soon as the Lagrangian bound is met.
/// The table has every solution and every outcome, so no later stage could find anything that this one cannot. The exception is
/// under rules, where two entries may have to change together.
/// </summary>
internal sealed class TableStage : IStage
{
    public string Name => "table search";

    public string Description =>
        "If the solutions could be listed, swap them in and out with kicks, until the bound is met or the gains stop.";

    // Most problems cannot be listed, and one that can ends with this stage. Either way, progress is that of one search.
    public double Weight => 0;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        if (
            context.Listing.List is not { } list
            || list.ColumnsOf(context.Instance.Entries.Chosen(incumbent.Portfolio)) is not { } start
        )
            yield break;
        var relaxation = context.Listing.Relaxation!;
        var rules = TableAdmission.Rules(context.Instance, context.Admission, list.Solutions);
        var search = TableSearch.Under(relaxation, list.Table, context.Workers, rules);

        // Solutions of one element each never compete for an element.
        var isEnough = context.Admission.IsFree || Array.TrueForAll(list.Solutions, solution => solution.Length == 1);
        var schedule = TableSchedule.For(list.Table, start.Length, context.Budget.Effort);
        foreach (
            var (chosen, done) in search.Rounds(
                start,
                schedule,
                context.Seed.Split(Streams.Search).Split(SearchStreams.Table)
            )
        )
        {
            var value = list.Table.Value(chosen);
            var isOptimal = relaxation.Proves(value) && incumbent.Portfolio.Length == context.K;
            yield return incumbent with
            {
                Portfolio = context.Instance.Entries.Fill(list.SolutionsOf(chosen)),
                Value = value,
                Done = isEnough ? done : 0,
                IsFinal = done == 1 && (isEnough || isOptimal),
                IsOptimal = isOptimal,
                Relaxation = relaxation,
            };
        }
    }
}

/// <summary>Puts the rules on a portfolio in terms of a table's columns.</summary>
internal static class TableAdmission
{
    /// <summary>The rules for columns that stand for these solutions, or null if there are none.</summary>
    public static TableRules? Rules(Instance instance, Admission admission, SolutionList solutions)
    {
        if (admission.IsFree)
            return null;
        var places = instance.Entries.Movable(admission.K);
        return (place, chosen, meter) =>
        {
            SolutionList others =
            [
                .. instance.Entries.Kept,
                .. chosen.Where((_, i) => i != place).Select(column => solutions[column]),
            ];
            var limits = admission.LimitsAt(places[place], others, instance, meter);
            return column => limits.Allows(solutions[column]);
        };
    }
}
