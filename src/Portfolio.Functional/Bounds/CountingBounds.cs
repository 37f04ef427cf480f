namespace Portfolio.Functional;

/// <summary>
/// Bounds for scores that count successes, each worth the same. A worth that rises with the count is a sum of steps, so its
/// mean is the sum of each step times the chance that the best of the k counts reaches it. The bounds limit that chance by
/// the exact distribution of the count of the likeliest solution.
/// </summary>
internal static class CountingBounds
{
    // Any number of bases gives a true bound, so this only limits the work.
    private const int MostBases = 256;

    // Below this chance c, 1 − (1 − c)^k loses its digits to rounding. The union bound k × c is then as good, and is safe.
    private const double TinyChance = 1e-9;

    // A chance this near 1 is rounded up to it. Counts beyond one this unlikely are skipped, before their chances underflow.
    private const double NearlyCertain = 1 - 1e-15;
    private const double NearlyImpossible = 1e-290;

    /// <summary>
    /// A bound for independent elements on a matroid, proved in docs/guarantees.md. Let B1, B2, … be the disjoint greedy bases,
    /// and ℓ any number of them. The locked elements and those of the first ℓ add at most the sum of their probabilities, or mass,
    /// to a portfolio's value. What is left of each solution is no likelier than the next base, element for element, so by Harris's
    /// inequality the best of k such sets does no better than the best of k independent copies of that base. This is the least sum
    /// over ℓ. Adding the mass needs the worth to be the score itself, so for any other worth ℓ is 0.
    /// </summary>
    public static double? IndependentCopies(Instance instance, int k)
    {
        if (instance.PaperSetting is not { } setting || instance.Goal.OfScore is not { } worth)
            return null;
        var (matroid, model) = setting;
        var p = model.Probabilities;
        var unit = model.Unit!.Value;
        double AnyCopyReaches(double chance) => chance < TinyChance ? k * chance : 1 - Math.Pow(1 - chance, k);
        double BestOfCopies(int[] set) => ExpectedWorth(worth, unit, Tails(p.Pick(set)), AnyCopyReaches);
        if (!instance.Goal.IsScore)
            return BestOfCopies(instance.Single.Elements);

        // After the last base, nothing is left.
        var bases = Filtering.Peel(matroid.Free, p).Append(Array.Empty<int>()).Take(MostBases);
        var mass = matroid.Locked.Total(p);
        var least = double.PositiveInfinity;
        foreach (var basis in bases)
        {
            if (unit * mass >= least)
                break;
            least = Math.Min(least, unit * mass + BestOfCopies(basis));
            mass += basis.Total(p);
        }
        return least;
    }

    // The function turns the chance that one solution reaches a count into a limit on the chance that the best of k does.
    public static double ExpectedWorth(IScoreWorth worth, double unit, double[] tails, Func<double, double> bestReaches)
    {
        var total = worth.Of(0);
        for (var count = 1; count < tails.Length; count++)
        {
            var step = worth.Of(unit * count) - worth.Of(unit * (count - 1));
            total += bestReaches(Math.Min(1, tails[count])) * step;
        }
        return total;
    }

    // For each t, the chance that at least t of these independent trials succeed: the Poisson binomial distribution.
    public static double[] Tails(double[] chances)
    {
        var tails = new double[chances.Length + 1];
        tails[0] = 1;

        // Only the counts from low to high are neither nearly certain nor nearly impossible. Updating just those takes far
        // less than quadratic time when there are many trials.
        var low = 1;
        var high = 1;
        foreach (var p in chances)
        {
            for (var t = high; t >= low; t--)
                tails[t] += p * (tails[t - 1] - tails[t]);
            for (; low < high && tails[low] >= NearlyCertain; low++)
                tails[low] = 1;
            if (tails[high] > NearlyImpossible)
                high = Math.Min(high + 1, chances.Length);
        }
        return tails;
    }
}
