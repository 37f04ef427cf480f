namespace Portfolio.Functional;

/// <summary>No portfolio beats choosing the best solution after the values are known.</summary>
internal static class HindsightBound
{
    // Fewer sightings than this, and a sample's variance says nothing about an event.
    private const double Sightings = 30;

    public static double Of(Instance instance, double work, Seed seed, Workers workers)
    {
        var (family, model) = (instance.Structure, instance.Model);
        var draws = (int)Math.Clamp(work / (family.OracleCost + 30.0 * model.Count), 32, 20_000);
        var sure = model is IndicatorModel paying ? instance.Worth(family.Ceiling(Highest(paying))) : double.PositiveInfinity;
        return Math.Min(
            sure,
            model.Table(Math.Max(draws, 1024)) is { } table
                ? Exact(instance, table, workers)
                : Sampled(instance, draws, seed, workers)
        );
    }

    private static double Exact(Instance instance, ScenarioModel table, Workers workers)
    {
        var family = instance.Structure;
        if (!table.IsSparse || table.Rows * family.OracleCost < 1e9)
            return ExactValue.OverRows(table, workers, () => row => instance.Worth(family.Ceiling(table.Row(row))));
        // An oracle call for each of very many sparse rows would dwarf the solve, so only the solutions' size is kept.
        var size = (int)(family.Ceiling([.. Enumerable.Repeat(1.0, table.Count)]) + 1e-6);
        return ExactValue.OverRows(table, workers, () => row =>
            {
                var values = table.Values(row).ToArray();
                Array.Sort(values);
                var total = 0.0;
                foreach (var value in values.AsSpan(Math.Max(0, values.Length - size)))
                    total += Math.Max(0, value);
                return instance.Worth(total);
            });
    }

    private static double Sampled(Instance instance, int draws, Seed seed, Workers workers)
    {
        var (model, unseen) = instance is { Target: null, Model: PayoffModel payoffs }
            ? WithoutRareGains(payoffs, draws)
            : (instance.Model, 0);
        var best = workers.Map(draws, s => instance.Worth(instance.Structure.Ceiling(model.DrawOne(seed.Split(s)))));
        var origin = instance.Target is null ? best[0] : 0;
        var tally = best.Aggregate(default(Tally), (sum, value) => sum + Tally.Of(value - origin));
        var z = 4 + 32.0 / draws;
        if (instance.Target is not null)
            return tally.Proportion(z).High;
        // Bernstein's second term, for the skew of payoffs that are seldom seen.
        var skew = model is IndicatorModel paying ? z * z / 2 * paying.LargestUncertainPayoff / draws : 0;
        return origin + tally.Interval(z, 0).High + skew + unseen;
    }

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

    private static double[] Highest(IndicatorModel model) => [.. model.Payoffs.Zip(model.Probabilities, (payoff, p) => p == 0 ? 0
                : p == 1 ? payoff
                : Math.Max(0, payoff))];
}
