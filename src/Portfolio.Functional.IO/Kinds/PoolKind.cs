namespace Portfolio.Functional.IO;

internal static class PoolKind
{
    public static Kind Kind { get; } =
        new(
            "pool",
            "one outcome of every match; column match, then one for each outcome",
            "matches.csv -k 8",
            [],
            ["--odds", "--outcomes"],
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
                fault.Field == "id" ? pool.Named : outcomes[fault.Index ?? 0].Column,
                fault.Message
            );

        return Parts.Of(
            reading.Take(Family.Pool(elements.Ids, id => at(id).Row), Locate),
            reading.Take(Distribution.Matches(elements.Ids, id => at(id).Match, id => at(id).Chance), Locate),
            new("ticket")
            {
                Describe = ticket => string.Join(' ', ticket.Select(id => sheet.Header[at(id).Column])),
                Columns = ["match", "outcome"],
                Details = (id, _) => [at(id).Match, sheet.Header[at(id).Column]],
            }
        );
    }
}
