namespace Portfolio.Functional.IO;

/// <summary>The habits of road networks' files: closed arcs, ways back, periods, and roads that are named by their ends.</summary>
internal static class Roads
{
    private const int MostPeriodsOffered = 3;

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
    /// means, or one that says which roads are directed. Any other table is returned as it is.
    /// </summary>
    public static Table BothWays(Table table, ProblemOptions options, Reading reading)
    {
        var sheet = FirstLook(table, options, ["edge", "from", "to", .. Values.Columns]);
        if ((sheet.Find("from"), sheet.Find("to")) is not ({ } from, { } to))
            return table;
        var hasOwnValues = options.Scenarios is null && options.AllProjections.Length == 0;
        var keys = Array.ConvertAll(sheet.Header, header => Headers.Key(header));
        var reverse = Array.FindIndex(keys, key =>
            key.StartsWith("reverse", StringComparison.Ordinal) && keys.Contains(key["reverse".Length..])
        );
        var marked = sheet.Find("edge") is null ? "" : " and with ~ after its id";
        if (reverse >= 0)
        {
            var forward = Array.IndexOf(keys, keys[reverse]["reverse".Length..]);
            if (sheet.Find("mean") == forward && !options.Undirected && hasOwnValues)
            {
                bool IsOpen(ReadOnlySpan<char> cost) => cost is not ['-', ..] && !(NumberText.Read(cost).ByPoint < 0);
                var grid = Arcs(
                    sheet,
                    (row, isBack) =>
                        isBack
                            ? !sheet[row, reverse].IsEmpty && IsOpen(sheet[row, reverse])
                            : IsOpen(sheet[row, forward]),
                    forward,
                    reverse
                );
                grid.Notices.Add(
                    $"each row is also an arc back, at its {sheet.Header[reverse]}{marked}. A negative cost closes that way."
                );
                return table.Holding(grid);
            }
            reading.Notice(
                $"{sheet.Name}: {sheet.Header[reverse]} is ignored. It gives each arc a way back only when the means are {sheet.Header[forward]}, without --undirected, --scenarios or --projections."
            );
        }
        if (options.Undirected || sheet.FindByKey("directed", "isdirected", "oneway") is not { } directed)
            return table;

        // Some files, such as OSMnx's, list the way back already.
        (string, string) Ends(int row, int tail, int head) =>
            (sheet[row, tail].ToString(), sheet[row, head].ToString());
        var twoWay = sheet
            .AllRows.Where(row => Spelling.Fold(sheet[row, directed]) is "0" or "00" or "false" or "f" or "no" or "n")
            .ToArray();
        var listed = twoWay.Select(row => Ends(row, from, to)).ToHashSet();
        var lacking = twoWay.Where(row => !listed.Contains(Ends(row, to, from))).ToHashSet();
        if (lacking.Count == 0)
            return table;
        var says =
            $"the column {sheet.Header[directed]} says that {Faults.Count(lacking.Count, "road")} can be taken both ways";
        if (!hasOwnValues)
        {
            reading.Ask(
                $"{sheet.Name}: {says}, but another table gives the times, and has none for the ways back. Give each a row of its own.",
                new Interpretation("every road takes the same time both ways", OptionTable.Undirected.Flag)
            );
            return table;
        }
        var both = Arcs(sheet, (row, isBack) => !isBack || lacking.Contains(row));
        both.Notices.Add($"{says}, so each is also an arc back, with the same values{marked}.");
        return table.Holding(both);
    }

    /// <summary>
    /// Roads may have a row for each period. As parallel roads, each would be taken at its best. With scenarios, one row of
    /// each is kept, and without them the user is asked.
    /// </summary>
    public static void SettlePeriods(Sheet sheet, int from, int to, ProblemOptions options, Reading reading)
    {
        var roads = RowGroups.By(sheet, [from, to]);
        if (roads.Count < 2 || 2 * roads.Count(rows => rows.Count > 1) <= roads.Count)
            return;

        // The same few labels tell the rows of every road apart.
        int?[] taken = [from, to, .. Values.Columns.Select(sheet.Find)];
        string[] Labels(int column) => [.. sheet.AllRows.Select(row => sheet[row, column].ToString()).Distinct()];
        bool IsPeriod(int column) =>
            !taken.Contains(column)
            && 2 * Labels(column).Length <= sheet.Rows
            && RowGroups.By(sheet, [from, to, column]).Count == sheet.Rows;
        if (sheet.Columns.Where(IsPeriod).Take(1).ToArray() is not [var period])
            return;
        if (options.Scenarios is not null)
        {
            sheet.Keep(roads.Select(rows => rows[0]).ToHashSet().Contains);
            return;
        }
        var (header, column) = (sheet.Header[period], OptionTable.Column.Flag);
        string[] values =
            sheet.Find("mean") is { } mean && reading.Mapping("mean") is null
                ? [column, $"value={sheet.Header[mean]}"]
                : [];
        reading.Ask(
            $"{sheet.Name} has a row for each road and {header}. If the rows are parallel roads, give each an id.",
            Labels(period)
                .Take(MostPeriodsOffered)
                .Select(label => new Interpretation(
                    $"only {header} {label} matters",
                    OptionTable.Where.Flag,
                    $"{header}={label}"
                ))
                .Prepend(
                    new(
                        $"each {header} is a scenario",
                        [OptionTable.Scenarios.Flag, sheet.Name, column, $"scenario={header}", .. values]
                    )
                )
        );
    }

    /// <summary>A long table of scenarios with an id in place of each edge's two ends. Any other table is returned as it is.</summary>
    public static Table NamedByEnds(Table table, Elements edges, ProblemOptions options, Reading reading)
    {
        if ((edges.Sheet.Find("from"), edges.Sheet.Find("to")) is not ({ } tail, { } head))
            return table;
        var sheet = FirstLook(table, options, ["instance", "id", "from", "to", "value"]);
        if (
            sheet.Find("id") is not null
            || (sheet.Find("from"), sheet.Find("to")) is not ({ } from, { } to)
            || edges.RowOf(sheet.Header[from]) >= 0
        )
            return table;
        var between = edges.Sheet.AllRows.ToLookup(
            row => (edges.Sheet[row, tail].ToString(), edges.Sheet[row, head].ToString()),
            row => edges.Ids[row]
        );
        int[] kept = [.. sheet.Columns.Where(column => column != from && column != to)];
        var grid = Start(sheet, kept, "id");
        foreach (var row in sheet.AllRows)
        {
            var (start, end) = (sheet[row, from].ToString(), sheet[row, to].ToString());
            string[] ids =
            [
                .. between[(start, end)].Union(options.Undirected || options.From is null ? between[(end, start)] : []),
            ];
            if (ids.Length > 1)
                reading.Add(
                    $"{sheet.Name}, line {sheet.Line(row)}: several edges join {Faults.Quote(start)} and {Faults.Quote(end)}. Name them in a column 'id'.",
                    sheet.Line(row)
                );
            foreach (var column in kept)
                grid.Add(sheet[row, column], sheet.IsTyped(row, column));
            grid.Add(ids.FirstOrDefault($"{start}-{end}"));
            grid.EndRow(sheet.Line(row));
        }
        return table.Holding(grid);
    }

    // It keeps its faults to itself, since the table is read again.
    private static Sheet FirstLook(Table table, ProblemOptions options, string[] columns) =>
        new(table.Selecting(table.Header, []), new(options.Mappings), columns);

    // A grid for some of a sheet's columns, with their headers and any new ones.
    private static BufferedGrid Start(Sheet sheet, int[] columns, params string[] added)
    {
        var grid = new BufferedGrid(sheet.Grid.Title, sheet.Grid.Delimiter, BufferedGrid.SmallCapacity);
        grid.Notices.AddRange(sheet.Grid.Notices);
        grid.HiddenColumns.UnionWith(
            columns.Index().Where(pair => sheet.Grid.HiddenColumns.Contains(pair.Item)).Select(pair => pair.Index)
        );
        grid.AddRow(
            columns.Select(column => sheet.Header[column]).Concat(added),
            Math.Max(1, sheet.Rows > 0 ? sheet.Line(0) - 1 : 1)
        );
        return grid;
    }

    // A row for each way that is open. On the way back, the column of reverse costs stands in for that of forward ones.
    private static BufferedGrid Arcs(Sheet sheet, Func<int, bool, bool> isOpen, int forward = -1, int reverse = -1)
    {
        var (id, from, to) = (sheet.Find("edge"), sheet.Find("from")!.Value, sheet.Find("to")!.Value);
        int[] kept = [.. sheet.Columns.Where(column => column != reverse)];
        var grid = Start(sheet, kept);
        void AddArc(int row, bool isBack)
        {
            int Source(int column) =>
                !isBack ? column
                : column == from ? to
                : column == to ? from
                : column == forward ? reverse
                : column;
            if (!isOpen(row, isBack))
                return;
            foreach (var column in kept)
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
        return grid;
    }

    private static bool IsInfinite(ReadOnlySpan<char> cell)
    {
        var text = cell.TrimStart('+');
        return text is "\u221E"
            || text.Equals("inf", StringComparison.OrdinalIgnoreCase)
            || text.Equals("infinity", StringComparison.OrdinalIgnoreCase);
    }
}
