namespace Portfolio.Functional.IO;

/// <summary>Asks about a wide table whose columns of numbers do not all seem to measure one quantity, or that may lie the other way.</summary>
internal sealed class WideDoubts(Sheet sheet, int[] columns, bool transposed, Reading reading)
{
    // Columns are on different scales if the middle value of one is this many times the largest of the other.
    private const double ScaleGap = 4;

    // In fewer rows, any pattern may be luck.
    private const int FewestRows = 4;
    private const int MostMeasures = 8;

    private readonly Dictionary<int, double[]> _sample = Sample(sheet, columns);

    public void Ask()
    {
        if (AskAboutMeasures())
            return;
        var scales = Scales();
        var alike = scales.MaxBy(scale => scale.Length)!.Order().Except(Labels()).ToArray();
        int[] summaries = [.. Summaries.Among([.. alike.Select(column => _sample[column])]).Select(i => alike[i])];
        int[] kept = [.. alike.Except(summaries)];
        int[] odd = [.. columns.Except(kept)];
        var naming = transposed ? null : ChoiceNames();
        var valued = Array.FindAll(columns, column => Headers.Key(sheet.Header[column]) == "value");
        if (naming is not null || (!transposed && valued.Length > 0 && columns.Length > 1))
        {
            var sign = naming is { } named
                ? $"{sheet.Quoted([named])} seems to name choices"
                : "there is a column 'value'";
            reading.Doubt(
                $"{sheet.Name}: {sign}, so each row may be a choice, and not a scenario.",
                $"the choices are {sheet.Quoted(columns)}",
                Turned([Numbered(), valued, Array.FindAll(kept, IsTask), kept, columns, .. Measures()])
            );
        }
        else if (odd.Length > 0)
        {
            var weights = odd.Except(summaries).Where(column => _sample[column].All(value => value >= 0));
            var canWeigh = !transposed && sheet.Find("weight") is null && kept.Length > 0;
            int[][] sets =
            [
                kept,
                .. scales.Where(scale => scale.Length >= kept.Length).Select(scale => scale.Order().ToArray()),
            ];
            reading.Doubt(
                $"{sheet.Name}: {sheet.Quoted(odd)} may hold labels, weights or summaries, and not values like those of the other columns.",
                Keeping(columns),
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
                    .. transposed ? [] : Turned([Numbered(), .. Measures()]),
                ]
            );
        }
        Summaries.AskAboutRows(sheet, kept, reading);
    }

    private static Dictionary<int, double[]> Sample(Sheet sheet, int[] columns)
    {
        var size = Math.Min(sheet.Rows, Summaries.CellsCompared);
        var sample = columns.ToDictionary(column => column, _ => new double[size]);
        var plain = new double[sheet.Header.Length];
        for (var i = 0; i < size; i++)
        {
            var row = (int)((long)i * sheet.Rows / size);
            sheet.ReadPlainNumbers(row, plain);
            foreach (var column in columns)
                sample[column][i] = double.IsNaN(plain[column]) ? Summaries.Glance(sheet, row, column) : plain[column];
        }
        return sample;
    }

    private static IEnumerable<int[]> Distinct(int[][] sets) =>
        sets.Where(set => set.Length > 0).DistinctBy(set => string.Join(',', set));

    private string Keeping(int[] kept) => $"the {(transposed ? "scenarios" : "choices")} are {sheet.Quoted(kept)}";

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

    private int? ChoiceNames()
    {
        if (sheet.Columns.Any(column => sheet.IsCalled(column, "instance")) || Square().Length > 0)
            return null;
        bool Names(int column) =>
            (
                Hints.Role(sheet.Header[column]) > 1
                || (reading.Mapping("id") is not null && column == sheet.Find("choice"))
            )
            && RowGroups.By(sheet, column).Count == sheet.Rows;
        return sheet.Columns.Except(columns).Where(Names).Select(column => (int?)column).FirstOrDefault();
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

    // The columns, cut into groups wherever the scale jumps.
    private List<int[]> Scales()
    {
        if (sheet.Rows < FewestRows)
            return [columns];
        var sized = columns
            .Select(column => (Column: column, Sizes: Sizes(_sample[column])))
            .Select(one =>
                (
                    one.Column,
                    Middle: one.Sizes.ElementAtOrDefault(one.Sizes.Length / 2),
                    Largest: one.Sizes.LastOrDefault()
                )
            )
            .OrderBy(one => one.Middle);
        List<List<int>> scales =
        [
            [],
        ];
        var largest = 0.0;
        foreach (var one in sized)
        {
            if (largest > 0 && one.Middle > ScaleGap * largest)
                scales.Add([]);
            scales[^1].Add(one.Column);
            largest = Math.Max(largest, one.Largest);
        }
        return scales.ConvertAll(scale => scale.ToArray());
    }

    private static double[] Sizes(double[] values)
    {
        var sizes = Array.ConvertAll(Array.FindAll(values, double.IsFinite), Math.Abs);
        Array.Sort(sizes);
        return sizes;
    }

    // The columns that are named as rows are, if every row has one.
    private int[] Square()
    {
        if (columns.Contains(0) || sheet.Rows < 3 || sheet.Rows > columns.Length)
            return [];
        var names = sheet.AllRows.Select(row => sheet[row, 0].ToString()).ToHashSet();
        var named = Array.FindAll(columns, column => names.Contains(sheet.Header[column]));
        return named.Length == sheet.Rows ? named : [];
    }

    // The columns whose numbers are of another sort than most: beside a square, among ticks, or identifiers.
    private IEnumerable<int> Labels()
    {
        if (Square() is { Length: > 0 } square)
            return columns.Except(square);
        var named = columns.Where(column => columns.Length > 1 && Hints.Describes(sheet.Header[column]));
        if (sheet.Rows < FewestRows)
            return named;
        int[] Those(Predicate<double[]> test) => Array.FindAll(columns, column => test(_sample[column]));
        int[] IfFew(int[] some) => 2 * some.Length < columns.Length ? some : [];
        static bool IsWhole(double[] values) => Array.TrueForAll(values, double.IsInteger);
        static bool Rises(double[] values) =>
            values.Skip(1).Select((value, i) => value > values[i]).All(rises => rises);
        const int FewestRising = 7;

        // Whole numbers only stand out where most columns seldom have one.
        var fractional = Those(values => 4 * values.Count(double.IsInteger) <= values.Length).Length;
        return
        [
            .. named,
            .. IfFew(Those(values => Array.Exists(values, value => value is not (0 or 1 or double.NaN)))),
            .. IfFew(fractional > columns.Length / 2 ? Those(IsWhole) : [])
                .Where(column => _sample[column].Distinct().Count() == _sample[column].Length),
            .. IfFew(Those(values => values.Length >= FewestRising && Rises(values)))
                .Where(column => IsWhole(_sample[column])),
            .. Those(values =>
                columns.Length > 1
                && IsWhole(values)
                && Rises(values)
                && values[^1] - values[0] == (values.Length - 1L) * sheet.Rows / values.Length
            ),
        ];
    }
}
