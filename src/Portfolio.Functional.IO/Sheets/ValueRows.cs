using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>One scenario's label, and its values of the ids that were asked for, in their order.</summary>
internal sealed record ValueRow(string Label, double[] Values);

/// <summary>A wide or long table of scenarios, for picking among saved solutions in each. Ids that no solution holds are passed over.</summary>
internal static class ValueRows
{
    /// <param name="table">The scenarios.</param>
    /// <param name="needed">The ids that must have a value.</param>
    /// <param name="absent">The value of an id that a scenario leaves out, if it is given.</param>
    /// <param name="reading">Where faults go, which knows the sense.</param>
    public static Either<Failure, ValueRow[]> Read(Table table, string[] needed, double? absent, Reading reading)
    {
        var match = ScenarioSheet.Matcher(needed);
        var places = needed.Index().ToDictionary(id => id.Item, id => id.Index);
        int? Place(string text) => match(text) is { } id ? places[id] : null;
        var sheet = new Sheet(table, reading, ["instance", "id", "value", "weight"], header =>
            match(header) is not null
        );
        if (sheet.Rows == 0)
            return reading.Finish<ValueRow[]>([]);

        // With no id among the headers, the table may be one of runs, whose ids are under a header such as 'solver'.
        bool HoldsIds(int column) =>
            sheet.IsText(column) && sheet.AllRows.Any(row => places.ContainsKey(sheet[row, column].ToString()));
        var idColumn = sheet.Find("id")
            ?? (
                sheet.Header.Any(header => Place(header) is not null)
                    ? null
                    : sheet.Find("choice") ?? sheet.Columns.Where(HoldsIds).Cast<int?>().FirstOrDefault()
            );
        if (idColumn is not { } ids || Place(sheet.Header[ids]) is not null)
            return reading.Finish(Wide(sheet, needed, Place, absent, reading));
        return reading.Finish(
            sheet.Require("instance") is { } label ? Long(sheet, (label, ids), needed, Place, absent, reading) : null
        );
    }

    private static ValueRow[] Wide(
        Sheet sheet,
        string[] needed,
        Func<string, int?> place,
        double? absent,
        Reading reading
    )
    {
        var columns = new int?[needed.Length];
        foreach (var column in sheet.Columns)
        {
            if (place(sheet.Header[column]) is not { } at)
                continue;
            if (columns[at] is not null)
                sheet.HeaderFault(column, $"{Faults.Quote(needed[at])} already has a column.");
            columns[at] = column;
        }
        if (needed.Length > 0 && Array.TrueForAll(columns, column => column is null))
            sheet.HeaderFault(0, $"no column is an id of the portfolio, such as {Faults.Quote(needed[0])}.");
        else if (absent is null)
            foreach (var id in needed.Where((_, at) => columns[at] is null).TakeWhile(_ => !reading.HasTooManyFaults))
                reading.Add(ValuesSheet.Lacking(sheet, id, sheet.Header.Except(needed)));
        if (!reading.IsClean)
            return [];

        var label = sheet.Find("instance") ?? (sheet.HasNumber(0) && !sheet.IsText(0) ? null : 0);
        var labels = label is { } own && !columns.Contains(own) ? sheet.OptionalTexts(own) : null;
        int[] present = [.. columns.OfType<int>()];
        var statusOf = WideRuns
            .Statuses(sheet, present, reading)
            .Index()
            .ToDictionary(own => present[own.Index], own => own.Item);
        double Value(int row, int? column) =>
            column is { } at
                ? Cell(sheet, row, at, statusOf.GetValueOrDefault(at)?.HasFailed(row) == true, absent)
                : absent!.Value;
        sheet.Contents = Faults.Count(sheet.Rows, "scenario");
        return
        [
            .. sheet.AllRows.Select(row => new ValueRow(
                labels?[row] is [_, ..] text ? text : NumberText.Write(row + 1),
                Array.ConvertAll(columns, column => Value(row, column))
            )),
        ];
    }

    private static ValueRow[] Long(
        Sheet sheet,
        (int Label, int Id) columns,
        string[] needed,
        Func<string, int?> place,
        double? absent,
        Reading reading
    )
    {
        var folds = new Folds(sheet, new(), reading);
        var layout = new LongLayout(sheet, columns.Label, columns.Id, folds, reading);
        var statuses = RunStatus.Among(
            sheet,
            [.. layout.SpareColumns.Where(column => column != sheet.Find("value"))],
            reading
        );
        layout = new(sheet, columns.Label, columns.Id, folds, reading)
        {
            Claimed = [.. statuses.Select(status => sheet.Use(status.Column))],
        };
        var scenarios = layout.Scenarios();
        var value = layout.ValueColumn(scenarios);
        if ((long)scenarios.Count * needed.Length > Limits.Cells)
            reading.Add(
                $"{sheet.Name} has {Faults.Count(scenarios.Count, "scenario")} of {Faults.Count(needed.Length, "id")}, which is past the limit on cells."
            );
        var places = Array.ConvertAll(sheet.Texts(columns.Id), text => place(text));
        if (needed.Length > 0 && Array.TrueForAll(places, at => at is null))
            sheet.HeaderFault(columns.Id, $"no row has an id of the portfolio, such as {Faults.Quote(needed[0])}.");
        if (!reading.IsClean)
            return [];

        bool HasFailed(int row) => Array.Exists(statuses, status => status.HasFailed(row));
        double Value(int row) =>
            value is { } column ? Cell(sheet, row, column, HasFailed(row), absent)
            : HasFailed(row) ? 0
            : 1;
        double[] values = [.. sheet.AllRows.Select(row => places[row] is null ? 0 : Value(row))];

        // As in a solve, an absent value is 0 only among gains.
        var usual = absent
            ?? (
                reading.Sense == Sense.Minimize || values.Sum(own => double.IsNaN(own) ? 0 : Math.Sign(own)) < 0
                    ? null
                    : 0
            );
        ValueRow Row(List<int> rows)
        {
            var label = sheet[rows[0], columns.Label].ToString();
            var given = new double?[needed.Length];
            foreach (var row in rows)
            {
                if (places[row] is not { } at)
                    continue;
                if (given[at] is not null)
                    sheet.Fault(
                        row,
                        columns.Id,
                        $"scenario {Faults.Quote(label)} already has {Faults.Quote(needed[at])}."
                    );
                given[at] = values[row];
            }
            var lacking = Array.IndexOf(given, null);
            if (lacking >= 0 && usual is null)
                sheet.Fault(
                    rows[0],
                    columns.Label,
                    $"scenario {Faults.Quote(label)} has no value for {Faults.Quote(needed[lacking])}. --absent gives one to such ids."
                );
            else if (lacking >= 0 && absent is null && value is not null)
                reading.Notice($"{sheet.Name}: an id that a scenario leaves out is worth 0 in it.");
            return new(label, Array.ConvertAll(given, own => own ?? usual ?? 0));
        }
        return [.. scenarios.Select(Row)];
    }

    // A run that crashed at once must not count as the quickest.
    private static double Cell(Sheet sheet, int row, int column, bool hasFailed, double? absent)
    {
        hasFailed |=
            !sheet[row, column].IsEmpty
            && char.IsLetter(sheet[row, column][0])
            && RunStatus.IsFailureWord(sheet[row, column].ToString());
        if (absent is not null && (hasFailed || sheet[row, column].IsEmpty))
            return absent.Value;
        if (!hasFailed)
            return sheet.Number(row, column);
        sheet.Fault(row, column, "this run failed. --absent gives a value to such runs.");
        return double.NaN;
    }
}
