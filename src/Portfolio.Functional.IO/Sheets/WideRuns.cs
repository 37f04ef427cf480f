namespace Portfolio.Functional.IO;

/// <summary>A table with a row for each scenario and a column for each choice. Runs may fail, and rows may repeat.</summary>
internal sealed class WideRuns(Sheet sheet, int[] columns, int? weight, ProblemOptions options, Reading reading)
{
    public Distribution<string>? Read(string[] ids, Folds folds)
    {
        var statuses = Statuses(sheet, columns, reading);
        var scenarios = Scenarios(statuses, folds.Column);
        var failed = new FailedRuns(sheet, options, RecordedRows());
        var cells = Cells();
        List<int> emptyRows = [];
        var guessed = new bool[columns.Length];

        void ReadRow(int row, double[] values)
        {
            Read(row, values, cells, statuses, failed, guessed);
            if (Array.TrueForAll(columns, column => sheet[row, column].IsEmpty))
                emptyRows.Add(row);
        }

        // The distribution copies each scenario, so these buffers serve them all.
        var means = new double[columns.Length];
        var repeat = new double[columns.Length];
        double[] Scenario(List<int> rows)
        {
            Array.Clear(guessed);
            ReadRow(rows[0], means);
            foreach (var row in rows.Skip(1))
            {
                ReadRow(row, repeat);
                for (var i = 0; i < means.Length; i++)
                    means[i] += repeat[i];
            }
            for (var i = 0; rows.Count > 1 && i < means.Length; i++)
                means[i] /= rows.Count;
            failed.Note(sheet.Line(rows[0]), guessed, rows.Count > 1 ? means : null);
            return means;
        }

        var firstRows = scenarios.ConvertAll(rows => rows[0]);
        var distribution = WideScenarios.Table(
            sheet,
            columns,
            ids,
            scenarios.Select(Scenario),
            firstRows,
            weight,
            reading
        );
        failed.Report(ids, reading);
        RefuseNotes(emptyRows);
        NoticeEmpty(emptyRows);
        return folds.Group(distribution, firstRows, WideScenarios.SharedLabel(sheet, columns));
    }

    /// <summary>Reads each row as a choice, named in the column <paramref name="names"/>, and each column as a scenario.</summary>
    public Distribution<string>? ReadTransposed(string[] ids, int names)
    {
        var (cells, statuses) = (Cells(), Statuses(sheet, columns, reading));
        var failed = new FailedRuns(sheet, options, RecordedRows());
        double[][] values = [.. ids.Select(_ => new double[columns.Length])];
        bool[][] guessed = [.. ids.Select(_ => new bool[columns.Length])];
        foreach (var row in sheet.AllRows)
            Read(row, values[row], cells, statuses, failed, guessed[row]);
        for (var i = 0; i < columns.Length; i++)
            failed.Note(sheet.Line(0), Array.ConvertAll(guessed, row => row[i]), null);
        failed.Report(ids, reading);
        sheet.Contents = Faults.Count(columns.Length, "scenario");
        reading.NoteScenarios(() => new(sheet.Name, Array.ConvertAll(columns, column => sheet.Header[column])));
        var scenarios = columns.Select((_, i) => Array.ConvertAll(values, row => row[i]));
        return reading.Take(Distribution.Scenarios(ids, scenarios), fault =>
            sheet.Fault(fault.Field == "id" ? fault.Index ?? 0 : 0, names, fault.Message)
        );
    }

    private void Read(
        int row,
        double[] values,
        NumberRows cells,
        RunStatus?[] statuses,
        FailedRuns failed,
        bool[] guessed
    )
    {
        cells.Read(row, values);
        for (var i = 0; i < columns.Length; i++)
        {
            var status = statuses.Length > 0 && statuses[i]?.HasFailed(row) == true ? statuses[i] : null;
            if (status is null && !failed.IsFailure(values[i]))
            {
                values[i] = failed.Finish(values[i]);
                continue;
            }
            values[i] = failed.Fail(row, status?.Column ?? columns[i], status is not null, values[i]);
            guessed[i] = true;
        }
    }

    private NumberRows Cells() => new(sheet, columns, Recorded);

    // A table of distances is symmetric, and often has dashes for the zeros of its diagonal.
    private double Recorded(int row, int column)
    {
        if (
            sheet[row, column] is not ("-" or "--" or "\u2013" or "\u2014")
            || !sheet[row, 0].SequenceEqual(sheet.Header[column])
        )
            return FailedRuns.Recorded(sheet, row, column, options.Minimize);
        var isMirrored =
            columns.Length == sheet.Rows
            && sheet.AllRows.All(other => sheet[other, column].SequenceEqual(sheet[row, columns[other]]));
        if (options.Minimize && isMirrored)
            reading.Notice($"{sheet.Name}: a dash on the diagonal is read as a distance of 0.");
        else
            reading.Add($"{sheet.Name}: the diagonal has dashes. Write 0 for no distance, or NA for no value.");
        return 0;
    }

    private IEnumerable<double[]> RecordedRows()
    {
        var cells = Cells();
        var values = new double[columns.Length];
        foreach (var row in sheet.AllRows)
        {
            cells.Read(row, values);
            yield return values;
        }
    }

    // For each choice, its own status, as in 'tabu status', or else the row's. Empty if the table has none.
    public static RunStatus?[] Statuses(Sheet sheet, int[] columns, Reading reading)
    {
        var ofRow = sheet.Find("status");
        int[] candidates =
        [
            .. sheet
                .Columns.Except(columns)
                .Where(column => column == ofRow || Headers.Key(sheet.Header[column]).Contains("status"))
                .Where(column => RunStatus.IsInWords(sheet, column)),
        ];
        if (candidates.Length == 0)
            return [];
        var keys = Array.ConvertAll(columns, column => Headers.Key(sheet.Header[column]));
        var statuses = new RunStatus?[columns.Length];
        foreach (var column in candidates.OrderByDescending(column => column == ofRow))
        {
            var owner =
                column == ofRow ? "" : Headers.Key(sheet.Header[column]).Replace("runstatus", "").Replace("status", "");
            bool IsOwned(string key) =>
                column == ofRow
                || key == owner
                || (owner.Length > 0 && key.Contains(owner) && Hints.NamesMeasure(key.Replace(owner, "")));
            var status = RunStatus.Named(sheet, column, reading);
            for (var i = 0; i < keys.Length; i++)
            {
                if (!IsOwned(keys[i]))
                    continue;
                statuses[i] = status;
                sheet.Use(column);
            }
        }
        return statuses;
    }

    // Rows repeat one another if they name the same scenario, and no other column of labels tells them apart.
    private List<List<int>> Scenarios(RunStatus?[] statuses, int? foldColumn)
    {
        var repetition = sheet.Find("repetition");
        int[] labels =
        [
            .. sheet
                .Columns.Except(columns)
                .Except(statuses.OfType<RunStatus>().Select(status => status.Column))
                .Where(column => column == repetition || sheet.Header[column].Length > 0),
        ];
        List<List<int>> single = [.. sheet.AllRows.Select(row => new List<int> { row })];
        if (labels.Length == 0)
            return single;
        var groups = RowGroups.By(sheet, labels);
        if (groups.Count == sheet.Rows)
            return single;
        if (sheet.Find("instance") is not { } label || columns.Contains(label))
            return single;
        if (!sheet.IsCalled(label, "instance"))
        {
            var header = sheet.Header[label];
            if (label != foldColumn && label != weight)
                reading.Notice(
                    $"{sheet.Name}: rows with the same {Faults.Quote(header)} are taken as different scenarios. If they are repeated runs, --column scenario={header} averages them."
                );
            return single;
        }

        // A row without a name repeats no other.
        var scenarios = groups
            .SelectMany(rows => sheet[rows[0], label].IsEmpty ? rows.Select(row => single[row]) : [rows])
            .ToList();
        var repeated = scenarios.FindAll(rows => rows.Count > 1);
        if (repeated.Count > 0)
            reading.Notice(
                $"{sheet.Name}: repeated runs are averaged, in {Faults.Count(repeated.Count, "scenario")}, such as {Faults.Quote(sheet[repeated[0][0], label])}. A column 'repetition' would keep them apart."
            );
        return scenarios;
    }

    // A row with no values is a note if it starts with punctuation alone, or with a phrase where other rows have a word.
    private void RefuseNotes(List<int> emptyRows)
    {
        if (emptyRows.Count == 0)
            return;
        var namesHaveSpaces = sheet.AllRows.Except(emptyRows).Any(row => sheet[row, 0].Contains(' '));
        foreach (var row in emptyRows.Where(row => !sheet[row, 0].IsEmpty))
        {
            var name = sheet[row, 0];
            if (Spelling.Fold(name).Length == 0 || (name.Contains(' ') && !namesHaveSpaces))
                sheet.Fault(
                    row,
                    0,
                    "this row has no values, and looks like a note. Remove it, or if its runs all failed, write NA in a cell."
                );
        }
    }

    // Any other footnote, or a spare header, looks like a scenario or a choice whose runs all failed.
    private void NoticeEmpty(List<int> emptyRows)
    {
        if (emptyRows.Count > 0)
            reading.Notice(
                $"{sheet.Name}: a row with no values is taken as a scenario on which every run failed (line {Faults.Abridged(emptyRows.Select(row => NumberText.Write(sheet.Line(row))))}). If it is a note, remove it."
            );
        var emptyColumns = Array.FindAll(columns, column => sheet.AllRows.All(row => sheet[row, column].IsEmpty));
        if (emptyColumns.Length > 0)
            reading.Notice(
                $"{sheet.Name}: a column with no values is taken as a choice that always failed ({Faults.Abridged(emptyColumns.Select(column => Faults.Quote(sheet.Header[column])))}). If it is not one, remove it."
            );
    }
}
