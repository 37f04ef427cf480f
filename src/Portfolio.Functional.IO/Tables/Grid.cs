namespace Portfolio.Functional.IO;

/// <summary>One sheet's trimmed cells, without its blank rows.</summary>
/// <param name="title">The sheet's name in a workbook, or empty.</param>
/// <param name="delimiter">What separated the cells, or 0 in a workbook.</param>
internal abstract class Grid(string title, char delimiter)
{
    public string Title => title;

    /// <summary>Whether a blank may have been an error in the workbook.</summary>
    public bool HidesErrors { get; init; }

    /// <summary>In a TNTP network, the first vertex that a route may pass through.</summary>
    public int FirstThroughNode { get; set; }

    /// <summary>Whether the first line starts and ends with a quotation mark.</summary>
    public bool IsFirstRowQuoted { get; set; }

    /// <summary>What a user should know of how it was read.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>The columns that the workbook hides.</summary>
    public HashSet<int> HiddenColumns { get; } = [];

    public char Delimiter => delimiter;

    public abstract int Rows { get; }

    /// <summary>A cell's text, which is empty past the end of its row.</summary>
    public abstract ReadOnlySpan<char> this[int row, int column] { get; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public abstract int Width(int row);

    public abstract int Line(int row);

    /// <summary>Whether a cell like 1.234 was a number in the workbook, and so is not open to another reading.</summary>
    public virtual bool IsTyped(int row, int column) => false;

    /// <summary>Reads a row's first cells by <see cref="NumberText.Plain"/>, and says whether any is like 1.234.</summary>
    public virtual bool ReadNumbers(int row, Span<double> numbers)
    {
        var couldBeThousands = false;
        for (var column = 0; column < numbers.Length; column++)
            numbers[column] = NumberText.Plain(this[row, column], ref couldBeThousands);
        return couldBeThousands;
    }

    public string[] Row(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => this[row, column].ToString())];

    protected static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> cell) =>
        cell is [> ' ' and <= '~', ..] and [.., > ' ' and <= '~'] ? cell : cell.Trim().Trim("\uFEFF\u200B");
}
