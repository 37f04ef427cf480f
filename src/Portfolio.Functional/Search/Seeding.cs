namespace Portfolio.Functional;

/// <summary>Where new solutions come from when there is nothing to improve yet.</summary>
internal static class Seeding
{
    public static double Cost(Instance instance) =>
        instance.Structure.OracleCost + (instance.Model is SpreadModel ? 30.0 : 6.0) * instance.Model.Count;

    /// <summary>The best solution for values some or all of the way from the means to one draw, leaning towards a given solution.</summary>
    public static int[] Fresh(Instance instance, int[] near, Rng rng)
    {
        var (means, weights) = (instance.Model.Means, instance.Model.DrawOne(rng.Split()));
        var trust = Math.Min(1, 1.5 * Math.Pow(0.1, rng.Uniform()));
        var pull = 0.0;
        foreach (var e in near)
            pull += Math.Abs(weights[e] - means[e]) * trust / near.Length;
        for (var e = 0; e < weights.Length; e++)
            weights[e] = means[e] + trust * (weights[e] - means[e]);
        pull *= 3 * rng.Uniform();
        foreach (var e in near)
            weights[e] += pull;
        return instance.Structure.Good(weights) ?? instance.Single.Elements;
    }

    /// <summary>The kept solutions, then fresh ones up to k.</summary>
    public static int[][] Portfolio(Instance instance, int k, Seed seed, Workers workers) =>
        [.. instance.Kept, .. workers.Map(k - instance.Kept.Length, j => Fresh(instance, [], new(seed.Split(j))))];

    /// <summary>Replaces repeats with other solutions, good ones first, until there are k or no more exist.</summary>
    public static int[][] Distinct(Instance instance, int[][] portfolio, int k, Seed seed)
    {
        var rng = new Rng(seed);
        List<int[]> chosen = [.. portfolio.Distinct(Sets.Comparer)];
        var seen = chosen.ToHashSet(Sets.Comparer);
        var (near, means) = (new PriorityQueue<int[], double>(), instance.Model.Means);
        for (var i = 0; i < chosen.Count && chosen.Count < k; i++)
        {
            foreach (var solution in instance.Structure.Neighbours(chosen[i], means, 32, rng))
                near.Enqueue(solution, -solution.Total(means));
            // A long portfolio's first few neighbourhoods are choice enough.
            while (near.Count > 0 && chosen.Count < k && (i == chosen.Count - 1 || near.Count > 4096))
                if (near.Dequeue() is var best && seen.Add(best))
                    chosen.Add(best);
        }
        chosen.AddRange(instance.Structure.Enumerate().Where(seen.Add).Take(k - chosen.Count));
        return [.. chosen];
    }
}
