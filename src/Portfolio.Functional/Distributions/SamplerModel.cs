namespace Portfolio.Functional;

/// <summary>A user's own distribution, known only by its draws.</summary>
internal sealed class SamplerModel(
    Func<Seed, IEnumerable<double>> sampler,
    int width,
    int[] columns,
    double factor,
    double[] means,
    bool nonNegative
) : ValueModel(means)
{
    public override bool MeansExact => false;

    public override bool NonNegative => nonNegative;

    public override bool TermsCancel => true;

    public override Layout Layout => Layout.Dense(Cost.UserSampler(width) / Math.Max(1, Count));

    protected override object?[] Parts => [sampler, columns, factor];

    /// <summary>Takes pilot draws, under a seed that no solve uses, to learn the means and to catch a faulty sampler early.</summary>
    public static SamplerModel Pilot<T>(Checks checks, Ground<T> ground, Func<Seed, IEnumerable<double>> sampler)
        where T : notnull
    {
        var draws = Math.Clamp(4_000_000 / Math.Max(1, ground.Count), 64, 16_384);
        var (means, nonNegative) = (new double[ground.Count], true);
        for (var s = 0; s < draws && checks.Passed; s++)
        {
            double[] values = [.. sampler(new Seed(Seed.Gamma).Split(~s))];
            checks.Require(
                values.Length == means.Length,
                $"The sampler gave {values.Length} values for {means.Length} elements.",
                "sampler"
            );
            for (var e = 0; e < values.Length && checks.Passed; e++)
            {
                if (!Checks.IsOrdinary(values[e]))
                    checks.Add($"The sampler gave {Checks.Format(values[e])} for {ground.Name(e)}.", "sampler", e);
                means[e] += values[e] / draws;
                nonNegative &= values[e] >= 0;
            }
        }
        return new(sampler, means.Length, Sets.All(means.Length), 1, means, nonNegative);
    }

    public override ValueModel Project(int[] source, double sign) =>
        new SamplerModel(
            sampler,
            width,
            columns.Pick(source),
            sign * factor,
            Means.Pick(source, sign),
            nonNegative && sign > 0
        );

    public override double[] DrawOne(Seed seed)
    {
        double[] values = [.. sampler(seed)];
        return values.Length == width && Array.TrueForAll(values, Checks.IsOrdinary)
            ? values.Pick(columns, factor)
            : throw new InvalidOperationException(
                $"Under {seed} the sampler did not give one finite value for each element."
            );
    }

    public override Sample Draw(int count, Seed seed, Workers workers) =>
        DenseSample.FromRows(Sample.Equal(count), Means, s => DrawOne(seed.Split(s)), false, workers);
}
