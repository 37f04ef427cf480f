namespace Portfolio.Functional;

/// <summary>A weighted table of scenarios. The weights need not sum to 1.</summary>
/// <param name="cells">The values.</param>
/// <param name="weights">One for each row.</param>
/// <param name="groups">Each row's group, if related rows must be held out together.</param>
internal sealed class ScenarioModel(ScenarioCells cells, double[] weights, int[]? groups = null)
    : ValueModel(Average(cells, weights))
{
    // Below this share of values that are not zero, samples are faster as lists of those values.
    private const double MostSparseShare = 0.12;

    // A binary search costs as much as walking past this many rows.
    private const int StepsPerSearch = 64;

    public int Rows => weights.Length;

    /// <summary>The number of values that are not zero.</summary>
    public int Cells => cells.NonZero;

    public double[] Weights => weights;

    public double TotalWeight => Cumulative[^1];

    /// <summary>Whether the rows weigh the same.</summary>
    public bool IsEven { get; } = !weights.AsSpan().ContainsAnyExcept(weights[0]);

    /// <summary>The values, if so few are not zero that they are best read as lists.</summary>
    public SparseCells? Sparse => cells.Density < MostSparseShare ? cells as SparseCells : null;

    public bool IsSparse => Sparse is not null;

    public override bool NonNegative => Array.TrueForAll(Extremes[0], least => least >= 0);

    public override double[] Highest => [.. Extremes[1]];

    public override ScenarioModel Scenarios => this;

    // The bits may be large, so they belong to whoever asks.
    public override IndicatorModel? AsBits() => BasketModel.Of(this);

    public override Layout Layout
    {
        get
        {
            var density = cells.Density;
            var draw = 10 * Cost.Step / Count + Cost.CellDraw * density;
            return IsSparse
                ? new(
                    draw,
                    2 * Cost.SparseAdd * density,
                    4 * Cost.SparseAdd * density,
                    (sizeof(int) + sizeof(float)) * density
                )
                : Layout.Dense(draw);
        }
    }

    protected override object?[] Parts => [cells, weights, groups];

    private double[][] Extremes => field ??= cells.Extremes() is var (least, greatest) ? [least, greatest] : [];

    private double[] Cumulative => field ??= Accumulate(weights);

    public double[] Row(int row)
    {
        var values = new double[Count];
        cells.AddRow(row, 1, values);
        return values;
    }

    public RowScorer Scorer(SolutionList solutions) => cells.Scorer(solutions);

    public ScenarioModel Grouped(int[] rowGroups) => new(cells, weights, rowGroups);

    /// <summary>The rows that have weight, in their groups. Without groups, each row is its own.</summary>
    public int[][] RowGroups()
    {
        var weighted = Array.FindAll(Sets.All(Rows), row => weights[row] > 0);
        return groups is null
            ? Array.ConvertAll(weighted, row => new[] { row })
            : [.. weighted.GroupBy(row => groups[row]).Select(group => group.ToArray())];
    }

    public override ScenarioModel? Outcomes(int limit) => Rows <= limit ? this : null;

    public override ValueModel Project(int[] source, double sign)
    {
        if (!source.SequenceEqual(Sets.All(Count)))
            return Select(Sets.All(Rows), source, sign);
        return sign > 0 ? this : new ScenarioModel(cells.Negated(), weights, groups);
    }

    public override ScenarioModel Multiples(int[] source, double[] multiples)
    {
        var rows = new ScenarioRows(source.Length);
        for (var row = 0; row < Rows; row++)
        {
            var values = Row(row).Pick(source);
            for (var e = 0; e < values.Length; e++)
                values[e] *= multiples[e];
            rows.Add(values);
        }
        return new(rows.Finish(), weights, groups);
    }

    /// <summary>The same rows, with a constant added to each element's values.</summary>
    public ScenarioModel Shifted(double[] shifts)
    {
        var rows = new ScenarioRows(Count);
        for (var row = 0; row < Rows; row++)
            rows.Add([.. Row(row).Select((value, e) => value + shifts[e])]);
        return new(rows.Finish(), weights, groups);
    }

    /// <summary>Some of the rows.</summary>
    public ScenarioModel Select(int[] rows) => Select(rows, Sets.All(Count), 1);

    /// <summary>Some of the rows, each with a new weight.</summary>
    public ScenarioModel Select(int[] rows, double[] rowWeights) =>
        new(cells.Select(rows, Sets.All(Count), 1), rowWeights, groups?.Pick(rows));

    public override double[] DrawOne(Seed seed) => Row(RowAt(seed.Uniform(0)));

    /// <summary>Rows drawn by weight, one from each equal share of the total.</summary>
    public override Sample Draw(int count, Seed seed, Workers workers) =>
        Lay(DrawRows(count, seed), Sample.Equal(count), isWhole: false, workers);

    /// <summary>The numbers of those rows.</summary>
    public int[] DrawRows(int count, Seed seed)
    {
        // The shares rise from draw to draw, so one walk along the rows finds them all, unless the draws are few beside the rows.
        var cumulative = Cumulative;
        var walks = !IsEven && Rows < StepsPerSearch * (long)count;
        var rows = new int[count];
        var row = 0;
        for (var draw = 0; draw < count; draw++)
        {
            var share = (draw + seed.Uniform(draw)) / count;
            while (walks && row < Rows - 1 && cumulative[row] < share * cumulative[^1])
                row++;
            rows[draw] =
                IsEven ? Math.Min(Rows - 1, (int)(share * Rows))
                : walks ? row
                : RowAt(share);
        }
        return rows;
    }

    /// <summary>Every row once, with its own weight. Rows of no weight pad it to whole words of 64.</summary>
    public Sample Whole(Workers workers)
    {
        var shares = new float[(Rows + 63) / 64 * 64];
        for (var row = 0; row < Rows; row++)
            shares[row] = (float)(weights[row] / TotalWeight);
        return Lay(Sets.All(Rows), shares, isWhole: true, workers);
    }

    private ScenarioModel Select(int[] rows, int[] source, double sign) =>
        new(cells.Select(rows, source, sign), weights.Pick(rows), groups?.Pick(rows));

    // A sample is stored by element, and the table by row.
    private Sample Lay(int[] rows, float[] shares, bool isWhole, Workers workers)
    {
        Sample sample = Sparse is { } sparse
            ? new SparseSample(shares, sparse, rows) { IsWhole = isWhole }
            : DenseSample.FromRows(shares, Means, draw => Row(rows[draw]), isWhole, workers);
        sample.Source = (this, rows);
        return sample;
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

    private static double[] Average(ScenarioCells cells, double[] weights)
    {
        var sums = new double[cells.Columns];
        for (var row = 0; row < weights.Length; row++)
            cells.AddRow(row, weights[row], sums);
        var total = Accumulate(weights)[^1];
        return Array.ConvertAll(sums, sum => sum / total);
    }
}
