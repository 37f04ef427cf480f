namespace Portfolio.Functional;

/// <summary>Correlated normal values: each element's mean plus its loadings on independent standard normals.</summary>
internal sealed class CorrelatedModel(double[] means, double[][] loadings) : ValueModel(means)
{
    public const int MostElements = 2000;

    private readonly int _sources = loadings.Select(row => row.Length).DefaultIfEmpty().Max();

    public override bool NonNegative => false;

    public override Layout Layout => Layout.Dense(2 * Cost.NormalDraw + Cost.FloatAdd / 2 * _sources);

    public double[] Deviations => Array.ConvertAll(loadings, row => Math.Sqrt(row.Sum(loading => loading * loading)));

    protected override object?[] Parts => [Means, loadings];

    /// <summary>
    /// Cholesky's factor, with zero pivots allowed so that a singular covariance works. Fails at the first element that
    /// makes the matrix indefinite.
    /// </summary>
    public static (double[][] Loadings, int FailsAt) Factor(double[][] covariance)
    {
        var factor = new double[covariance.Length][];
        for (var i = 0; i < factor.Length; i++)
        {
            factor[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
            {
                var rest = covariance[i][j];
                for (var m = 0; m < j; m++)
                    rest -= factor[i][m] * factor[j][m];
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

    public override double? ConcentratedLimit(double mean, int draws, double z, Func<double[], double> ceiling) =>
        mean + z * ceiling(Deviations) / Math.Sqrt(draws);

    public override ValueModel Project(int[] source, double sign) =>
        new CorrelatedModel(
            Means.Pick(source, sign),
            Array.ConvertAll(source, e => Array.ConvertAll(loadings[e], loading => sign * loading))
        );

    public override double[] DrawOne(Seed seed)
    {
        var normals = Array.ConvertAll(Sets.All(_sources), source => seed.Normal(source));
        double[] values = [.. Means];
        for (var e = 0; e < values.Length; e++)
            for (var source = 0; source < loadings[e].Length; source++)
                values[e] += loadings[e][source] * normals[source];
        return values;
    }

    public override Sample Draw(int count, Seed seed, Workers workers)
    {
        var normals = workers.Map(_sources, source =>
        {
            var column = GC.AllocateUninitializedArray<float>(count);
            NormalKernel.Fill(1, seed.Split(source), column);
            return column;
        });
        var columns = workers.Map(Count, e =>
        {
            var column = new float[count];
            for (var source = 0; source < loadings[e].Length; source++)
                if (loadings[e][source] != 0)
                    ScoreKernel.Add(normals[source], (float)loadings[e][source], column);
            return column;
        });
        return new DenseSample(Sample.Equal(count), Means, e => columns[e]);
    }
}
