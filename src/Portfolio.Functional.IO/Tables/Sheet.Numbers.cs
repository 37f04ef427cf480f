namespace Portfolio.Functional.IO;

// The cells of a sheet as numbers.
internal sealed partial class Sheet
{
    private readonly HashSet<int> _textual = [];
    private readonly Dictionary<int, char> _marks = [];

    /// <summary>Whether a column has words and not a single number, as labels and notes do.</summary>
    public bool IsText(int column) =>
        !HasNumber(column) && Enumerable.Range(0, Rows).Any(row => !this[row, column].IsEmpty);

    /// <summary>Whether a column has a number, or an error where a number may have been.</summary>
    public bool HasNumber(int column) =>
        AllRows.Any(row => NumberText.Read(this[row, column]).IsNumber || CellText.IsError(this[row, column]));

    /// <summary>Whether a column has cells, and all of them pass a test.</summary>
    public bool IsAll(int column, Func<string, bool> test) =>
        AllRows.Where(row => !this[row, column].IsEmpty) is var filled
        && filled.Any()
        && filled.All(row => test(this[row, column].ToString()));

    public double[] Numbers(int column)
    {
        var numbers = new double[Rows];
        for (var row = 0; row < Rows; row++)
            numbers[row] = Number(row, column);
        return numbers;
    }

    /// <summary>A cell's number. After a fault it is 0, so that the other cells can still be checked.</summary>
    public double Number(int row, int column)
    {
        var text = this[row, Use(column)];
        var number = NumberText.Read(text, Header[column].Contains('%'));
        var mark =
            !number.IsAmbiguous ? number.Mark
            : _grid.IsTyped(GridRow(row), column) ? '.'
            : MarkOf(column, text.Contains('.'));
        if (
            number.IsNumber
            && !(number.IsAmbiguous && mark == 0)
            && (mark == ',' ? number.ByComma : number.ByPoint) is var value
        )
        {
            if (Math.Abs(value) <= Limits.Magnitude)
                return value;
            Fault(row, column, $"{Faults.Quote(text)} is larger than 1e15, which is the limit.");
        }
        else if (CellText.Truth(text) is { } truth)
        {
            return truth;
        }
        else if (CellText.Seconds(text) is { } seconds)
        {
            _reading.Notice($"{Name}: durations such as h:mm:ss are read as seconds.");
            return seconds;
        }
        else
        {
            Fault(
                row,
                column,
                Trouble(text) is { } trouble ? trouble
                    : !number.IsNumber ? $"{Faults.Quote(text)} is not a number."
                    : $"{Faults.Quote(text)} could have decimals or thousands. Say which with --decimal point or --decimal comma."
            );
        }
        return 0;
    }

    // What the user said; else what the column's other cells show, or the file's; else what its delimiter implies.
    private char MarkOf(int column, bool hasPoint)
    {
        char Shown(int from, int to, int key)
        {
            if (_marks.TryGetValue(key, out var mark))
                return mark;
            for (var row = 0; row < Rows && mark == 0; row++)
            for (var c = from; c < to && mark == 0; c++)
                mark =
                    _textual.Contains(c) || !this[row, c].ContainsAny('.', ',')
                        ? mark
                        : NumberText.Read(this[row, c]).Mark;
            return _marks[key] = mark;
        }
        return _reading.DecimalMark
            ?? (
                Shown(column, column + 1, column) is not '\0' and var own ? own
                : Shown(0, Header.Length, -1) is not '\0' and var other ? other
                : _grid.Delimiter == ';'
                    ? hasPoint ? '\0'
                        : ','
                : hasPoint || _grid.Delimiter == ',' ? '.'
                : '\0'
            );
    }
}
