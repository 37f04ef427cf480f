namespace Portfolio.Functional;

/// <summary>What is known of the best solution in hindsight.</summary>
/// <param name="Worth">Its worth under given values.</param>
/// <param name="Ceiling">The greatest total of any weights.</param>
/// <param name="Most">A limit on that worth over all draws, or infinity.</param>
internal sealed record InHindsight(Func<double[], double> Worth, Func<double[], double> Ceiling, double Most);

/// <summary>
/// The hindsight bound from draws: their mean plus a margin. Draws that miss a rare, large gain miss it in their standard
/// error too, so a margin is proved only by a limit on the worth or by light tails. Without either, it is an estimate.
/// </summary>
internal static class SampledHindsight
{
    // A proved margin fails with probability exp(−Z²/2), which is 4e-5.
    private const double Z = 4.5;

    private const int Halvings = 50;

    // Shares of its capital that the bettor stakes. Each suits one size of variance, and the capital is split among them.
    private static readonly double[] Stakes = [0.02, 0.06, 0.15, 0.3, 0.5, 0.75, 0.9, 0.99];

    public static Bound Of(Instance instance, InHindsight best, int draws, Seed seed, Workers workers)
    {
        var (model, unseen) = instance.Goal.IsScore ? instance.Model.WithoutRareGains(draws) : (instance.Model, 0);
        var worths = workers.Map(draws, s => best.Worth(model.DrawOne(seed.Split(s))));
        var origin = worths[0];
        var tally = worths.Aggregate(default(Tally), (sum, worth) => sum + Tally.Of(worth - origin));
        if (instance.Goal.IsScore && model.ConcentratedLimit(origin + tally.Mean, draws, Z, best.Ceiling) is { } limit)
            return new(limit, "hindsight");
        if (double.IsInfinity(best.Most))
            return new(origin + tally.Interval(Z, 0).High, "hindsight") { Estimated = true };

        // Taking out rare gains may lower the limit a long way, and the margin with it.
        var most = unseen > 0 ? best.Ceiling(model.Highest!) : best.Most;
        return new(
            Math.Min(
                best.Most,
                most - LeastMean(Array.ConvertAll(worths, worth => Math.Max(0, most - worth))) + unseen
            ),
            "hindsight"
        );
    }

    /// <summary>
    /// A lower limit on the mean of a quantity that is never negative, by betting (Waudby-Smith and Ramdas, 2024). If its
    /// mean were m or less, the capital ∏ (1 − stake + stake × draw / m) would have mean at most 1, and so by Markov's
    /// inequality would reach exp(Z²/2) with probability at most exp(−Z²/2).
    /// </summary>
    public static double LeastMean(double[] draws)
    {
        var counts = draws.CountBy(draw => draw).ToArray();
        double Capital(double mean) =>
            Stakes.Average(stake =>
                Math.Exp(counts.Sum(same => same.Value * Math.Log(1 - stake + stake * same.Key / mean)))
            );
        var (refuted, open) = (0.0, draws.Average());
        for (var halving = 0; halving < Halvings && open - refuted > 1e-6 * open; halving++)
        {
            var mean = (refuted + open) / 2;
            (refuted, open) = Capital(mean) >= Math.Exp(Z * Z / 2) ? (mean, open) : (refuted, mean);
        }
        return refuted;
    }
}
