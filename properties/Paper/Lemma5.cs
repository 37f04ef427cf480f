namespace Portfolio.Functional.Properties;

/// <summary>
/// The instances have one solution, which holds every element, so the optimum is the sum of the probabilities at any size.
/// That sum is about 30, near the least that the lemma's proof allows.
/// </summary>
public class Lemma5
{
    private const int Draws = 50_000;

    // By Hoeffding's inequality, a share of so many draws is this far from its chance with probability under 1e-9.
    private static readonly double Margin = Math.Sqrt(Math.Log(2 / 1e-9) / (2 * Draws));

    [Law(20)]
    public void The_critical_prefix_is_the_likeliest_elements_up_to_half_the_optimum(Small small)
    {
        var critical = WithOptimumNearThirty(small);
        var descending = critical.P.OrderDescending().ToArray();
        var length = Range(descending.Length).Last(count => descending[..count].Sum() < critical.Opt / 2);
        Assert.Equal(critical.P.Sum(), critical.Opt, 1e-9);
        Assert.Equal(descending[..length], critical.H.Select(e => critical.P[e]));
    }

    // The true chance is above 0.99, so a false alarm has probability under 1e-9 in each case.
    [Law(20)]
    public void A_twelfth_of_the_optimum_is_active_in_the_critical_prefix_half_the_time(Small small)
    {
        var critical = WithOptimumNearThirty(small);
        0.5.AtMost(ChanceThatHReaches(critical, critical.Opt / 12, small.Seed));
    }

    // The lemma's own count is nearly certain, so it cannot catch a wrong estimate. Counts around the mean of H can. With
    // three estimates, a false alarm has probability under 3e-9 in each case.
    [Law(20)]
    public void The_active_count_of_the_critical_prefix_has_the_Poisson_binomial_tail(Small small)
    {
        var critical = WithOptimumNearThirty(small);
        var chanceOfCount = Counts(critical.H.Select(e => critical.P[e]));
        var nearMean = (int)(critical.Opt / 2) - 1;
        foreach (var count in new[] { (int)Math.Ceiling(critical.Opt / 12), nearMean, nearMean + 1 })
            Assert.Equal(chanceOfCount[count..].Sum(), ChanceThatHReaches(critical, count, small.Seed), Margin);
    }

    private static Critical WithOptimumNearThirty(Small small)
    {
        List<double> repeated = [];
        while (repeated.Sum() < 30 + small.Size)
            repeated.AddRange([.. small.P, 0.25]);
        double[] p = [.. repeated];
        var optimum = Solver.Solve(Subsets(p, p.Length), 1, default).Ok().Value.Mean;
        return new(p, Rank: p.Length, K: 1, optimum);
    }

    private static double ChanceThatHReaches(Critical critical, double target, Seed seed)
    {
        var problem = Subsets(critical.P, critical.Rank, Objective.Maximize.WithTarget(target));
        return Estimator.Evaluate(problem, [critical.H], seed, Draws).Ok().Mean;
    }
}
