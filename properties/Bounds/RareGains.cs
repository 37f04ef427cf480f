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
            Distribution.CorrelatedNormal(Range(2), e => means[e], (e, f) => e == f ? deviations[e] * deviations[e] : 0).Ok(),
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

    private static void Bounded(Family<int> family, Distribution<int> values, double optimum) =>
        Assert.All(Range(10), seed =>
            optimum.AtMost(Bounds.All(Problem.Create(family, values).Ok(), 2, new((ulong)seed), 1).Ok()[0].Value)
        );
}
