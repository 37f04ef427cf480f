namespace Portfolio.Functional;

/// <summary>Elements that each take a multiple of the value of one of another model's.</summary>
internal sealed class MultiplesModel(ValueModel inner, int[] copied, double[] multiples)
    : ValueModel([.. copied.Select((e, i) => multiples[i] * inner.Means[e])])
{
    public override bool MeansExact => inner.MeansExact;

    public override bool NonNegative => inner.NonNegative && Array.TrueForAll(multiples, multiple => multiple >= 0);

    public override bool TermsCancel => true;

    public override double LargestJump => inner.LargestJump * multiples.DefaultIfEmpty().Max(Math.Abs);

    public override Layout Layout =>
        Layout.Dense(inner.Layout.Draw * inner.Count / Math.Max(1, Count) + 2 * Cost.FloatAdd);

    public override double[]? Highest =>
        inner.Highest is { } highest && (inner.NonNegative || multiples.All(multiple => multiple >= 0))
            ? [.. copied.Select((e, i) => multiples[i] > 0 ? multiples[i] * highest[e] : 0)]
            : null;

    protected override object?[] Parts => [inner, copied, multiples];

    public override ValueModel Project(int[] source, double sign)
    {
        var needed = Sets.Union([copied.Pick(source)]);
        return new MultiplesModel(
            inner.Project(needed, 1),
            Array.ConvertAll(source, i => Array.BinarySearch(needed, copied[i])),
            multiples.Pick(source, sign)
        );
    }

    public override ValueModel Piloted(CancellationToken until) =>
        MeansExact ? this : new MultiplesModel(inner.Piloted(until), copied, multiples);

    public override ScenarioModel? Outcomes(int limit) => inner.Outcomes(limit)?.Multiples(copied, multiples);

    public override double[] DrawOne(Seed seed) => Scaled(inner.DrawOne(seed));

    public override Sample Draw(int count, Seed seed, Workers workers)
    {
        var sample = inner.Draw(count, seed, workers);
        return new DenseSample(sample.Weights, Scaled(sample.Shifts), i =>
        {
            var column = new float[count];
            sample.Add(copied[i], (float)multiples[i], 0, column);
            return column;
        });
    }

    private double[] Scaled(double[] values) => [.. copied.Select((e, i) => multiples[i] * values[e])];
}
