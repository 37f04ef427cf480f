namespace Portfolio.Functional;

/// <summary>
/// The hindsight bound from draws: their mean plus a margin. Draws that miss a rare, large gain miss it in their standard
/// error too, so the margin rests on what is known of the distribution wherever it can.
/// </summary>
internal static class SampledHindsight
{
    // A proved margin fails with probability exp(−Z²/2), which is 4e-5.
    private const double Z = 4.5;

    // Fewer sightings than this, and a sample's variance says nothing about an event.
    private const double Sightings = 30;

    public static double Of(Instance instance, int draws, Seed seed, Workers workers)
    {
        var (model, unseen) = instance is { Target: null, Model: PayoffModel payoffs }
            ? WithoutRareGains(payoffs, draws)
            : (instance.Model, 0);
        var family = instance.Structure;
        var best = workers.Map(draws, s => instance.Worth(family.Ceiling(model.DrawOne(seed.Split(s)))));
        var origin = instance.Target is null ? best[0] : 0;
        var tally = best.Aggregate(default(Tally), (sum, value) => sum + Tally.Of(value - origin));
        var (mean, z) = (origin + tally.Mean, 4 + 32.0 / draws);
        var usual = origin + tally.Interval(z, 0).High;
        return model switch
        {
            _ when instance.Target is not null => tally.Proportion(z).High,
            NormalModel => Gaussian(mean, Math.Sqrt(Math.Max(0, family.Ceiling(model.Variances!))), draws),
            CorrelatedModel correlated => Gaussian(mean, family.Ceiling(correlated.Deviations), draws),
            LogNormalModel { NonNegative: true } => Math.Min(model.Means.Sum(), Bernstein(mean, model.Variances!.Sum(), draws)),
            // Bernstein's second term, for the skew of payoffs that are seldom seen.
            IndicatorModel paying => usual + z * z / 2 * paying.LargestUncertainPayoff / draws + unseen,
            _ => usual,
        };
    }

    // A maximum of normal scores has tails no heavier than those of the widest score (Borell, Tsirelson and others).
    private static double Gaussian(double mean, double widest, int draws) => mean + Z * widest / Math.Sqrt(draws);

    // A score that is never negative falls short of its mean by at most that mean, so Bernstein's inequality holds on that
    // side. Its variance is at most the elements' total (Efron and Stein).
    private static double Bernstein(double mean, double variance, int draws) =>
        (mean + Z * Math.Sqrt(variance / draws)) / (1 - Z * Z / (6 * draws));

    // A gain too rare for the draws to show is taken out of them, and its whole mean added back (Lemma 3).
    private static (ValueModel Common, double Unseen) WithoutRareGains(PayoffModel model, int draws)
    {
        double[] p = [.. model.Probabilities];
        var unseen = 0.0;
        for (var e = 0; e < p.Length; e++)
        {
            var chance = model.Payoffs[e] > 0 ? p[e] : 1 - p[e];
            if (chance * draws >= Sightings)
                continue;
            unseen += chance * Math.Abs(model.Payoffs[e]);
            p[e] = model.Payoffs[e] > 0 ? 0 : 1;
        }
        return (new PayoffModel(p, model.Payoffs, Sets.All(p.Length)), unseen);
    }
}
