namespace Portfolio.Functional.IO;

/// <summary>A sheet whose rows are elements.</summary>
internal sealed class Elements(Sheet sheet, string[] ids)
{
    // Ids are checked for slips of spelling up to this many. A longer list was not typed by hand.
    private const int MostCompared = 100_000;

    // The row that was last looked up by its id.
    private int _last = -1;

    public Sheet Sheet => sheet;

    public string[] Ids => ids;

    /// <summary>The ids of rows that were left out, which other tables may still name.</summary>
    public HashSet<string> LeftOut { get; init; } = [];

    /// <summary>The value of an element that a table of scenarios leaves out, if it has one of its own.</summary>
    public Func<string, double>? DefaultValue { get; init; }

    /// <summary>The elements that entries already hold. They stay even if they have no value.</summary>
    public HashSet<string> Held { get; init; } = [];

    public Projections? Projections { get; init; }

    /// <summary>The values that have already happened, by id. They are filled in before the distribution is read.</summary>
    public Dictionary<string, double> Known { get; } = [];

    public Attributes Attributes => field ??= new(Sheet);

    private Dictionary<string, int> Rows => field ??= FirstRows();

    /// <summary>The sheet's elements, if it has an id column and all these others.</summary>
    public static Elements? Read(Table table, ProblemOptions options, Reading reading, params string[] required)
    {
        var sheet = new Sheet(table, reading, ["id", .. required, .. Values.Columns]);
        int?[] columns = [sheet.Require("id"), .. required.Select(sheet.Require)];
        return columns.Contains(null) || sheet.Rows == 0
            ? null
            : Of(sheet, columns[0]!.Value, "element", options, reading);
    }

    /// <summary>The rows of a sheet, by the ids in a column.</summary>
    public static Elements? Of(
        Sheet sheet,
        int id,
        string noun,
        ProblemOptions options,
        Reading reading,
        HashSet<string>? held = null
    ) => Of(sheet, sheet.Texts(id), cells => cells[id], noun, options, reading, held ?? []);

    /// <summary>The sheet's edges, named from-to if it has no ids. Parallel ones are then told apart as from-to#2.</summary>
    /// <param name="table">The edges.</param>
    /// <param name="options">Any projections.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="areRoads">Whether an edge of infinite mean is closed, and left out.</param>
    public static (Elements Edges, Func<string, string> From, Func<string, string> To)? ReadEdges(
        Table table,
        ProblemOptions options,
        Reading reading,
        bool areRoads = false
    )
    {
        var sheet = new Sheet(table, reading, ["edge", "from", "to", .. Values.Columns]);
        if ((sheet.Require("from"), sheet.Require("to")) is not ({ } from, { } to) || sheet.Rows == 0)
            return null;
        var id = sheet.Find("edge");
        if (areRoads && id is null)
            Roads.SettlePeriods(sheet, from, to, options, reading);
        var ids = id is null
            ? Repeats.Numbered(
                Enumerable.Zip(sheet.Texts(from), sheet.Texts(to), (tail, head) => $"{tail}-{head}"),
                "#"
            )
            : sheet.Texts(id.Value);
        if (areRoads)
            ids = Roads.WithoutClosed(sheet, ids, reading);
        string IdOf(string[] cells) => id is null ? $"{cells[from]}-{cells[to]}" : cells[id.Value];
        if (Of(sheet, ids, IdOf, noun: null, options, reading, held: []) is not { } edges)
            return null;

        // Read afresh, since projections may have left rows out.
        var tails = sheet.Texts(from);
        var heads = sheet.Texts(to);
        sheet.Contents = $"{Faults.Count(sheet.Rows, "edge")} between {tails.Union(heads).Count()} vertices";
        reading.NoticeSpellings(sheet.Name, "vertices", tails.Concat(heads));
        return (edges, edges.Of(tails), edges.Of(heads));
    }

    /// <summary>An element's row, or -1.</summary>
    public int RowOf(ReadOnlySpan<char> id) =>
        Rows.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var row) ? row : -1;

    /// <summary>Looks up by id what is listed by row.</summary>
    public Func<string, T> Of<T>(T[] byRow) => id => byRow[Row(id)];

    public Func<string, string> Text(string column) => Of(Sheet.Texts(Sheet.Find(column)!.Value));

    public Func<string, double> Number(string column) => Of(Sheet.Numbers(Sheet.Find(column)!.Value));

    /// <summary>A column of the elements' own sheet.</summary>
    public ValueColumn? Own(int? column) => column is null ? null : new(Sheet, column.Value, id => Row(id));

    /// <summary>A column of the projections.</summary>
    public ValueColumn? Projected(Func<Sheet, int?> find) => Projections?.Column(find);

    /// <summary>The column of this meaning in the projections, or else in the elements' own sheet.</summary>
    public ValueColumn? Column(string meaning) => Projected(sheet => sheet.Find(meaning)) ?? Own(Sheet.Find(meaning));

    private static Elements? Of(
        Sheet sheet,
        string[] ids,
        Func<string[], string> idOf,
        string? noun,
        ProblemOptions options,
        Reading reading,
        HashSet<string> held
    )
    {
        var tables = options.AllProjections;
        var projections = tables.Length > 0 ? Projections.Read(tables, sheet, ids, reading, held.Contains) : null;
        if (tables.Length > 0 && projections is null)
            return null;
        ids = projections is null ? ids : Array.FindAll(ids, id => projections.Has(id) || held.Contains(id));
        sheet.Contents = Faults.Count(sheet.Rows, noun ?? "edge");
        if (noun is not null && sheet.Rows <= MostCompared)
            reading.NoticeSpellings(sheet.Name, $"{noun}s", ids);
        return new(sheet, ids)
        {
            LeftOut = [.. sheet.LeftOut(idOf)],
            Projections = projections,
            Held = held,
        };
    }

    // Ids are mostly asked for in their own order, and a million of them then need no hashing.
    private int Row(string id)
    {
        var next = (_last + 1) % Ids.Length;
        return _last = ReferenceEquals(Ids[next], id) ? next : Rows[id];
    }

    private Dictionary<string, int> FirstRows()
    {
        var rows = new Dictionary<string, int>(Ids.Length);
        for (var row = 0; row < Ids.Length; row++)
            rows.TryAdd(Ids[row], row);
        return rows;
    }
}
