using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>One kind of problem: how its table is read, and how its solutions are put into words.</summary>
/// <param name="Name">What the command line calls it.</param>
/// <param name="Summary">What a solution is, and the columns of its file.</param>
/// <param name="Example">Arguments that solve one.</param>
/// <param name="Needs">The options that it cannot do without.</param>
/// <param name="Takes">The other options of its own.</param>
/// <param name="Load">Reads it; null after a fault.</param>
internal sealed record Kind(
    string Name,
    string Summary,
    string Example,
    string[] Needs,
    string[] Takes,
    Func<Table, ProblemOptions, Reading, Parts?> Load
);

/// <summary>What a kind reads from its table.</summary>
internal sealed record Parts(Family<string> Family, Distribution<string> Distribution, Wording Wording, bool Minimize = false)
{
    public static Parts? Of(Family<string>? family, Distribution<string>? distribution, Wording wording, bool minimize = false) =>
        family is null || distribution is null ? null : new(family, distribution, wording, minimize);
}

/// <summary>A kind's solutions in the user's terms.</summary>
/// <param name="Noun">What one solution is called.</param>
internal sealed record Wording(string Noun)
{
    /// <summary>An element's readable name.</summary>
    public Func<string, string> Label { get; init; } = id => id;

    /// <summary>A solution as a phrase; null if it is just its elements' labels.</summary>
    public Func<Solution<string>, string>? Describe { get; init; }

    /// <summary>The readable columns of a saved CSV.</summary>
    public string[] Columns { get; init; } = [];

    /// <summary>Those columns for an element at a position in its solution.</summary>
    public Func<string, int, string[]> Details { get; init; } = (_, _) => [];

    public static string Plain(double number) => number.ToString("0.##########", CultureInfo.InvariantCulture);
}

/// <summary>A sheet whose rows are elements.</summary>
internal sealed class Elements
{
    private readonly Dictionary<string, int> _rows;

    public Elements(Sheet sheet, string[] ids)
    {
        (Sheet, Ids, _rows) = (sheet, ids, new(ids.Length));
        for (var row = 0; row < ids.Length; row++)
            _rows.TryAdd(ids[row], row);
    }

    public Sheet Sheet { get; }

    public string[] Ids { get; }

    /// <summary>The sheet's elements, if it has an id column and all these others.</summary>
    public static Elements? Read(Table table, Reading reading, params string[] required)
    {
        var sheet = new Sheet(table, reading, ["id", .. required, .. Values.Columns]);
        int?[] columns = [sheet.Require("id"), .. required.Select(sheet.Require)];
        return columns.Contains(null) || sheet.Rows == 0 ? null : new(sheet, sheet.Texts(columns[0]!.Value));
    }

    /// <summary>The sheet's edges, named from-to if it has no ids. Parallel ones are then told apart as from-to#2.</summary>
    public static (Elements Edges, Func<string, string> From, Func<string, string> To)? ReadEdges(Table table, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["edge", "from", "to", .. Values.Columns]);
        if ((sheet.Require("from"), sheet.Require("to")) is not ({ } from, { } to) || sheet.Rows == 0)
            return null;
        var (tails, heads, seen) = (sheet.Texts(from), sheet.Texts(to), new Dictionary<string, int>());
        var edges = new Elements(
            sheet,
            sheet.Find("edge") is { } id
                ? sheet.Texts(id)
                :
                [
                    .. tails
                        .Zip(heads, (tail, head) => $"{tail}-{head}")
                        .Select(name =>
                            (seen[name] = seen.GetValueOrDefault(name) + 1) is > 1 and var copy ? $"{name}#{copy}" : name
                        ),
                ]
        );
        return (edges, edges.Of(tails), edges.Of(heads));
    }

    public int RowOf(ReadOnlySpan<char> id) =>
        _rows.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var row) ? row : -1;

    public Func<string, T> Of<T>(T[] byRow) => id => byRow[_rows[id]];

    public Func<string, string> Text(string column) => Of(Sheet.Texts(Sheet.Find(column)!.Value));

    public Func<string, double> Number(string column) => Of(Sheet.Numbers(Sheet.Find(column)!.Value));
}
