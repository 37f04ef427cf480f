using System.Globalization;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>A table of what is known of tasks beforehand: a label, and then columns of numbers or of categories.</summary>
internal sealed class FeatureSheet
{
    private readonly Sheet _sheet;
    private readonly Reading _reading;
    private readonly int _label;
    private readonly int? _repetition;
    private readonly int? _seconds;

    /// <param name="sheet">The table.</param>
    /// <param name="label">Its column of labels.</param>
    /// <param name="options">Any column of the features' times.</param>
    /// <param name="reading">Where faults go.</param>
    public FeatureSheet(Sheet sheet, int label, ProblemOptions options, Reading reading)
    {
        (_sheet, _label, _reading) = (sheet, label, reading);
        sheet.Texts(label);
        Tasks = RowGroups.By(sheet, label);
        _seconds = options.FeatureTime is { } typed ? sheet.Named(typed, OptionTable.FeatureTime.Flag) : null;

        // A seed or a run can be a feature, unless it is what tells the rows of one task apart.
        bool IsRepetition(int column) =>
            Headers.Key(sheet.Header[column]) == "repetition"
            || (Tasks.Count < sheet.Rows && sheet.IsCalled(column, "repetition"));
        _repetition = sheet
            .Columns.Where(column => column != label && IsRepetition(column))
            .Cast<int?>()
            .FirstOrDefault();
        if (_repetition is { } repetition)
            sheet.Use(repetition);
    }

    /// <summary>The rows of each task, in order of first appearance.</summary>
    public List<List<int>> Tasks { get; }

    public string LabelHeader => _sheet.Header[_label];

    public string[] Labels => [.. Tasks.Select(rows => _sheet[rows[0], _label].ToString())];

    private IEnumerable<int> FeatureColumns =>
        _sheet.Columns.Where(column =>
            column != _label && column != _repetition && column != _seconds && _sheet.Header[column].Length > 0
        );

    /// <summary>Its features. A column is of categories unless most of its different cells are numbers.</summary>
    public FeatureColumn[] Columns()
    {
        FeatureColumn Of(int column)
        {
            var filled = _sheet.AllRows.Where(row => !IsBlank(_sheet[row, column]));
            var isCategory =
                !filled.All(row => IsNumber(_sheet[row, column]))
                && filled.Select(row => _sheet[row, column].ToString()).Distinct().Sum(cell => IsNumber(cell) ? 1 : -1)
                    <= 0;
            return new(_sheet.Header[column], filled.Any() ? isCategory : null);
        }
        FeatureColumn[] columns = [.. FeatureColumns.Select(Of)];
        if (columns.Length == 0)
            _sheet.HeaderFault(0, "there is no column of features beside the labels.");
        return columns;
    }

    /// <summary>Each task's values of these features, and the seconds that they took. Repetitions are averaged.</summary>
    public (FeatureValue[] Values, double Seconds)[] Read(FeatureColumn[] features, string source)
    {
        var byHeader = FeatureColumns.ToLookup(column => Spelling.Fold(_sheet.Header[column]));
        int Find(FeatureColumn feature)
        {
            int[] alike = [.. byHeader[Spelling.Fold(feature.Header)]];
            var same =
                alike.Length > 1 ? Array.FindAll(alike, column => _sheet.Header[column] == feature.Header) : alike;
            if (same.Length > 1)
                _sheet.HeaderFault(
                    same[1],
                    $"two columns are called {Faults.Quote(feature.Header)}. Rename or remove one."
                );
            if (same.Length == 0)
                _sheet.HeaderFault(
                    0,
                    $"there is no column {Faults.Quote(feature.Header)}, which {source} has.{Faults.Suggestion(feature.Header, _sheet.Header.Except(features.Select(other => other.Header)))}"
                );
            return same.FirstOrDefault();
        }
        var columns = Array.ConvertAll(features, Find);
        if (!_reading.IsClean)
            return [];

        foreach (var column in columns.Where((_, i) => features[i].IsCategory == true))
            _reading.NoticeSpellings(_sheet.Name, "categories", _sheet.OptionalTexts(column).Distinct());
        (FeatureValue[] Values, double Seconds) Row(int row)
        {
            FeatureValue[] values = [.. columns.Select((column, i) => Value(row, column, features[i].IsCategory))];
            return (values, Seconds(row, values));
        }
        _sheet.Contents = $"{Faults.Count(features.Length, "feature")} of {Faults.Count(Tasks.Count, "task")}";
        return [.. Tasks.Select(rows => rows is [var only] ? Row(only) : Merged(rows, rows.ConvertAll(Row)))];
    }

    private static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell.IsEmpty
        || (
            !char.IsAsciiDigit(cell[^1])
            && cell.ToString().ToUpperInvariant() is "?" or "NA" or "N/A" or "NAN" or "NULL" or "-"
        );

    private static bool IsNumber(ReadOnlySpan<char> cell) =>
        NumberText.Read(cell).IsNumber
        || Huge(cell) is not null
        || CellText.Unit(cell) is not null
        || CellText.IsError(cell);

    // Only a feature's order matters, so it may pass the limit on values, as counts of states and ratios to 0 do.
    private static double? Huge(ReadOnlySpan<char> cell)
    {
        if (cell.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
            return cell[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return
            (cell.Length > 15 || cell.ContainsAny("eEyY"))
            && double.TryParse(
                cell.ToString().Replace(',', '.'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var number
            )
            && Math.Abs(number) > Limits.Magnitude
            ? number
            : null;
    }

    private FeatureValue Value(int row, int column, bool? isCategory)
    {
        var cell = _sheet[row, _sheet.Use(column)];
        if (isCategory is null || IsBlank(cell))
            return FeatureValue.Blank;
        if (isCategory.Value)
            return cell.ToString();
        return Huge(cell) ?? _sheet.Number(row, column);
    }

    private double Seconds(int row, FeatureValue[] values)
    {
        if (_seconds is not { } column)
            return 0;
        if (IsBlank(_sheet[row, column]))
        {
            if (!Array.TrueForAll(values, value => value.IsBlank))
                _sheet.Fault(row, column, "this task has features, and no time for them. Write 0 if they were free.");
            return 0;
        }
        var seconds = _sheet.Number(row, column);
        if (seconds < 0)
            _sheet.Fault(row, column, "a time cannot be below 0.");
        return seconds;
    }

    private (FeatureValue[], double) Merged(List<int> rows, List<(FeatureValue[] Values, double Seconds)> read)
    {
        var areRepetitions =
            _repetition is { } column && rows.DistinctBy(row => _sheet[row, column].ToString()).Count() == rows.Count;
        var differing = read.FindIndex(other =>
            other.Seconds != read[0].Seconds || !other.Values.SequenceEqual(read[0].Values)
        );
        if (differing < 0)
            return read[0];
        if (!areRepetitions)
            _sheet.Fault(
                rows[differing],
                _label,
                $"{Faults.Quote(_sheet[rows[0], _label])} has other features on line {_sheet.Line(rows[0])}. Remove one row, or number them in a column 'repetition'."
            );
        _reading.Notice($"{_sheet.Name}: the repetitions of a task's features are averaged.");

        FeatureValue Mean(int feature)
        {
            FeatureValue[] known = [.. read.Select(row => row.Values[feature]).Where(value => !value.IsBlank)];
            return known is [{ Number: not null }, ..]
                ? known.Average(value => value.Number!.Value)
                : known.FirstOrDefault();
        }
        return ([.. read[0].Values.Select((_, feature) => Mean(feature))], read.Average(row => row.Seconds));
    }
}

/// <summary>A feature's header, and whether it is of categories. That is null if the past has only blanks, and so nothing to learn.</summary>
internal sealed record FeatureColumn(string Header, bool? IsCategory);
