namespace Portfolio.Functional;

/// <summary>Where new solutions come from when there is nothing to improve yet.</summary>
internal static class Seeding
{
    // Neighbours asked for at a time; a long portfolio's first few thousand are choice enough.
    private const int Wanted = 32;
    private const int MostWaiting = 4096;

    /// <summary>Values some or all of the way from the means to one draw, leaning towards a given solution.</summary>
    public static double[] Weights(ValueModel model, int[] near, Rng rng, Meter meter)
    {
        meter.Charge(model.DrawOneCost);
        var (means, weights) = (model.Means, model.DrawOne(rng.Split()));

        // From a seventh of the way to all of it, evenly on a logarithmic scale.
        var trust = Math.Min(1, 1.5 * Math.Pow(0.1, rng.Uniform()));
        var pull = 0.0;
        foreach (var e in near)
            pull += Math.Abs(weights[e] - means[e]) * trust / near.Length;
        for (var e = 0; e < weights.Length; e++)
            weights[e] = means[e] + trust * (weights[e] - means[e]);
        pull *= 3 * rng.Uniform();
        foreach (var e in near)
            weights[e] += pull;
        return weights;
    }

    /// <summary>The kept solutions, then fresh ones up to k, at one oracle call each.</summary>
    public static int[][] Portfolio(Instance instance, Oracle family, int k, Seed seed, Workers workers) =>
        [.. instance.Entries.Kept, .. workers.Map(k - instance.Entries.Kept.Length, j =>
            {
                var meter = workers.Meter(calls: 1);
                return family.Solve(new(Weights(instance.Model, [], new(seed.Split(j)), meter)), meter).Solution
                    ?? instance.Single.Elements;
            })];

    /// <summary>Replaces repeats with other solutions, good ones first, until there are k, no more exist, or the meter gives up.</summary>
    public static int[][] Distinct(Oracle family, double[] means, int[][] portfolio, int k, Seed seed, Meter meter)
    {
        var rng = new Rng(seed);
        List<int[]> chosen = [.. portfolio.Distinct(Sets.Comparer)];
        var (seen, near) = (chosen.ToHashSet(Sets.Comparer), new PriorityQueue<int[], double>());
        for (var i = 0; i < chosen.Count && chosen.Count < k; i++)
        {
            foreach (var solution in family.Neighbours(chosen[i], new(means), Wanted, rng, meter))
                near.Enqueue(solution, -solution.Total(means));
            while (near.Count > 0 && chosen.Count < k && (i == chosen.Count - 1 || near.Count > MostWaiting))
                if (near.Dequeue() is var best && seen.Add(best))
                    chosen.Add(best);
        }
        chosen.AddRange(family.Enumerate(meter).Where(seen.Add).Take(k - chosen.Count));
        return [.. chosen];
    }
}
