namespace Portfolio.Functional;

/// <summary>
/// Skewed values joined by a Gaussian copula. Each is an increasing function of one of a normal model's values, with the
/// same mean and deviation: for the standard normal z, it is mean + deviation × (exp(s z − s²/2) − 1) / c, where c² =
/// exp(s²) − 1 and c has the sign of the shape s. That is a shifted log-normal, whose skewness is 3c + c³. With c =
/// deviation / mean it is not shifted, and so is a log-normal.
/// </summary>
/// <param name="normal">The normal values, independent or correlated.</param>
/// <param name="shapes">Each element's s. With 0, it stays normal.</param>
internal sealed class SkewedModel(ValueModel normal, double[] shapes) : ValueModel(normal.Means), ILeaning
{
    // A lowest value this far below 0, relative to the mean, is 0 but for rounding.
    private const double Rounding = 1e-9;

    private readonly double[] _deviations = Array.ConvertAll(normal.Variances!, Math.Sqrt);

    public ValueModel Normal => normal;

    public override bool NonNegative =>
        Sets.All(Count)
            .All(e =>
                _deviations[e] == 0
                    ? Means[e] >= 0
                    : shapes[e] > 0 && _deviations[e] / Variation(shapes[e]) <= Means[e] * (1 + Rounding)
            );

    public override Layout Layout => Layout.Dense(normal.Layout.Draw + Cost.NormalDraw);

    public override double DrawOneCost => 2 * normal.DrawOneCost;

    public override double[]? Variances => normal.Variances;

    public override bool IsIndependent => normal.IsIndependent;

    public override ILeaning? Leaning => normal.Leaning is null ? null : this;

    public override Factors? Factors => normal.Factors;

    protected override object?[] Parts => [normal, shapes];

    /// <summary>The shape that has this skewness. Substituting c = 2 sinh t turns 3c + c³ into 2 sinh 3t.</summary>
    public static double Shape(double skewness)
    {
        var variation = 2 * Math.Sinh(Math.Asinh(skewness / 2) / 3);
        var square = variation * variation;
        return Math.CopySign(Math.Sqrt(square < 1e-6 ? square * (1 - square / 2) : Math.Log(1 + square)), skewness);
    }

    // Negating a value turns its skew round.
    public override ValueModel Project(int[] source, double sign) =>
        new SkewedModel(normal.Project(source, sign), shapes.Pick(source, sign));

    public override ValueModel Multiples(int[] source, double[] multiples) =>
        new SkewedModel(
            normal.Multiples(source, multiples),
            [.. source.Select((e, i) => Math.Sign(multiples[i]) * shapes[e])]
        );

    // Skewing changes covariances only a little, and they only guide a search.
    public override void AddCovariances(double[] amounts, double[] weights) => normal.AddCovariances(amounts, weights);

    public override double[] DrawOne(Seed seed) => [.. normal.DrawOne(seed).Select((value, e) => Skewed(e, value))];

    public double Typical(int e, double theta) => Skewed(e, normal.Leaning!.Typical(e, theta));

    public void Lean(int e, double theta, Seed seed, Span<float> draws) => normal.Leaning!.Lean(e, theta, seed, draws);

    public (double Slope, double Constant) LogRatio(int e, double theta) => normal.Leaning!.LogRatio(e, theta);

    public double ValueAt(int e, double latent) => Skewed(e, normal.Leaning!.ValueAt(e, latent));

    public override Sample Draw(int count, Seed seed, Workers workers) =>
        ((DenseSample)normal.Draw(count, seed, workers)).Changed(Skew);

    // The c of a shape.
    private static double Variation(double shape) => Math.CopySign(Math.Sqrt(ExpMinusOne(shape * shape)), shape);

    private static double ExpMinusOne(double x) => 2 * Math.Sinh(x / 2) * Math.Exp(x / 2);

    private double Skewed(int e, double normalValue)
    {
        if (!IsSkewed(e))
            return normalValue;
        var exponent = shapes[e] * ((normalValue - Means[e]) / _deviations[e] - shapes[e] / 2);
        return Means[e] + _deviations[e] * ExpMinusOne(exponent) / Variation(shapes[e]);
    }

    private void Skew(int e, float[] column)
    {
        if (!IsSkewed(e))
            return;
        var shape = shapes[e];
        var scale = _deviations[e] / Variation(shape);
        SkewKernel.ExpMinusOne(column, (float)(shape / _deviations[e]), (float)(-shape * shape / 2), (float)scale);
    }

    private bool IsSkewed(int e) => shapes[e] != 0 && _deviations[e] > 0;
}
