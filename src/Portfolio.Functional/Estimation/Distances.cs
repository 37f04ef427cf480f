namespace Portfolio.Functional;

/// <summary>How differently solutions of independent elements score.</summary>
internal static class Distances
{
    /// <summary>The variance of the difference between one solution's score and each of the others'.</summary>
    public static double[] From(int[] solution, SolutionList others, double[] variances, Meter meter)
    {
        // An element of the other solution adds its variance, unless both hold it, when it takes that away.
        double[] signed = [.. variances];
        foreach (var e in solution)
            signed[e] = -variances[e];
        var own = solution.Total(variances);
        meter.Charge(Cost.Step * (variances.Length + 2.0 * others.Sum(other => other.Length)));
        return Array.ConvertAll(others, other => Math.Max(0, own + other.Total(signed)));
    }

    /// <summary>
    /// Its mean over all pairs of two or more solutions. An element that u of k hold is in the difference of u × (k − u)
    /// pairs.
    /// </summary>
    public static double Mean(SolutionList solutions, double[] variances, Meter meter)
    {
        double k = solutions.Length;
        var uses = Sets.Uses(solutions, variances.Length);
        meter.Charge(Cost.Step * (variances.Length + solutions.Sum(solution => solution.Length)));
        var total = 0.0;
        for (var e = 0; e < uses.Length; e++)
            total += variances[e] * uses[e] * (k - uses[e]);
        return total / (k * (k - 1) / 2);
    }
}
