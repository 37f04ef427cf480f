namespace Portfolio.Functional.IO;

/// <summary>How opponents pick in a pool: a table laid out like the pool's own, with shares for chances.</summary>
internal static class PoolPopularity
{
    // Published shares are often rounded to whole percentages or worse.
    private const double SumTolerance = 0.1;

    /// <summary>The share of opponents who pick each of the pool's ids. Null after a fault.</summary>
    public static Func<string, double>? Read(
        Table table,
        string[] ids,
        Func<string, string> matchOf,
        Func<string, string> outcomeOf,
        Reading reading
    )
    {
        var picks = new PoolSheet(table, odds: false, reading);
        if (picks.Read(string.Join(',', ids.Select(outcomeOf).Distinct())) is not { } given)
            return null;
        var givenMatches = Array.ConvertAll(given, share => share.Match);
        var missing = ids.Select(matchOf)
            .ExceptBy(givenMatches.Select(match => Spelling.Fold(match)), match => Spelling.Fold(match));
        foreach (var match in missing)
            reading.Add(
                $"{picks.Sheet.Name} has no row for {Faults.Quote(match)}.{Faults.Suggestion(match, givenMatches)}"
            );
        foreach (var row in given.GroupBy(share => share.Row, share => share.Chance))
            if (Math.Abs(row.Sum() - 1) > SumTolerance)
                picks.Sheet.Fault(
                    row.Key,
                    picks.MatchColumn,
                    $"the shares sum to {NumberText.Write(row.Sum())}, not 1."
                );

        static (string, string) Key(string match, string outcome) => (Spelling.Fold(match), Spelling.Fold(outcome));
        var shares = given.ToLookup(share => Key(share.Match, picks.Sheet.Header[share.Column]), share => share.Chance);
        return ids.ToDictionary(
            id => id,
            id => shares[Key(matchOf(id), outcomeOf(id))].FirstOrDefault()
        ).GetValueOrDefault;
    }
}
