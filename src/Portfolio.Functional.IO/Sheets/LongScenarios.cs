namespace Portfolio.Functional.IO;

/// <summary>A table with a row for each value: its scenario, its id, and the value if that is not 1.</summary>
internal sealed class LongScenarios(Sheet sheet, int label, int id, Reading reading)
{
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

    // Repetitions of a scenario are scenarios of their own.
    private readonly int? _repetition =
        sheet.Find("repetition") is { } column
        && column != label
        && column != id
        && sheet.AllRows.Any(row => !sheet[row, column].SequenceEqual(sheet[0, column]))
            ? column
            : null;

    /// <summary>The columns of numbers that have no other role.</summary>
    public IEnumerable<int> UnclaimedColumns =>
        sheet.Columns.Where(column =>
            column != label
            && column != id
            && column != _weight
            && column != sheet.Find("repetition")
            && sheet.Header[column].Length > 0
            && !Headers.IsLabel(sheet.Header[column])
            && (
                sheet.HasNumber(column)
                || sheet.IsAll(column, cell => (CellText.Seconds(cell) ?? CellText.Truth(cell)) is not null)
            )
        );

    public Distribution<string>? Read(Elements elements, bool minimize, bool travelTimes)
    {
        var scenarios = Group();
        var value = ValueColumn(scenarios);
        sheet.Contents = Faults.Count(scenarios.Count, "scenario");
        sheet.Use(id);

        // For each element, one more than the number of the last scenario that gave it a value. It saves a set for each scenario.
        var lastSeen = new int[elements.Ids.Length];
        List<(string, double)> Scenario(List<int> rows, int number)
        {
            bool IsGiven(int element) => lastSeen[element] > number;
            var pairs = new List<(string, double)>(rows.Count);
            foreach (var row in rows.TakeWhile(_ => !reading.HasTooManyFaults))
            {
                var element = elements.RowOf(sheet[row, id]);
                if (element < 0)
                {
                    ReportUnknownId(row, elements);
                    continue;
                }
                if (IsGiven(element))
                    sheet.Fault(
                        row,
                        id,
                        $"scenario {Faults.Quote(sheet[row, label])} already has {Faults.Quote(sheet[row, id])}."
                    );
                else
                    pairs.Add(
                        (elements.Ids[element], value is null ? 1 : Values.Amount(sheet, row, value.Value, travelTimes))
                    );
                lastSeen[element] = number + 1;
            }
            var absent = elements.Ids.Where((_, element) => !IsGiven(element));
            if (elements.DefaultValue is { } defaultValue)
                pairs.AddRange(absent.Select(own => (own, defaultValue(own))));
            var isComplete = pairs.Count >= elements.Ids.Length;
            if (!isComplete && minimize && reading.IsClean)
                sheet.Fault(
                    rows[0],
                    label,
                    $"scenario {Faults.Quote(sheet[rows[0], label])} has no value for {Faults.Quote(absent.First())}, and an absent cost cannot be taken as 0."
                );
            else if (!isComplete && value is not null)
                reading.Notice($"{sheet.Name}: an id that a scenario leaves out is worth 0 in it.");
            return pairs;
        }

        var weights = _weight is { } column ? scenarios.ConvertAll(rows => Weight(rows, column)) : null;
        return reading.Take(Distribution.SparseScenarios(elements.Ids, scenarios.Select(Scenario), weights), fault =>
            sheet.Fault(
                fault.Index is { } number ? scenarios[number][0] : Sheet.HeaderRow,
                _weight ?? label,
                fault.Message
            )
        );
    }

    private void ReportUnknownId(int row, Elements elements)
    {
        var text = sheet[row, id].ToString();
        if (elements.LeftOut.Contains(text))
            return;
        var message =
            text.Length == 0
                ? "the cell is empty."
                : $"{Faults.Quote(text)} is not an id in {elements.Sheet.Name}.{Faults.Suggestion(text, elements.Ids)}";
        sheet.Fault(row, id, message);
    }

    // Values under an unknown header would all count as 1. A number that is the same throughout each scenario describes it instead.
    private int? ValueColumn(List<List<int>> scenarios)
    {
        if (sheet.Find("value") is { } value)
            return value;
        bool Varies(int column) =>
            scenarios.Exists(rows => rows.Exists(row => !sheet[row, column].SequenceEqual(sheet[rows[0], column])));
        int[] named = [.. UnclaimedColumns.Where(column => ValueHeaders.Contains(Headers.Key(sheet.Header[column])))];
        var candidates =
            named.Length > 0
                ? named
                : [.. UnclaimedColumns.Where(column => Varies(column) && !WideScenarios.CountsRows(sheet, column))];
        if (candidates.Length > 1)
            sheet.HeaderFault(
                candidates[1],
                $"the values could be any of {Faults.Abridged(candidates.Select(column => Faults.Quote(sheet.Header[column])))}. Choose with --column value=HEADER."
            );
        if (candidates is not [var only])
            return null;
        reading.Notice(
            $"{sheet.Name}: the values are taken from {Faults.Quote(sheet.Header[only])}, as there is no column 'value'."
        );
        return sheet.Use(only, "value");
    }

    // Each scenario's rows, in order of first appearance.
    private List<List<int>> Group()
    {
        List<List<int>> scenarios = [];
        var byLabel = new Dictionary<string, List<int>>();
        var lookup = byLabel.GetAlternateLookup<ReadOnlySpan<char>>();
        sheet.Use(label);
        for (var row = 0; row < sheet.Rows; row++)
        {
            if (sheet[row, label].IsEmpty)
                sheet.Fault(row, label, "the cell is empty.");
            var key = _repetition is { } repetition
                ? $"{sheet[row, label]} #{sheet[row, sheet.Use(repetition)]}"
                : sheet[row, label];
            if (!lookup.TryGetValue(key, out var rows))
            {
                rows = [];
                lookup[key] = rows;
                scenarios.Add(rows);
            }
            rows.Add(row);
        }
        reading.NoticeSpellings(sheet.Name, "scenarios", byLabel.Keys);
        return scenarios;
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
