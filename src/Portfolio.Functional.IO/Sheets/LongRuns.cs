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
        var doubts = new LongDoubts(sheet, label, id, scenarios, reading);
        doubts.AskAboutSlips();
        doubts.AskAboutSummaries(values);
        if (sheet.Find("weight") is null)
            doubts.AskAboutWeights(layout.SpareNumbers.Where(spare => !sheet.IsUsed(spare)));
        if (reading.IsClean && reading.Mapping("status") is null)
            doubts.AskAboutStatuses(layout.SpareColumns.Where(spare => !sheet.IsUsed(spare)));
        var hasFailed = new bool[sheet.Rows];
        foreach (var row in sheet.AllRows)
        {
            var status = Array.Find(statuses, status => status.HasFailed(row));
            hasFailed[row] = status is not null || failed.IsFailure(values[row]);
            values[row] = hasFailed[row]
                ? failed.Fail(row, status?.Column ?? column.GetValueOrDefault(), status is not null, values[row])
                : failed.Finish(values[row]);
        }

        List<List<int>> repeats = [];
        var guessed = new bool[choices.Ids.Length];
        var means = new double[choices.Ids.Length];
        List<(string, double)> Scenario(List<int> rows)
        {
            var runsByChoice = rows.ToLookup(row => choices.RowOf(sheet[row, id]));
            var missing = runsByChoice.Count < means.Length ? failed.Miss(means.Length - runsByChoice.Count) : 0;
            Array.Fill(guessed, true);
            Array.Fill(means, missing);
            foreach (var runs in runsByChoice)
            {
                (means[runs.Key], guessed[runs.Key]) = (
                    runs.Average(row => values[row]),
                    runs.Any(row => hasFailed[row])
                );
                if (runs.Count() > 1)
                    repeats.Add([.. runs]);
            }
            failed.Note(sheet.Line(rows[0]), guessed, runsByChoice.Count < rows.Count ? means : null);
            var given = missing == 0 ? runsByChoice.Select(runs => runs.Key) : Enumerable.Range(0, means.Length);
            return [.. given.Select(choice => (choices.Ids[choice], means[choice]))];
        }

        var distribution = layout.Distribution(choices.Ids, scenarios, scenarios.Select(Scenario));
        failed.Report(choices.Ids, reading);
        if (repeats.Count > 0)
        {
            doubts.AskAboutKinds(repeats, layout.SpareColumns.Where(spare => !sheet.IsUsed(spare)));
            var first = repeats[0][0];
            reading.Notice(
                $"{sheet.Name}: repeated runs are averaged, in {Faults.Count(repeats.Count, "case")}, such as {Faults.Quote(sheet[first, id])} on {Faults.Quote(sheet[first, label])}."
            );
        }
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
}
