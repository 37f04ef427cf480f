namespace Portfolio.Functional.Properties;

/// <summary>The theorems promise a constant share of the optimum, too small to catch a bug. The floor here is a measured one.</summary>
public class Theorems2And8
{
    private static readonly SolveOptions Paper = new() { Method = Method.Paper };

    [Law(150)]
    public void The_papers_method_is_feasible_and_gets_most_of_the_optimum(Small small)
    {
        var result = Solver.Solve(small.Problem, small.K, small.Seed, Paper).Ok();
        Assert.All(result.Portfolio, solution => Assert.True(small.IsIndependent(Mask(solution))));
        Assert.InRange(result.Portfolio.Distinct().Count(), Math.Min(small.K, small.BaseSets.Length), small.K);
        Assert.Equal(result.Portfolio.Count < small.K, result.Shortfall is not null);
        (0.75 * Optimum(small.BaseSets, small.K, Outcomes(small.P))).AtMost(Value(result.Portfolio, Outcomes(small.P)));
    }

    [Law]
    public void The_first_k_disjoint_bases_hold_most_of_the_mass_that_k_sets_can(Small small)
    {
        var p = small.P;
        var unions = Range(small.K)
            .Aggregate(new[] { 0 }, (held, _) =>
                [.. held.SelectMany(union => small.BaseSets.Select(basis => union | Mask(basis))).Distinct()]
            );
        var disjoint = Solver
            .Solve(small.Problem, small.K, small.Seed, new() { Method = Method.Disjoint })
            .Ok()
            .Portfolio;
        ((1 - 1 / Math.E) * unions.Max(union => Members(union).Sum(e => p[e]))).AtMost(
            disjoint.Sum(solution => solution.Sum(e => p[e]))
        );
    }
}
