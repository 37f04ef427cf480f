namespace Portfolio.Functional.IO;

/// <summary>Finds columns that were ignored although they seem to say which rows cannot be chosen.</summary>
internal static class StatusColumns
{
    // A status takes few values, and they show within this many rows.
    private const int MostValues = 15;
    private const int MostRows = 5000;

    private static readonly string[] HeaderWords =
    [
        "status",
        "injur",
        "availab",
        "inactive",
        "probable",
        "starting",
        "scratch",
        "withdrawn",
        "discontinued",
    ];

    /// <param name="sheet">A table whose reading is finished.</param>
    /// <param name="advice">How rows of that table can be left out.</param>
    public static IEnumerable<string> Notices(Sheet sheet, string advice)
    {
        foreach (var column in sheet.Columns.Where(column => !sheet.IsUsed(column)))
        {
            string[] values =
            [
                .. sheet
                    .AllRows.Take(MostRows)
                    .Select(row => sheet[row, column].ToString())
                    .Distinct()
                    .Take(MostValues + 1),
            ];
            if (values.Length is < 2 or > MostValues)
                continue;
            var key = Headers.Key(sheet.Header[column]);
            var filled = Array.FindAll(values, value => value.Length > 0);
            if (key is "active" or "inj" || HeaderWords.Any(key.Contains) || AreStatuses(filled))
                yield return $"{sheet.Name}: the column {Faults.Quote(sheet.Header[column])} looks like a status ({Faults.Abridged(filled, 4)}), and is ignored. {advice}";
        }
    }

    // NA alone is more often a missing value.
    private static bool AreStatuses(string[] values)
    {
        if (!values.All(value => char.IsLetter(value[0])))
            return false;
        var statuses = SiteFile.BuiltIn.Statuses;
        return values.Any(value => (statuses.IsOut(value) && value != "NA") || statuses.IsCalledOff(value))
            && 2 * values.Count(value => statuses.IsKnown(value) || statuses.IsCalledOff(value)) >= values.Length;
    }
}
