using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional.IO;

/// <summary>A grid that is filled cell by cell. All the text shares one buffer, because there may be millions.</summary>
/// <param name="title">The sheet's name in a workbook, or empty.</param>
/// <param name="delimiter">What separated the cells, or 0 in a workbook.</param>
/// <param name="capacity">About how many characters to expect.</param>
/// <param name="cells">About how many cells.</param>
/// <param name="rows">About how many rows.</param>
internal sealed class BufferedGrid(string title, char delimiter, int capacity, int cells = 0, int rows = 0)
    : Grid(title, delimiter)
{
    /// <summary>A capacity to start from when the size is not known.</summary>
    public const int SmallCapacity = 1024;

    private readonly List<int> _cellEnds = new(cells + 1) { 0 };
    private readonly List<int> _rowEnds = new(rows + 1) { 0 };
    private readonly List<int> _lines = new(rows);
    private readonly HashSet<int> _typed = [];
    private char[] _text = GC.AllocateUninitializedArray<char>(Math.Max(16, capacity));

    public override int Rows => _lines.Count;

    public int Cells => _cellEnds.Count - 1;

    public override ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            if (column >= Width(row))
                return [];
            var cell = _rowEnds[row] + column;
            return _text.AsSpan(_cellEnds[cell].._cellEnds[cell + 1]);
        }
    }

    public override int Width(int row) => _rowEnds[row + 1] - _rowEnds[row];

    public override int Line(int row) => _lines[row];

    public override bool IsTyped(int row, int column) => _typed.Contains(_rowEnds[row] + column);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool ReadNumbers(int row, Span<double> numbers)
    {
        var ends = CollectionsMarshal.AsSpan(_cellEnds)[_rowEnds[row]..];
        var width = Math.Min(Width(row), numbers.Length);
        var couldBeThousands = false;
        for (var column = 0; column < width; column++)
            numbers[column] = NumberText.Plain(_text.AsSpan(ends[column]..ends[column + 1]), ref couldBeThousands);
        numbers[width..].Fill(double.NaN);
        return couldBeThousands;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> cell, bool typed = false)
    {
        var start = _cellEnds[^1];
        cell = Trimmed(cell);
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
