namespace Portfolio.Functional.IO;

/// <summary>A table of how each of some choices does in each scenario: wide, with a column for each choice, or long, with a row for each value.</summary>
internal static class ChoiceSheet
{
    // A scenario, an id, a value and one more, such as a weight.
    private const int MostColumnsOfPlainLongTable = 4;

    /// <summary>The choices and their values, which are null after a fault.</summary>
    public static (string[] Ids, Distribution<string>? Values) Read(Table table, bool minimize, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["instance", "weight"]);
        if (sheet.Rows == 0)
            return ([], null);
        var label = sheet.Find("instance") ?? 0;
        var (ids, values) = LongId(sheet, label, reading) is { } id
            ? Long(sheet, label, id, minimize, reading)
            : Wide(sheet, reading);
        if (values is null)
            return ([], null);
        sheet.Contents = $"{Faults.Count(ids.Length, "choice")} on {sheet.Contents}";
        return (ids, values);
    }

    // The column that names the choices, if the table is long. Without a known header, that shows by a lone column of numbers.
    private static int? LongId(Sheet sheet, int label, Reading reading)
    {
        int Distinct(int column) => sheet.AllRows.DistinctBy(row => sheet[row, column].ToString()).Count();
        var scenariosRepeat = Distinct(label) < sheet.Rows;
        bool NamesChoices(int column)
        {
            if (reading.Mapping("id") is not null)
                return true;
            if (sheet.Find("value") is not null && sheet.Header.Length <= MostColumnsOfPlainLongTable)
                return true;

            // In a wide table, a column of numbers called 'id' only numbers the rows.
            var mayBeRowNumbers = !sheet.IsText(column) && Headers.Key(sheet.Header[column]) == "id";
            return !mayBeRowNumbers && scenariosRepeat && Distinct(column) > 1;
        }
        bool LeavesOneColumnOfNumbers(int column) =>
            new LongScenarios(sheet, label, column, reading).UnclaimedColumns.Take(2).Count() == 1;

        if (sheet.Find("choice") is { } named && named != label && NamesChoices(named))
            return named;
        if (!scenariosRepeat)
            return null;
        foreach (var column in sheet.Columns)
            if (column != label && sheet.IsText(column) && Distinct(column) > 1 && LeavesOneColumnOfNumbers(column))
                return sheet.Use(column, "choice");
        return null;
    }

    private static (string[], Distribution<string>?) Long(
        Sheet sheet,
        int label,
        int id,
        bool minimize,
        Reading reading
    )
    {
        string[] ids = [.. sheet.Texts(id).Distinct()];
        reading.NoticeSpellings(sheet.Name, "choices", ids);
        if (!reading.IsClean)
            return (ids, null);
        var scenarios = new LongScenarios(sheet, sheet.Use(label, "instance"), id, reading);
        return (ids, scenarios.Read(new Elements(sheet, ids), minimize, travelTimes: false));
    }

    private static (string[], Distribution<string>?) Wide(Sheet sheet, Reading reading)
    {
        // Beside numbers, a column of TRUE and FALSE describes the scenario, as does a time in the first column.
        var numeric = sheet.Columns.Skip(1).Any(sheet.HasNumber);
        bool IsValue(int column) =>
            sheet.IsAll(column, cell =>
                (column > 0 && CellText.Seconds(cell) is not null) || (!numeric && CellText.Truth(cell) is not null)
            );
        var (columns, weight) = WideScenarios.Columns(sheet, _ => false, IsValue);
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
            columns.Length == 0 ? null : WideScenarios.Table(sheet, columns, ids, weight, travelTimes: false, reading)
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
