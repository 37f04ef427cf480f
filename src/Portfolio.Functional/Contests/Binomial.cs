namespace Portfolio.Functional;

/// <summary>The chances of the numbers of successes that are not negligible.</summary>
/// <param name="First">The least such number.</param>
/// <param name="Chances">Its chance, and then the following numbers'.</param>
internal readonly record struct Binomial(int First, double[] Chances)
{
    // Terms this far below the mode's are lost in rounding.
    private const double Negligible = 1e-17;

    /// <summary>Each term is found from its neighbour, outward from the mode, so no factorial is needed and none overflows.</summary>
    public static Binomial Of(int trials, double chance)
    {
        if (chance <= 0 || chance >= 1)
            return new(chance <= 0 ? 0 : trials, [1]);
        var odds = chance / (1 - chance);
        var mode = Math.Min(trials, (int)((trials + 1) * chance));
        List<double> terms = [1];
        var first = mode;
        for (; first > 0 && terms[^1] > Negligible; first--)
            terms.Add(terms[^1] * first / (odds * (trials - first + 1)));
        terms.Reverse();
        for (var last = mode; last < trials && terms[^1] > Negligible; last++)
            terms.Add(terms[^1] * odds * (trials - last) / (last + 1));
        double[] chances = [.. terms];
        var total = chances.Sum();
        foreach (ref var term in chances.AsSpan())
            term /= total;
        return new(first, chances);
    }
}
