namespace Portfolio.Functional.IO;

/// <summary>Which scenarios of a sheet cross-validation must keep together.</summary>
/// <param name="sheet">The table of scenarios.</param>
/// <param name="options">Any column that the user named.</param>
/// <param name="reading">Where faults go.</param>
internal sealed class Folds(Sheet sheet, ProblemOptions options, Reading reading)
{
    /// <summary>The column that the user named, which holds no values. Null too if it is left to the features to have it.</summary>
    public int? Column { get; } = Find(sheet, options, reading);

    /// <summary>The cells of <see cref="Column"/>, which must agree among the rows of one label.</summary>
    public string[] Cells(int? label)
    {
        var column = Column!.Value;
        var cells = sheet.Texts(column);
        if (label is not null)
            CheckScenariosAreWhole(cells, column, label.Value);
        reading.NoticeSpellings(sheet.Name, "groups", cells);
        if (Array.TrueForAll(cells, cell => cell == cells[0]) && reading.IsClean)
            sheet.HeaderFault(
                column,
                $"{OptionTable.FoldBy.Flag} needs two groups or more, and every row has {Faults.Quote(cells[0])}."
            );
        return cells;
    }

    /// <summary>The distribution with its scenarios grouped by the user's column, or else by their names.</summary>
    /// <param name="values">The scenarios; null after a fault.</param>
    /// <param name="firstRows">A row of the sheet for each scenario.</param>
    /// <param name="label">The column of names that the repetitions of a scenario share, if there is one.</param>
    public Distribution<string>? Group(Distribution<string>? values, IEnumerable<int> firstRows, int? label)
    {
        if (values is null || (Column ?? label) is not { } column)
            return values;
        if (Column is not null)
            Cells(label);

        // A row without a name repeats no other.
        sheet.UseAsText(column);
        (string Name, int Row)[] keys =
        [
            .. firstRows.Select(row => (sheet[row, column].ToString(), sheet[row, column].IsEmpty ? row : 0)),
        ];
        var groups = new HashSet<(string, int)>(keys).Count;
        if (groups == keys.Length)
            return values;
        sheet.Contents += $" in {Faults.Count(groups, "group")} by {sheet.Header[column]}";
        return reading.Take(values.GroupedBy(keys));
    }

    private static int? Find(Sheet sheet, ProblemOptions options, Reading reading)
    {
        if (options.FoldBy is not { } typed)
            return null;
        if (options.Features is null || sheet.Called(typed) is not null)
            return sheet.Named(typed, OptionTable.FoldBy.Flag);
        reading.GroupsByFeature = typed;
        return null;
    }

    private void CheckScenariosAreWhole(string[] cells, int column, int label)
    {
        foreach (var rows in RowGroups.By(sheet, label).Where(rows => !sheet[rows[0], label].IsEmpty))
        {
            var first = cells[rows[0]];
            var differing = rows.FindIndex(row => cells[row] != first && cells[row].Length > 0);
            if (differing < 0 || first.Length == 0)
                continue;
            sheet.Fault(
                rows[differing],
                column,
                $"scenario {Faults.Quote(sheet[rows[0], label])} has {Faults.Quote(first)} on an earlier row. Its rows stay together, so {OptionTable.FoldBy.Flag} needs a column that is the same in all of them."
            );
            return;
        }
    }
}
