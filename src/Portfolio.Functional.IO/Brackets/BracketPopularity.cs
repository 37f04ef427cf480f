namespace Portfolio.Functional.IO;

/// <summary>How opponents fill in a bracket: a row for each team, with the share who pick it in each round.</summary>
internal static class BracketPopularity
{
    private const int NoPlace = -1;

    /// <summary>The share of opponents who make each pick. Null after a fault.</summary>
    public static Func<string, double>? Read(Table table, Teams teams, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["team"]);
        if (sheet.Require("team") is not { } named || sheet.Rows == 0)
            return null;
        var names = sheet.Texts(named);
        var rows = sheet.AllRows.ToLookup(row => teams.Find(names[row])?.Place ?? NoPlace);
        string[] lacking = [.. teams.PlaceNames.Where((_, place) => !rows.Contains(place))];
        foreach (var row in rows[NoPlace])
        {
            if (lacking.Length > 0)
                sheet.Fault(
                    row,
                    named,
                    $"{Faults.Quote(names[row])} is not a team of the bracket. The nearest is {Faults.Quote(Teams.Nearest(names[row], lacking))}."
                );
            else
                reading.Notice(
                    $"{sheet.Name}: {Faults.Quote(names[row])} is not a team of the bracket, and is ignored."
                );
        }
        if (reading.IsClean && lacking.Length > 0)
            reading.Notice($"{sheet.Name} has no row for {Faults.Abridged(lacking)}, whom no opponent then picks.");
        sheet.Contents = $"the picks of {Faults.Count(sheet.Rows, "team")}";
        if (teams.Shares(sheet, place => rows[place], reading) is not { } share)
            return null;
        return pick => share(Teams.PlaceOf(pick), Teams.RoundOf(pick));
    }
}
