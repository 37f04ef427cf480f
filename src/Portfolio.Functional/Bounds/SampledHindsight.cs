namespace Portfolio.Functional;

/// <summary>What is known of the best solution in hindsight.</summary>
/// <param name="Worth">Its worth under given values.</param>
/// <param name="Ceiling">
/// A limit on the total of given weights over any solution. With amounts, the weights must not be negative, and it holds
/// with each amount squared too.
/// </param>
/// <param name="Most">A limit on its worth over all draws, or infinity.</param>
internal sealed record InHindsight(Func<double[], double> Worth, Func<double[], double> Ceiling, double Most);

/// <summary>
/// The <see cref="HindsightBound"/> from draws: their mean plus a margin. Draws that miss a rare, large gain miss it in their
/// standard error too, so the end of a normal interval proves nothing. A margin is proved in one of two ways. A distribution
/// with light tails gives its own concentration inequality. Otherwise, if the worth has an upper limit, the shortfall from
/// that limit is never negative, and <see cref="LeastMean"/> limits its mean from below. With neither, the result is marked
/// as an estimate.
/// </summary>
internal static class SampledHindsight
{
    // A proved margin fails with probability exp(−Z²/2), which is 4e-5.
    private const double Z = 4.5;

    // The bisection stops at this relative width, or after so many halvings if the lower limit stays near 0.
    private const double Precision = 1e-6;
    private const int MostHalvings = 50;

    // Shares of its capital that the bettor stakes. Each suits one size of variance, and the capital is split among them.
    private static readonly double[] Stakes = [0.02, 0.06, 0.15, 0.3, 0.5, 0.75, 0.9, 0.99];

    public static Bound Of(Instance instance, InHindsight best, int draws, Seed seed, Workers workers)
    {
        // Gains too rare for so few draws are taken out of the distribution, and their whole mean is added to the bound.
        var isSum = instance.Goal.IsScore && !instance.Oracle.HasAmounts;
        var (model, rareGains) = isSum ? instance.Model.WithoutRareGains(draws) : (instance.Model, 0);
        var worths = workers.Map(draws, s => best.Worth(model.DrawOne(seed.Split(s))));
        if (worths.Contains(double.PositiveInfinity))
            return new(double.PositiveInfinity, "hindsight");

        // Measuring from the first draw keeps a large mean from swamping the variance in rounding.
        var origin = worths[0];
        var tally = worths.Aggregate(default(Tally), (sum, worth) => sum + Tally.Of(worth - origin));

        // Of the concentration inequalities, only those for normal values allow for amounts.
        var isCovered = isSum || (instance.Goal.IsScore && model is (NormalModel or CorrelatedModel));
        var limit = isCovered ? model.ConcentratedLimit(origin + tally.Mean, draws, Z, best.Ceiling) : null;
        if (limit < double.PositiveInfinity)
            return new(limit.Value, "hindsight");
        if (double.IsInfinity(best.Most))
            return new(origin + tally.Interval(Z, 0).High, "hindsight") { Estimated = true };

        // Taking out rare gains may lower the upper limit a long way, and the margin with it.
        var most = rareGains > 0 ? best.Ceiling(model.Highest!) : best.Most;
        var shortfalls = Array.ConvertAll(worths, worth => Math.Max(0, most - worth));
        return new(Math.Min(best.Most, most - LeastMean(shortfalls) + rareGains), "hindsight");
    }

    /// <summary>
    /// A lower limit on the mean of a quantity that is never negative, by betting (Waudby-Smith and Ramdas, 2024). If its
    /// mean were m or less, the capital ∏ (1 − stake + stake × draw / m) would have mean at most 1, and so by Markov's
    /// inequality would reach exp(Z²/2) with probability at most exp(−Z²/2). An m whose capital reaches that is refuted. The
    /// capital falls as m rises, so bisection finds the greatest such m.
    /// </summary>
    public static double LeastMean(double[] draws)
    {
        var counts = draws.CountBy(draw => draw).ToArray();
        double Capital(double mean) =>
            Stakes.Average(stake =>
                Math.Exp(counts.Sum(same => same.Value * Math.Log(1 - stake + stake * same.Key / mean)))
            );
        var refuted = 0.0;
        var plausible = draws.Average();
        for (var halving = 0; halving < MostHalvings && plausible - refuted > Precision * plausible; halving++)
        {
            var middle = (refuted + plausible) / 2;
            if (Capital(middle) >= Math.Exp(Z * Z / 2))
                refuted = middle;
            else
                plausible = middle;
        }
        return refuted;
    }
}
