using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>A table of what is known of tasks beforehand: a label, and then columns of numbers or of categories.</summary>
internal sealed class FeatureSheet
{
    // So few different cells that repeat, such as 1, 2 and 3+, are categories even if most are numbers.
    private const int MostMixedCategories = 12;

    private readonly Sheet _sheet;
    private readonly Reading _reading;
    private readonly int _label;
    private readonly int? _repetition;
    private readonly int? _seconds;
    private int? _group;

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
            column != _label
            && column != _repetition
            && column != _seconds
            && column != _group
            && _sheet.Header[column].Length > 0
        );

    /// <summary>The group of each task, from the column that the user named. That column is then no feature.</summary>
    public string[] Groups(string typed)
    {
        if (_sheet.Named(typed, OptionTable.FoldBy.Flag) is not { } column)
            return [];
        _group = column;
        var cells = new Folds(_sheet, new() { FoldBy = typed }, _reading).Cells(_label);
        return [.. Tasks.Select(rows => cells[rows[0]])];
    }

    /// <summary>Its features. A column with words is of categories, unless it has many different cells and most are numbers.</summary>
    public FeatureColumn[] Columns()
    {
        FeatureColumn[] columns = [.. FeatureColumns.Where(column => !NumbersRows(column)).Select(Column)];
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

        foreach (var (i, column) in columns.Index())
        {
            var feature = features[i];
            if (feature.Kind == FeatureKind.Category)
                CheckCategories(column, feature, source);
            else if (feature.Kind != FeatureKind.Blank)
                CheckNumbers(column, feature, source);
        }
        if (!_reading.IsClean)
            return [];

        (FeatureValue[] Values, double Seconds) Row(int row)
        {
            FeatureValue[] values = [.. columns.Select((column, i) => Value(row, column, features[i]))];
            return (values, Seconds(row, values));
        }
        _sheet.Contents = $"{Faults.Count(features.Length, "feature")} of {Faults.Count(Tasks.Count, "task")}";
        if (Array.FindAll(features, feature => feature.Kind == FeatureKind.Category) is [_, ..] worded)
            _sheet.Contents += $"; categories: {Faults.Abridged(worded.Select(feature => feature.Header))}";
        return [.. Tasks.Select(rows => rows is [var only] ? Row(only) : Merged(rows, rows.ConvertAll(Row)))];
    }

    private FeatureColumn Column(int column)
    {
        var header = _sheet.Header[column];
        string[] filled =
        [
            .. _sheet
                .AllRows.Select(row => _sheet[row, column].Trim().ToString())
                .Where(cell => !FeatureCell.IsBlank(cell)),
        ];
        var cells = filled.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var counts = cells.CountBy(cell => FeatureCell.Kind(cell)).ToDictionary();
        var words = counts.GetValueOrDefault(FeatureKind.Category);
        var areFew = cells.Count <= Math.Min(MostMixedCategories, filled.Length / 2);
        return words > 0 && (areFew || 2 * words >= cells.Count)
            ? new(header, FeatureKind.Category, cells)
            : new(header, counts.OrderByDescending(count => count.Value).FirstOrDefault().Key, []);
    }

    // A size or an hour may count up too, so the column must also stand before the labels or be named as a row's number.
    private bool NumbersRows(int column) =>
        (
            column < _label
            || Headers.Key(_sheet.Header[column])
                is ""
                    or "id"
                    or "index"
                    or "idx"
                    or "row"
                    or "no"
                    or "number"
                    or "unnamed0"
        )
        && NumberText.Read(_sheet[0, column]).ByPoint is var first and (0 or 1)
        && _sheet.Rows > 2
        && _sheet.AllRows.All(row => NumberText.Read(_sheet[row, column]).ByPoint == first + row);

    private void CheckCategories(int column, FeatureColumn feature, string source)
    {
        string[] cells =
        [
            .. _sheet
                .OptionalTexts(column)
                .Select(cell => cell.Trim())
                .Where(cell => !FeatureCell.IsBlank(cell))
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        _reading.NoticeSpellings(_sheet.Name, "categories", cells);
        if (Array.FindAll(cells, cell => !feature.Categories.Contains(cell)) is [_, ..] unseen)
            _reading.Notice(
                $"{_sheet.Name}: {source} never has {Faults.Abridged(unseen.Select(cell => Faults.Quote(cell)))} for {Faults.Quote(feature.Header)}. A new category is taken as unlike all the others."
            );
    }

    private void CheckNumbers(int column, FeatureColumn feature, string source)
    {
        bool Fits(ReadOnlySpan<char> cell) =>
            FeatureCell.Kind(cell) is var kind
            && (
                kind == FeatureKind.Blank
                || kind == feature.Kind
                || (feature.Kind == FeatureKind.Number && CellText.Truth(cell) is not null)
            );
        int[] strays = [.. _sheet.AllRows.Where(row => !Fits(_sheet[row, column]))];
        if (strays.Length == 0)
            return;
        var what = feature.Kind switch
        {
            FeatureKind.Clock => "a time such as 08:15",
            FeatureKind.Date => "a date such as 2024-12-31",
            _ => "a number",
        };
        _sheet.Fault(
            strays[0],
            column,
            $"{Faults.Quote(_sheet[strays[0], column])} is not {what}, as most of this column of {source} is. Correct or empty such cells ({Faults.Count(strays.Length, "cell")}), or leave the column out with {OptionTable.Ignore.Flag}."
        );
    }

    private FeatureValue Value(int row, int column, FeatureColumn feature)
    {
        var cell = _sheet[row, _sheet.Use(column)];
        if (FeatureCell.IsBlank(cell.Trim()))
            return FeatureValue.Blank;
        return feature.Kind switch
        {
            FeatureKind.Number => FeatureCell.Huge(cell) ?? _sheet.Number(row, column),
            FeatureKind.Clock => FeatureCell.Clock(cell) ?? double.NaN,
            FeatureKind.Date => FeatureCell.Date(cell) ?? double.NaN,
            FeatureKind.Category => feature.Spelt(cell.Trim().ToString()),
            _ => FeatureValue.Blank,
        };
    }

    private double Seconds(int row, FeatureValue[] values)
    {
        if (_seconds is not { } column)
            return 0;
        if (FeatureCell.IsBlank(_sheet[row, column]))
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

/// <summary>A feature, as the past has it.</summary>
/// <param name="Header">Its name.</param>
/// <param name="Kind">Blank if the past has only blanks, and so nothing to learn.</param>
/// <param name="Categories">Any categories, which compare without regard to case.</param>
internal sealed record FeatureColumn(string Header, FeatureKind Kind, HashSet<string> Categories)
{
    /// <summary>A category as the past first spells it.</summary>
    public string Spelt(string category) => Categories.TryGetValue(category, out var known) ? known : category;
}
