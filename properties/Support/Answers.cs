namespace Portfolio.Functional.Properties;

internal static class Answers
{
    /// <summary>Asserts that the oracle finds the heaviest of these solutions, or proves that there is none.</summary>
    public static void Agree(Oracle oracle, Query query, IEnumerable<int[]> allowed)
    {
        var answer = oracle.Solve(query with { Thorough = true }, Meter.Unlimited);
        Assert.Equal(!allowed.Any(), answer.IsNone);
        if (answer.IsNone)
            return;
        var best = allowed.Max(set => set.Sum(e => query.Weights[e]));
        Assert.Contains(Mask(answer.Solution!), allowed.Select(Mask));
        Assert.Equal(best, answer.Solution!.Sum(e => query.Weights[e]), 1e-9);
        Assert.Equal(best, answer.Ceiling, 1e-6);
    }
}
