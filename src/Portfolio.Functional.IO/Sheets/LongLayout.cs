namespace Portfolio.Functional.IO;

/// <summary>The columns of a table with a row for each value: its scenario, its id, and the value if that is not 1.</summary>
internal sealed class LongLayout(Sheet sheet, int label, int id, Folds folds, Reading reading)
{
    private const int MostOffered = 6;

    private static readonly string[] ValueHeaders =
    [
        "points",
        "pts",
        "fpts",
        "score",
        "runtime",
        "time",
        "seconds",
        "par10",
        "par2",
        "cost",
        "amount",
        "profit",
    ];

    private readonly int? _weight = sheet.Find("weight");

    /// <summary>The columns that tell the repetitions of a scenario apart. Each repetition is a scenario of its own.</summary>
    public int[] Repetitions { get; init; } = sheet.Find("repetition") is { } column ? [column] : [];

    /// <summary>Other columns that are known to hold no values.</summary>
    public int[] Claimed { get; init; } = [];

    /// <summary>The columns that have no role.</summary>
    public IEnumerable<int> SpareColumns =>
        sheet.Columns.Where(column =>
            column != label
            && column != id
            && column != _weight
            && column != folds.Column
            && !Repetitions.Contains(column)
            && !Claimed.Contains(column)
            && sheet.Header[column].Length > 0
        );

    /// <summary>Those of them that could hold the values.</summary>
    public IEnumerable<int> SpareNumbers =>
        SpareColumns.Where(column =>
            !Headers.IsLabel(sheet.Header[column])
            && (
                sheet.HasNumber(column)
                || sheet.IsAll(column, cell => (CellText.Seconds(cell) ?? CellText.Truth(cell)) is not null)
                || sheet.AllRows.Any(row =>
                    CellText.Seconds(sheet[row, column]) is not null && NamesValues(sheet.Header[column])
                )
            )
        );

    public static bool NamesValues(string header) => ValueHeaders.Contains(Headers.Key(header));

    /// <summary>Each scenario's rows, in order of first appearance.</summary>
    public List<List<int>> Scenarios()
    {
        foreach (var row in sheet.AllRows.Where(row => sheet[row, label].IsEmpty))
            sheet.Fault(row, label, "the cell is empty.");
        var varying = Repetitions.Where(column =>
            column != label
            && column != id
            && sheet.AllRows.Any(row => !sheet[row, column].SequenceEqual(sheet[0, column]))
        );
        var scenarios = RowGroups.By(sheet, [sheet.Use(label), .. varying.Select(column => sheet.Use(column))]);
        reading.NoticeSpellings(sheet.Name, "scenarios", scenarios.Select(rows => sheet[rows[0], label].ToString()));
        sheet.Contents = Faults.Count(scenarios.Count, "scenario");
        sheet.Use(id);
        return scenarios;
    }

    /// <summary>The column of values, if there is one. Where several could be, it asks.</summary>
    public int? ValueColumn(List<List<int>> scenarios)
    {
        var candidates = ValueCandidates(scenarios);
        if (candidates.Length > 1)
        {
            Interpretation[] wide =
                sheet.IsCalled(id, "choice") || sheet.IsCalled(id, "id")
                    ? []
                    : [new($"the choices are {sheet.Quoted(candidates)}", sheet.Ignoring([id]))];
            reading.Ask(
                $"{sheet.Name}: the values could be any of {sheet.Quoted(candidates)}. Choose with --column value=HEADER.",
                [.. candidates.Take(MostOffered).Select(ValueReading), .. wide]
            );
        }
        if (candidates is not [var only])
            return null;
        Hints.AskSense(sheet, candidates, reading);
        if (sheet.Find("value") is null)
            reading.Notice(
                $"{sheet.Name}: the values are taken from {sheet.Quoted(candidates)}, as there is no column 'value'."
            );
        return sheet.Use(only, "value");
    }

    /// <summary>
    /// The columns that could hold the values. A number that is the same throughout each scenario describes the scenario
    /// instead. A well-known header settles it, if it is the only one that suits the sense.
    /// </summary>
    public int[] ValueCandidates(List<List<int>> scenarios)
    {
        if (sheet.Find("value") is { } value)
            return [value];
        bool IsNamed(int column) => NamesValues(sheet.Header[column]);
        int[] all =
        [
            .. SpareNumbers.Where(column =>
                IsNamed(column)
                || (RowGroups.VariesWithin(sheet, scenarios, column) && !WideScenarios.CountsRows(sheet, column))
            ),
        ];
        var sense = reading.Sense ?? Sense.Maximize;
        var suited = Array.FindAll(all, column => Hints.SenseOf(sheet.Header[column]) == sense);
        return suited is [var only] && all.Where(IsNamed).SequenceEqual([only]) ? suited : [.. suited.Union(all)];
    }

    public Interpretation ValueReading(int column)
    {
        var isCost = reading.Sense is null && Hints.SenseOf(sheet.Header[column]) == Sense.Minimize;
        string[] sense = isCost ? [OptionTable.Minimize.Flag] : [];
        return new(
            $"the values are {sheet.Quoted([column])}{(isCost ? ", where lower is better" : "")}",
            [.. sheet.Calling(column, "value"), .. sense]
        );
    }

    /// <summary>The distribution of these values, one list for each scenario, with the table's weights and groups.</summary>
    public Distribution<string>? Distribution(
        string[] ids,
        List<List<int>> scenarios,
        IEnumerable<List<(string, double)>> values
    )
    {
        var weights = _weight is { } column ? scenarios.ConvertAll(rows => Weight(rows, column)) : null;
        var distribution = reading.Take(Functional.Distribution.SparseScenarios(ids, values, weights), fault =>
            sheet.Fault(
                fault.Index is { } number ? scenarios[number][0] : Sheet.HeaderRow,
                _weight ?? label,
                fault.Message
            )
        );
        reading.NoteScenarios(() => new(sheet.Name, [.. scenarios.Select(rows => sheet[rows[0], label].ToString())]));

        // Without repetitions, no two scenarios have one label.
        if (Repetitions.Length == 0 && folds.Column is null)
        {
            sheet.UseAsText(label);
            return distribution;
        }
        return folds.Group(distribution, scenarios.Select(rows => rows[0]), label);
    }

    private double Weight(List<int> rows, int column)
    {
        var weight = sheet.Number(rows[0], column);
        foreach (
            var row in rows.Skip(1).Where(row => !sheet[row, column].IsEmpty && sheet.Number(row, column) != weight)
        )
            sheet.Fault(row, column, "this differs from the weight on the scenario's first row.");
        return weight;
    }
}
