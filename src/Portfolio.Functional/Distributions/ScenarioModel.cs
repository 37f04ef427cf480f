using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Gathers scenarios a row at a time, keeping only non-zero values.</summary>
/// <param name="elements">How many there are.</param>
/// <param name="capacity">The values expected. If that is right, they are never copied.</param>
internal sealed class ScenarioRows(int elements, int capacity = 0)
{
    private readonly List<int> _starts = [0];
    private int[] _elements = new int[capacity];
    private double[] _values = new double[capacity];

    public int Count => _starts.Count - 1;

    public int Cells { get; private set; }

    public void Put(int e, double value)
    {
        if (value == 0)
            return;
        if (Cells == _values.Length)
            Resize(Math.Max(16, 2 * Cells));
        (_elements[Cells], _values[Cells++]) = (e, value);
    }

    public void EndRow() => _starts.Add(Cells);

    /// <summary>Makes room for so many more values at once, which spares a large table its copies.</summary>
    public void Reserve(int cells) => Resize(Math.Max(_values.Length, Cells + cells));

    public void Add(double[] row)
    {
        for (var e = 0; e < row.Length; e++)
            Put(e, row[e]);
        EndRow();
    }

    public ScenarioModel Weighted(double[] weights)
    {
        Resize(Cells);
        return new(elements, [.. _starts], _elements, _values, weights);
    }

    private void Resize(int size)
    {
        Array.Resize(ref _elements, size);
        Array.Resize(ref _values, size);
    }
}

/// <summary>A weighted table of scenarios, stored by row with zeros left out. Weights need not sum to 1.</summary>
internal sealed class ScenarioModel(int count, int[] starts, int[] elements, double[] values, double[] weights)
    : ValueModel(Average(count, starts, elements, values, weights))
{
    public int Rows => weights.Length;

    public int Cells => values.Length;

    public double[] Weights => weights;

    public double TotalWeight => Cumulative[^1];

    public override bool NonNegative => Array.TrueForAll(values, value => value >= 0);

    public override ScenarioModel Scenarios => this;

    public override Layout Layout =>
        (10 * Cost.Step / Count + Cost.CellDraw * Density) is var draw && IsSparse
            ? new(
                draw,
                2 * Cost.SparseAdd * Density,
                4 * Cost.SparseAdd * Density,
                (sizeof(int) + sizeof(float)) * Density
            )
            : Layout.Dense(draw);

    public override double[] Highest
    {
        get
        {
            var (highest, seen) = (Sets.Filled(Count, double.NegativeInfinity), new int[Count]);
            for (var i = 0; i < values.Length; i++)
                (highest[elements[i]], seen[elements[i]]) = (
                    Math.Max(highest[elements[i]], values[i]),
                    seen[elements[i]] + 1
                );
            return Array.ConvertAll(Sets.All(Count), e => seen[e] < Rows ? Math.Max(0, highest[e]) : highest[e]);
        }
    }

    // Below this density, lists of the non-zero values are the faster layout.
    public bool IsSparse => Density < 0.12;

    protected override object?[] Parts => [Count, starts, elements, values, weights];

    private double Density => (double)Cells / Rows / Count;

    private double[] Cumulative => field ??= Accumulate(weights);

    public ReadOnlySpan<int> Elements(int row) => elements.AsSpan(starts[row]..starts[row + 1]);

    public ReadOnlySpan<double> Values(int row) => values.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>Whether the cells that are not zero are all the same.</summary>
    public bool IsEven => values.Length == 0 || !values.AsSpan().ContainsAnyExcept(values[0]);

    /// <summary>For each element, the rows in which it is not zero.</summary>
    public int[][] RowsOfElements()
    {
        var sizes = new int[Count];
        foreach (var e in elements)
            sizes[e]++;
        var rows = Array.ConvertAll(sizes, size => new int[size]);
        for (var row = Rows - 1; row >= 0; row--)
            foreach (var e in Elements(row))
                rows[e][--sizes[e]] = row;
        return rows;
    }

    public double[] Row(int row)
    {
        var all = new double[Count];
        for (var i = starts[row]; i < starts[row + 1]; i++)
            all[elements[i]] += values[i];
        return all;
    }

    public override ScenarioModel? Outcomes(int limit) => Rows <= limit ? this : null;

    /// <summary>The same table with no weight on these rows, which spares a large one its copy.</summary>
    public ScenarioModel Ignoring(int[] rows)
    {
        double[] left = [.. weights];
        foreach (var row in rows)
            left[row] = 0;
        return new(Count, starts, elements, values, left);
    }

    public override ValueModel Project(int[] source, double sign) =>
        source.SequenceEqual(Sets.All(Count))
            ? sign > 0
                ? this
                : new ScenarioModel(Count, starts, elements, Array.ConvertAll(values, value => -value), weights)
            : Select(Sets.All(Rows), source, sign);

    public override ScenarioModel Multiples(int[] source, double[] multiples)
    {
        var (copies, rows) = (
            Sets.Owners(Array.ConvertAll(source, e => new[] { e }), Count),
            new ScenarioRows(source.Length)
        );
        for (var row = 0; row < Rows; row++)
        {
            for (var i = starts[row]; i < starts[row + 1]; i++)
                foreach (var copy in copies[elements[i]])
                    rows.Put(copy, multiples[copy] * values[i]);
            rows.EndRow();
        }
        return rows.Weighted(weights);
    }

    /// <summary>Some of the rows and some of the elements.</summary>
    public ScenarioModel Select(int[] rows, int[] source, double sign)
    {
        int[] position = [.. Enumerable.Repeat(-1, Count)];
        for (var e = 0; e < source.Length; e++)
            position[source[e]] = e;
        var selected = new ScenarioRows(
            source.Length,
            source.Length == Count ? rows.Sum(row => Elements(row).Length) : 0
        );
        foreach (var row in rows)
        {
            for (var i = starts[row]; i < starts[row + 1]; i++)
                if (position[elements[i]] >= 0)
                    selected.Put(position[elements[i]], sign * values[i]);
            selected.EndRow();
        }
        return selected.Weighted(weights.Pick(rows));
    }

    public override double[] DrawOne(Seed seed) => Row(RowAt(seed.Uniform(0)));

    /// <summary>Rows drawn by weight, one from each equal share of the total.</summary>
    public override Sample Draw(int count, Seed seed, Workers workers) =>
        Lay(
            Array.ConvertAll(Sets.All(count), s => RowAt((s + seed.Uniform(s)) / count)),
            Sample.Equal(count),
            false,
            workers
        );

    /// <summary>Every row once, with its own weight.</summary>
    public Sample Whole(Workers workers)
    {
        var shares = new float[(Rows + 63) / 64 * 64];
        for (var row = 0; row < Rows; row++)
            shares[row] = (float)(weights[row] / TotalWeight);
        return Lay(Sets.All(Rows), shares, true, workers);
    }

    [MethodImpl(Lanes.Hot)]
    private Sample Lay(int[] rows, float[] shares, bool whole, Workers workers)
    {
        if (!IsSparse)
            return DenseSample.FromRows(shares, Means, s => Row(rows[s]), whole, workers);
        var sizes = new int[Count];
        foreach (var row in rows)
        foreach (var e in Elements(row))
            sizes[e]++;
        var (draws, amounts) = (
            Array.ConvertAll(sizes, size => new int[size]),
            Array.ConvertAll(sizes, size => new float[size])
        );
        Array.Clear(sizes);
        for (var s = 0; s < rows.Length; s++)
        {
            for (var i = starts[rows[s]]; i < starts[rows[s] + 1]; i++)
            {
                var e = elements[i];
                draws[e][sizes[e]] = s;
                amounts[e][sizes[e]++] = (float)values[i];
            }
        }
        return new SparseSample(shares, draws, amounts) { IsWhole = whole };
    }

    private int RowAt(double share)
    {
        var found = Array.BinarySearch(Cumulative, share * TotalWeight);
        return Math.Min(Rows - 1, found < 0 ? ~found : found);
    }

    private static double[] Accumulate(double[] weights)
    {
        var total = 0.0;
        return Array.ConvertAll(weights, weight => total += weight);
    }

    private static double[] Average(int count, int[] starts, int[] elements, double[] values, double[] weights)
    {
        var sums = new double[count];
        for (var row = 0; row < weights.Length; row++)
        for (var i = starts[row]; i < starts[row + 1]; i++)
            sums[elements[i]] += weights[row] * values[i];
        var total = Accumulate(weights)[^1];
        return Array.ConvertAll(sums, sum => sum / total);
    }
}
