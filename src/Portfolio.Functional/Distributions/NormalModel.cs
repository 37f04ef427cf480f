namespace Portfolio.Functional;

/// <summary>Independent elements, each a function of one normal draw of its own.</summary>
internal abstract class SpreadModel(double[] means, double[] deviations, int[] streams) : ValueModel(means), ILeaning
{
    public sealed override double[] Variances { get; } =
        Array.ConvertAll(deviations, deviation => deviation * deviation);

    public sealed override bool IsIndependent => true;

    public sealed override ILeaning Leaning => this;

    public sealed override double DrawOneCost => Cost.Lookup * Count;

    public sealed override Factors? Factors =>
        Array.TrueForAll(Deviations, deviation => deviation == 0) ? new(Means, []) : null;

    protected double[] Deviations { get; } = deviations;

    protected int[] Streams { get; } = streams;

    protected sealed override object?[] Parts => [Means, Deviations, Streams];

    public sealed override double[] DrawOne(Seed seed)
    {
        var values = new double[Count];
        for (var e = 0; e < values.Length; e++)
            values[e] = ValueAt(e, seed.Normal(Streams[e]));
        return values;
    }

    public sealed override Sample Draw(int count, Seed seed, Workers workers) =>
        new DenseSample(Sample.Equal(count, workers.Buffers), Means, e =>
        {
            var column = Buffers.Take<float>(workers.Buffers, count);
            Fill(e, seed.Split(Streams[e]), column);
            return column;
        });

    public double Typical(int e, double theta) => ValueAt(e, LogRatio(e, theta).Slope);

    public void Lean(int e, double theta, Seed seed, Span<float> draws)
    {
        var shift = (float)LogRatio(e, theta).Slope;
        foreach (ref var draw in draws)
            draw += shift;
    }

    public (double Slope, double Constant) LogRatio(int e, double theta) =>
        (theta * Math.Abs(Deviations[e]) * Direction(e), -theta * theta * Variances[e] / 2);

    /// <summary>An element's value for a standard normal draw.</summary>
    public abstract double ValueAt(int e, double latent);

    // A negated value falls as its normal draw rises.
    private int Direction(int e) => Math.Sign(ValueAt(e, 1) - ValueAt(e, 0));

    /// <summary>Draws an element's values less its mean.</summary>
    protected abstract void Fill(int e, Seed seed, float[] column);
}

/// <summary>Independent normal values.</summary>
internal sealed class NormalModel(double[] means, double[] deviations, int[] streams)
    : SpreadModel(means, deviations, streams),
        ITilted
{
    public override bool NonNegative => Factors is not null && Array.TrueForAll(Means, mean => mean >= 0);

    public override Layout Layout => Layout.Dense(Cost.NormalDraw);

    public override ITilted Tilted => this;

    public bool IsNormal => true;

    // A maximum of normal scores has tails no heavier than those of the widest score (Borell, Tsirelson and others).
    public override double? ConcentratedLimit(double mean, int draws, double z, Func<double[], double> ceiling) =>
        mean + z * Math.Sqrt(Math.Max(0, ceiling(Variances)) / draws);

    public override ValueModel Project(int[] source, double sign) =>
        new NormalModel(Means.Pick(source, sign), Deviations.Pick(source, sign), Streams.Pick(source));

    public override ValueModel Multiples(int[] source, double[] multiples) =>
        new CorrelatedModel(Means, Streams, Array.ConvertAll(Deviations, deviation => new[] { deviation })).Multiples(
            source,
            multiples
        );

    public override Sample DrawForSearch(int count, Seed seed, Workers workers)
    {
        var normals = new NormalWindows(Count, count, seed, workers.Buffers);
        return new DenseSample(Sample.Equal(count, workers.Buffers), Means, e => normals.Times(e, Deviations[e]));
    }

    public double LogMoment(int e, double theta) => theta * (Means[e] + theta * Variances[e] / 2);

    public double Centre(int e, double share, double lambda) => share;

    public override double ValueAt(int e, double latent) => Means[e] + Deviations[e] * latent;

    protected override void Fill(int e, Seed seed, float[] column) =>
        NormalKernel.Fill((float)Deviations[e], seed, column);
}

/// <summary>Independent log-normal values with given means and deviations.</summary>
internal sealed class LogNormalModel(double[] means, double[] deviations, int[] streams)
    : SpreadModel(means, deviations, streams)
{
    public override bool NonNegative => Array.TrueForAll(Means, mean => mean >= 0);

    public override Layout Layout => Layout.Dense(Cost.LogNormalDraw);

    public override double[]? Highest => NonNegative ? null : new double[Count];

    // A score that is never negative falls short of its mean by at most that mean, so Bernstein's inequality holds on that
    // side. Its variance is at most the elements' total (Efron and Stein).
    public override double? ConcentratedLimit(double mean, int draws, double z, Func<double[], double> ceiling) =>
        NonNegative
            ? Math.Min(
                Means.Sum(),
                (mean + z * Math.Sqrt(Variances.Sum() / draws)) / Math.Max(0, 1 - z * z / (6 * draws))
            )
            : null;

    public override ValueModel Project(int[] source, double sign) =>
        new LogNormalModel(Means.Pick(source, sign), Deviations.Pick(source), Streams.Pick(source));

    public override double ValueAt(int e, double latent) => Means[e] * Math.Exp(Shape(e) * (latent - Shape(e) / 2));

    protected override void Fill(int e, Seed seed, float[] column)
    {
        var (shape, mean) = ((float)Shape(e), (float)Means[e]);
        NormalKernel.Fill(1, seed, column);
        SkewKernel.ExpMinusOne(column, shape, -shape * shape / 2, mean);
    }

    private double Shape(int e) =>
        Deviations[e] == 0 ? 0 : Math.Sqrt(Math.Log(1 + Variances[e] / (Means[e] * Means[e])));
}
