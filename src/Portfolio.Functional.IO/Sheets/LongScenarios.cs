namespace Portfolio.Functional.IO;

/// <summary>Scenarios from a table with a row for each value. An id has at most one value in each.</summary>
internal sealed class LongScenarios(Sheet sheet, int label, int id, Folds folds, Reading reading)
{
    public Distribution<string>? Read(Elements elements, bool minimize, bool travelTimes)
    {
        var layout = new LongLayout(sheet, label, id, folds, reading);
        var scenarios = layout.Scenarios();
        var value = layout.ValueColumn(scenarios);
        var leftOut = $"{sheet.Name}: an id that a scenario leaves out is worth 0 in it.";

        // An absent value is 0, which is the worst only among gains.
        var isMostlyNegative = new Lazy<bool>(() =>
            value is { } column && sheet.AllRows.Sum(row => Math.Sign(sheet.Number(row, column))) < 0
        );

        // For each element, one more than the number of the last scenario that gave it a value. It saves a set for each scenario.
        var lastSeen = new int[elements.Ids.Length];
        IEnumerable<string> Absent(int number) => elements.Ids.Where((_, element) => lastSeen[element] <= number);

        // The distribution copies each scenario, so one buffer serves them all.
        List<(string, double)> pairs = [];
        List<(string, double)> Scenario(List<int> rows, int number)
        {
            pairs.Clear();
            foreach (var row in rows)
            {
                if (reading.HasTooManyFaults)
                    break;
                var element = elements.RowOf(sheet[row, id]);
                if (element < 0)
                {
                    ReportUnknownId(row, elements);
                    continue;
                }
                if (lastSeen[element] > number)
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

            if (elements.DefaultValue is { } defaultValue)
                foreach (var own in Absent(number))
                    pairs.Add((own, defaultValue(own)));
            var isComplete = pairs.Count >= elements.Ids.Length;
            if (!isComplete && reading.IsClean && (minimize || isMostlyNegative.Value))
                sheet.Fault(
                    rows[0],
                    label,
                    $"scenario {Faults.Quote(sheet[rows[0], label])} has no value for {Faults.Quote(Absent(number).First())}, and {(minimize ? "an absent cost" : "among negative values an absent one")} cannot be taken as 0."
                );
            else if (!isComplete && value is not null)
                reading.Notice(leftOut);
            return pairs;
        }

        return layout.Distribution(elements.Ids, scenarios, scenarios.Select(Scenario));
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
}
