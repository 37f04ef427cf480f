namespace Portfolio.Functional.IO;

/// <summary>One sheet's trimmed cells, without its blank rows. All the text shares one buffer, because there may be millions.</summary>
/// <param name="title">The sheet's name in a workbook, or empty.</param>
/// <param name="delimiter">What separated the cells, or 0 in a workbook.</param>
/// <param name="capacity">About how many characters to expect.</param>
/// <param name="cells">About how many cells.</param>
internal sealed class Grid(string title, char delimiter, int capacity, int cells = 0)
{
    /// <summary>A capacity to start from when the size is not known.</summary>
    public const int SmallCapacity = 1024;

    private readonly List<int> _cellEnds = new(cells + 1) { 0 };
    private readonly List<int> _rowEnds = [0];
    private readonly List<int> _lines = [];
    private readonly HashSet<int> _typed = [];
    private char[] _text = GC.AllocateUninitializedArray<char>(Math.Max(16, capacity));

    public string Title => title;

    /// <summary>Whether a blank may have been an error in the workbook.</summary>
    public bool HidesErrors { get; init; }

    /// <summary>In a TNTP network, the first vertex that a route may pass through.</summary>
    public int FirstThroughNode { get; set; }

    public char Delimiter => delimiter;

    public int Rows => _lines.Count;

    public int Cells => _cellEnds.Count - 1;

    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            if (column >= Width(row))
                return [];
            var cell = _rowEnds[row] + column;
            return _text.AsSpan(_cellEnds[cell].._cellEnds[cell + 1]);
        }
    }

    /// <summary>The cells up to the last that is not empty.</summary>
    public int Width(int row) => _rowEnds[row + 1] - _rowEnds[row];

    public int Line(int row) => _lines[row];

    /// <summary>Whether a cell like 1.234 was a number in the workbook, and so is not open to another reading.</summary>
    public bool IsTyped(int row, int column) => _typed.Contains(_rowEnds[row] + column);

    public void Add(ReadOnlySpan<char> cell, bool typed = false)
    {
        var start = _cellEnds[^1];
        cell = cell.Trim().Trim("\uFEFF\u200B");
        if (start + cell.Length > _text.Length)
            Array.Resize(ref _text, (int)Math.Min(Array.MaxLength, 2L * (start + cell.Length)));
        cell.CopyTo(_text.AsSpan(start));

        // Only a number with exactly three decimals could be mistaken for thousands, so only those are remembered.
        if (typed && cell.TrimEnd('%') is [_, .., '.', _, _, _])
            _typed.Add(Cells);
        _cellEnds.Add(start + cell.Length);
    }

    public void AddRow(IEnumerable<string> cells, int line)
    {
        foreach (var cell in cells)
            Add(cell);
        EndRow(line);
    }

    public string[] Row(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => this[row, column].ToString())];

    /// <summary>Drops the empty cells at the end of the row, and the row itself if that leaves none.</summary>
    public void EndRow(int line)
    {
        while (Cells > _rowEnds[^1] && _cellEnds[^1] == _cellEnds[^2])
            _cellEnds.RemoveAt(Cells);
        if (Cells == _rowEnds[^1])
            return;
        _rowEnds.Add(Cells);
        _lines.Add(line);
    }
}
