namespace Portfolio.Functional;

/// <summary>Bounds for scores that count successes, from the exact distribution of the likeliest solution's count.</summary>
internal static class CountingBounds
{
    /// <summary>
    /// Lemmas 3 and 4: for every ℓ, the first ℓ disjoint bases give at most their mass, and what is left of each solution
    /// does no better than an independent copy of the next base.
    /// </summary>
    public static double? IndependentCopies(Instance instance, int k)
    {
        if (instance.PaperSetting is not var (matroid, model) || instance.Goal.OfScore is not { } worth)
            return null;
        var (p, unit) = (model.Probabilities, model.Unit!.Value);
        double Copies(double tail) => tail < 1e-9 ? k * tail : 1 - Math.Pow(1 - tail, k);
        if (!instance.Goal.IsScore)
            return Worth(worth, unit, Tails(p.Pick(instance.Single.Elements)), Copies);
        var (mass, least) = (matroid.Locked.Total(p), double.PositiveInfinity);
        foreach (
            var basis in Filtering
                .Peel(matroid.Free, p)
                .Append(Array.Empty<int>())
                .Take(256)
                .TakeWhile(_ => unit * mass < least)
        )
        {
            least = Math.Min(least, unit * mass + Worth(worth, unit, Tails(p.Pick(basis)), Copies));
            mass += basis.Total(p);
        }
        return least;
    }

    /// <summary>For a pool: k tickets reach a score at most k times as often as the favourite does. Perfect codes meet this.</summary>
    public static double? Covering(Instance instance, int k)
    {
        if (Choices(instance) is not { } matches || instance.Goal.OfScore is not { } worth)
            return null;
        var model = (IndicatorModel)instance.Model;
        var favourites = Array.ConvertAll(matches, match =>
            model.Probabilities.Pick(match.Allowed).DefaultIfEmpty().Max()
        );
        return Worth(worth, model.Unit!.Value, Tails(favourites), tail => Math.Min(1, k * tail));
    }

    /// <summary>Each match's outcomes and those that a ticket may name, if the problem is a pool.</summary>
    public static (int[] All, int[] Allowed)[]? Choices(Instance instance)
    {
        if (instance is not { Oracle: MatroidOracle matroid, Model: MatchModel { Unit: not null } model })
            return null;
        var empty = matroid.Free.Start();
        int[][] matches = [.. model.Matches];
        return matches.All(match => matroid.Free.RankOf(match) + match.Count(matroid.Locked.Has) <= 1)
            ? Array.ConvertAll(matches, match =>
                (match, Array.FindAll(match, e => matroid.Locked.Has(e) || empty.CanAdd(e)))
            )
            : null;
    }

    // Sums the steps of the objective, each at the given limit on the chance that the best count reaches it.
    private static double Worth(IScoreWorth worth, double unit, double[] tails, Func<double, double> limit)
    {
        var total = worth.Of(0);
        for (var count = 1; count < tails.Length; count++)
            total += limit(Math.Min(1, tails[count])) * (worth.Of(unit * count) - worth.Of(unit * (count - 1)));
        return total;
    }

    // Pr[at least t succeed] for each t: the Poisson binomial distribution.
    private static double[] Tails(double[] chances)
    {
        var tails = new double[chances.Length + 1];
        tails[0] = 1;
        // Only the band between certainty and underflow changes, which makes a large rank far less than quadratic.
        var (low, high) = (1, 1);
        foreach (var p in chances)
        {
            for (var t = high; t >= low; t--)
                tails[t] += p * (tails[t - 1] - tails[t]);
            while (low < high && tails[low] >= 1 - 1e-15)
                tails[low++] = 1;
            if (tails[high] > 1e-290)
                high = Math.Min(high + 1, chances.Length);
        }
        return tails;
    }
}
