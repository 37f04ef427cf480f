namespace Portfolio.Functional.Properties;

/// <summary>The solver against enumeration. It proves small problems outright, so the searches are also run with that turned off.</summary>
public class Optimality
{
    [Law(120)]
    public void Auto_and_exact_find_the_optimum_on_every_matroid(Small small)
    {
        var optimum = Optimum(small.BaseSets, small.K, Outcomes(small.P));
        foreach (var method in new[] { Method.Auto, Method.Exact })
        {
            var result = Solver.Solve(small.Problem, small.K, small.Seed, new() { Method = method }).Ok();
            Sound(result.Portfolio, small.BaseSets.Select(Mask), small.K);
            Assert.Equal(optimum, Value(result.Portfolio, Outcomes(small.P)), 1e-9);
            Assert.Equal(optimum, result.Value.Mean, 1e-9);
            Assert.Equal(Optimum(small.BaseSets, 1, Outcomes(small.P)), result.Single.Mean, 1e-9);
            Assert.Equal(1, result.CertifiedRatio);
        }
    }

    // Swaps alone, from k copies of one base, can stop at a local optimum: the worst seen is 96% of the best.
    [Law(80)]
    public void Search_comes_within_one_percent_on_every_matroid_and_swaps_alone_within_five(Small small)
    {
        var (instance, k, outcomes) = (small.Problem.Instance, small.K + 1, Outcomes(small.P));
        var optimum = Optimum(small.BaseSets, k, outcomes);
        var general = Searching.Searched(instance, k, 5e6, small.Seed);
        Sound(general, small.BaseSets.Select(Mask), k);
        (0.99 * optimum).AtMost(Value(general, outcomes));
        var context = Searching.Context(instance, k, 3e6, small.Seed);
        var swapped = new SwapSearch((MatroidOracle)instance.Oracle, (IndicatorModel)instance.Model)
            .Improve(context.Hold(Enumerable.Repeat(small.BaseSets[^1], k).AsPoints()), context)
            .Last()
            .Portfolio.AsSets();
        Assert.All(swapped, solution => Assert.True(small.IsIndependent(Mask(solution))));
        (0.95 * optimum).AtMost(Value(swapped, outcomes));
    }

    [Law(20)]
    public void Every_other_family_is_solved_under_every_objective(Small small)
    {
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 0 and < 40))
        {
            foreach (var objective in listed.Objectives)
            {
                int[][] kept = small.K > 1 && small.Size > 2 ? [Members(listed.Solutions[0])] : [];
                var (problem, outcomes) = (
                    listed.Problem(small.Seed, objective).Keep(kept).Ok(),
                    listed.Scenarios(small.Seed)
                );
                var optimum = Optimum(listed.Solutions.Select(Members), small.K, outcomes, objective, kept);
                var result = Solver.Solve(problem, small.K, small.Seed).Ok();
                Sound(result.Portfolio, listed.Solutions, small.K);
                Assert.Equal(kept.Select(Mask), result.Portfolio.Take(kept.Length).Select(Mask));
                Assert.Equal(optimum, result.Value.Mean, 1e-9);
                Assert.Equal(optimum, Value(result.Portfolio, outcomes, objective), 1e-9);
                if (small.K == 1 && objective.Target is null)
                    continue;
                var searched = Value(
                    problem.ToCaller(Searching.Searched(problem.Instance, small.K, 2e7, small.Seed)),
                    outcomes,
                    objective
                );
                Assert.True(
                    Math.Abs(optimum - searched) <= 0.01 * Math.Abs(optimum) + 1e-9,
                    $"{listed.Kind}, {objective}"
                );
            }
        }
    }

    // Up to 200 solutions and 4,096 outcomes: a pair is proved at any effort, and here so are three of up to 60.
    [Law(25)]
    public void Mid_sized_problems_are_solved_exactly_at_quick_effort(Small small)
    {
        var (all, seed) = (Range(12), small.Seed);
        double Cost(int e) => 1 + Math.Floor(9 * seed.Split(1).Uniform(e));
        double[] p = [.. all.Select(e => e < 7 + small.Size ? 0.1 + 0.8 * seed.Split(2).Uniform(e) : 1)],
            payoffs = [.. all.Select(e => Cost(e) + seed.Split(3).Uniform(e))];
        var (values, outcomes) = (Distribution.Bernoulli(all, e => p[e], e => payoffs[e]).Ok(), Outcomes(p, payoffs));
        foreach (
            var family in new[]
            {
                Family.Lineup(all, "GGFU", (e, slot) => slot == 'U' || slot == "GF"[e % 2], Cost, 17),
                Family.Knapsack(all, Cost, 10),
            }.Where(family => family.IsRight)
        )
        {
            int[][] solutions = [.. Range(1 << 12).Select(Members).Where(set => family.Ok().Check(set).IsRight)];
            if (solutions.Length > 200)
                continue;
            var k = solutions.Length <= 60 ? 3 : 2;
            var result = Solver
                .Solve(Problem.Create(family.Ok(), values).Ok(), k, seed, new() { Effort = Effort.Quick })
                .Ok();
            Assert.Equal(Optimum(solutions, k, outcomes), result.Value.Mean, 1e-9);
            Assert.Equal(1, result.CertifiedRatio);
        }
    }

    [Fact]
    public void Solutions_that_cannot_help_are_not_said_to_be_missing()
    {
        Assert.Contains("the others cannot help", Solver.Solve(Subsets([0.5, 0.5], 2), 3, default).Ok().Shortfall);
        var pairs = Problem.Create(Matroid.Uniform(Range(2), 2).Ok().Bases(), Subsets([0.5, 0.5], 2).Distribution).Ok();
        Assert.Contains("The problem has only 1 distinct solution,", Solver.Solve(pairs, 3, default).Ok().Shortfall);
        Assert.Null(Solver.Solve(pairs, 1, default).Ok().Shortfall);
    }

    [Fact]
    public void The_published_four_team_example()
    {
        double[,] beats =
        {
            { 0, .70, .55, .60 },
            { 0, 0, .40, .45 },
            { 0, 0, 0, .55 },
        };
        var problem = FourTeams.Of((a, b) => beats[a, b], Objective.Maximize).Problem;
        Assert.All(
            [
                (1, Method.Auto, 2.0515),
                (2, Method.Greedy, 2.72275),
                (2, Method.Exact, 2.83425),
                (2, Method.Auto, 2.83425),
            ],
            known =>
                Assert.Equal(
                    known.Item3,
                    Solver.Solve(problem, known.Item1, default, new() { Method = known.Item2 }).Ok().Value.Mean,
                    1e-9
                )
        );
    }

    [Theory]
    [InlineData(4, 3, 9, 28.0 / 9)]
    [InlineData(7, 2, 16, 6.125)]
    public void Search_finds_the_Hamming_codes(int matches, int outcomes, int k, double code)
    {
        // The automatic method would start from the code itself, so the search is given perturbed optima and nothing else.
        var problem = FairPool(matches, outcomes);

        Assert.All(Range(3), seed =>
        {
            var context = new SearchContext<Point>(problem.AsSums(), k, new((ulong)seed), new(), default);
            Assert.Equal(
                code,
                problem.Exactly(
                    Searching
                        .Run(context, new PerturbedStart(problem.Instance), new ResponseStage(problem.Instance))
                        .Portfolio.AsSets()
                ),
                1e-9
            );
        });
    }

    // For like elements, disjoint solutions are optimal (Slepian's lemma, and Lemma 4), so overlap is a failure to search.
    [Fact]
    public void Search_on_draws_spreads_like_elements_over_the_solutions()
    {
        var family = Matroid.Uniform(Range(24), 6).Ok().Bases();
        foreach (
            var values in new[]
            {
                Distribution.Normal(Range(24), _ => 1, _ => 1),
                Distribution.LogNormal(Range(24), _ => 1, _ => 0.5),
                Distribution.Bernoulli(Range(24), _ => 0.3),
            }
        )
        {
            foreach (var objective in new[] { Objective.Maximize, Objective.Minimize })
                Assert.Equal(
                    24,
                    Solver
                        .Solve(Problem.Create(family, values.Ok(), objective).Ok(), 4, default)
                        .Ok()
                        .Portfolio.SelectMany(solution => solution)
                        .Distinct()
                        .Count()
                );
        }
    }

    // The steady elements have the better mean, and cannot reach the target.
    [Fact]
    public void A_far_target_buys_variance_and_a_near_one_avoids_it()
    {
        var values = Distribution.Normal(Range(30), e => e < 15 ? 10 : 9.5, e => e < 15 ? 0.1 : 5).Ok();
        int Risky(double target) =>
            Solver
                .Solve(
                    Problem
                        .Create(Matroid.Uniform(Range(30), 5).Ok(), values, Objective.Maximize.WithTarget(target))
                        .Ok(),
                    1,
                    default
                )
                .Ok()
                .Portfolio[0]
                .Count(e => e >= 15);
        Assert.Equal((5, 0), (Risky(70), Risky(48)));
    }

    private static void Sound(IEnumerable<IEnumerable<int>> portfolio, IEnumerable<int> family, int k)
    {
        Assert.Equal(Math.Min(k, family.Count()), portfolio.Select(Mask).Distinct().Count());
        Assert.Equal(Math.Min(k, family.Count()), portfolio.Count());
        Assert.Subset(family.ToHashSet(), portfolio.Select(Mask).ToHashSet());
    }
}
