namespace Portfolio.Functional.IO;

/// <summary>Where a table's header is: the sheet, and the row in it, or -1 if the user has named the columns.</summary>
internal sealed record HeaderSearch(Grid Grid, int Row, int KnownColumns)
{
    // How far down the header is looked for. However wide the table, the first few rows are tried.
    private const int FewestRows = 3;
    private const int MostRows = 30;
    private const int MostCells = 20_000;

    public static HeaderSearch Of(Table table, Func<string, bool> recognised, Reading reading)
    {
        var found = Array.ConvertAll(table.Grids, grid => In(grid, recognised));
        var best = found.MaxBy(header => header.KnownColumns)!;
        if (found.Count(header => header.KnownColumns == best.KnownColumns) > 1)
            reading.Add(
                $"{table.Name} has several sheets that could be the table. Choose one with --sheet, or as {table.Name}#{best.Grid.Title}."
            );
        else if (found.Length > 1)
            reading.Notice(
                $"{table.Name}: only the sheet {best.Grid.Title} is read, and not {Faults.Abridged(found.Where(other => other != best).Select(other => other.Grid.Title))}."
            );

        // An id may hold spaces, so they separate columns only where one column makes no sense.
        if (
            best.Grid.Delimiter == DelimitedText.None
            && (table.Header is null ? best.KnownColumns == 0 : table.Header.Length > 1)
            && LineFormats.Spaced(best.Grid) is { Rows: > 0 } spaced
            && spaced.Width(spaced.Rows - 1) > 1
        )
        {
            best = In(spaced, recognised);
            reading.Notice($"{table.Name}: spaces are taken to separate the columns.");
        }
        return table.Header is null ? best : best with { Row = -1 };
    }

    // The row that names the most known columns; failing that, the first as wide as the table, which skips a title.
    private static HeaderSearch In(Grid grid, Func<string, bool> recognised)
    {
        var rows = FilledCellsOfFirstRows(grid);

        // In a table of several columns, a row with a lone cell is a title, whatever it says.
        var hasSeveralColumns = rows.Count(cells => cells.Length > 1) > rows.Count / 2;
        var known = rows.ConvertAll(cells => cells.Length == 1 && hasSeveralColumns ? 0 : cells.Count(recognised));
        var mostKnown = known.IndexOf(known.Max());

        // A header may be one cell short, since the column of row labels often has none.
        var widest = rows.Max(cells => cells.Length);
        var fullWidth = Math.Max(Math.Min(2, widest), widest - 1);
        var firstWide = rows.FindIndex(cells => cells.Length >= fullWidth);

        // A known word in a row of numbers is a label, and no header.
        var isData =
            mostKnown > firstWide
            && known[mostKnown] == 1
            && rows[mostKnown].Length > 1
            && rows[mostKnown].Skip(1).All(cell => NumberText.Read(cell).IsNumber);
        return known[mostKnown] > 0 && !isData ? new(grid, mostKnown, known[mostKnown]) : new(grid, firstWide, 0);
    }

    private static List<string[]> FilledCellsOfFirstRows(Grid grid)
    {
        List<string[]> rows = [];
        var cells = 0;
        for (var row = 0; row < Math.Min(MostRows, grid.Rows) && (cells < MostCells || row < FewestRows); row++)
        {
            rows.Add(Array.FindAll(grid.Row(row), cell => cell.Length > 0));
            cells += grid.Width(row);
        }
        return rows;
    }
}
