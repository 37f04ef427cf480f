namespace Portfolio.Functional.Properties;

/// <summary>
/// Draws that miss a rare, large gain also miss it in their standard error. In each case two solutions can hold every gain,
/// so the optimum is hindsight's closed form. Each bound fails with probability under 1e-4, so a test under 2e-3.
/// </summary>
public class RareGains
{
    private static readonly Matroid<int> Either = Matroid.Uniform(Range(2), 2).Ok();

    // E max(0, v) for a normal three deviations below 0 is 0.000382154 deviations, and four below is 7.14526e-6.
    [Theory]
    [InlineData(3, 3.82154e-4)]
    [InlineData(4, 7.14526e-6)]
    public void A_normal_that_is_seldom_positive_still_counts(double below, double gain)
    {
        double[] means = [10, -below * 1e5],
            deviations = [0.01, 1e5];
        Bounded(Either, Distribution.Normal(Range(2), e => means[e], e => deviations[e]).Ok(), 10 + 1e5 * gain);
        Bounded(
            Either,
            Distribution
                .CorrelatedNormal(Range(2), e => means[e], (e, f) => e == f ? deviations[e] * deviations[e] : 0)
                .Ok(),
            10 + 1e5 * gain
        );
    }

    // The better of two like log-normals of mean 1 and shape s has mean 2Φ(s/√2). These shapes make that 2Φ(2) and 2Φ(3).
    [Theory]
    [InlineData(8, 1.954499)]
    [InlineData(18, 1.997300)]
    public void A_log_normals_long_tail_still_counts(double shapeSquared, double optimum) =>
        Bounded(
            Either.Truncate(1),
            Distribution.LogNormal(Range(2), _ => 1, _ => Math.Sqrt(Math.Exp(shapeSquared) - 1)).Ok(),
            optimum
        );

    // The best in hindsight is worth about 101, and a pilot of 16,384 draws will seldom have seen why.
    [Fact]
    public void A_samplers_bound_is_only_an_estimate_and_certifies_nothing()
    {
        var values = Distribution.FromSampler(Range(4), seed => [1, 0.9, 0.8, seed.Uniform(0) < 1e-5 ? 1e7 : 0]).Ok();
        Assert.All([1, 2], k =>
        {
            var result = Solver.Solve(Problem.Create(Matroid.Uniform(Range(4), 1).Ok(), values).Ok(), k, new(1)).Ok();
            Assert.Equal((true, null), (result.Bound.Estimated, result.CertifiedRatio));
        });

        // A chance cannot pass 1, so for a target the margin is proved.
        var reaching = Problem.Create(Matroid.Uniform(Range(4), 1).Ok(), values, Objective.Maximize.WithTarget(5)).Ok();
        var bound = Assert.Single(Bounds.All(reaching, 2, new(1)).Ok());
        Assert.False(bound.Estimated);
        Assert.InRange(bound.Value, 1e-5, 0.01);
    }

    // The lesser of two like log-normals of mean 1 has mean 2 − 2Φ(s/√2).
    [Fact]
    public void A_minimised_log_normal_has_a_proved_limit()
    {
        var values = Distribution.LogNormal(Range(2), _ => 1, _ => Math.Sqrt(Math.Exp(2) - 1)).Ok();
        var bound = Bounds.All(Problem.Create(Either.Truncate(1), values, Objective.Minimize).Ok(), 2, new(1)).Ok()[0];
        Assert.False(bound.Estimated);
        Assert.InRange(bound.Value, 0.28, 0.317311);
    }

    private static void Bounded(Family<int> family, Distribution<int> values, double optimum) =>
        Assert.All(Range(10), seed =>
            optimum.AtMost(Bounds.All(Problem.Create(family, values).Ok(), 2, new((ulong)seed), 1).Ok()[0].Value)
        );
}
