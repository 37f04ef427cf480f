namespace Portfolio.Functional;

/// <summary>Another model's values, each moved by a constant so that they have these means.</summary>
internal sealed class ShiftedModel(ValueModel inner, double[] means) : ValueModel(means)
{
    public override bool NonNegative => inner.NonNegative && Shifts.All(shift => shift >= 0);

    public override bool TermsCancel => true;

    public override double LargestJump => inner.LargestJump;

    public override Layout Layout => Layout.Dense(inner.Layout.Draw + 2 * Cost.FloatAdd);

    public override double[]? Variances => inner.Variances;

    public override Factors? Factors => IsCertain ? new(Means, []) : null;

    protected override object?[] Parts => [inner, Means];

    private double[] Shifts => field ??= [.. Means.Select((mean, e) => mean - inner.Means[e])];

    public override ValueModel Project(int[] source, double sign) =>
        new ShiftedModel(inner.Project(source, sign), Means.Pick(source, sign));

    public override void AddCovariances(double[] amounts, double[] weights) => inner.AddCovariances(amounts, weights);

    public override ScenarioModel? Outcomes(int limit) => inner.Outcomes(limit)?.Shifted(Shifts);

    public override double[] DrawOne(Seed seed) => [.. inner.DrawOne(seed).Select((value, e) => value + Shifts[e])];

    public override Sample Draw(int count, Seed seed, Workers workers)
    {
        var sample = inner.Draw(count, seed, workers);
        double[] shifts = [.. sample.Shifts.Select((shift, e) => shift + Shifts[e])];
        if (sample is DenseSample dense)
            return dense.Shifted(shifts);
        return new DenseSample(sample.Weights, shifts, e =>
        {
            var column = new float[count];
            sample.Add(e, 1, 0, column);
            return column;
        });
    }
}
