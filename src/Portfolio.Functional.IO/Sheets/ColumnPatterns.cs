namespace Portfolio.Functional.IO;

/// <summary>What a sample of a wide table's rows shows of its columns of numbers.</summary>
internal sealed class ColumnPatterns(Sheet sheet, int[] columns, bool minimize)
{
    // Columns are on different scales if the middle value of one is this many times the largest of the other.
    private const double ScaleGap = 4;

    // In fewer rows, any pattern may be luck.
    private const int FewestRows = 4;

    private readonly Dictionary<int, double[]> _sample = Sample(sheet, columns);

    public double[] this[int column] => _sample[column];

    /// <summary>Weights stand beside the choices and not among them. A last column of large measurements is just a slow solver.</summary>
    public bool MayWeigh(int column, int[] kept) =>
        kept.Length == 0
        || Hints.Weighs(sheet.Header[column])
        || column < kept[0]
        || (column > kept[^1] && (_sample[column].Max() < _sample[kept[0]].Max() || !HasPoint(column)));

    /// <summary>Tasks differ in their scores more than rivals do. Whole numbers are more often ratings or ticks, of which that is not so.</summary>
    public bool DifferInLevel(int[] kept)
    {
        const double MostWithin = 1.0 / 3;
        double[][] lines =
        [
            .. kept.Select(column => Array.FindAll(_sample[column], double.IsFinite))
                .Where(line => line.Length >= FewestRows),
        ];
        return lines.Length >= 3
            && !lines.All(IsWhole)
            && lines.Sum(Summaries.Squares) < MostWithin * Summaries.Squares([.. lines.SelectMany(line => line)]);
    }

    /// <summary>The columns, cut into groups wherever the scale jumps.</summary>
    public List<int[]> Scales()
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

    /// <summary>The columns that are named as rows are, if every row has one.</summary>
    public int[] Square()
    {
        if (columns.Contains(0) || sheet.Rows < 3 || sheet.Rows > columns.Length)
            return [];
        var names = sheet.AllRows.Select(row => sheet[row, 0].ToString()).ToHashSet();
        var named = Array.FindAll(columns, column => names.Contains(sheet.Header[column]));
        return named.Length == sheet.Rows ? named : [];
    }

    /// <summary>The columns whose numbers are of another sort than most: beside a square, among ticks, or identifiers.</summary>
    public IEnumerable<int> Labels()
    {
        if (Square() is { Length: > 0 } square)
            return columns.Except(square);
        var named = columns.Where(column => columns.Length > 1 && Hints.Describes(sheet.Header[column]));
        if (sheet.Rows < FewestRows)
            return named;
        const int FewestRising = 7;
        return
        [
            .. named,
            .. IfFew(Those(values => Array.Exists(values, value => value is not (0 or 1 or double.NaN)))),
            .. WholeAmongFractions()
                .Where(column => (column == columns[0] || column == columns[^1]) && !HasPoint(column))
                .Except(Counts())
                .Where(column => _sample[column].Distinct().Count() == _sample[column].Length),
            .. IfFew(Those(values => values.Length >= FewestRising && Rises(values)))
                .Where(column => IsWhole(_sample[column])),
        ];
    }

    /// <summary>The columns that count up by one.</summary>
    public int[] Counts() =>
        Those(values =>
            columns.Length > 1
            && values.Length >= FewestRows
            && IsWhole(values)
            && Rises(values)
            && values[^1] - values[0] == (values.Length - 1L) * sheet.Rows / values.Length
        );

    /// <summary>The columns that pass for choices, but are more like a setting, a bound, or a fact beside some ratings.</summary>
    public IEnumerable<int> Suspects(int[] kept)
    {
        if (sheet.Rows < FewestRows || kept.Length < 3)
            return [];
        var sign = minimize ? -1 : 1;
        bool IsUnbeaten(int column) =>
            Math.Pow(kept.Length, 1 - sheet.Rows) < Summaries.Luck
            && _sample[column]
                .Index()
                .All(cell =>
                    double.IsFinite(cell.Item)
                    && !kept.Any(other => sign * _sample[other][cell.Index] > sign * cell.Item)
                )
            && sheet.AllRows.All(row =>
                Summaries.Glance(sheet, row, column) is var own
                && !kept.Any(other => sign * Summaries.Glance(sheet, row, other) > sign * own)
            );
        bool PassesSharedTop(int column)
        {
            double[] tops = [.. kept.Where(other => other != column).Select(other => _sample[other].Max())];
            var top = tops.Max();
            return !minimize
                && tops.AsSpan().Count(top) >= Math.Max(3, 0.75 * tops.Length)
                && _sample[column].Count(value => value > top) > 1;
        }
        return WholeAmongFractions()
            .Intersect(kept)
            .Union(kept.Where(IsUnbeaten).Take(1))
            .Union(new[] { kept[0], kept[^1] }.Where(PassesSharedTop));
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

    private static double[] Sizes(double[] values)
    {
        var sizes = Array.ConvertAll(Array.FindAll(values, double.IsFinite), Math.Abs);
        Array.Sort(sizes);
        return sizes;
    }

    // Whole numbers only stand out where most columns seldom have one.
    private int[] WholeAmongFractions() =>
        Those(values => 4 * values.Count(double.IsInteger) <= values.Length).Length > columns.Length / 2
            ? IfFew(Those(IsWhole))
            : [];

    private bool HasPoint(int column) =>
        sheet.AllRows.Any(row => NumberText.Read(sheet[row, column]).Mark != NumberText.NoMark);

    private int[] Those(Predicate<double[]> test) => Array.FindAll(columns, column => test(_sample[column]));

    private int[] IfFew(int[] some) => 2 * some.Length < columns.Length ? some : [];

    private static bool IsWhole(double[] values) => Array.TrueForAll(values, double.IsInteger);

    private static bool Rises(double[] values) =>
        values.Skip(1).Select((value, i) => value > values[i]).All(rises => rises);
}
