namespace Portfolio.Functional.IO;

/// <summary>Further tables, whose values replace the elements' own. Where two have an element, the later one wins.</summary>
internal sealed class Projections
{
    // Beside columns like these, "points" is one more statistic, and "value" is the fantasy score.
    private static readonly string[] Statistics = ["rebounds", "assists", "reb", "ast", "goals", "steals", "turnovers"];

    private readonly (Sheet Sheet, Dictionary<string, int> RowOf)[] _tables;

    private Projections((Sheet, Dictionary<string, int>)[] tables) => _tables = tables;

    public IEnumerable<Sheet> Sheets => _tables.Select(table => table.Sheet);

    /// <summary>The column of means, which such a table may just call points.</summary>
    public static int? MeanColumn(Sheet sheet)
    {
        if ((sheet.Find("projected") ?? sheet.Find("mean")) is { } named)
            return named;
        if (sheet.FindByKey("points", "pts", "score") is not { } points)
            return null;
        var isStatistic = sheet.FindByKey(Statistics) is not null && sheet.Find("p") is null;
        return sheet.Use(isStatistic ? sheet.FindByKey("value") ?? points : points, "mean");
    }

    /// <summary>Joins the tables to a sheet, and leaves out the sheet's rows that have no projection. It is null after a fault.</summary>
    /// <param name="tables">The projections.</param>
    /// <param name="elements">The sheet.</param>
    /// <param name="ids">Its ids.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="stays">Whether an element with no projection stays, and keeps its own value.</param>
    public static Projections? Read(
        Table[] tables,
        Sheet elements,
        string[] ids,
        Reading reading,
        Func<string, bool> stays
    )
    {
        var joined = tables.Select(table => Joined(table, elements, ids, reading)).ToArray();
        if (joined.Contains(null))
            return null;
        var projections = new Projections([.. joined.Select(table => table!.Value)]);
        var names = new Attributes(elements).Names;
        var lacking = elements
            .AllRows.Where(row => !projections.Has(ids[row]))
            .ToLookup(row => stays(ids[row]), row => Faults.Quote(names[row].Length > 0 ? names[row] : ids[row]));
        foreach (var rows in lacking)
        {
            var fate = (rows.Key, rows.Count()) switch
            {
                (true, _) => "keep their values",
                (false, 1) => "is left out",
                _ => "are left out",
            };
            reading.Notice(
                $"{elements.Name}: {Faults.Count(rows.Count(), "row")} with no projection {fate}: {Faults.Abridged(rows, 3)}."
            );
        }
        if (lacking.Contains(false))
            elements.Keep(row => projections.Has(ids[row]) || stays(ids[row]));
        return reading.IsClean ? projections : null;
    }

    public bool Has(string id) => _tables.Any(table => table.RowOf.ContainsKey(id));

    /// <summary>The column that each table has for some purpose, as one. It is null if none has.</summary>
    public ValueColumn? Column(Func<Sheet, int?> find)
    {
        ValueColumn? joined = null;
        foreach (var (sheet, rowOf) in _tables)
            if (find(sheet) is { } column)
                joined = new(sheet, column, id => rowOf.GetValueOrDefault(id, -1)) { Otherwise = joined };
        return joined;
    }

    private static (Sheet, Dictionary<string, int>)? Joined(Table table, Sheet elements, string[] ids, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["id", "name", "projected", .. Values.Columns]);
        if (sheet.Rows == 0 || (sheet.FindByKey("lastname") is null && sheet.Require("id") is null))
            return null;
        var mean = MeanColumn(sheet);
        if ((mean ?? sheet.Find("p") ?? sheet.Find("sd")) is not { } values)
        {
            sheet.HeaderFault(0, $"there is no column 'p', 'mean' or 'sd'.{sheet.Missing("mean")}");
            return null;
        }
        if (mean is not null && sheet.Find("p") is null)
            Values.NoticeOtherMeans(sheet, mean.Value, ["points", "pts", "score", "value"], reading);
        sheet.Keep(row => !sheet[row, values].IsEmpty);
        var rows = new Join(elements, ids, sheet, reading).OneRowEach();
        sheet.Contents = Faults.Count(rows.Count(row => row >= 0), "projection");
        var rowOf = elements
            .AllRows.Where(row => rows[row] >= 0)
            .DistinctBy(row => ids[row])
            .ToDictionary(row => ids[row], row => rows[row]);
        return (sheet, rowOf);
    }
}
