namespace Portfolio.Functional;

/// <summary>
/// Looks for evidence that a user's function is not exact, since every bound rests on it. The oracle is asked under the means and under
/// some random weights, and each answer is compared with every solution in hand. Finding nothing proves nothing.
/// </summary>
internal static class OracleAudit
{
    // Totals of the same weights may differ by this share of their terms' sizes. The oracle's own sums, with the
    // large weights that force locks and bans, may lose a far smaller share of all the weights.
    private const double Rounding = 1e-9;
    private const double OracleRounding = 1e-14;

    /// <summary>Two solutions that show an answer not to be the best, in words, or null.</summary>
    /// <param name="instance">The problem.</param>
    /// <param name="inHand">Solutions that the oracle or its moves have given.</param>
    /// <param name="calls">How many more answers to ask for, while the meter has work.</param>
    /// <param name="meter">Charged for them.</param>
    /// <param name="seed">The random weights.</param>
    /// <param name="name">Names an element.</param>
    public static string? Evidence(
        Instance instance,
        SolutionList inHand,
        int calls,
        Meter meter,
        Seed seed,
        Func<int, string> name
    )
    {
        var means = instance.Model.Means;
        List<(double[] Weights, Answer Answer)> asked =
        [
            (means, new(instance.Single.Elements, instance.Single.Ceiling)),
        ];
        for (var call = 0; call < calls && meter.HasWork; call++)
        {
            var weights = Weights(means, nearMeans: call % 2 == 0, seed.Split(call));
            asked.Add((weights, instance.Oracle.Solve(new(weights), meter)));
        }
        SolutionList seen =
        [
            .. inHand.Concat(asked.Select(each => each.Answer.Solution).OfType<int[]>()).Distinct(Sets.Comparer),
        ];
        foreach (var (weights, answer) in asked)
        {
            var best = seen.MaxBy(solution => solution.Total(weights))!;
            var sizes = best.Concat(answer.Solution ?? []).Sum(e => Math.Abs(weights[e]));
            if (best.Total(weights) <= answer.Ceiling + Rounding * sizes + OracleRounding * weights.Sum(Math.Abs))
                continue;
            var under = weights == means ? "the elements' means" : "some weights";
            var given = answer.Solution is { } solution ? $"{{{Sets.Names(solution, name)}}}" : "no solution";
            return $"under {under} it leads to {given}, although {{{Sets.Names(best, name)}}} is better";
        }
        return null;
    }

    // They keep the sign of the means, since some oracles take only one sign.
    private static double[] Weights(double[] means, bool nearMeans, Seed seed)
    {
        var sign = means.Sum(mean => Math.Sign(mean)) < 0 ? -1 : 1;
        return [.. means.Select((mean, e) => (nearMeans ? mean : sign) * (0.5 + seed.Uniform(e)))];
    }
}
