namespace Portfolio.Functional.IO;

/// <summary>The habits of road networks' files: closed arcs, and a second cost for the way back.</summary>
internal static class Roads
{
    /// <summary>Leaves out the arcs whose time is infinite, and returns the ids of the others.</summary>
    public static string[] WithoutClosed(Sheet sheet, string[] ids, Reading reading)
    {
        if (sheet.Find("mean") is not { } mean || !sheet.AllRows.Any(row => IsInfinite(sheet[row, mean])))
            return ids;
        var byClosed = sheet.AllRows.ToLookup(row => IsInfinite(sheet[row, mean]), row => ids[row]);
        reading.Notice(
            $"{sheet.Name}: {Faults.Count(byClosed[true].Count(), "arc")} of infinite time left out as closed: {Faults.Abridged(byClosed[true], 3)}."
        );
        sheet.Keep(row => !IsInfinite(sheet[row, mean]));
        return [.. byClosed[false]];
    }

    /// <summary>
    /// The table with a row for each way that a road can be travelled, if it has a column such as pgRouting's reverse_cost beside its
    /// means. A negative cost closes that way. Any other table is returned as it is.
    /// </summary>
    public static Table BothWays(Table table, ProblemOptions options, Reading reading)
    {
        // This first look keeps its faults to itself, since the table is read again.
        var sheet = new Sheet(
            table.Selecting(table.Header, []),
            new(options.Mappings),
            ["edge", "from", "to", .. Values.Columns]
        );
        var keys = Array.ConvertAll(sheet.Header, header => Headers.Key(header));
        var reverse = Array.FindIndex(keys, key =>
            key.StartsWith("reverse", StringComparison.Ordinal) && keys.Contains(key["reverse".Length..])
        );
        if (reverse < 0 || (sheet.Find("from"), sheet.Find("to")) is not ({ } from, { } to))
            return table;
        var forward = Array.IndexOf(keys, keys[reverse]["reverse".Length..]);
        if (
            sheet.Find("mean") != forward
            || options.Undirected
            || options.Scenarios is not null
            || options.AllProjections.Length > 0
        )
        {
            reading.Notice(
                $"{sheet.Name}: {sheet.Header[reverse]} is ignored. It gives each arc a way back only when the means are {sheet.Header[forward]}, without --undirected, --scenarios or --projections."
            );
            return table;
        }

        var id = sheet.Find("edge");
        var grid = new BufferedGrid(sheet.Grid.Title, sheet.Grid.Delimiter, BufferedGrid.SmallCapacity);
        grid.Notices.AddRange(sheet.Grid.Notices);
        grid.Notices.Add(
            $"each row is also an arc back, at its {sheet.Header[reverse]}{(id is null ? "" : " and with ~ after its id")}. A negative cost closes that way."
        );
        grid.AddRow(
            sheet.Header.Where((_, column) => column != reverse),
            Math.Max(1, sheet.Rows > 0 ? sheet.Line(0) - 1 : 1)
        );
        void AddArc(int row, bool isBack)
        {
            int Source(int column) =>
                !isBack ? column
                : column == from ? to
                : column == to ? from
                : column == forward ? reverse
                : column;
            var cost = sheet[row, Source(forward)];
            if (cost is ['-', ..] || NumberText.Read(cost).ByPoint < 0 || (isBack && cost.IsEmpty))
                return;
            foreach (var column in sheet.Columns.Where(column => column != reverse))
                grid.Add(
                    isBack && column == id ? $"{sheet[row, column]}~" : sheet[row, Source(column)],
                    sheet.IsTyped(row, Source(column))
                );
            grid.EndRow(sheet.Line(row));
        }
        foreach (var row in sheet.AllRows)
        {
            AddArc(row, isBack: false);
            AddArc(row, isBack: true);
        }
        return table.Holding(grid);
    }

    private static bool IsInfinite(ReadOnlySpan<char> cell)
    {
        var text = cell.TrimStart('+');
        return text is "\u221E"
            || text.Equals("inf", StringComparison.OrdinalIgnoreCase)
            || text.Equals("infinity", StringComparison.OrdinalIgnoreCase);
    }
}
