namespace Portfolio.Functional.IO;

/// <summary>Where a table's header is: the sheet, and the row in it, or -1 if the user has named the columns.</summary>
internal sealed record HeaderSearch(Grid Grid, int Row, int KnownColumns)
{
    // How far down the header is looked for. However wide the table, the first few rows are tried.
    private const int FewestRows = 3;
    private const int MostRows = 30;
    private const int MostCells = 20_000;

    /// <summary>The columns' names, if they are not just the cells of the row.</summary>
    public string[]? Header { get; private init; }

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
        if (table.Header is not null)
            return best with { Row = -1, Header = table.Header };
        if (IsBareMatrix(best.Grid))
        {
            reading.Notice($"{table.Name}: this square matrix has no header, so its columns are numbered from 1.");
            return best with
            {
                Row = -1,
                Header = [.. Enumerable.Range(1, best.Grid.Rows).Select(n => NumberText.Write(n))],
            };
        }
        return best.LacksCornerCell() ? best with { Header = ["", .. best.Grid.Row(best.Row)] } : best;
    }

    // Numbers alone, with one value all down the diagonal, as in distances or similarities. A header of numbers would count up.
    private static bool IsBareMatrix(Grid grid)
    {
        double At(int row, int column) => NumberText.Read(grid[row, column]).ByPoint;
        var all = Enumerable.Range(0, grid.Rows);
        return grid.Rows >= FewestRows
            && all.All(i => grid.Width(i) == grid.Rows && At(i, i) == At(0, 0) && !double.IsNaN(At(0, i)))
            && (all.All(i => At(0, i) == At(i, 0)) || all.Any(i => At(0, i) != At(0, 0) + i));
    }

    // R's write.table puts no cell over the rows' names. A header that has lost its last cell looks the same, so it
    // takes R's quotes, or rows that are named as the columns are, or counted where a comma cannot have split a number.
    private bool LacksCornerCell()
    {
        var rows = Enumerable.Range(Row + 1, Grid.Rows - Row - 1);
        var width = Grid.Width(Row) + 1;
        if (!rows.Any() || rows.Any(row => Grid.Width(row) != width))
            return false;
        string[] names = [.. rows.Select(row => Grid[row, 0].ToString())];
        var areCounted = names.Index().All(name => name.Item == NumberText.Write(name.Index + 1));
        return names.SequenceEqual(Grid.Row(Row))
            || (Row == 0 && Grid.IsFirstRowQuoted && names.Distinct().Count() == names.Length)
            || (areCounted && Grid.Delimiter is '\t' or ' ');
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
