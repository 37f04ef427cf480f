namespace Portfolio.Functional;

/// <summary>Builds the two schemes that run greedy in a prepared order. Here an element is its index in the point's support.</summary>
internal static class GreedyOrders
{
    private const int OneAtATime = 64;
    private const double Risk = 1e-6;

    // What a balanced mixture may lose of 1 − 1/e, to too few rounds and to too few draws. More than 1/4 is left.
    private const double MostRegret = 0.2;
    private const double MostTolerance = 0.18;

    /// <summary>The mixture with the fewest rounds and draws that keep its two losses within those limits.</summary>
    public static OrderScheme Balanced(PolytopePoint point, Seed seed)
    {
        var count = point.Support.Length;
        var rounds = (int)Math.Ceiling(Math.Log(Math.Max(2, count)) / (2 * MostRegret * MostRegret));
        var draws = 2 * Math.Log((count + 1) / Risk) / (MostTolerance * MostTolerance);
        return Mixed(point, rounds, (int)Math.Ceiling(draws / rounds), seed);
    }

    public static OrderScheme BySpan(PolytopePoint point, int draws, Seed seed)
    {
        var (left, lastFirst) = (Sets.All(point.Support.Length), new List<int>());
        var (grower, fewest) = (point.Matroid.Start(), double.PositiveInfinity);
        for (var pass = 0; left.Length > 0; pass++)
        {
            // Whether the others span an element does not depend on its own presence, so only draws without it are used.
            var (absent, free) = (new double[left.Length], new double[left.Length]);
            foreach (var (present, weight) in Samples(point, left, draws, seed.Split(pass)))
            {
                grower.Clear();
                for (var i = 0; i < left.Length; i++)
                    if (present[i])
                        grower.TryAdd(point.Support[left[i]]);
                for (var i = 0; i < left.Length; i++)
                {
                    if (present[i])
                        continue;
                    absent[i] += weight;
                    if (grower.CanAdd(point.Support[left[i]]))
                        free[i] += weight;
                }
            }
            if (!IsExact(point, draws))
                fewest = Math.Min(fewest, absent.Min() * draws);
            double[] unspanned = [.. free.Zip(absent, (some, all) => all > 0 ? some / all : 0)];
            // Removing others only helps an element, so a long list can shed many that are already safe at once.
            var shed = Sets.Descending(unspanned)
                .Take(left.Length <= OneAtATime ? 1 : left.Length / 3)
                .TakeWhile((i, place) => place == 0 || unspanned[i] >= 1 - point.Scale)
                .Select(i => left[i])
                .ToArray();
            lastFirst.AddRange(shed);
            left = left.Minus(Sets.Sorted(shed));
        }
        lastFirst.Reverse();
        return new(
            point.Matroid,
            [point.Support.Pick([.. lastFirst])],
            1 - point.Scale,
            Hoeffding(2.0 * lastFirst.Count * lastFirst.Count, fewest)
        );
    }

    // Greedy by weight/x keeps a weighted mean of at least (1 - e^-b)/b (the correlation gap), and Hedge turns that into
    // a guarantee for every element, less its regret.
    public static OrderScheme Mixed(PolytopePoint point, int rounds, int draws, Seed seed)
    {
        var count = point.Support.Length;
        var (kept, orders, grower) = (new double[count], new int[rounds][], point.Matroid.Start());
        var log = Math.Log(Math.Max(1, count));
        var rate = Math.Sqrt(8 * log / rounds);
        for (var round = 0; round < rounds; round++)
        {
            int[] order =
            [
                .. Sets.Descending(Array.ConvertAll(Sets.All(count), i => -rate * kept[i] - Math.Log(point.X[i]))),
            ];
            orders[round] = point.Support.Pick(order);
            foreach (var (present, weight) in Samples(point, order, draws, seed.Split(round)))
            {
                grower.Clear();
                for (var i = 0; i < count; i++)
                {
                    if (!grower.CanAdd(orders[round][i]))
                        continue;
                    kept[order[i]] += weight;
                    if (present[i])
                        grower.Add(orders[round][i]);
                }
            }
        }
        return new(
            point.Matroid,
            orders,
            (1 - Math.Exp(-point.Scale)) / point.Scale - Math.Sqrt(log / (2 * rounds)),
            IsExact(point, draws) ? 0 : Hoeffding(count + 1, (double)rounds * draws)
        );
    }

    private static bool IsExact(PolytopePoint point, int draws) =>
        point.Support.Length <= 12 && (draws >= 32 || 1 << point.Support.Length <= draws);

    // Twice the error that so many means of so many draws all stay within.
    private static double Hoeffding(double means, double draws) =>
        double.IsInfinity(draws) ? 0 : Math.Min(1, 2 * Math.Sqrt(Math.Log(means / Risk) / (2 * draws)));

    // Which of the chosen elements are present, with that event's weight. The array is reused.
    private static IEnumerable<(bool[] Present, double Weight)> Samples(
        PolytopePoint point,
        int[] chosen,
        int draws,
        Seed seed
    )
    {
        var (present, rng, exact) = (new bool[chosen.Length], new Rng(seed), IsExact(point, draws));
        for (var s = 0; s < (exact ? 1 << chosen.Length : draws); s++)
        {
            var weight = exact ? 1 : 1.0 / draws;
            for (var i = 0; i < chosen.Length; i++)
            {
                var x = point.X[chosen[i]];
                present[i] = exact ? (s >> i & 1) == 1 : rng.Chance(x);
                if (exact)
                    weight *= present[i] ? x : 1 - x;
            }
            yield return (present, weight);
        }
    }
}
