namespace Portfolio.Functional.IO;

/// <summary>Finds the two columns of a long table whose scenario and choice together name one row.</summary>
internal sealed class LongKeys(Sheet sheet, Folds folds, Reading reading)
{
    // A scenario, an id, a value and one more, such as a weight.
    private const int MostColumnsOfPlainLongTable = 4;

    // In a wider table, columns of numbers are not tried as names.
    private const int MostColumnsTried = 32;
    private const int MostOffered = 4;

    private readonly int? _label = sheet.Find("instance");
    private readonly int? _id = sheet.Find("choice");

    /// <summary>Null if the table is wide, or after a question.</summary>
    public (int Label, int Id)? Find()
    {
        var scenarios = _label is { } column ? RowGroups.By(sheet, column) : null;
        var isIdGiven = reading.Mapping("id") is not null;
        if (_label is { } label && _id is { } id && id != label)
        {
            if (
                isIdGiven
                || (RowGroups.VariesWithin(sheet, scenarios!, id) && RowGroups.By(sheet, id).Count < sheet.Rows)
            )
                return (label, id);
        }
        var pairs = scenarios?.Count == sheet.Rows ? [] : Best(Pairs());
        if (pairs.Length == 0)
            return Named();
        if (pairs.Length > 1)
        {
            reading.Ask(
                $"{sheet.Name} has a row for each run, but it is not clear which column names the choices, and which the scenarios.",
                pairs.Take(MostOffered).SelectMany(Readings)
            );
            return null;
        }
        var found = pairs[0];
        if (!sheet.IsCalled(found.Id.Column, "choice"))
            reading.Notice($"{sheet.Name}: the choices are taken from {sheet.Quoted([found.Id.Column])}.");
        return (found.Label.Column, sheet.Use(found.Id.Column, "choice"));
    }

    // A table too small or too sparse to show its layout is long if its headers say so.
    private (int, int)? Named()
    {
        var label = _label ?? sheet.Columns[0];
        if (_id is not { } id || id == label)
            return null;
        var isPlain = sheet.Find("value") is not null && sheet.Columns.Count <= MostColumnsOfPlainLongTable;

        // In a wide table, a column of numbers called 'id' only numbers the rows.
        var mayBeRowNumbers = !sheet.IsText(id) && Headers.Key(sheet.Header[id]) == "id";
        var isLong =
            (isPlain && _label is not null)
            || (!mayBeRowNumbers && RowGroups.VariesWithin(sheet, RowGroups.By(sheet, label), id));
        return isLong ? (label, id) : null;
    }

    private IEnumerable<Interpretation> Readings(Pair pair)
    {
        var (label, id) = (pair.Label.Column, pair.Id.Column);
        var layout = new LongLayout(sheet, label, id, folds, reading);
        var choices = Faults.Abridged(RowGroups.By(sheet, id).Select(rows => Faults.Quote(sheet[rows[0], id])), 3);
        string[] keys = [.. sheet.Calling(label, "instance"), .. sheet.Calling(id, "choice")];
        var values = layout.ValueCandidates(RowGroups.By(sheet, label));
        if (values.Length == 0)
            return [new($"the choices are {choices}", keys)];
        return values
            .Take(3)
            .Select(value => layout.ValueReading(value))
            .Select(value => new Interpretation(
                $"the choices are {choices}, and {value.Description}",
                [.. keys, .. value.Arguments]
            ));
    }

    // The data ranks the pairs first, and then their headers. Those that tie are all returned.
    private Pair[] Best(Pair[] pairs)
    {
        Pair[] Most(Func<Pair, int> merit)
        {
            var most = pairs.Select(merit).DefaultIfEmpty().Max();
            return Array.FindAll(pairs, pair => merit(pair) == most);
        }
        pairs = Most(pair => pair.Label.Column == _label ? 1 : 0);
        pairs = Most(pair => pair.Cells);
        pairs = Most(pair => Hints.Role(sheet.Header[pair.Id.Column]) - Hints.Role(sheet.Header[pair.Label.Column]));
        pairs = Most(pair => (pair.Label.IsText ? 1 : 0) + (pair.Id.IsText ? 1 : 0));

        // Two columns that split the rows alike, such as a name and a number, give the same answer.
        static bool IsSame(Pair one, Pair other) =>
            one.Label.Codes.AsSpan().SequenceEqual(other.Label.Codes)
            && one.Id.Codes.AsSpan().SequenceEqual(other.Id.Codes);
        return
        [
            .. pairs
                .Where((pair, i) => !pairs.Take(i).Any(earlier => IsSame(earlier, pair)))
                .OrderBy(pair => pair.Id.Count),
        ];
    }

    private Pair[] Pairs()
    {
        int[] repetitions = [.. LongRuns.RepetitionColumns(sheet)];
        int?[] claimed = [sheet.Find("status"), sheet.Find("value"), sheet.Find("weight"), folds.Column];
        bool CouldName(int column) =>
            column == _label
            || (
                !claimed.Contains(column)
                && !repetitions.Contains(column)
                && (
                    sheet.IsText(column)
                    || (sheet.Columns.Count <= MostColumnsTried && !Hints.NamesMeasure(sheet.Header[column]))
                )
                && !sheet.IsAll(column, cell =>
                    RunStatus.IsStatusWord(cell)
                    || FailedRuns.Tick(cell) is not null
                    || CellText.Seconds(cell) is not null
                )
                && sheet.AllRows.All(row => !sheet[row, column].IsEmpty)
            );
        Key[] keys = [.. sheet.Columns.Where(CouldName).Take(MostColumnsTried).Select(column => Key.Of(sheet, column))];
        var isOneScenario = keys.Any(key => key.Column == _label && key.Count == 1);
        var hasRowNames = keys.Any(key => key.IsText && key.Count == sheet.Rows);
        var repeats = repetitions.Length == 0 ? new int[sheet.Rows] : Key.Of(sheet, repetitions).Codes;
        keys = Array.FindAll(keys, key =>
            (key.Count < sheet.Rows || isOneScenario) && (key.Count > 1 || key.Column == _label)
        );

        // Numbers fall into a pattern by luck more easily than words do, so they must fill their grid.
        bool Stands(Pair pair)
        {
            var (label, id) = (pair.Label, pair.Id);
            if (pair.Cells == label.Count || (pair.Cells == id.Count && label.Count > 1))
                return false;
            var filled = pair.Cells / ((double)label.Count * id.Count);
            var namesOneRow =
                pair.Cells == sheet.Rows
                || sheet.AllRows.Select(row => (label.Codes[row], id.Codes[row], repeats[row])).Distinct().Count()
                    == sheet.Rows;
            if (id.IsText && (label.IsText || label.Column == _label))
                return namesOneRow ? filled >= 0.5 || !hasRowNames : filled >= 0.5 && !hasRowNames;
            return namesOneRow && filled >= 0.8 && pair.Cells >= 6 && sheet.Columns.Count > 2;
        }
        bool IsAllowed(Key key, string meaning, int? given) => reading.Mapping(meaning) is null || key.Column == given;
        return
        [
            .. from label in keys
            from id in keys
            where label != id && IsAllowed(label, "scenario", _label) && IsAllowed(id, "id", _id)
            let pair = new Pair(
                label,
                id,
                sheet.AllRows.Select(row => (long)label.Codes[row] * id.Count + id.Codes[row]).Distinct().Count()
            )
            where Stands(pair)
            select pair,
        ];
    }

    // A column with its cells numbered in order of first appearance.
    private sealed record Key(int Column, bool IsText, int[] Codes, int Count)
    {
        public static Key Of(Sheet sheet, params int[] columns)
        {
            var groups = RowGroups.By(sheet, columns);
            var codes = new int[sheet.Rows];
            foreach (var (code, rows) in groups.Index())
                rows.ForEach(row => codes[row] = code);
            return new(columns[0], sheet.IsText(columns[0]), codes, groups.Count);
        }
    }

    private sealed record Pair(Key Label, Key Id, int Cells);
}
