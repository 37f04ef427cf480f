namespace Portfolio.Functional.IO;

/// <summary>A table with a row for each run of a choice on a scenario. Runs may fail, be missing, or repeat.</summary>
internal sealed class LongRuns(Sheet sheet, int label, int id, Folds folds, ProblemOptions options, Reading reading)
{
    public Distribution<string>? Read(Elements choices)
    {
        // A column that is named like a repetition holds no values, even where it is not used as one.
        int[] named = [.. RepetitionColumns(sheet).Where(column => column != label && column != id)];
        var statuses = Statuses(new(sheet, label, id, folds, reading) { Repetitions = named });
        var layout = new LongLayout(sheet, label, id, folds, reading)
        {
            Repetitions = Array.FindAll(named, IsSharedByChoices),
            Claimed = [.. named, .. statuses.Select(status => sheet.Use(status.Column))],
        };
        var scenarios = layout.Scenarios();
        var column = layout.ValueColumn(scenarios);
        if (column is null && options.Minimize && reading.IsClean)
            sheet.HeaderFault(0, $"there is no column of costs to minimise.{sheet.Missing("value")}");
        if (!reading.IsClean)
            return null;

        // Without a column of values, a run is worth 1 if it succeeded.
        double Recorded(int row) =>
            column is { } present ? FailedRuns.Recorded(sheet, row, present, options.Minimize) : 1;
        double[] values = [.. sheet.AllRows.Select(Recorded)];
        var failed = new FailedRuns(sheet, options, [column is null ? [0, 1] : [.. values]]);
        foreach (var row in sheet.AllRows)
        {
            if (Array.Find(statuses, status => status.HasFailed(row)) is { } shown)
                values[row] = failed.Fail(row, shown.Column, isStatus: true);
            else if (double.IsNaN(values[row]))
                values[row] = failed.Fail(row, column.GetValueOrDefault(), isStatus: false);
        }

        List<List<int>> repeats = [];
        List<(string, double)> Scenario(List<int> rows)
        {
            var runsByChoice = rows.ToLookup(row => choices.RowOf(sheet[row, id]));
            repeats.AddRange(runsByChoice.Where(runs => runs.Count() > 1).Select(runs => runs.ToList()));
            var pairs = runsByChoice.Select(runs => (choices.Ids[runs.Key], runs.Average(row => values[row]))).ToList();
            failed.CountMissing(choices.Ids.Length - pairs.Count);
            if (pairs.Count < choices.Ids.Length && !failed.IsMissingZero)
                pairs.AddRange(
                    choices.Ids.Where((_, e) => !runsByChoice.Contains(e)).Select(own => (own, failed.Value))
                );
            return pairs;
        }

        var distribution = layout.Distribution(choices.Ids, scenarios, scenarios.Select(Scenario));
        failed.Report(reading);
        if (repeats.Count > 0)
            NoticeRepeats(repeats, layout);
        return distribution;
    }

    /// <summary>The columns that are named like a repetition. A table may have both a fold and a seed.</summary>
    public static IEnumerable<int> RepetitionColumns(Sheet sheet)
    {
        var names = Headers.Of("repetition");
        var first = sheet.Find("repetition");
        return sheet.Columns.Where(column => column == first || names.Contains(Headers.Key(sheet.Header[column])));
    }

    // If every run has a seed or a number of its own, then taking those as scenarios would leave one choice in each.
    private bool IsSharedByChoices(int column)
    {
        if (sheet.AllRows.All(row => sheet[row, column].SequenceEqual(sheet[0, column])))
            return false;
        return RowGroups.VariesWithin(sheet, RowGroups.By(sheet, label, column), id)
            || !RowGroups.VariesWithin(sheet, RowGroups.By(sheet, label), id);
    }

    // A column such as 'solved' holds the values themselves, if no other could.
    private RunStatus[] Statuses(LongLayout layout)
    {
        var value = sheet.Find("value");
        var statuses = RunStatus.Among(sheet, [.. layout.SpareColumns.Where(column => column != value)], reading);
        int[] numbers = [.. layout.SpareNumbers];
        var hasOtherValues = value is not null || numbers.Except(statuses.Select(status => status.Column)).Any();

        // A lone column of numbers is the value, unless maximising it would choose the runs that fail.
        bool IsValue(RunStatus status) =>
            numbers.Contains(status.Column) && (options.Minimize || status.CountsSuccesses);
        return hasOtherValues ? statuses : Array.FindAll(statuses, status => !IsValue(status));
    }

    private void NoticeRepeats(List<List<int>> repeats, LongLayout layout)
    {
        var first = repeats[0][0];
        var example = $"{Faults.Quote(sheet[first, id])} on {Faults.Quote(sheet[first, label])}";
        string[] differing =
        [
            .. layout
                .SpareColumns.Where(column => !sheet.IsUsed(column) && RowGroups.VariesWithin(sheet, repeats, column))
                .Select(column => Faults.Quote(sheet.Header[column])),
        ];
        var advice =
            differing.Length == 0
                ? ""
                : $" They differ in {Faults.Abridged(differing)}: --where COLUMN=VALUE keeps one sort, and --column scenario=HEADER or --column repetition=HEADER keeps them apart.";
        reading.Notice(
            $"{sheet.Name}: repeated runs are averaged, in {Faults.Count(repeats.Count, "case")}, such as {example}.{advice}"
        );
    }
}
