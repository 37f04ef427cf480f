namespace Portfolio.Functional.IO;

/// <summary>Asks about a wide table whose columns of numbers do not all seem to measure one quantity, or that may lie the other way.</summary>
internal sealed class WideDoubts(Sheet sheet, int[] columns, ProblemOptions options, Reading reading)
{
    private const int MostMeasures = 8;

    private readonly ColumnPatterns _patterns = new(sheet, columns, options.Minimize);

    public void Ask()
    {
        if (AskAboutMeasures())
            return;
        var scales = _patterns.Scales();
        int[] labels = [.. _patterns.Labels()];
        var usual = scales.MaxBy(scale => scale.Length)!;
        var alike = usual.Union(columns.Except(usual).Where(MostlyFails)).Order().Except(labels).ToArray();
        alike = [.. alike.Except(_patterns.Counts())];
        int[] summaries = [.. Summaries.Among([.. alike.Select(column => _patterns[column])]).Select(i => alike[i])];
        int[] kept = [.. alike.Except(summaries)];
        int[] odd = [.. columns.Except(kept)];
        if (!options.Transpose && SignOfTurning(kept) is { } sign)
        {
            Interpretation[] upright =
                odd.Length > 0 && kept.Length > 0 ? [new(Keeping(kept), [.. Only(kept), "--as-is"])] : [];
            reading.Doubt(
                $"{sheet.Name}: {sign}, so each row may be a choice, and not a scenario.",
                Keeping(columns),
                [
                    .. Turned([Numbered(), Valued(), Array.FindAll(kept, IsTask), kept, columns, .. Measures()]),
                    .. upright,
                ]
            );
        }
        else
        {
            // A column that is no weight and sets no scale changes the answer only by being chosen.
            int[] suspects = options.Transpose ? [] : [.. _patterns.Suspects(kept)];
            var canWait =
                !options.Transpose
                && options.Regret is null
                && !odd.Intersect([.. labels, .. summaries]).Any()
                && !odd.Except(_patterns.Counts()).Any(column => _patterns.MayWeigh(column, kept));
            if (odd.Length > 0)
                AskAboutColumns(odd, kept, summaries, scales, canWait);
            if (suspects.Length > 0)
                AskAboutColumns(suspects, [.. columns.Except(suspects)], [], [], canWait: true);
        }
        Summaries.AskAboutRows(sheet, kept, reading);
    }

    private void AskAboutColumns(int[] odd, int[] kept, int[] summaries, List<int[]> scales, bool canWait)
    {
        var weights = odd.Except(summaries).Where(column => _patterns[column].All(value => value >= 0));
        var canWeigh = !options.Transpose && sheet.Find("weight") is null && kept.Length > 0;
        int[][] sets =
        [
            kept,
            .. scales.Where(scale => scale.Length >= kept.Length).Select(scale => scale.Order().ToArray()),
        ];
        var doubt =
            $"{sheet.Name}: {sheet.Quoted(odd)} may hold labels, bounds, weights or summaries, and not values like those of the other columns.";
        Interpretation[] readings =
        [
            .. Distinct(sets)
                .Where(set => set.Length < columns.Length)
                .Select(set => new Interpretation(Keeping(set), Only(set))),
            .. weights
                .Take(canWeigh ? 2 : 0)
                .Select(weight => new Interpretation(
                    $"{Keeping(kept)}, and {sheet.Quoted([weight])} weighs the rows",
                    [.. sheet.Calling(weight, "weight"), .. Only([.. kept, weight])]
                )),
            .. options.Transpose ? [] : Turned([Numbered(), .. Measures(), RowNames() is null ? [] : kept]),
        ];
        if (canWait)
            reading.DoubtIfChosen(
                Array.ConvertAll(odd, column => sheet.Header[column]),
                doubt,
                Keeping(columns),
                readings
            );
        else
            reading.Doubt(doubt, Keeping(columns), readings);
    }

    private static IEnumerable<int[]> Distinct(int[][] sets) =>
        sets.Where(set => set.Length > 0).DistinctBy(set => string.Join(',', set));

    // A choice that solves only the easy tasks has small times, which say nothing of its scale.
    private bool MostlyFails(int column) =>
        2 * sheet.AllRows.Count(row => RunStatus.IsFailureWord(sheet[row, column].ToString())) > sheet.Rows;

    private string Keeping(int[] kept) =>
        $"the {(options.Transpose ? "scenarios" : "choices")} are {sheet.Quoted(kept)}";

    // A leaderboard also gives each choice's parameters, and what it costs.
    private bool IsTask(int column) =>
        Hints.Role(sheet.Header[column]) <= 0 && Hints.SenseOf(sheet.Header[column]) != Sense.Minimize;

    private string[] Only(int[] kept) => sheet.Ignoring(columns.Except(kept));

    private IEnumerable<Interpretation> Turned(int[][] sets) =>
        Distinct(sets)
            .Select(set => new Interpretation(
                $"each row is a choice, and is measured by {sheet.Quoted(set)}",
                [OptionTable.Transpose.Flag, .. Only(set)]
            ));

    private IEnumerable<int[]> Measures() =>
        columns
            .Where(column => Hints.NamesMeasure(sheet.Header[column]))
            .Except(Numbered())
            .Take(2)
            .Select(column => new[] { column });

    // The most columns whose headers differ only in a number, as folds do.
    private int[] Numbered() =>
        columns
            .GroupBy(column => string.Concat(sheet.Header[column].Where(c => !char.IsDigit(c))))
            .Select(family => family.ToArray())
            .Where(family => family.Length > 1)
            .MaxBy(family => family.Length)
        ?? [];

    private int[] Valued() => Array.FindAll(columns, column => Headers.Key(sheet.Header[column]) == "value");

    // The column that tells the rows apart, unless the table says that they are scenarios.
    private int? RowNames(Func<int, bool>? test = null) =>
        sheet.Columns.Any(column => sheet.IsCalled(column, "instance")) || _patterns.Square().Length > 0
            ? null
            : sheet
                .Columns.Except(columns)
                .Where(test ?? (column => sheet.IsText(column) && Hints.Role(sheet.Header[column]) >= 0))
                .Where(column => RowGroups.By(sheet, column).Count == sheet.Rows)
                .Select(column => (int?)column)
                .FirstOrDefault();

    // Why the rows may be the choices, or null.
    private string? SignOfTurning(int[] kept)
    {
        bool NamesChoices(int column) =>
            Hints.Role(sheet.Header[column]) > 1
            || (reading.Mapping("id") is not null && column == sheet.Find("choice"));
        if (RowNames(NamesChoices) is { } named)
            return $"{sheet.Quoted([named])} seems to name choices";
        if (Valued().Length > 0 && columns.Length > 1)
            return "there is a column 'value'";
        var numbered = Numbered();
        if (
            numbered.Length > 0
            && Hints.NamesScenario(sheet.Header[numbered[0]])
            && _patterns.Square().Length == 0
            && !sheet.Columns.Any(column => sheet.IsCalled(column, "instance"))
        )
            return $"{sheet.Quoted(numbered)} seem to name scenarios";
        if (sheet.Rows < 3 || kept.All(column => Hints.Role(sheet.Header[column]) > 0) || RowNames() is null)
            return null;
        if (sheet.Rows < kept.Length)
            return "there are more columns than rows";
        return !options.Minimize && _patterns.DifferInLevel(kept)
            ? "the columns differ far more than the rows do"
            : null;
    }

    // Headers such as 'a time', 'a memory', 'b time' and 'b memory' give several measures of each choice.
    private bool AskAboutMeasures()
    {
        string[] Words(int column) => Hints.Words(sheet.Header[column].Split('(')[0]);
        if (!columns.Take(MostMeasures).Any(column => Words(column) is [_, .., var last] && Hints.NamesMeasure(last)))
            return false;
        int[][] measures = [.. columns.GroupBy(column => Words(column).LastOrDefault()).Select(same => same.ToArray())];
        if (measures.Length < 2 || measures.Any(same => same.Length < 2 || same.Length != measures[0].Length))
            return false;
        reading.Doubt(
            $"{sheet.Name}: there seem to be several measures of each choice.",
            Keeping(columns),
            measures.Take(MostMeasures).Select(same => new Interpretation(Keeping(same), Only(same)))
        );
        return true;
    }
}
