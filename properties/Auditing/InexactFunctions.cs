namespace Portfolio.Functional.Properties;

/// <summary>A certificate rests on the user's function, so one that is not exact must not give any.</summary>
public class InexactFunctions
{
    private static readonly double[] Means = [7, 5, 5];

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(2, 1)]
    public void A_greedy_knapsack_gets_a_warning_and_a_true_bound(int k, double deviation)
    {
        var family = Family.FromOracle(Range(3), BrokenExtensions.GreedyKnapsack).Ok();
        var values = Distribution.Normal(Range(3), e => Means[e], _ => deviation).Ok();
        var result = Solver.Solve(Problem.Create(family, values).Ok(), k, default).Ok();
        Assert.Contains(
            "not exact: under the elements' means it leads to {'0'}, although {'1', '2'} is better",
            result.Warning
        );
        Assert.Null(result.CertifiedRatio);
        10.0.AtMost(result.Bound.Value);
    }

    [Fact]
    public void Matchings_get_a_warning_even_after_steering()
    {
        var matchings = Matroid.FromIndependence(Range(4), BrokenExtensions.IsMatching).Ok();
        var values = Distribution.Normal(Range(4), e => e == 1 ? 4 : 3, _ => 0).Ok();
        var result = Solver.Solve(Problem.Create(matchings, values).Ok().Ban([3]).Ok(), 2, default).Ok();
        Assert.Contains("not a matroid's", result.Warning);
        Assert.Null(result.CertifiedRatio);
        6.0.AtMost(result.Bound.Value);
    }

    [Fact]
    public void One_huge_cost_does_not_hide_a_fault()
    {
        int[] edges = [0, 1, 2, 9];
        var matchings = Matroid.FromIndependence(edges, BrokenExtensions.IsMatching).Ok();
        var values = Distribution.Normal(edges, e => e == 9 ? -1e12 : 2 + e % 2, _ => 0).Ok();
        Assert.NotNull(Solver.Solve(Problem.Create(matchings, values).Ok(), 1, default).Ok().Warning);
    }

    [Law(60)]
    public void An_exact_function_is_never_accused(Small small)
    {
        var values = Distribution.Normal(small.Elements, e => small.Signed[e], e => small.P[e] > 0.5 ? 1 : 0).Ok();
        Family<int>[] families =
        [
            small.As(Shape.Function).Matroid,
            Family.FromOracle(small.Elements, small.Matroid.Best).Ok(),
        ];
        foreach (var family in families)
        foreach (var objective in new[] { Objective.Maximize, Objective.Minimize })
            Assert.Null(
                Solver
                    .Solve(
                        Problem.Create(family, values, objective).Ok(),
                        small.K,
                        small.Seed,
                        new() { Effort = Effort.Quick }
                    )
                    .Ok()
                    .Warning
            );
    }

    [Law(40)]
    public void A_heuristic_is_searched_and_bounded_truly_but_not_certified(Small small)
    {
        // It finds the heaviest base only for the weights rounded to whole numbers.
        var family = Family
            .FromHeuristic(small.Elements, weight => small.Matroid.GreedyBase(e => Math.Round(weight(e))))
            .Ok();
        var problem = Problem.Create(family, small.Problem.Distribution).Ok();
        var result = Solver.Solve(problem, small.K, small.Seed, new() { OracleCalls = 200 }).Ok();
        var optimum = Optimum(small.BaseSets, small.K, Outcomes(small.P));
        Assert.All(result.Portfolio, solution => Assert.True(small.IsIndependent(Mask(solution))));
        Assert.Equal(Value(result.Portfolio, Outcomes(small.P)), result.Value.Mean, 1e-9);
        Assert.Null(result.CertifiedRatio);
        Assert.All(Bounds.All(problem, small.K, small.Seed).Ok().Append(result.Bound), bound =>
            optimum.AtMost(bound.Value)
        );
    }

    [Fact]
    public void A_heuristic_finds_what_its_first_answer_missed_and_has_no_regret()
    {
        var family = Family.FromHeuristic(Range(3), BrokenExtensions.GreedyKnapsack).Ok();
        var values = Distribution.Normal(Range(3), e => Means[e], _ => 0).Ok();
        Assert.Equal(10, Solver.Solve(Problem.Create(family, values).Ok(), 2, default).Ok().Value.Mean);
        Assert.Equal(
            FailureKind.NotApplicable,
            Problem.Create(family, values, Objective.Maximize.WithRegret(Regret.Absolute)).Failed().Kind
        );
    }
}
