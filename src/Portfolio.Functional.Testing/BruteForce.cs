namespace Portfolio.Functional.Testing;

/// <summary>
/// Values and optima by plain enumeration, to compare a solver with. It shares no arithmetic with the library, and its time is
/// exponential, so keep the cases small. An outcome is a chance, and a value for each of the elements 0 to n − 1.
/// </summary>
public static class BruteForce
{
    private const int MostElements = 20;

    /// <summary>Every subset, with the empty one first. More than 20 elements throw.</summary>
    public static IEnumerable<IReadOnlyList<T>> Subsets<T>(IEnumerable<T> elements)
    {
        T[] all = [.. elements];
        ArgumentOutOfRangeException.ThrowIfGreaterThan(all.Length, MostElements, nameof(elements));
        return Enumerable.Range(0, 1 << all.Length).Select(mask => all.Where((_, e) => (mask >> e & 1) == 1).ToArray());
    }

    /// <summary>Every possible outcome of independent elements, each worth its payoff, or else 1, with its probability.</summary>
    public static IReadOnlyList<(double Chance, double[] Values)> Outcomes(
        IReadOnlyList<double> probabilities,
        IReadOnlyList<double>? payoffs = null
    )
    {
        var outcomes = new List<(double, double[])>();
        foreach (var active in Subsets(Enumerable.Range(0, probabilities.Count)))
        {
            var chance = 1.0;
            var values = new double[probabilities.Count];
            for (var e = 0; e < values.Length; e++)
            {
                chance *= active.Contains(e) ? probabilities[e] : 1 - probabilities[e];
                values[e] = active.Contains(e) ? payoffs?[e] ?? 1 : 0;
            }
            if (chance > 0)
                outcomes.Add((chance, values));
        }
        return outcomes;
    }

    /// <summary>A portfolio's expected best score, or its chance of reaching the objective's target. A tail or a regret throws.</summary>
    public static double Value(
        IEnumerable<IEnumerable<int>> portfolio,
        IReadOnlyList<(double Chance, double[] Values)> outcomes,
        Objective? objective = null
    ) => Sign(objective) * Best(portfolio, outcomes, objective).Sum();

    /// <summary>The best value of any k of these solutions. Kept solutions count toward k.</summary>
    public static double Optimum(
        IEnumerable<IEnumerable<int>> solutions,
        int k,
        IReadOnlyList<(double Chance, double[] Values)> outcomes,
        Objective? objective = null,
        IEnumerable<IEnumerable<int>>? kept = null
    )
    {
        double[][] candidates = [.. solutions.Select(solution => Gains(solution, outcomes, objective))];
        double BestTotal(int first, int wanted, double[] held) =>
            wanted == 0 || first == candidates.Length
                ? held.Sum()
                : Enumerable
                    .Range(first, candidates.Length - first)
                    .Max(next => BestTotal(next + 1, wanted - 1, Greater(held, candidates[next])));
        IEnumerable<int>[] start = [.. kept ?? []];
        return Sign(objective) * BestTotal(0, k - start.Length, Best(start, outcomes, objective));
    }

    // 1 if a larger value is better, and −1 if a smaller.
    private static int Sign(Objective? objective) => objective is { Sense: Sense.Minimize, Target: null } ? -1 : 1;

    private static double[] Best(
        IEnumerable<IEnumerable<int>> portfolio,
        IReadOnlyList<(double Chance, double[] Values)> outcomes,
        Objective? objective
    )
    {
        double[] nothing = [.. outcomes.Select(_ => double.MinValue)];
        return portfolio.Select(solution => Gains(solution, outcomes, objective)).Aggregate(nothing, Greater);
    }

    // What a solution adds to the value in each outcome if it is the best there, signed so that more is better.
    private static double[] Gains(
        IEnumerable<int> solution,
        IReadOnlyList<(double Chance, double[] Values)> outcomes,
        Objective? objective
    )
    {
        if (objective is { Tail: not null } or { Regret: not null })
            throw new ArgumentException("Brute force takes no tail and no regret.", nameof(objective));
        double Worth(double[] values)
        {
            var score = solution.Sum(e => values[e]) + (objective?.Constant ?? 0);
            if (objective?.Target is not { } target)
                return score;
            var reaches = objective.Sense == Sense.Maximize ? score >= target : score <= target;
            return reaches ? 1 : 0;
        }
        return [.. outcomes.Select(outcome => Sign(objective) * outcome.Chance * Worth(outcome.Values))];
    }

    private static double[] Greater(double[] first, double[] second)
    {
        var greater = new double[first.Length];
        for (var i = 0; i < greater.Length; i++)
            greater[i] = Math.Max(first[i], second[i]);
        return greater;
    }
}
