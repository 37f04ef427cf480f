namespace Portfolio.Functional.IO;

/// <summary>A table with a row for each scenario and a column for each element.</summary>
internal static class WideScenarios
{
    private const int MostMissingShown = 10;

    public static Distribution<string>? Read(
        Sheet sheet,
        Elements elements,
        string?[] named,
        Folds folds,
        bool travelTimes,
        Reading reading
    )
    {
        var (columns, weight) = Columns(sheet, column => named[column] is not null, _ => false, folds);
        var wasLeftOut = ScenarioSheet.Matcher(elements.LeftOut);
        foreach (
            var column in columns
                .Where(column => named[column] is null && wasLeftOut(sheet.Header[column]) is null)
                .TakeWhile(_ => !reading.HasTooManyFaults)
        )
            sheet.HeaderFault(
                column,
                $"{Faults.Quote(sheet.Header[column])} is not an id in {elements.Sheet.Name}.{Faults.Suggestion(sheet.Header[column], elements.Ids)}"
            );
        string[] absent = [.. elements.Ids.Except(named.OfType<string>())];
        if (elements.DefaultValue is null)
            foreach (var missing in absent.Take(MostMissingShown))
                sheet.HeaderFault(0, $"there is no column for the id {Faults.Quote(missing)}.");
        columns = Array.FindAll(columns, column => named[column] is not null);
        if (columns.Length == 0 && reading.IsClean)
            sheet.HeaderFault(0, $"no column is an id in {elements.Sheet.Name}.");
        (string Id, double Value)[] usual = elements.DefaultValue is null
            ? []
            : Array.ConvertAll(absent, id => (id, elements.DefaultValue(id)));
        if (columns.Length == 0)
            return null;

        if (reading.IsClean)
            Summaries.AskAboutRows(sheet, columns, reading);
        var cells = new NumberRows(sheet, columns, (row, column) => Values.Amount(sheet, row, column, travelTimes))
        {
            LeastPlain = travelTimes ? 0 : double.NegativeInfinity,
        };

        // The distribution copies each row, so one buffer serves them all.
        double[] values = [.. new double[columns.Length], .. usual.Select(own => own.Value)];
        var rows = sheet.AllRows.Select(row =>
        {
            cells.Read(row, values);
            return values;
        });
        string[] ids = [.. columns.Select(column => named[column]!), .. usual.Select(own => own.Id)];
        var distribution = Table(sheet, columns, ids, rows, [.. sheet.AllRows], weight, reading);
        return folds.Group(distribution, sheet.AllRows, SharedLabel(sheet, columns));
    }

    /// <summary>The columns of values, and the weights. Columns of text are labels, as are counts of the rows and repetitions.</summary>
    /// <param name="sheet">The table.</param>
    /// <param name="isElement">Whether a column is known to be an element's.</param>
    /// <param name="isValue">Whether a column of text holds values all the same.</param>
    /// <param name="folds">Any column that groups the rows.</param>
    public static (int[] Columns, int? Weight) Columns(
        Sheet sheet,
        Func<int, bool> isElement,
        Func<int, bool> isValue,
        Folds folds
    )
    {
        int? Special(string name) => sheet.Find(name) is { } column && !isElement(column) ? column : null;
        var label = Special("instance");
        var weight = Special("weight");
        var repetition = Special("repetition");
        bool IsLabel(int column) =>
            !isElement(column)
            && (
                column == label
                || column == repetition
                || column == folds.Column
                || Headers.IsLabel(sheet.Header[column])
                || (column == 0 && label is null && CountsRows(sheet, column))
                || ((sheet.Rows > 1 || column == 0) && sheet.IsText(column) && !isValue(column))
            );
        var columns = new List<int>();
        foreach (var column in sheet.Columns.Where(column => column != weight && !IsLabel(column)))
        {
            if (sheet.Header[column].Length > 0)
                columns.Add(column);
            else if (columns.Count > 0 && sheet.AllRows.Any(row => !sheet[row, column].IsEmpty))
                sheet.HeaderFault(column, "this column has values but no header.");
        }

        // With no column that is called the scenario's, a first column that holds no values is taken for it.
        if (label is not null)
            sheet.Use(label.Value);
        else if (!columns.Contains(0))
            sheet.Use(0, sheet.Header[0].Length > 0 && weight != 0 ? "instance" : null);
        return ([.. columns], weight);
    }

    /// <summary>Whether a column counts up by one from 0 or 1, in three rows or more.</summary>
    public static bool CountsRows(Sheet sheet, int column) =>
        sheet.Rows >= 3
        && sheet[0, column] is "0" or "1"
        && sheet.AllRows.All(row => NumberText.Read(sheet[row, column]).ByPoint == row + sheet[0, column][0] - '0');

    /// <summary>The column whose cells the repetitions of a scenario share. Under an unknown header, only a column of repetitions shows that.</summary>
    public static int? SharedLabel(Sheet sheet, int[] valueColumns)
    {
        // Once Columns has run, the first column may stand for the scenario's without being called so.
        if (sheet.Find("instance") is not { } label || valueColumns.Contains(label))
            return null;
        var isRepeated =
            sheet.Find("repetition") is { } repetition && repetition != label && !valueColumns.Contains(repetition);
        return isRepeated || sheet.IsCalled(label, "instance") ? label : null;
    }

    /// <summary>The distribution of some scenarios, each of which starts at one of <paramref name="firstRows"/>.</summary>
    public static Distribution<string>? Table(
        Sheet sheet,
        int[] columns,
        string[] ids,
        IEnumerable<double[]> scenarios,
        List<int> firstRows,
        int? weight,
        Reading reading
    )
    {
        sheet.Contents = Faults.Count(firstRows.Count, "scenario");
        reading.NoteScenarios(() =>
            (sheet.Find("instance") ?? 0) is var label
            && label != weight
            && !columns.Contains(label)
            && sheet.Columns.Contains(label)
                ? new(sheet.Name, [.. firstRows.Select(row => sheet[row, label].ToString())])
                : ScenarioLabels.Numbered(sheet.Name, firstRows.Count)
        );
        var weights = weight is { } column ? firstRows.ConvertAll(row => sheet.Number(row, column)) : null;
        return reading.Take(Distribution.Scenarios(ids, scenarios, weights), fault =>
        {
            if (fault is { Field: "id", Index: { } e })
                sheet.HeaderFault(columns[e], fault.Message);
            else if (fault.Index is { } scenario)
                sheet.Locate(fault with { Index = firstRows[scenario] });
            else
                sheet.HeaderFault(weight ?? 0, fault.Message);
        });
    }
}
