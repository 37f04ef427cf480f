namespace Portfolio.Functional.IO;

/// <summary>Merged cells: their first column, and their first and last lines.</summary>
internal readonly record struct MergedRange(int Column, int FirstLine, int LastLine);

/// <summary>Fills a grid with a workbook's rows as a reader sees them: a merged cell's text stands in every row that it spans.</summary>
internal sealed class WorkbookRows(BufferedGrid grid, IEnumerable<MergedRange> merged)
{
    private readonly ILookup<int, MergedRange> _byFirstLine = merged
        .Where(range => range.Column >= 0 && range.LastLine > range.FirstLine)
        .ToLookup(range => range.FirstLine);

    // By column, the merged cell that the rows are passing through.
    private readonly Dictionary<int, ((string Text, bool Typed) Cell, int LastLine)> _open = [];
    private readonly List<int> _hiddenLines = [];

    public bool HasRoom => grid.Cells <= Limits.Cells;

    public void Add(List<(string Text, bool Typed)> cells, int line, bool isHidden)
    {
        // A row with nothing of its own is only the lower half of a tall heading.
        if (cells.TrueForAll(cell => cell.Text.Length == 0))
            return;
        foreach (var (column, (cell, _)) in _open.Where(open => open.Value.LastLine >= line))
        {
            while (cells.Count <= column)
                cells.Add(("", false));
            cells[column] = cell;
        }
        foreach (var range in _byFirstLine[line].Where(range => range.Column < cells.Count))
            _open[range.Column] = (cells[range.Column], range.LastLine);
        foreach (var (text, typed) in cells)
            grid.Add(text, typed);
        grid.EndRow(line);
        if (isHidden)
            _hiddenLines.Add(line);
    }

    public BufferedGrid Finish()
    {
        if (_hiddenLines.Count > 0)
            grid.Notices.Add(
                $"hidden or filtered rows are read like the others, at line {Faults.Abridged(_hiddenLines.Select(line => NumberText.Write(line)))}. To leave them out, delete them or use --where."
            );
        return grid;
    }
}
