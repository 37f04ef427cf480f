namespace Portfolio.Functional.IO;

/// <summary>A table of how each of some choices does in each scenario: wide, with a column for each choice, or long, with a row for each value.</summary>
internal static class ChoiceSheet
{
    /// <summary>The choices and their values, which are null after a fault.</summary>
    public static (string[] Ids, Distribution<string>? Values) Read(
        Table table,
        ProblemOptions options,
        Reading reading
    )
    {
        var sheet = new Sheet(table, reading, ["instance", "weight"]);
        if (sheet.Rows == 0)
            return ([], null);
        sheet.JoinStackedHeader();
        if (sheet.Columns.Count == 0)
        {
            reading.Add($"{OptionTable.Ignore.Flag} leaves no column of {sheet.Name}.");
            return ([], null);
        }
        var folds = new Folds(sheet, options, reading);
        var keys = options.Transpose ? null : new LongKeys(sheet, folds, reading).Find();
        if (!reading.IsClean)
            return ([], null);
        var (ids, values) = keys is var (label, id)
            ? Long(sheet, label, id, folds, options, reading)
            : Wide(sheet, folds, options, reading);
        if (values is null)
            return ([], null);
        sheet.Contents =
            $"{Faults.Count(ids.Length, "choice")} on {sheet.Contents}, where {(options.Minimize ? "lower" : "higher")} is better";
        return (ids, values);
    }

    private static (string[], Distribution<string>?) Long(
        Sheet sheet,
        int label,
        int id,
        Folds folds,
        ProblemOptions options,
        Reading reading
    )
    {
        string[] ids = [.. sheet.Texts(id).Distinct()];
        reading.NoticeSpellings(sheet.Name, "choices", ids);
        if (!reading.IsClean)
            return (ids, null);
        var runs = new LongRuns(sheet, sheet.Use(label, "instance"), id, folds, options, reading);
        return (ids, runs.Read(new Elements(sheet, ids)));
    }

    private static (string[], Distribution<string>?) Wide(
        Sheet sheet,
        Folds folds,
        ProblemOptions options,
        Reading reading
    )
    {
        // Beside numbers, a column of TRUE and FALSE describes the scenario, as does a time in the first column.
        var numeric = sheet.Columns.Any(column =>
            column > 0 && column != sheet.Find("weight") && sheet.HasNumber(column)
        );
        bool IsRun(int column, string cell) =>
            (column > 0 && (CellText.Seconds(cell) is not null || FailedRuns.IsNoValue(cell, options.Minimize)))
            || (!numeric && FailedRuns.Tick(cell) is not null);
        bool IsValue(int column) =>
            !Headers.Key(sheet.Header[column]).Contains("status") && sheet.IsAll(column, cell => IsRun(column, cell));
        var (columns, weight) = WideScenarios.Columns(sheet, _ => false, IsValue, folds);
        var names = options.Transpose ? RowNames(sheet, columns, reading) : null;
        columns = Array.FindAll(columns, column => column != names);
        var ids = Array.ConvertAll(columns, column => sheet.Header[column]);
        if (columns.Length == 0)
            sheet.HeaderFault(0, "no column has numbers.");
        else if (
            !sheet.IsHeaderKnown
            && ids.All(id => NumberText.Read(id).IsNumber || (CellText.Truth(id) ?? CellText.Seconds(id)) is not null)
        )
            CheckNumberedHeader(sheet, columns, reading);
        if (reading.IsClean && !options.AsIs)
            new WideDoubts(sheet, columns, options.Transpose, reading).Ask();
        if (reading.IsClean)
            Hints.AskSense(sheet, columns, reading);
        if (!reading.IsClean)
            return (ids, null);
        var runs = new WideRuns(sheet, columns, weight, options, reading);
        if (!options.Transpose)
            return (ids, runs.Read(ids, folds));
        if (weight is not null || folds.Column is not null)
            sheet.HeaderFault(
                weight ?? folds.Column ?? 0,
                $"with {OptionTable.Transpose.Flag} a row is a choice, so no column can weigh or group the scenarios."
            );
        ids = names is { } named
            ? sheet.Texts(sheet.Use(named, "choice"))
            : [.. sheet.AllRows.Select(row => $"row {row + 1}")];
        return (ids, runs.ReadTransposed(ids, names ?? 0));
    }

    // The column that names the choices of a transposed table. Any that tells the rows apart will do.
    private static int? RowNames(Sheet sheet, int[] values, Reading reading) =>
        reading.Mapping("id") is not null
            ? sheet.Require("choice")
            : sheet
                .Columns.Except(values)
                .OrderByDescending(column => RowGroups.By(sheet, column).Count)
                .ThenByDescending(column => Hints.Role(sheet.Header[column]))
                .ThenByDescending(sheet.IsText)
                .Select(column => (int?)column)
                .FirstOrDefault();

    // Whole numbers can be names, if they count up or the rows are unlike them.
    private static void CheckNumberedHeader(Sheet sheet, int[] columns, Reading reading)
    {
        var numbers = Array.ConvertAll(columns, column =>
            sheet.Header[column].All(char.IsAsciiDigit) ? NumberText.Read(sheet.Header[column]).ByPoint : double.NaN
        );
        var countsUp =
            numbers.Length > 2 && numbers[0] <= 1 && numbers.Select((number, i) => number - i).Distinct().Count() == 1;
        var rowsHaveDecimals = columns.All(column =>
            sheet.AllRows.Any(row => sheet[row, column].ContainsAny('.', ','))
        );
        if (!numbers.Any(double.IsNaN) && (countsUp || rowsHaveDecimals || sheet.Header[0].Length == 0))
            reading.Notice(
                $"{sheet.Name}: the numbers in the first row are taken as names. If they are values, name the columns with --header A,B,C."
            );
        else
            sheet.HeaderFault(
                columns[0],
                "the first row holds values, where the names of the columns belong. Name them with --header A,B,C."
            );
    }
}
