namespace Portfolio.Functional.IO;

/// <summary>The share of opponents who pick each element, by id or by name. A site lists a player once for each slot, so rows add up.</summary>
internal static class PopularitySheet
{
    /// <summary>Each element's shares, with the slots that their rows name. Null after a fault.</summary>
    public static Func<string, (string[] Slots, double Share)[]>? Read(Table table, Elements elements, Reading reading)
    {
        if (Open(table, reading) is not (Sheet sheet, double[] shares))
            return null;
        var rowsOf = new Join(elements.Sheet, elements.Ids, sheet, reading).AllRowsOfEach();
        var slots = new Attributes(sheet).Positions;
        sheet.Contents = $"the popularity of {Faults.Count(rowsOf.Count(rows => rows.Length > 0), "element")}";
        return id => Array.ConvertAll(rowsOf[elements.RowOf(id)], row => (slots[row], shares[row]));
    }

    /// <summary>The same where the elements are no table's rows.</summary>
    public static Func<string, double>? Read(Table table, IReadOnlyList<string> ids, Reading reading)
    {
        if (Open(table, reading) is not (Sheet sheet, double[] shares))
            return null;
        var match = ScenarioSheet.Matcher(ids);
        var column = sheet.Find("id")!.Value;
        var names = sheet.Texts(column);
        foreach (var row in sheet.AllRows.Where(row => match(names[row]) is null))
            sheet.Fault(row, column, $"{Faults.Quote(names[row])} is not an id.{Faults.Suggestion(names[row], ids)}");
        var byId = sheet.AllRows.ToLookup(row => match(names[row]), row => shares[row]);
        return id => Math.Min(1, byId[id].Sum());
    }

    private static (Sheet Sheet, double[] Shares)? Open(Table table, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["id", "popularity"]);
        if ((sheet.Require("id"), sheet.Require("popularity")) is not ({ } id, { } column))
            return null;

        // A contest's standings have more entries on the left than players on the right.
        sheet.Keep(row => !sheet[row, id].IsEmpty);
        return (sheet, ShareColumn.Read(sheet, column, reading));
    }
}
