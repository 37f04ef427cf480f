namespace Portfolio.Functional.IO;

/// <summary>A file with one scenario a line, which lists the ids that are worth 1.</summary>
internal static class Baskets
{
    public static (string[] Ids, Distribution<string>? Values) Read(Table table, Reading reading)
    {
        var grid = table.Grids[0];
        if (table.Grids.Length > 1)
            reading.Add($"{table.Name} has several sheets that could be the baskets. Keep one, or hide the others.");
        var rows = Enumerable.Range(0, grid.Rows);
        var split = grid.Delimiter == DelimitedText.None ? Separator(grid, table.Name, reading) : null;
        var repeats = 0;

        // Each id maps to its first copy, so that millions of cells share a few strings.
        var ids = new Dictionary<string, string>();
        string[] Basket(int row)
        {
            var cells = split is null
                ? grid.Row(row)
                : grid.Row(row)[0].Split(split.Value, StringSplitOptions.TrimEntries);
            var listed = Array.FindAll(cells, id => id.Length > 0);
            foreach (var id in listed)
                ids.TryAdd(id, id);
            string[] basket = [.. listed.Distinct().Select(id => ids[id])];
            repeats += listed.Length - basket.Length;
            return basket;
        }

        string[][] baskets = [.. rows.Select(Basket)];
        reading.Summaries.Add(
            $"{table.Name}: {Faults.Count(baskets.Length, "basket")} of {Faults.Count(ids.Count, "element")}"
        );
        reading.NoteScenarios(() => ScenarioLabels.Numbered(table.Name, baskets.Length));
        reading.NoticeSpellings(table.Name, "elements", ids.Keys);
        if (repeats > 0)
            reading.Notice(
                $"{table.Name}: an id that a basket repeats counts once, which drops {Faults.Count(repeats, "cell")}."
            );
        var lines = grid.Line(grid.Rows - 1) - grid.Line(0) + 1;
        var blank = lines - grid.Rows;
        if (blank > 0)
            reading.Notice(
                $"{table.Name}: a blank line is not taken as an empty basket, which drops {Faults.Count(blank, "line")}."
            );
        if (
            baskets.Length > 2
            && baskets[0].Length == baskets.Max(basket => basket.Length)
            && !baskets.Skip(1).Any(basket => basket.Any(baskets[0].Contains))
        )
            reading.Notice(
                $"{table.Name}: the first line is taken as a basket, though no other shares an id with it. If it is a header, remove it."
            );
        return (
            [.. ids.Keys],
            reading.Take(
                Distribution.SparseScenarios(ids.Keys, baskets.Select(basket => basket.Select(id => (id, 1.0))))
            )
        );
    }

    // Lines of many lengths can hide their delimiter. Spaces separate only numbers, since a name may hold them.
    private static char? Separator(Grid grid, string name, Reading reading)
    {
        var rows = Enumerable.Range(0, grid.Rows);
        var (delimiter, lines) = DelimitedText
            .Delimiters.Select(mark => (Mark: mark, Lines: rows.Count(row => grid[row, 0].Contains(mark))))
            .MaxBy(found => found.Lines);
        if (lines > 0)
            return delimiter;
        if (rows.Any(row => !grid[row, 0].ToString().All(c => c == ' ' || char.IsAsciiDigit(c))))
        {
            reading.Notice($"{name}: every line is taken as one id. Separate the ids of a basket with commas.");
            return null;
        }
        reading.Notice($"{name}: spaces are taken to separate the ids.");
        return ' ';
    }
}
