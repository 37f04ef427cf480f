namespace Portfolio.Functional;

/// <summary>
/// Choosing among k solutions reveals at most ln k about the values. For any λ > 0 and any y, the optimum is at most
/// y·mean + λ ln k + λ max over S of ln E exp((1_S − y)·v / λ). Every (λ, y) gives a true bound, so the search for a good
/// one needs no proof of its own.
/// </summary>
internal static class EntropyBound
{
    public static double? Of(Instance instance, int k, double work, Meter meter) =>
        instance switch
        {
            { Goal.IsScore: false } => null,
            { Model.Tilted: { } tilted } => Independent(instance, tilted, Math.Log(Math.Max(2, k)), work, meter),
            { Model: TournamentModel { IsWhole: true } tournament } => TournamentBound.Of(instance, tournament, k),
            _ => CountingBounds.Choices(instance) is { } matches
                ? Pool((IndicatorModel)instance.Model, matches, k)
                : null,
        };

    /// <summary>For a target: k times Chernoff's bound on the chance that the most promising solution reaches it.</summary>
    public static double? Chernoff(Instance instance, int k, Meter meter)
    {
        if (
            instance is not { Goal.Threshold: { } target, Model.Tilted: { } tilted }
            || Scale(instance) is not (> 0 and var scale)
        )
            return null;
        return Math.Min(
            1,
            k
                * Math.Exp(
                    Least(0.01 / scale, 30 / scale, theta =>
                        instance
                            .Oracle.Solve(
                                new(Array.ConvertAll(Sets.All(instance.Model.Count), e => tilted.LogMoment(e, theta))),
                                meter
                            )
                            .Ceiling
                        - theta * target
                        + 1e-9
                    )
                )
        );
    }

    /// <summary>The least value of a function with one valley, by golden sections on a logarithmic scale.</summary>
    public static double Least(double low, double high, Func<double, double> function)
    {
        const double Golden = 0.6180339887498949;
        double Between(double from, double to) => from * Math.Pow(to / from, Golden);
        var inner = Between(low, high);
        var least = function(inner);
        for (var step = 0; step < 14; step++)
        {
            var other = Between(high, low);
            if (function(other) is var value && value < least)
                (high, inner, least) = (inner, other, value);
            else
                (low, high) = (high, other);
        }
        return least;
    }

    // Frank-Wolfe on each element's share of the solutions, while λ moves to where the information used is ln k.
    private static double? Independent(Instance instance, ITilted tilted, double information, double work, Meter meter)
    {
        var (family, means) = (instance.Oracle, instance.Model.Means);
        var steps = (int)Math.Min(1500, work / (family.CallCost + 70.0 * means.Length));
        var lambda = Scale(instance) / Math.Sqrt(2 * information);
        if (lambda == 0)
            return null;
        var share = new double[means.Length];
        foreach (var e in instance.Single.Elements)
            share[e] = 1;
        var (least, proved, unproved) = (
            double.PositiveInfinity,
            double.PositiveInfinity,
            default((double Constant, double[] Weights)?)
        );
        for (var step = 0; step < steps && meter.HasCalls && meter.Spent < work; step++)
        {
            var weights = new double[means.Length];
            double constant = lambda * information,
                used = 0,
                warmer = 1.001 * lambda;
            for (var e = 0; e < means.Length; e++)
            {
                var y = tilted.Centre(e, share[e], lambda);
                var (inside, outside) = (
                    lambda * tilted.LogMoment(e, (1 - y) / lambda),
                    lambda * tilted.LogMoment(e, -y / lambda)
                );
                (weights[e], constant) = (inside - outside, constant + y * means[e] + outside);
                if (share[e] > 0)
                    used +=
                        share[e] * (inside - warmer * tilted.LogMoment(e, (1 - y) / warmer))
                        + (1 - share[e]) * (outside - warmer * tilted.LogMoment(e, -y / warmer));
            }
            var (found, ceiling) = family.Solve(new(weights), meter);
            var vertex = found ?? instance.Single.Elements;
            proved = Math.Min(proved, constant + ceiling);
            if (constant + vertex.Total(weights) < least)
                (least, unproved) = (
                    constant + vertex.Total(weights),
                    ceiling > vertex.Total(weights) ? (constant, weights) : null
                );
            var pace = 2.0 / (step + 4);
            for (var e = 0; e < share.Length; e++)
                share[e] *= 1 - pace;
            foreach (var e in vertex)
                share[e] += pace;
            lambda *= Math.Pow(Math.Clamp(used / (warmer - lambda) / information, 0.5, 2), Math.Min(0.3, 3 * pace));
        }
        if (unproved is var (bestConstant, bestWeights))
            proved = Math.Min(proved, bestConstant + family.Solve(new(bestWeights) { Thorough = true }, meter).Ceiling);
        return double.IsFinite(proved) ? proved : null;
    }

    // Matches are independent and a ticket names one outcome of each, so the best y is found match by match (Blahut and Arimoto).
    private static double Pool(IndicatorModel model, (int[] All, int[] Allowed)[] matches, int k) =>
        model.Unit!.Value * Least(0.02, 20, lambda => lambda
            * (
                Math.Log(k)
                + matches
                    .Where(match => match.Allowed.Length > 0)
                    .Sum(match =>
                    {
                        var (p, lift) = (model.Probabilities.Pick(match.Allowed), Math.Exp(1 / lambda) - 1);
                        var (share, least) = (Array.ConvertAll(p, _ => 1.0 / p.Length), double.PositiveInfinity);
                        for (var step = 0; step < 100; step++)
                        {
                            // Each outcome's y is λ ln(1 + lift × share); one that no ticket names has y = 0.
                            double centre = 0,
                                missing = 1 - p.Sum();
                            for (var i = 0; i < p.Length; i++)
                                (centre, missing) = (
                                    centre + p[i] * Math.Log(1 + lift * share[i]),
                                    missing + p[i] / (1 + lift * share[i])
                                );
                            var moments = Array.ConvertAll(Sets.All(p.Length), i =>
                                missing + lift * p[i] / (1 + lift * share[i])
                            );
                            least = Math.Min(least, centre + Math.Log(moments.Max()));
                            for (var i = 0; i < p.Length; i++)
                                share[i] *= moments[i];
                        }
                        return least;
                    })
            ));

    // A typical deviation of a score.
    private static double Scale(Instance instance) =>
        Math.Sqrt(Math.Max(instance.Single.Elements.Total(instance.Model.Variances!), instance.Model.Variances!.Max()));
}
