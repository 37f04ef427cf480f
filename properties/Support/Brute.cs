namespace Portfolio.Functional.Properties;

/// <summary>Plain enumeration and closed forms, sharing no code with the library. A set of elements 0 to n − 1 is a bit mask.</summary>
public static class Brute
{
    public static int[] Range(int count) => [.. Enumerable.Range(0, count)];

    public static int[] Members(int mask) => Array.FindAll(Range(31), e => (mask >> e & 1) == 1);

    public static int Mask(IEnumerable<int> set) => set.Aggregate(0, (mask, e) => mask | (1 << e));

    public static bool Within(int subset, int set) => (subset & ~set) == 0;

    public static bool IsMatroid(int[] sets)
    {
        var known = sets.ToHashSet();
        return sets.All(set =>
            Members(set).All(e => known.Contains(set ^ (1 << e)))
            && sets.All(larger =>
                int.PopCount(larger) <= int.PopCount(set)
                || Members(larger & ~set).Any(e => known.Contains(set | (1 << e)))
            )
        );
    }

    public static double Chance(int active, double[] p) =>
        p.Index().Aggregate(1.0, (chance, e) => chance * ((active >> e.Index & 1) == 1 ? e.Item : 1 - e.Item));

    public static (double Chance, double[] Values)[] Outcomes(double[] p, double[]? payoffs = null) =>
        [.. BruteForce.Outcomes(p, payoffs)];

    public static double Value(
        IEnumerable<IEnumerable<int>> portfolio,
        (double Chance, double[] Values)[] outcomes,
        Objective? objective = null
    ) => BruteForce.Value(portfolio, outcomes, objective);

    public static double Optimum(
        IEnumerable<int[]> family,
        int k,
        (double Chance, double[] Values)[] outcomes,
        Objective? objective = null,
        int[][]? kept = null
    ) => BruteForce.Optimum(family, k, outcomes, objective, kept);

    /// <summary>How often solution j is the best, with ties shared equally.</summary>
    public static double WinShare(
        int j,
        IEnumerable<IEnumerable<int>> portfolio,
        (double Chance, double[] Values)[] outcomes
    ) =>
        outcomes.Sum(outcome =>
            portfolio.Select(solution => solution.Sum(e => outcome.Values[e])).ToArray() is var scores
            && scores[j] == scores.Max()
                ? outcome.Chance / scores.Count(score => score == scores[j])
                : 0
        );

    /// <summary>1 if a larger value is better, and −1 if a smaller.</summary>
    public static int Sign(Objective? objective) => objective is { Sense: Sense.Minimize, Target: null } ? -1 : 1;

    /// <summary>The distribution of the number of successes.</summary>
    public static double[] Counts(IEnumerable<double> p) =>
        p.Aggregate(new[] { 1.0 }, (mass, q) =>
            [.. mass.Append(0).Zip(mass.Prepend(0), (same, fewer) => same * (1 - q) + fewer * q)]
        );

    public static double BestOfCopies(IEnumerable<double> p, int k)
    {
        var mass = Counts(p);
        return Range(mass.Length - 1).Sum(t => 1 - Math.Pow(mass[..(t + 1)].Sum(), k));
    }

    /// <summary>The mean of the larger of two normals whose difference has this deviation (Clark, 1961).</summary>
    public static double Clark(double first, double second, double deviation)
    {
        var gap = Math.Abs(first - second) / deviation;
        if (!(gap < 7))
            return Math.Max(first, second);
        // Φ(x) = 1/2 + φ(x) (x + x³/3 + x⁵/15 + …)
        var (density, term) = (Math.Exp(-gap * gap / 2) / Math.Sqrt(2 * Math.PI), gap);
        var tail = 0.5 - density * (gap + Range(200).Sum(i => term *= gap * gap / (2 * i + 3)));
        return Math.Max(first, second) + deviation * (density - gap * tail);
    }

    /// <summary>The last point of an interval at which a test holds.</summary>
    public static double Bisect(double low, double high, Func<double, bool> holds) =>
        high - low < 1e-10 ? low
        : holds((low + high) / 2) ? Bisect((low + high) / 2, high, holds)
        : Bisect(low, (low + high) / 2, holds);

    public static Problem<int> Subsets(double[] p, int size, Objective? objective = null) =>
        Problem
            .Create(
                Matroid.Uniform(Range(p.Length), size).Ok(),
                Distribution.Bernoulli(Range(p.Length), e => p[e]).Ok(),
                objective
            )
            .Ok();

    public static Problem<int> FairPool(int matches, int outcomes)
    {
        var all = Range(matches * outcomes);
        return Problem
            .Create(
                Family.Pool(all, e => e / outcomes).Ok(),
                Distribution.Matches(all, e => e / outcomes, _ => 1.0 / outcomes).Ok()
            )
            .Ok();
    }

    public static double[] Flat(int count, double p) => [.. Enumerable.Repeat(p, count)];

    /// <summary>The library's value of a portfolio, which must be exact.</summary>
    public static double Exactly(this Problem<int> problem, IEnumerable<IEnumerable<int>> portfolio)
    {
        var value = Estimator.Evaluate(problem, portfolio, default).Ok();
        Assert.True(value.Exact);
        return value.Mean;
    }

    public static double BoundBy<T>(this Problem<T> problem, string name, int k)
        where T : notnull => Bounds.All(problem, k, default, 1).Ok().Single(bound => bound.By == name).Value;
}
