namespace Portfolio.Functional.IO;

internal static class ListKind
{
    public static Kind Kind { get; } =
        new(
            "list",
            "one column of a table with a row for each scenario, or one id of a long table",
            "solvers.csv --minimize -k 2",
            [],
            [],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["instance", "weight"]);
        if (sheet.Rows == 0)
            return null;
        var label = sheet.Find("instance") ?? 0;
        var (ids, values) = LongId(sheet, label, reading) is { } id
            ? Long(sheet, label, id, options.Minimize, reading)
            : Wide(sheet, reading);
        if (values is null)
            return null;
        sheet.Contents = $"{Faults.Count(ids.Length, "choice")} on {sheet.Contents}";
        return Parts.Of(
            reading.Take(Family.List(ids.Select(choice => new[] { choice }))),
            values,
            new("choice") { Describe = choice => choice[0] }
        );
    }

    // The column that names the choices, if the table is long. Without a known header, that shows by a lone column of numbers.
    private static int? LongId(Sheet sheet, int label, Reading reading)
    {
        int Distinct(int column) => sheet.AllRows.DistinctBy(row => sheet[row, column].ToString()).Count();
        if (
            sheet.Find("choice") is { } named
            && named != label
            && (
                reading.Mapping("id") is not null
                || (sheet.Find("value") is not null && sheet.Header.Length <= 4)
                || (
                    (sheet.IsText(named) || Headers.Key(sheet.Header[named]) != "id")
                    && Distinct(label) < sheet.Rows
                    && Distinct(named) > 1
                )
            )
        )
            return named;
        return Distinct(label) == sheet.Rows
            ? null
            : sheet
                .Columns.Where(column =>
                    column != label
                    && sheet.IsText(column)
                    && Distinct(column) > 1
                    && new LongScenarios(sheet, label, column, reading).Spare.Take(2).Count() == 1
                )
                .Select(column => (int?)sheet.Use(column, "choice"))
                .FirstOrDefault();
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
        return (
            ids,
            reading.IsClean
                ? new LongScenarios(sheet, sheet.Use(label, "instance"), id, reading).Read(
                    new(sheet, ids),
                    minimize,
                    false
                )
                : null
        );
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
        return (ids, columns.Length == 0 ? null : WideScenarios.Table(sheet, columns, ids, weight, false, reading));
    }

    // Whole numbers can be names, if they count up or the rows are unlike them.
    private static void CheckNumberedHeader(Sheet sheet, int[] columns, Reading reading)
    {
        var numbers = Array.ConvertAll(columns, column =>
            sheet.Header[column].All(char.IsAsciiDigit) ? NumberText.Read(sheet.Header[column]).ByPoint : double.NaN
        );
        var counts =
            numbers.Length > 2 && numbers[0] <= 1 && numbers.Select((number, i) => number - i).Distinct().Count() == 1;
        var unlike = columns.All(column => sheet.AllRows.Any(row => sheet[row, column].ContainsAny('.', ',')));
        if (!numbers.Any(double.IsNaN) && (counts || unlike || sheet.Header[0].Length == 0))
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
