namespace Portfolio.Functional.IO;

// The cells of a sheet as numbers.
internal sealed partial class Sheet
{
    private const int WholeSheet = -1;

    private readonly HashSet<int> _textColumns = [];

    // The decimal mark that each column's cells show, and the whole sheet's.
    private readonly Dictionary<int, char> _marks = [];

    // The unit that each column's numbers carry, if any.
    private readonly Dictionary<int, string?> _units = [];

    private int[]? _percentColumns;
    private bool? _isEveryPointDecimal;

    /// <summary>Notes that a column is read as text, so that its points and commas say nothing of how numbers are written.</summary>
    public void UseAsText(int column)
    {
        _textColumns.Add(column);
        Use(column);
    }

    /// <summary>Whether a column has words and not a single number, as labels and notes do.</summary>
    public bool IsText(int column) =>
        !HasNumber(column) && Enumerable.Range(0, Rows).Any(row => !this[row, column].IsEmpty);

    /// <summary>Whether a column has a number, or an error where a number may have been.</summary>
    public bool HasNumber(int column) =>
        AllRows.Any(row =>
            NumberText.Read(this[row, column]).IsNumber
            || CellText.IsError(this[row, column])
            || CellText.IsTime(CellText.Unit(this[row, column]))
        );

    /// <summary>Whether a column has cells, and all of them pass a test.</summary>
    public bool IsAll(int column, Func<string, bool> test)
    {
        var filled = AllRows.Where(row => !this[row, column].IsEmpty);
        return filled.Any() && filled.All(row => test(this[row, column].ToString()));
    }

    public double[] Numbers(int column)
    {
        var numbers = new double[Rows];
        for (var row = 0; row < Rows; row++)
            numbers[row] = Number(row, column);
        return numbers;
    }

    /// <summary>
    /// Reads a whole row quickly, into a place for each column. Each number is the one that <see cref="Number"/> gives.
    /// A cell that needs more thought, or is at fault, is left to that method as NaN.
    /// </summary>
    public void ReadPlainNumbers(int row, Span<double> numbers)
    {
        if (_grid.ReadNumbers(GridRow(row), numbers) && !IsEveryPointDecimal())
            numbers.Fill(double.NaN);
        _percentColumns ??= [.. Columns.Where(column => Header[column].Contains('%'))];
        foreach (var column in _percentColumns)
            numbers[column] = double.NaN;
    }

    /// <summary>A cell's number. After a fault it is 0, so that the other cells can still be checked.</summary>
    public double Number(int row, int column)
    {
        var text = this[row, Use(column)];
        var number = NumberText.Read(text, Header[column].Contains('%'));
        if (!number.IsNumber && CellText.Unit(text) is { } unit && HasOneUnit(row, column, unit))
            number = NumberText.Read(Bare(text), Header[column].Contains('%'));
        if (number.HasDeviation)
            _reading.Notice($"{Name}: where a cell gives a mean and its deviation, only the mean is read.");
        var mark = number.Mark;
        if (number.IsAmbiguous)
            mark = _grid.IsTyped(GridRow(row), column) ? '.' : DecimalMark(column, text.Contains('.'));
        var isUndecided = number.IsAmbiguous && mark == NumberText.NoMark;
        if (number.IsNumber && !isUndecided)
        {
            var value = mark == ',' ? number.ByComma : number.ByPoint;
            if (Math.Abs(value) <= Limits.Magnitude)
                return value;
            Fault(row, column, $"{Faults.Quote(text)} is larger than 1e15, which is the limit.");
            return 0;
        }
        if (CellText.Truth(text) is { } truth)
            return truth;
        if (CellText.Seconds(text) is { } seconds)
        {
            _reading.Notice($"{Name}: durations such as h:mm:ss are read as seconds.");
            return seconds;
        }
        var complaint = isUndecided
            ? "could have decimals or thousands. Say which with --decimal point or --decimal comma."
            : "is not a number.";
        Fault(row, column, WhyUnreadable(text) ?? $"{Faults.Quote(text)} {complaint}");
        return 0;
    }

    // A hidden column may be a helper that was never meant to count. Hidden labels do no harm.
    private void AskOfHidden(int column)
    {
        if (HasNumber(column) && !_textColumns.Contains(column) && !_reading.IsMappedTo(Header[column]))
            _reading.Ask(
                $"{Name}: the column {Faults.Quote(Header[column])} is hidden. If it counts, show it in the workbook.",
                new Interpretation("it does not count", Ignoring([column]))
            );
    }

    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) =>
        CellText.Unit(cell) is { } unit ? cell[..^unit.Length].TrimEnd() : cell;

    // A unit can be dropped only if every number of the column has it, and no other column that is read has another.
    // Mixed units of time are one fault, and not one for each cell.
    private bool HasOneUnit(int row, int column, string unit)
    {
        if (_units.TryGetValue(column, out var known))
            return known == unit || CellText.IsTime(unit);
        var isShared = AllRows.All(other =>
            CellText.Unit(this[other, column]) is { } own ? own == unit : !NumberText.Read(this[other, column]).IsNumber
        );
        if (_units.Values.FirstOrDefault(other => other is not null && other != unit) is { } rival)
            Fault(
                row,
                column,
                $"this column is in {unit}, and another in {rival}. Give them one unit, or move the units to the headers."
            );
        else if (!isShared && CellText.IsTime(unit))
            Fault(row, column, $"only some of this column's numbers are in {unit}. Give them all one unit.");
        _units[column] = isShared ? unit : null;
        return isShared || CellText.IsTime(unit);
    }

    // Settles a number like 1.234 by what the user said, else by the column's other cells, else by the sheet's, else by the delimiter.
    private char DecimalMark(int column, bool hasPoint)
    {
        if (_reading.DecimalMark is { } stated)
            return stated;
        var shown = MarkShownBy(column);
        if (shown == NumberText.NoMark)
            shown = MarkShownBy(WholeSheet);
        if (shown != NumberText.NoMark)
            return shown;

        // Spreadsheets save with semicolons where the decimal mark is a comma, so there a point stays in doubt.
        if (_grid.Delimiter == ';')
            return hasPoint ? NumberText.NoMark : ',';
        return hasPoint || _grid.Delimiter == ',' ? '.' : NumberText.NoMark;
    }

    // Whether DecimalMark would take the point in 1.234 as a decimal one, whatever the column.
    private bool IsEveryPointDecimal()
    {
        _isEveryPointDecimal ??= _reading.DecimalMark is { } stated
            ? stated == '.'
            : _grid.Delimiter != ';' && !ShowsDecimalComma();
        return _isEveryPointDecimal.Value;
    }

    private bool ShowsDecimalComma()
    {
        var numbers = new double[Header.Length];
        for (var row = 0; row < Rows; row++)
        {
            _grid.ReadNumbers(GridRow(row), numbers);
            for (var column = 0; column < numbers.Length; column++)
                if (double.IsNaN(numbers[column]) && NumberText.Read(this[row, column]).Mark == ',')
                    return true;
        }
        return false;
    }

    private char MarkShownBy(int column)
    {
        if (!_marks.TryGetValue(column, out var mark))
        {
            mark = column == WholeSheet ? FirstMark(0, Header.Length) : FirstMark(column, column + 1);
            _marks[column] = mark;
        }
        return mark;
    }

    // The mark of the first cell in these columns that is a number under only one mark.
    private char FirstMark(int firstColumn, int endColumn)
    {
        for (var row = 0; row < Rows; row++)
        {
            for (var column = firstColumn; column < endColumn; column++)
            {
                if (_textColumns.Contains(column) || !this[row, column].ContainsAny('.', ','))
                    continue;
                var mark = NumberText.Read(Bare(this[row, column])).Mark;
                if (mark != NumberText.NoMark)
                    return mark;
            }
        }
        return NumberText.NoMark;
    }
}
