namespace Portfolio.Functional.IO;

internal static class PoolKind
{
    public static Kind Kind { get; } =
        new(
            "pool",
            "one outcome of every match; column match, then one for each outcome",
            "matches.csv -k 8",
            [],
            [OptionTable.Odds, OptionTable.Outcomes, OptionTable.Results],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var pool = new PoolSheet(table, options.Odds, reading);
        if (pool.Read(options.Outcomes) is not { } outcomes)
            return null;
        var sheet = pool.Sheet;
        var elements = new Elements(
            sheet,
            Array.ConvertAll(outcomes, outcome => $"{outcome.Match}:{sheet.Header[outcome.Column]}")
        );
        var at = elements.Of(outcomes);
        void Locate(Fault fault) =>
            sheet.Fault(
                outcomes[fault.Index ?? 0].Row,
                fault.Field == "id" ? pool.MatchColumn : outcomes[fault.Index ?? 0].Column,
                fault.Message
            );

        var values = reading.Take(Distribution.Matches(elements.Ids, id => at(id).Match, id => at(id).Chance), Locate);
        if (values is not null && options.Results is { } results)
        {
            var happened = ResultSheet.Read(results, reading, id =>
                elements.RowOf(id) < 0 ? $"there is no such outcome.{Faults.Suggestion(id, elements.Ids)}" : null
            );
            values = reading.Take(values.Assuming(happened), fault => reading.Add($"{results.Name}: {fault.Message}"));
        }
        var family = reading.Take(Family.Pool(elements.Ids, id => at(id).Row), Locate);
        if (family is null || values is null)
            return null;

        string Outcome(string id) => sheet.Header[at(id).Column];
        string[] matches = [.. outcomes.Select(outcome => outcome.Match).Distinct()];
        var wording = new Wording("ticket")
        {
            Describe = ticket => string.Join(' ', ticket.Select(Outcome)),
            Table = new(matches, ticket => [.. ticket.Select(Outcome)]),
            Columns = ["match", "outcome"],
            Details = (id, _) => [at(id).Match, Outcome(id)],
        };
        return new(family, values, wording)
        {
            Popularity = picks => PoolPopularity.Read(picks, elements.Ids, id => at(id).Match, Outcome, reading),
        };
    }
}
