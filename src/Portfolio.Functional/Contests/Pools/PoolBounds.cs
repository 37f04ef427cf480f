namespace Portfolio.Functional;

/// <summary>Bounds for a betting pool, whose tickets name one outcome of each match.</summary>
internal static class PoolBounds
{
    // For a pool: the range of λ, in units of one right pick, and the iterations for one match at one λ.
    private const double LeastPoolLambda = 0.02;
    private const double MostPoolLambda = 20;
    private const int MatchIterations = 100;

    /// <summary>
    /// No ticket reaches a score more often than the one that names every favourite, so by the union bound, k
    /// tickets reach it at most k times as often. This is the sphere-covering bound of coding theory, and perfect codes meet it.
    /// </summary>
    public static double? Covering(Instance instance, int k)
    {
        if (Choices(instance) is not { } matches || instance.Goal.OfScore is not { } worth)
            return null;
        var model = (IndicatorModel)instance.Model;
        var favourites = Array.ConvertAll(matches, match =>
            model.Probabilities.Pick(match.Allowed).DefaultIfEmpty().Max()
        );
        return CountingBounds.ExpectedWorth(worth, model.Unit!.Value, CountingBounds.Tails(favourites), chance =>
            Math.Min(1, k * chance)
        );
    }

    /// <summary>Each match's outcomes and those that a ticket may name. Null unless a solution holds at most one of each match.</summary>
    public static (int[] All, int[] Allowed)[]? Choices(Instance instance)
    {
        if (instance is not { Oracle: MatroidOracle matroid, Model: MatchModel { Unit: not null } model })
            return null;
        var emptySet = matroid.Free.Start();
        int[][] matches = [.. model.Matches];
        if (matches.Any(match => matroid.Free.RankOf(match) + match.Count(matroid.Locked.Has) > 1))
            return null;
        bool IsAllowed(int e) => matroid.Locked.Has(e) || emptySet.CanAdd(e);
        return Array.ConvertAll(matches, match => (match, Array.FindAll(match, IsAllowed)));
    }

    /// <summary>The <see cref="EntropyBound"/> for a pool.</summary>
    public static double? Entropy(Instance instance, int k) =>
        instance.Goal.IsScore && Choices(instance) is { } matches
            ? Entropy((IndicatorModel)instance.Model, matches, k)
            : null;

    // Matches are independent and a ticket names one outcome of each, so the bound is a sum with a term for each match.
    private static double Entropy(IndicatorModel model, (int[] All, int[] Allowed)[] matches, int k)
    {
        var chances = matches
            .Where(match => match.Allowed.Length > 0)
            .Select(match => model.Probabilities.Pick(match.Allowed))
            .ToArray();
        double BoundAt(double lambda) => lambda * (Math.Log(k) + chances.Sum(p => MatchTerm(p, lambda)));
        return model.Unit!.Value * EntropyBound.Minimum(LeastPoolLambda, MostPoolLambda, BoundAt);
    }

    // One match's term, over λ, at the best y that Blahut and Arimoto's iteration finds. The outcomes that a ticket may name
    // have chances p. Each has a share of the tickets, and y = λ ln(1 + lift × share); any other outcome has y = 0. The
    // iteration multiplies each share by the moment of a ticket that names its outcome.
    private static double MatchTerm(double[] p, double lambda)
    {
        var lift = Math.Exp(1 / lambda) - 1;
        var otherOutcomes = 1 - p.Sum();
        var shares = Sets.Filled(p.Length, 1.0 / p.Length);
        var moments = new double[p.Length];
        var least = double.PositiveInfinity;
        for (var iteration = 0; iteration < MatchIterations; iteration++)
        {
            var meanYOverLambda = 0.0;
            var momentWithoutPick = otherOutcomes;
            for (var i = 0; i < p.Length; i++)
            {
                meanYOverLambda += p[i] * Math.Log(1 + lift * shares[i]);
                momentWithoutPick += p[i] / (1 + lift * shares[i]);
            }
            for (var i = 0; i < p.Length; i++)
                moments[i] = momentWithoutPick + lift * p[i] / (1 + lift * shares[i]);
            least = Math.Min(least, meanYOverLambda + Math.Log(moments.Max()));
            for (var i = 0; i < p.Length; i++)
                shares[i] *= moments[i];
        }
        return least;
    }
}
