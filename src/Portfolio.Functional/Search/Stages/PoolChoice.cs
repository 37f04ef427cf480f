namespace Portfolio.Functional;

/// <summary>
/// Chooses the best portfolio among a slow oracle's answers, by <see cref="TableSearch"/>. The table has a column for each answer
/// and a row for each of a round's draws, so this is done only while the sample is small.
/// </summary>
internal static class PoolChoice
{
    /// <summary>A portfolio that is at least as good on these draws, or null if the table would be too large.</summary>
    /// <param name="answers">Every solution that the oracle has given, the portfolio's among them.</param>
    /// <param name="portfolio">Where to start.</param>
    /// <param name="draws">The round's draws.</param>
    /// <param name="work">The work for each of two threads.</param>
    /// <param name="context">The solve.</param>
    public static SolutionList? Improve(
        SolutionList answers,
        SolutionList portfolio,
        SearchDraws draws,
        double work,
        SearchContext context
    )
    {
        var (instance, entries) = (context.Instance, context.Instance.Entries);
        if (!TableSchedule.Affords(answers.Length, draws.Sample.Count, work))
            return null;
        var list = Enumeration.OnSample(instance, answers, draws.Sample, draws.Seed, context.Workers);
        var chosen = entries.Chosen(portfolio);
        if (list.ColumnsOf(chosen) is not { } start)
            return null;
        var search = new TableSearch(list.Table, context.Workers)
        {
            Rules = TableAdmission.Rules(instance, context.Admission, list.Solutions),
        };
        var best = search.Rounds(start, TableSchedule.Brief(work, start.Length), draws.Seed).Last().Chosen;
        return entries.Fill(list.SolutionsOf(best));
    }
}
