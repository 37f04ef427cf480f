using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Portfolio.Functional.IO;

/// <summary>
/// A wide table that is read where it lies, in the file's bytes. A copy of the text with an offset for each cell would be
/// three times the size of the file, so only every sixteenth cell has an offset, and the others are found by walking on.
/// It takes the plain files that programs write: UTF-8, commas or tabs, a row on each line, and quotes only around whole
/// cells. Any other file is left to the general parser.
/// </summary>
internal sealed class PlainGrid : Grid
{
    private const int CellsPerOffset = 16;

    // Narrow tables are mostly read as text, which is quicker from a BufferedGrid.
    private const int FewestColumns = 16;
    private const int BytesSampled = 1 << 16;
    private const byte Quote = (byte)'"';

    private readonly ArraySegment<byte> _bytes;
    private readonly List<IndexedRow> _rows = [];

    // Row after row, where every sixteenth cell starts in its line.
    private readonly List<int> _offsets = [];

    private PlainGrid(ArraySegment<byte> bytes, char delimiter)
        : base("", delimiter) => _bytes = bytes;

    public override int Rows => _rows.Count;

    public long Cells { get; private set; }

    public override ReadOnlySpan<char> this[int row, int column] =>
        column < _rows[row].Width ? Cell(_rows[row], column) : [];

    /// <summary>The file's grid; null if the file is narrow or not plain.</summary>
    public static PlainGrid? Index(ArraySegment<byte> bytes, char delimiter)
    {
        if (bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble))
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        var text = bytes.AsSpan();
        if (delimiter is not (',' or '\t') || !IsWide(text, delimiter) || text.Contains((byte)0) || !Utf8.IsValid(text))
            return null;
        var grid = new PlainGrid(bytes, delimiter);
        var number = 0;
        foreach (var line in text.Split((byte)'\n'))
        {
            number++;
            var length = text[line].TrimEnd((byte)'\r').Length;
            var isOneLine = text[line].Length - length <= 1 && !text[line][..length].Contains((byte)'\r');
            if (!isOneLine || !grid.TryAddRow(line.Start.Value, length, number))
                return null;
        }
        return grid;
    }

    public override int Width(int row) => _rows[row].Width;

    public override int Line(int row) => _rows[row].Line;

    /// <summary>Reads the first cells of a row as numbers with a decimal point, and NaN for each that is not plainly one.</summary>
    /// <param name="row">The row.</param>
    /// <param name="numbers">A place for each cell that is wanted.</param>
    /// <param name="couldBeThousands">Whether any of the numbers is like 1.234.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadNumbers(int row, Span<double> numbers, out bool couldBeThousands)
    {
        var line = Text(_rows[row]);
        var width = Math.Min(Width(row), numbers.Length);
        var delimiter = (byte)Delimiter;
        var start = 0;
        couldBeThousands = false;
        for (var column = 0; column < width; column++)
        {
            var number = PlainNumber.AtStartOf(line[start..]);
            var end = start + number.Length;
            if (end == line.Length || line[end] == delimiter)
            {
                numbers[column] = number.Value;
                couldBeThousands |= number.CouldBeThousands;
            }
            else
            {
                numbers[column] = double.NaN;
                end = EndOfCell(line, start, delimiter);
            }
            start = end + 1;
        }
        numbers[width..].Fill(double.NaN);
    }

    private static bool IsWide(ReadOnlySpan<byte> text, char delimiter)
    {
        var head = text[..Math.Min(text.Length, BytesSampled)];
        var lines = head.TrimEnd((byte)'\n').Count((byte)'\n') + 1;
        return head.Count((byte)delimiter) >= (FewestColumns - 1) * lines;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfCell(ReadOnlySpan<byte> line, int start, byte delimiter)
    {
        var end = start;
        if (end < line.Length && line[end] == Quote)
            end += 1 + line[(end + 1)..].IndexOf(Quote);
        while (end < line.Length && line[end] != delimiter)
            end++;
        return end;
    }

    private static ReadOnlySpan<byte> Unquoted(ReadOnlySpan<byte> cell) =>
        cell is [Quote, .., Quote] ? cell[1..^1] : cell;

    // False if the line has a quote that is not one of a pair around a whole cell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddRow(int lineStart, int length, int number)
    {
        ReadOnlySpan<byte> line = _bytes.AsSpan(lineStart, length);
        var lastQuote = line.LastIndexOf(Quote);
        var delimiter = (byte)Delimiter;
        var firstOffset = _offsets.Count;
        var width = 0;
        for (var start = 0; start <= line.Length; width++)
        {
            if (width % CellsPerOffset == 0)
                _offsets.Add(start);
            var end = EndOfCell(line, start, delimiter);
            if (start <= lastQuote && Unquoted(line[start..end]).Contains(Quote))
                return false;
            start = end + 1;
        }

        var row = new IndexedRow(lineStart, length, number, firstOffset, width);
        while (width > 0 && Cell(row, width - 1).IsEmpty)
            width--;
        if (width > 0)
            _rows.Add(row with { Width = width });
        else
            _offsets.RemoveRange(firstOffset, _offsets.Count - firstOffset);
        Cells += width;
        return true;
    }

    private ReadOnlySpan<byte> Text(IndexedRow row) => _bytes.AsSpan(row.Start, row.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<char> Cell(IndexedRow row, int column)
    {
        var line = Text(row);
        var delimiter = (byte)Delimiter;
        var start = _offsets[row.FirstOffset + column / CellsPerOffset];
        for (var skipped = 0; skipped < column % CellsPerOffset; skipped++)
            start = EndOfCell(line, start, delimiter) + 1;
        return Trimmed(Encoding.UTF8.GetString(Unquoted(line[start..EndOfCell(line, start, delimiter)])));
    }

    private readonly record struct IndexedRow(int Start, int Length, int Line, int FirstOffset, int Width);
}
