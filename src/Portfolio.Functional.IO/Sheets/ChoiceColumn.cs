namespace Portfolio.Functional.IO;

/// <summary>Tells a long table of runs from a wide one, by finding the column that names the choices.</summary>
internal static class ChoiceColumn
{
    // A scenario, an id, a value and one more, such as a weight.
    private const int MostColumnsOfPlainLongTable = 4;

    // Nobody gives these names to a choice, so they show that a table is long.
    private static readonly string[] MeasureHeaders = ["value", "result", "accuracy", "loss", "auc", "duration"];

    /// <summary>The column that names the choices; null if the table is wide.</summary>
    public static int? Find(Sheet sheet, int label, Folds folds, Reading reading)
    {
        var scenarios = RowGroups.By(sheet, label);
        var scenariosRepeat = scenarios.Count < sheet.Rows;
        bool NamesChoices(int column)
        {
            if (reading.Mapping("id") is not null)
                return true;
            if (sheet.Find("value") is not null && sheet.Header.Length <= MostColumnsOfPlainLongTable)
                return true;

            // In a wide table, a column of numbers called 'id' only numbers the rows.
            var mayBeRowNumbers = !sheet.IsText(column) && Headers.Key(sheet.Header[column]) == "id";
            return !mayBeRowNumbers && scenariosRepeat && RowGroups.By(sheet, column).Count > 1;
        }

        if (sheet.Find("choice") is { } named && named != label && NamesChoices(named))
            return named;
        return scenariosRepeat ? Guess(sheet, label, scenarios, folds, reading) : null;
    }

    // Without a known header, it is the column of text that best tells each scenario's rows apart, beside a column of values.
    private static int? Guess(Sheet sheet, int label, List<List<int>> scenarios, Folds folds, Reading reading)
    {
        int[] repetitions = [.. LongRuns.RepetitionColumns(sheet)];
        var status = sheet.Find("status");
        bool CouldName(int column) =>
            column != label
            && column != status
            && column != folds.Column
            && !repetitions.Contains(column)
            && sheet.IsText(column)
            && RowGroups.VariesWithin(sheet, scenarios, column)
            && !sheet.IsAll(column, cell => RunStatus.IsStatusWord(cell) || CellText.Seconds(cell) is not null);
        bool LeavesValues(int column)
        {
            var layout = new LongLayout(sheet, label, column, folds, reading) { Repetitions = repetitions };
            var headers = layout.SpareNumbers.Select(number => sheet.Header[number]);
            return headers.Take(2).Count() == 1
                || headers.Any(header =>
                    LongLayout.NamesValues(header) || MeasureHeaders.Contains(Headers.Key(header))
                );
        }

        // A choice is named on every row, and comes again in other scenarios. A remark or the name of a log does not.
        int[] candidates =
        [
            .. sheet
                .Columns.Where(column => CouldName(column) && LeavesValues(column))
                .OrderBy(column => sheet.AllRows.Any(row => sheet[row, column].IsEmpty))
                .ThenBy(column => RowGroups.By(sheet, column).Count == sheet.Rows)
                .ThenByDescending(column => RowGroups.By(sheet, label, column).Count),
        ];
        if (candidates.Length == 0)
            return null;
        var others = candidates.Skip(1).Select(column => Faults.Quote(sheet.Header[column]));
        var advice = candidates.Length == 1 ? "" : $" For {Faults.Abridged(others)}, add --column id=HEADER.";
        reading.Notice(
            $"{sheet.Name}: the choices are taken from {Faults.Quote(sheet.Header[candidates[0]])}, as there is no column 'id'.{advice}"
        );
        return sheet.Use(candidates[0], "choice");
    }
}
