namespace Portfolio.Functional.IO;

/// <summary>The rows whose players will not play, for each of the ways in which a site says so.</summary>
internal sealed class Absences(Sheet sheet, Recognition known, Statuses statuses)
{
    private readonly int? _status = known.Site is { } site
        ? sheet.FindByKey(Headers.Key(site.StatusColumn), "injuryindicator", "injurystatus", "status")
        : sheet.FindByKey("injuryindicator", "injurystatus", "injury", "status");

    /// <summary>Each way: a test of a row, and what is said of a player who meets it.</summary>
    public IEnumerable<(Func<int, bool> Test, string Reason)> Kinds()
    {
        if (_status is { } status)
            yield return (row => IsOut(Text(row, status)), "is marked out");
        if (sheet.Find("game") is { } game)
            foreach (var text in sheet.AllRows.Select(row => Text(row, game)).Distinct().Where(statuses.IsCalledOff))
                yield return (row => Text(row, game) == text, $"is in a game marked {Faults.Quote(text)}");

        // Until the column names anyone, the starters are not known.
        if (
            known.Site?.Starters is { } starters
            && sheet.FindByKey(Headers.Key(starters.Column)) is { } column
            && sheet.Find("position") is { } position
            && sheet.AllRows.Any(row => Starts(row, column))
        )
            yield return (
                row =>
                    !Starts(row, column)
                    && Attributes
                        .Split(Text(row, position))
                        .All(own => (known.Sport?.Canonical(own) ?? own) == starters.Position),
                $"is not marked as {starters.Column}"
            );
    }

    /// <summary>A notice of the statuses that are not known, whose players are kept; null if there are none.</summary>
    public string? UnknownStatuses()
    {
        if (_status is not { } status)
            return null;
        string[] unknown =
        [
            .. sheet
                .AllRows.Select(row => Text(row, status))
                .Where(text => text.Any(char.IsLetter) && !statuses.IsKnown(text))
                .Distinct()
                .Select(text => Faults.Quote(text)),
        ];
        return unknown.Length == 0
            ? null
            : $"{sheet.Name}: players whose {sheet.Header[status]} is {Faults.Abridged(unknown)} are kept, since that status is not known. --ban or --where leaves them out.";
    }

    // Outside a site's export, NA is how many programs write an empty cell.
    private bool IsOut(string status) => statuses.IsOut(status) && (known.Site is not null || status != "NA");

    private bool Starts(int row, int column) => Spelling.Fold(Text(row, column)) is not ("" or "no" or "false" or "0");

    private string Text(int row, int column) => sheet[row, sheet.Use(column)].ToString();
}
