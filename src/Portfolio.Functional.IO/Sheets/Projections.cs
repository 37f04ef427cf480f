namespace Portfolio.Functional.IO;

/// <summary>A second table, whose values replace the elements' own.</summary>
/// <param name="Sheet">The table.</param>
/// <param name="RowOf">Each element's row in it.</param>
internal sealed record Projections(Sheet Sheet, Dictionary<string, int> RowOf)
{
    /// <summary>The column of means, which such a table may just call points.</summary>
    public static int? MeanColumn(Sheet sheet) =>
        sheet.Find("projected")
        ?? sheet.Find("mean")
        ?? (sheet.FindByKey("points", "pts", "score") is { } points ? sheet.Use(points, "mean") : null);

    /// <summary>Joins the table to a sheet. Unless told to keep them, it leaves out the sheet's rows that have no projection.</summary>
    public static Projections? Read(Table table, Sheet elements, string[] ids, Reading reading, bool keepOthers = false)
    {
        var sheet = new Sheet(table, reading, ["id", "name", "projected", .. Values.Columns]);
        if (sheet.Rows == 0 || (sheet.FindByKey("lastname") is null && sheet.Require("id") is null))
            return null;
        if ((MeanColumn(sheet) ?? sheet.Find("p") ?? sheet.Find("sd")) is not { } values)
        {
            sheet.HeaderFault(0, $"there is no column 'p', 'mean' or 'sd'.{sheet.Missing("mean")}");
            return null;
        }
        sheet.Keep(row => !sheet[row, values].IsEmpty);
        var rows = new Join(elements, ids, sheet, reading).OneRowEach();
        var names = new Attributes(elements).Names;
        sheet.Contents = Faults.Count(rows.Count(row => row >= 0), "projection");
        string[] lacking =
        [
            .. elements
                .AllRows.Where(row => rows[row] < 0)
                .Select(row => Faults.Quote(names[row].Length > 0 ? names[row] : ids[row])),
        ];
        if (lacking.Length > 0)
        {
            var leftOut = lacking.Length == 1 ? "is left out" : "are left out";
            var fate = keepOthers ? "keep their values" : leftOut;
            reading.Notice(
                $"{elements.Name}: {Faults.Count(lacking.Length, "row")} with no projection {fate}: {Faults.Abridged(lacking, 3)}."
            );
        }
        var rowOf = elements
            .AllRows.Where(row => rows[row] >= 0)
            .DistinctBy(row => ids[row])
            .ToDictionary(row => ids[row], row => rows[row]);
        if (!keepOthers)
            elements.Keep(row => rows[row] >= 0);
        return reading.IsClean ? new(sheet, rowOf) : null;
    }
}
