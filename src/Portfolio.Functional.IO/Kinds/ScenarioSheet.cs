namespace Portfolio.Functional.IO;

/// <summary>Reads a table of scenarios: wide, with a column for each element, or long, with a row for each value.</summary>
internal static class ScenarioSheet
{
    public static Distribution<string>? Read(Table table, Elements elements, bool minimize, bool times, Reading reading)
    {
        var match = Matcher(elements.Ids);
        var sheet = new Sheet(table, reading, ["scenario", "id", "value", "weight"], header => match(header) is not null);
        if (sheet.Rows == 0)
            return null;
        var named = Array.ConvertAll(sheet.Header, header => match(header));
        if (sheet.Find("id") is { } id && named[id] is null)
            return sheet.Require("scenario") is { } label ? Long(sheet, label, id, elements, minimize, times, reading) : null;

        var (columns, weight) = Wide(sheet, column => named[column] is not null);
        foreach (var column in columns.Where(column => named[column] is null).TakeWhile(_ => !reading.Full))
            sheet.Fault(
                -1,
                column,
                $"{Faults.Quote(sheet.Header[column])} is not an id in {elements.Sheet.Name}.{Faults.Nearest(sheet.Header[column], elements.Ids)}"
            );
        foreach (var missing in elements.Ids.Except(named.OfType<string>()).Take(10))
            sheet.Fault(-1, 0, $"there is no column for the id {Faults.Quote(missing)}.");
        columns = Array.FindAll(columns, column => named[column] is not null);
        return columns.Length == 0
            ? null
            : Table(sheet, columns, Array.ConvertAll(columns, column => named[column]!), weight, times, reading);
    }

    /// <summary>Finds the id that a header names: the same text, or the only one that differs just in case and spacing.</summary>
    public static Func<string, string?> Matcher(IReadOnlyCollection<string> ids)
    {
        var exact = ids.ToHashSet();
        var loose = new Lazy<ILookup<string, string>>(() => ids.ToLookup(Loose));
        static string Loose(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c != '_')).ToUpperInvariant();
        return header =>
            exact.Contains(header) ? header
            : loose.Value[Loose(header)].ToArray() is [var only] ? only
            : null;
    }

    /// <summary>A wide sheet's columns of values, and its weights. Columns of text are labels, as is a first column with no header.</summary>
    public static (int[] Columns, int? Weight) Wide(Sheet sheet, Func<int, bool> isElement)
    {
        int? Special(string name) => sheet.Find(name) is { } column && !isElement(column) ? column : null;
        var (label, weight) = (Special("scenario"), Special("weight"));
        var columns = new List<int>();
        for (var column = 0; column < sheet.Header.Length; column++)
        {
            if (!isElement(column) && (sheet.Rows > 1 || column == 0) && sheet.IsText(column))
                continue;
            if (sheet.Header[column].Length > 0 && column != label && column != weight)
                columns.Add(column);
            else if (
                sheet.Header[column].Length == 0
                && columns.Count > 0
                && Enumerable.Range(0, sheet.Rows).Any(row => !sheet[row, column].IsEmpty)
            )
                sheet.Fault(-1, column, "this column has values but no header.");
        }
        return ([.. columns], weight);
    }

    public static Distribution<string>? Table(Sheet sheet, int[] columns, string[] ids, int? weight, bool times, Reading reading)
    {
        var rows = Enumerable
            .Range(0, sheet.Rows)
            .Select(row => Array.ConvertAll(columns, column => Values.Amount(sheet, row, column, times)));
        return reading.Take(Distribution.Scenarios(ids, rows, weight is null ? null : sheet.Numbers(weight.Value)), fault =>
        {
            if (fault is { Field: "id", Index: { } e })
                sheet.Fault(-1, columns[e], fault.Message);
            else if (fault.Index is null)
                sheet.Fault(-1, weight ?? 0, fault.Message);
            else
                sheet.Locate(fault);
        });
    }

    private static Distribution<string>? Long(
        Sheet sheet,
        int label,
        int id,
        Elements elements,
        bool minimize,
        bool times,
        Reading reading
    )
    {
        var (value, weight) = (sheet.Find("value"), sheet.Find("weight"));
        // Values under an unknown header would silently all count as 1.
        if (
            value is null
            && Enumerable
                .Range(0, sheet.Header.Length)
                .Except([label, id, weight ?? id])
                .Where(c => sheet.Header[c].Length > 0)
                .ToArray()
                is [var spare]
            && minimize
        )
            sheet.Fault(-1, spare, $"there is no column 'value'. If this is it, add --column value={sheet.Header[spare]}.");
        var scenarios = Group(sheet, label);
        var lastSeen = new int[elements.Ids.Length];
        List<(string, double)> Scenario(List<int> rows, int number)
        {
            var pairs = new List<(string, double)>(rows.Count);
            foreach (var row in rows.TakeWhile(_ => !reading.Full))
            {
                var e = elements.RowOf(sheet[row, id]);
                if (e < 0)
                    sheet.Fault(
                        row,
                        id,
                        sheet[row, id].IsEmpty
                            ? "the cell is empty."
                            : $"{Faults.Quote(sheet[row, id])} is not an id in {elements.Sheet.Name}.{Faults.Nearest(sheet[row, id].ToString(), elements.Ids)}"
                    );
                else if (lastSeen[e] > number)
                    sheet.Fault(
                        row,
                        id,
                        $"scenario {Faults.Quote(sheet[row, label])} already has {Faults.Quote(sheet[row, id])}."
                    );
                else
                    pairs.Add((elements.Ids[e], value is null ? 1 : Values.Amount(sheet, row, value.Value, times)));
                if (e >= 0)
                    lastSeen[e] = number + 1;
            }
            if (minimize && pairs.Count == rows.Count && Array.FindIndex(lastSeen, seen => seen <= number) is >= 0 and var absent)
                sheet.Fault(
                    rows[0],
                    label,
                    $"scenario {Faults.Quote(sheet[rows[0], label])} has no value for {Faults.Quote(elements.Ids[absent])}, and an absent cost cannot be taken as 0."
                );
            return pairs;
        }
        var weights = weight is { } column ? scenarios.ConvertAll(rows => Weight(sheet, rows, column)) : null;
        return reading.Take(Distribution.SparseScenarios(elements.Ids, scenarios.Select(Scenario), weights), fault =>
            sheet.Fault(fault.Index is { } number ? scenarios[number][0] : -1, weight ?? label, fault.Message)
        );
    }

    // Each scenario's rows, in order of first appearance.
    private static List<List<int>> Group(Sheet sheet, int label)
    {
        var (scenarios, byLabel) = (
            new List<List<int>>(),
            new Dictionary<string, List<int>>().GetAlternateLookup<ReadOnlySpan<char>>()
        );
        for (var row = 0; row < sheet.Rows; row++)
        {
            if (sheet[row, label].IsEmpty)
                sheet.Fault(row, label, "the cell is empty.");
            if (!byLabel.TryGetValue(sheet[row, label], out var rows))
                scenarios.Add(byLabel[sheet[row, label]] = rows = []);
            rows.Add(row);
        }
        return scenarios;
    }

    private static double Weight(Sheet sheet, List<int> rows, int column)
    {
        var weight = sheet.Number(rows[0], column);
        foreach (var row in rows.Skip(1).Where(row => !sheet[row, column].IsEmpty && sheet.Number(row, column) != weight))
            sheet.Fault(row, column, "this differs from the weight on the scenario's first row.");
        return weight;
    }
}
