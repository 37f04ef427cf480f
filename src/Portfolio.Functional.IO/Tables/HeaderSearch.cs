namespace Portfolio.Functional.IO;

/// <summary>Where a table's header is: the sheet, and the row in it, or -1 if the user has named the columns.</summary>
internal sealed record HeaderSearch(Grid Grid, int Row, int Score)
{
    private const int MostRows = 30;
    private const int MostCells = 20_000;

    public static HeaderSearch Of(Table table, Func<string, bool> recognised, Reading reading)
    {
        var found = Array.ConvertAll(table.Grids, grid => In(grid, recognised));
        var best = found.MaxBy(header => header.Score)!;
        if (found.Count(header => header.Score == best.Score) > 1)
            reading.Add($"{table.Name} has several sheets that could be the table. Keep one, or hide the others.");
        else if (found.Length > 1)
            reading.Notice(
                $"{table.Name}: only the sheet {best.Grid.Title} is read, and not {Faults.Few(found.Where(other => other != best).Select(other => other.Grid.Title))}."
            );

        // An id may hold spaces, so they separate columns only where one column makes no sense.
        if (
            best.Grid.Delimiter == DelimitedText.None
            && (table.Header is null ? best.Score == 0 : table.Header.Length > 1)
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
        var rows = new List<string[]>();
        for (
            int row = 0, cells = 0;
            row < Math.Min(MostRows, grid.Rows) && (cells < MostCells || row < 3);
            cells += grid.Width(row++)
        )
            rows.Add(Array.FindAll(grid.Row(row), cell => cell.Length > 0));
        var widest = rows.Max(cells => cells.Length);
        var scores = rows.ConvertAll(cells =>
            cells.Length == 1 && rows.Count(other => other.Length > 1) > rows.Count / 2 ? 0 : cells.Count(recognised)
        );
        var wide = rows.FindIndex(cells => cells.Length >= Math.Max(Math.Min(2, widest), widest - 1));

        // A known word in a row of numbers is a label, and no header.
        var named = scores.IndexOf(scores.Max());
        var isData =
            named > wide
            && scores[named] == 1
            && rows[named].Length > 1
            && rows[named].Skip(1).All(cell => NumberText.Read(cell).IsNumber);
        return scores[named] > 0 && !isData ? new(grid, named, scores[named]) : new(grid, wide, 0);
    }
}
