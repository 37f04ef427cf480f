namespace Portfolio.Functional;

/// <summary>A user's own distribution, known only by its draws.</summary>
/// <param name="sampler">The user's function.</param>
/// <param name="pilot">What is known of it. At first that rests on a few draws, and a solve starts by improving it.</param>
/// <param name="columns">Which of its values these elements take.</param>
/// <param name="factor">What they are multiplied by.</param>
/// <param name="cancellation">After this, remembered draws stand in for new ones. They let a search end, and must not be reported.</param>
internal sealed class SamplerModel(
    UserSampler sampler,
    Pilot pilot,
    int[] columns,
    double factor,
    CancellationToken cancellation = default
) : ValueModel(pilot.Means.Pick(columns, factor))
{
    public override bool MeansExact => false;

    public override bool NonNegative => pilot.NonNegative && factor > 0;

    public override bool TermsCancel => true;

    public override Layout Layout => Layout.Dense(Cost.UserSampler(sampler.Width) / Math.Max(1, Count));

    protected override object?[] Parts => [sampler, columns, factor];

    public override ValueModel Piloted(CancellationToken until) =>
        new SamplerModel(sampler, sampler.Whole(until) ?? pilot, columns, factor, until);

    public override ValueModel Project(int[] source, double sign) =>
        new SamplerModel(sampler, pilot, columns.Pick(source), sign * factor, cancellation);

    public override double[] DrawOne(Seed seed)
    {
        var values = cancellation.IsCancellationRequested
            ? pilot.Remembered[(int)(seed.Uniform(0) * pilot.Remembered.Length)]
            : sampler.Draw(seed);
        return values.Pick(columns, factor);
    }

    public override Sample Draw(int count, Seed seed, Workers workers) =>
        DenseSample.FromRows(Sample.Equal(count), Means, s => DrawOne(seed.Split(s)), false, workers);
}
