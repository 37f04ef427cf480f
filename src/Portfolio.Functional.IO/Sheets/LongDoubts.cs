namespace Portfolio.Functional.IO;

/// <summary>Asks about the rows of a long table that do not seem to be runs like the others.</summary>
internal sealed class LongDoubts(Sheet sheet, int label, int id, List<List<int>> scenarios, Reading reading)
{
    // Slips are rare, so a table with more gaps than this is sparse by design.
    private const int MostIncomplete = 500;

    private readonly List<List<int>> _choices = RowGroups.By(sheet, id);

    /// <summary>A slip splits one name's rows between two spellings, which together have what each lacks.</summary>
    public void AskAboutSlips()
    {
        if (scenarios.TrueForAll(rows => rows.Count == _choices.Count))
            return;
        var names = RowGroups.By(sheet, label);
        AskAboutSlips(label, names, id, _choices.Count);
        AskAboutSlips(id, _choices, label, names.Count);
    }

    /// <summary>Asks about a choice or a scenario that was worked out from the others.</summary>
    public void AskAboutSummaries(double[] values)
    {
        AskAboutSummaries(id, _choices, scenarios, values);
        AskAboutSummaries(label, scenarios, _choices, values);
    }

    /// <summary>Asks about a column that is called something like a weight, and is the same throughout each scenario.</summary>
    public void AskAboutWeights(IEnumerable<int> spare)
    {
        foreach (
            var column in spare.Where(column =>
                Hints.Weighs(sheet.Header[column]) && !RowGroups.VariesWithin(sheet, scenarios, column)
            )
        )
            reading.Ask(
                $"{sheet.Name}: {sheet.Quoted([column])} may say how much each scenario counts.",
                new("it does", sheet.Calling(column, "weight")),
                new("they all count alike", sheet.Ignoring([column]))
            );
    }

    /// <summary>Runs that a column sorts into kinds, such as two metrics, are no repeats of one another.</summary>
    public void AskAboutKinds(List<List<int>> repeats, IEnumerable<int> spare)
    {
        foreach (var column in spare.Where(column => RowGroups.VariesWithin(sheet, repeats, column)))
        {
            string[] kinds = [.. RowGroups.By(sheet, column).Select(rows => sheet[rows[0], column].ToString())];
            if (kinds.Length > (sheet.IsText(column) ? sheet.Rows - 1 : repeats.Max(rows => rows.Count)))
                continue;
            var first = repeats[0][0];
            reading.Doubt(
                $"{sheet.Name}: {Faults.Quote(sheet[first, id])} has several rows for {Faults.Quote(sheet[first, label])}, and such rows differ in {sheet.Quoted([column])}.",
                "they are repeated runs, to be averaged",
                [
                    .. kinds
                        .Take(4)
                        .Select(kind => new Interpretation(
                            $"only {Faults.Quote(kind)} counts",
                            OptionTable.Where.Flag,
                            $"{sheet.Header[column]}={kind}"
                        )),
                    new("each is a scenario of its own", sheet.Calling(column, "repetition")),
                ]
            );
            return;
        }
    }

    private void AskAboutSlips(int column, List<List<int>> groups, int other, int whole)
    {
        var incomplete = groups
            .Select(rows =>
                (
                    Name: sheet[rows[0], column].ToString(),
                    Has: rows.Select(row => sheet[row, other].ToString()).ToHashSet()
                )
            )
            .Where(group => group.Has.Count < whole)
            .Take(MostIncomplete + 1)
            .ToArray();
        if (incomplete.Length > MostIncomplete)
            return;
        foreach (var (i, one) in incomplete.Index())
        foreach (var two in incomplete.Skip(i + 1))
        {
            if (one.Has.Count + two.Has.Count != whole || one.Has.Overlaps(two.Has) || !IsSlip(one.Name, two.Name))
                continue;
            reading.Doubt(
                $"{sheet.Name}: {Faults.Quote(one.Name)} and {Faults.Quote(two.Name)} each have just the runs that the other lacks. If they are the same, spell them alike.",
                "they are different",
                sheet.Without(column, [one.Name, two.Name])
            );
            return;
        }
    }

    // Names that differ in their numbers are meant to.
    private static bool IsSlip(string one, string other) =>
        one.Where(char.IsDigit).SequenceEqual(other.Where(char.IsDigit))
        && (
            Spelling.Fold(one) == Spelling.Fold(other)
            || (Math.Max(one.Length, other.Length) > 2 && Faults.Suggestion(one, [other]).Length > 0)
        );

    private void AskAboutSummaries(int column, List<List<int>> groups, List<List<int>> across, double[] values)
    {
        var compared = Math.Min(across.Count, Summaries.CellsCompared);
        var places = new int[sheet.Rows];
        foreach (var (place, rows) in across.Index())
            rows.ForEach(row => places[row] = place);
        double[] Line(List<int> rows)
        {
            var line = new double[compared];
            Array.Fill(line, double.NaN);
            foreach (var row in rows.Where(row => places[row] < compared))
                line[places[row]] = values[row];
            return line;
        }
        string[] names =
        [
            .. Summaries.Among([.. groups.Select(Line)]).Select(i => sheet[groups[i][0], column].ToString()),
        ];
        if (names.Length > 0)
            reading.Doubt(
                $"{sheet.Name}: the rows of {Faults.Abridged(names.Select(name => Faults.Quote(name)))} look like summaries of the others.",
                "every row is a run",
                sheet.Without(column, names)
            );
    }
}
