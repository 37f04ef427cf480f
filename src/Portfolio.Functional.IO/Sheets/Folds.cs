namespace Portfolio.Functional.IO;

/// <summary>Which scenarios of a sheet cross-validation must keep together.</summary>
/// <param name="sheet">The table of scenarios.</param>
/// <param name="options">Any column that the user named.</param>
/// <param name="reading">Where faults go.</param>
internal sealed class Folds(Sheet sheet, ProblemOptions options, Reading reading)
{
    /// <summary>The column that the user named, which holds no values.</summary>
    public int? Column { get; } = options.FoldBy is { } typed ? sheet.Named(typed, OptionTable.FoldBy.Flag) : null;

    /// <summary>The distribution with its scenarios grouped by the user's column, or else by their names.</summary>
    /// <param name="values">The scenarios; null after a fault.</param>
    /// <param name="firstRows">A row of the sheet for each scenario.</param>
    /// <param name="label">The column of names that the repetitions of a scenario share, if there is one.</param>
    public Distribution<string>? Group(Distribution<string>? values, IEnumerable<int> firstRows, int? label)
    {
        if (values is null || (Column ?? label) is not { } column)
            return values;
        var cells = Column is null ? null : sheet.Texts(column);
        if (cells is not null && label is not null)
            CheckScenariosAreWhole(cells, column, label.Value);

        // A row without a name repeats no other.
        sheet.UseAsText(column);
        (string Name, int Row)[] keys =
        [
            .. firstRows.Select(row => (sheet[row, column].ToString(), sheet[row, column].IsEmpty ? row : 0)),
        ];
        var groups = new HashSet<(string, int)>(keys).Count;
        if (cells is not null)
            reading.NoticeSpellings(sheet.Name, "groups", cells);
        if (cells is not null && groups == 1 && reading.IsClean)
            sheet.HeaderFault(
                column,
                $"{OptionTable.FoldBy.Flag} needs two groups or more, and every row has {Faults.Quote(cells[0])}."
            );
        if (groups == keys.Length)
            return values;
        sheet.Contents += $" in {Faults.Count(groups, "group")} by {sheet.Header[column]}";
        return reading.Take(values.GroupedBy(keys));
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
