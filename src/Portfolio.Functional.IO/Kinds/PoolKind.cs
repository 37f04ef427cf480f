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
                fault.Field == "id" ? pool.Named : outcomes[fault.Index ?? 0].Column,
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
        return
            Parts.Of(
                reading.Take(Family.Pool(elements.Ids, id => at(id).Row), Locate),
                values,
                new("ticket")
                {
                    Describe = ticket => string.Join(' ', ticket.Select(id => sheet.Header[at(id).Column])),
                    Table = new([.. outcomes.Select(outcome => outcome.Match).Distinct()], ticket =>
                        [.. ticket.Select(id => sheet.Header[at(id).Column])]
                    ),
                    Columns = ["match", "outcome"],
                    Details = (id, _) => [at(id).Match, sheet.Header[at(id).Column]],
                }
            )
                is { } parts
            ? parts with
            {
                Popularity = picks =>
                    Popularity(
                        picks,
                        elements.Ids,
                        outcomes,
                        [.. outcomes.Select(outcome => sheet.Header[outcome.Column])],
                        reading
                    ),
            }
            : null;
    }

    // The same layout as the pool's own, in shares.
    private static Func<string, double>? Popularity(
        Table table,
        string[] ids,
        PoolOutcome[] outcomes,
        string[] headers,
        Reading reading
    )
    {
        var picks = new PoolSheet(table, false, reading);
        if (picks.Read(string.Join(',', headers.Distinct())) is not { } given)
            return null;
        var shares = given.ToLookup(
            share => (Spelling.Fold(share.Match), Spelling.Fold(picks.Sheet.Header[share.Column])),
            share => share.Chance
        );
        foreach (
            var match in outcomes
                .Select(outcome => outcome.Match)
                .Distinct()
                .ExceptBy(given.Select(share => Spelling.Fold(share.Match)), match => Spelling.Fold(match))
        )
            reading.Add(
                $"{picks.Sheet.Name} has no row for {Faults.Quote(match)}.{Faults.Suggestion(match, given.Select(share => share.Match))}"
            );
        foreach (
            var row in given
                .GroupBy(share => share.Row, share => share.Chance)
                .Where(row => Math.Abs(row.Sum() - 1) > 0.1)
        )
            picks.Sheet.Fault(row.Key, picks.Named, $"the shares sum to {NumberText.Write(row.Sum())}, not 1.");
        return ids.Index()
            .ToDictionary(
                id => id.Item,
                id =>
                    shares[(Spelling.Fold(outcomes[id.Index].Match), Spelling.Fold(headers[id.Index]))].FirstOrDefault()
            )
            .GetValueOrDefault;
    }
}
