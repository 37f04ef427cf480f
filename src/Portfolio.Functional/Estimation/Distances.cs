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
}
