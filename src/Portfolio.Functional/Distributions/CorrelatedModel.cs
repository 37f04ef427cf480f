using System.Buffers;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Normal values in independent blocks: each element's mean plus its loadings on its block's own standard normals. Every cost
/// follows the blocks' sizes, and a block is drawn only when one of its elements is needed.
/// </summary>
/// <param name="means">The elements' means.</param>
/// <param name="blockOf">Each element's block, which also names the block's stream of draws.</param>
/// <param name="loadings">Each element's weights on its block's first few normals.</param>
internal sealed class CorrelatedModel(double[] means, int[] blockOf, double[][] loadings) : ValueModel(means), ITilted
{
    public const int LargestBlock = 2000;

    // In a larger block, correlations are taken at their worst and not worked out.
    private const int LargestCompared = 300;

    private const int Stretch = 2 * Sample.Grain;

    private static readonly float[] Zeros = new float[Stretch];

    public override bool NonNegative => IsCertain && Array.TrueForAll(Means, mean => mean >= 0);

    public override Layout Layout =>
        field ??= Layout.Dense(
            (
                Cost.NormalDraw * Math.Max(Count, Blocks.Sum(Sources))
                + Cost.FloatAdd * loadings.Sum(row => (double)row.Length)
            ) / Math.Max(1, Count)
        );

    public override double DrawOneCost => Cost.Lookup * Count + loadings.Sum(row => (double)row.Length);

    public override double[] Variances { get; } = Array.ConvertAll(loadings, row => Dot(row, row));

    public override Factors? Factors => IsCertain ? new(Means, []) : null;

    public override ITilted Tilted => this;

    public bool IsNormal => true;

    protected override object?[] Parts => [Means, blockOf, loadings];

    private int[][] Blocks => field ??= [.. Sets.All(Count).GroupBy(e => blockOf[e]).Select(block => block.ToArray())];

    // Independent normals with these variances vary at least as much in every direction (Gershgorin): each variance is
    // multiplied by the sum of the sizes of the element's correlations.
    private double[] Widened => field ??= Widen();

    /// <summary>Finds the blocks of a sparse covariance, and factors each. Faults name the block.</summary>
    /// <param name="checks">Where faults go.</param>
    /// <param name="name">What messages call an element.</param>
    /// <param name="means">The elements' means.</param>
    /// <param name="linked">The pairs whose covariance may not be 0.</param>
    /// <param name="covariance">That of any two elements of a block.</param>
    /// <param name="scales">What each element's loadings are then multiplied by, if anything.</param>
    public static CorrelatedModel Of(
        Checks checks,
        Func<int, string> name,
        double[] means,
        IEnumerable<(int, int)> linked,
        Func<int, int, double> covariance,
        double[]? scales = null
    )
    {
        var blockOf = Sets.All(means.Length);
        int Root(int e)
        {
            while (blockOf[e] != e)
                e = blockOf[e] = blockOf[blockOf[e]];
            return e;
        }
        foreach (var (a, b) in linked.Select(pair => (Root(pair.Item1), Root(pair.Item2))))
            blockOf[Math.Max(a, b)] = Math.Min(a, b);
        var loadings = Array.ConvertAll(means, _ => Array.Empty<double>());
        foreach (
            var block in Sets.All(means.Length).GroupBy(e => blockOf[e] = Root(e)).Select(block => block.ToArray())
        )
        {
            if (!checks.Within(block.Length, LargestBlock, "correlated elements in one group"))
                break;
            var (factor, failsAt) = Factor(
                Array.ConvertAll(block, e => Array.ConvertAll(block, f => covariance(e, f)))
            );
            if (failsAt >= 0)
                checks.Add(
                    $"No distribution has these covariances: in the group of {Sets.Names(block, name)}, they stop being positive semidefinite at {name(block[failsAt])}.",
                    "covariance",
                    block[failsAt]
                );
            for (var i = 0; i < block.Length && failsAt < 0; i++)
                loadings[block[i]] = Scaled(factor[i], scales?[block[i]] ?? 1);
        }
        return new(means, blockOf, loadings);
    }

    public override ValueModel Project(int[] source, double sign) =>
        Multiples(source, Sets.Filled(source.Length, sign));

    public override ValueModel Multiples(int[] source, double[] multiples) =>
        new CorrelatedModel(
            [.. source.Select((e, i) => multiples[i] * Means[e])],
            blockOf.Pick(source),
            [.. source.Select((e, i) => Scaled(loadings[e], multiples[i]))]
        );

    public override double[] DrawOne(Seed seed)
    {
        double[] values = [.. Means];
        foreach (var block in Blocks)
        {
            var stream = seed.Split(blockOf[block[0]]);
            var normals = Array.ConvertAll(Sets.All(Sources(block)), source => stream.Normal(source));
            foreach (var e in block)
                values[e] += Dot(loadings[e], normals);
        }
        return values;
    }

    public override Sample Draw(int count, Seed seed, Workers workers)
    {
        var (drawn, place) = (new Lazy<float[][]>[Count], new int[Count]);
        foreach (var block in Blocks)
        {
            var columns = new Lazy<float[][]>(() => Draw(block, count, seed.Split(blockOf[block[0]]), workers.Buffers));
            for (var i = 0; i < block.Length; i++)
                (drawn[block[i]], place[block[i]]) = (columns, i);
        }
        return new DenseSample(Sample.Equal(count, workers.Buffers), Means, e => drawn[e].Value[place[e]]);
    }

    public override Sample DrawForSearch(int count, Seed seed, Workers workers)
    {
        var (firstSource, sources) = (new int[Count], 0);
        foreach (var block in Blocks)
        {
            foreach (var e in block)
                firstSource[e] = sources;
            sources += Sources(block);
        }
        var normals = new NormalWindows(sources, count, seed, workers.Buffers);
        DrawColumn Make(int e)
        {
            DrawColumn[] terms =
            [
                .. loadings[e]
                    .Select((loading, source) => normals.Times(firstSource[e] + source, loading))
                    .Where(term => term.Factor != 0),
            ];
            if (terms is [var only])
                return only;
            var total = Buffers.Take<float>(workers.Buffers, count);
            for (var start = 0; start < count; start += Stretch)
                SumKernel.Reals(Zeros, 0, terms, start, total.AsSpan(start, Math.Min(Stretch, count - start)));
            return new(total);
        }
        return new DenseSample(Sample.Equal(count, workers.Buffers), Means, Make);
    }

    public override void AddCovariances(double[] amounts, double[] weights)
    {
        foreach (var block in Blocks)
        {
            if (block.Length == 1 || Array.TrueForAll(block, e => amounts[e] == 0))
                continue;
            var combined = new double[Sources(block)];
            foreach (var e in block)
                for (var source = 0; amounts[e] != 0 && source < loadings[e].Length; source++)
                    combined[source] += amounts[e] * loadings[e][source];
            foreach (var e in block)
                weights[e] += Dot(loadings[e], combined) - amounts[e] * Variances[e];
        }
    }

    public override double? ConcentratedLimit(double mean, int draws, double z, Func<double[], double> ceiling) =>
        mean
        + z
            * Math.Max(
                0,
                Math.Min(ceiling(Array.ConvertAll(Variances, Math.Sqrt)), Math.Sqrt(Math.Max(0, ceiling(Widened))))
            )
            / Math.Sqrt(draws);

    public double LogMoment(int e, double theta) => theta * (Means[e] + theta * Widened[e] / 2);

    public double Centre(int e, double share, double lambda) => share;

    /// <summary>
    /// Cholesky's factor, with zero pivots allowed so that a singular covariance works. Fails at the first element that
    /// makes the matrix indefinite.
    /// </summary>
    private static (double[][] Loadings, int FailsAt) Factor(double[][] covariance)
    {
        var factor = new double[covariance.Length][];
        for (var i = 0; i < factor.Length; i++)
        {
            factor[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
            {
                var rest = covariance[i][j] - TableKernel.Dot(factor[i].AsSpan(0, j), factor[j]);
                var scale = Math.Sqrt(Math.Abs(covariance[i][i] * covariance[j][j]));
                if (i == j ? rest < -1e-6 * scale : factor[j][j] == 0 && Math.Abs(rest) > 1e-5 * scale)
                    return (factor, i);
                factor[i][j] =
                    i == j
                        ? rest > 1e-11 * scale
                            ? Math.Sqrt(rest)
                            : 0
                        : factor[j][j] == 0
                            ? 0
                            : rest / factor[j][j];
            }
        }
        return (factor, -1);
    }

    [MethodImpl(Lanes.Hot)]
    private float[][] Draw(int[] block, int count, Seed seed, Buffers? buffers)
    {
        var columns = Array.ConvertAll(block, _ => Buffers.Take<float>(buffers, count));

        // The normals are drawn a stretch at a time, so that they stay in cache while every element sums them.
        var normals = Array.ConvertAll(Sets.All(Sources(block)), _ => ArrayPool<float>.Shared.Rent(Stretch));
        var terms = new DrawColumn[normals.Length];
        for (var start = 0; start < count; start += Stretch)
        {
            var length = Math.Min(Stretch, count - start);
            for (var source = 0; source < normals.Length; source++)
                NormalKernel.Fill(1, seed.Split(source).Split(start), normals[source].AsSpan(0, length));
            for (var i = 0; i < block.Length; i++)
            {
                var own = loadings[block[i]];
                var used = 0;
                for (var source = 0; source < own.Length; source++)
                    if (own[source] != 0)
                        terms[used++] = new(normals[source], Factor: (float)own[source]);
                SumKernel.Reals(Zeros, 0, terms.AsSpan(0, used), 0, columns[i].AsSpan(start, length));
            }
        }
        foreach (var normal in normals)
            ArrayPool<float>.Shared.Return(normal);
        return columns;
    }

    private double[] Widen()
    {
        var widened = new double[Count];
        foreach (var block in Blocks.Select(block => Array.FindAll(block, e => Variances[e] > 0)))
        foreach (var e in block)
            widened[e] =
                block.Length > LargestCompared
                    ? block.Length * Variances[e]
                    : block.Sum(f => Math.Abs(Dot(loadings[e], loadings[f])) * Math.Sqrt(Variances[e] / Variances[f]));
        return widened;
    }

    private int Sources(int[] block) => block.Max(e => loadings[e].Length);

    private static double[] Scaled(double[] row, double factor) =>
        factor == 1 ? row : Array.ConvertAll(row, loading => factor * loading);

    private static double Dot(double[] first, double[] second) =>
        TableKernel.Dot(first.AsSpan(0, Math.Min(first.Length, second.Length)), second);
}
