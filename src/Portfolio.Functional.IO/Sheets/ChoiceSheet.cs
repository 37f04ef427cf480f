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
        var folds = new Folds(sheet, options, reading);
        var label = sheet.Find("instance") ?? 0;
        var (ids, values) = ChoiceColumn.Find(sheet, label, folds, reading) is { } id
            ? Long(sheet, label, id, folds, options, reading)
            : Wide(sheet, folds, options, reading);
        if (values is null)
            return ([], null);
        sheet.Contents = $"{Faults.Count(ids.Length, "choice")} on {sheet.Contents}";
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
        var numeric = sheet.Columns.Skip(1).Any(sheet.HasNumber);
        bool IsRun(int column, string cell) =>
            (column > 0 && (CellText.Seconds(cell) is not null || FailedRuns.IsNoValue(cell, options.Minimize)))
            || (!numeric && CellText.Truth(cell) is not null);
        bool IsValue(int column) =>
            !Headers.Key(sheet.Header[column]).Contains("status") && sheet.IsAll(column, cell => IsRun(column, cell));
        var (columns, weight) = WideScenarios.Columns(sheet, _ => false, IsValue, folds);
        var ids = Array.ConvertAll(columns, column => sheet.Header[column]);
        if (columns.Length == 0)
            sheet.HeaderFault(0, "no column has numbers.");
        else if (
            !sheet.IsHeaderKnown
            && ids.All(id => NumberText.Read(id).IsNumber || (CellText.Truth(id) ?? CellText.Seconds(id)) is not null)
        )
            CheckNumberedHeader(sheet, columns, reading);
        return (
            ids,
            columns.Length == 0 ? null : new WideRuns(sheet, columns, weight, options, reading).Read(ids, folds)
        );
    }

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
