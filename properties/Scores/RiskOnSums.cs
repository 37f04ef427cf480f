namespace Portfolio.Functional.Properties;

/// <summary>Tails and regrets of sums, against enumeration and closed forms.</summary>
public class RiskOnSums
{
    [Law(12)]
    public void Every_family_gets_its_optimum_by_proof_and_by_table_search(Small small)
    {
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 1 and < 14))
        {
            var (outcomes, k) = (listed.Scenarios(small.Seed), Math.Min(small.K, listed.Solutions.Length - 1));
            double[] chances = [.. outcomes.Select(row => row.Chance)];
            double[] Scores(IEnumerable<int> set) => [.. outcomes.Select(row => set.Sum(e => row.Values[e]))];
            double[][] all = [.. listed.Solutions.Select(set => Scores(Members(set)))];
            foreach (
                var objective in Risks.Objectives(
                    listed.Objectives[small.Size % 2 == 0 || listed.Objectives.Length < 3 ? 0 : 1]
                )[2..]
            )
            {
                var problem = listed.Problem(small.Seed, objective);
                double ValueOf(IEnumerable<IEnumerable<int>> portfolio) =>
                    Risks.Value(portfolio.Select(Scores), all, chances, objective);
                var optimum = Risks.Optimum(all, k, chances, objective);
                var result = Solver.Solve(problem, k, small.Seed).Ok();
                Assert.Equal(optimum, result.Value.Mean, 1e-9);
                Assert.Equal(optimum, ValueOf(result.Portfolio), 1e-9);
                Assert.Equal(Risks.Optimum(all, 1, chances, objective), result.Single.Mean, 1e-9);
                Assert.Equal(optimum, Estimator.Profile(problem, result.Portfolio, default).Ok().Curve[^1], 1e-4);
                Assert.All(Bounds.All(problem, k, small.Seed).Ok(), bound =>
                    (Risks.Better(objective) * optimum).AtMost(Risks.Better(objective) * bound.Value)
                );

                var context = Searching.Context(problem.Instance, k, 1e6, small.Seed);
                Assert.Equal(
                    optimum,
                    ValueOf(
                        problem.ToCaller(
                            Searching
                                .Run(context, new PerturbedStart(problem.Instance), new TableStage<Point>())
                                .Portfolio
                        )
                    ),
                    1e-9
                );
            }
        }
    }

    // A tail of few rows is rugged, so this is a floor on the average, and not on each case.
    [Fact]
    public void Without_a_list_the_search_closes_most_of_the_gap_from_the_best_portfolio_on_average()
    {
        var family = Matroid.Uniform(Range(9), 3).Ok().Bases();
        foreach (
            var objective in Risks.Objectives(Objective.Maximize)[2..].Where(objective => objective.Tail is not null)
        )
        {
            var (closed, gap) = (0.0, 0.0);
            foreach (var seed in Range(4).Select(i => new Seed((ulong)i)))
            {
                var rows = Range(60)
                    .Select(s =>
                        Range(9).Select(e => 5 + seed.Uniform(e) + 3 * seed.Uniform(9 + e) * seed.Split(s).Normal(e))
                    );
                var values = Distribution.Scenarios(Range(9), rows).Ok();
                var problem = Problem.Create(family, values, objective).Ok();
                var usual = problem.Exactly(Solver.Solve(Problem.Create(family, values).Ok(), 2, seed).Ok().Portfolio);
                closed += problem.Exactly(Searching.Searched(problem.Instance, 2, 1e7, seed)) - usual;
                gap += Solver.Solve(problem, 2, seed, new() { Method = Method.Exact }).Ok().Value.Mean - usual;
            }
            Assert.InRange(closed / gap, 0.8, 1 + 1e-9);
        }
    }

    [Law(60)]
    public void A_tail_of_one_is_the_mean_and_a_smaller_tail_is_never_better(Small small)
    {
        var portfolio = small.Portfolio();
        double At(double tail) => small.With(small.Signed, Objective.Maximize.WithTail(tail)).Exactly(portfolio);
        Assert.Equal(Value(portfolio, Outcomes(small.P, small.Signed)), At(1), 1e-9);
        double[] values = [.. new[] { 0.01, 0.2, 0.5, 0.999, 1 }.Select(At)];
        Assert.All(Range(4), i => values[i].AtMost(values[i + 1]));
    }

    // The worst share F of a normal has mean μ − σ φ(z) / F. At 95% each, fewer than 178 of 200 happens once in 5,000.
    [Theory]
    [InlineData(0.05, 2.0627128, 2000)]
    [InlineData(0.01, 2.6652142, 3000)]
    [InlineData(0.5, 0.7978846, 500)]
    public void The_interval_of_a_tail_covers(double tail, double deviations, int draws)
    {
        var family = Matroid.Uniform(Range(4), 4).Ok().Bases();
        var problem = Problem
            .Create(family, Distribution.Normal(Range(4), _ => 10, _ => 1.5).Ok(), Objective.Minimize.WithTail(tail))
            .Ok();
        var values = Range(200)
            .Select(i => Estimator.Evaluate(problem, [Range(4)], new((ulong)i), draws).Ok())
            .ToArray();
        var truth = 40 + 3 * deviations;
        Assert.InRange(values.Count(value => value.Low <= truth && truth <= value.High), 178, 200);
        Assert.InRange(values.Average(value => value.High - value.Low), 0, 20 / Math.Sqrt(tail * draws));
    }

    // The better of two like normals beats each by σ/√π on average. Five standard errors fail once in a million.
    [Fact]
    public void Regret_on_draws_is_the_distance_to_the_best_solution()
    {
        var values = Distribution.Normal(Range(2), _ => 100, _ => 2).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(Range(2), 1).Ok().Bases(), values, Objective.Maximize.WithRegret(Regret.Absolute))
            .Ok();
        var regret = Estimator
            .Evaluate(
                problem,
                [
                    [0],
                ],
                default,
                50_000
            )
            .Ok();
        Assert.Equal(2 / Math.Sqrt(Math.PI), regret.Mean, 1.3 * (regret.High - regret.Low));
        Assert.Equal(
            0,
            Estimator
                .Evaluate(
                    problem,
                    [
                        [0],
                        [1],
                    ],
                    default,
                    1000
                )
                .Ok()
                .Mean
        );
        Assert.Equal(
            100,
            Estimator
                .Score(
                    problem,
                    [
                        [0],
                    ],
                    default
                )
                .Ok()
                .Mean
        );
    }

    // One of two standard normals falls short of the better by 1/√π, and is the worse half the time, whatever their common mean.
    // Five standard errors fail about once in a million.
    [Theory]
    [InlineData(0)]
    [InlineData(1e6)]
    public void Regret_does_not_depend_on_a_common_mean(double mean)
    {
        var (family, values) = (
            Family
                .List([
                    [0],
                    [1],
                ])
                .Ok(),
            Distribution.Normal(Range(2), _ => mean, _ => 1).Ok()
        );
        foreach (var (regret, expected) in new[] { (Regret.Absolute, 1 / Math.Sqrt(Math.PI)), (Regret.Range, 0.5) })
        {
            var problem = Problem.Create(family, values, Objective.Maximize.WithRegret(regret)).Ok();
            var value = Estimator
                .Evaluate(
                    problem,
                    [
                        [0],
                    ],
                    new(1),
                    20_000
                )
                .Ok();
            Assert.Equal(expected, value.Mean, 0.03);
        }
    }

    // Every fold chooses the first column, so the held-out worths are the table's own.
    [Fact]
    public void A_tail_on_new_data_is_taken_over_all_the_held_out_rows()
    {
        var values = Distribution.Scenarios(Range(2), Range(100).Select(s => new[] { s + 1.0, -5 })).Ok();
        Problem<int> At(double tail) =>
            Problem
                .Create(
                    Family
                        .List([
                            [0],
                            [1],
                        ])
                        .Ok(),
                    values,
                    Objective.Maximize.WithTail(tail)
                )
                .Ok();
        Assert.Equal(5.5, CrossValidation.Run(At(0.1), 1, default).Ok().Value.Mean, 1e-9);
        Assert.Equal(FailureKind.NotApplicable, CrossValidation.Run(At(0), 1, default).Failed().Kind);
        Assert.Contains("where 10 are needed", CrossValidation.Run(At(0.05), 1, default).Failed().Message);
    }

    [Fact]
    public void What_has_no_meaning_is_refused()
    {
        var (family, coins) = (Matroid.Uniform(Range(2), 1).Ok(), Distribution.Bernoulli(Range(2), _ => 0.5).Ok());
        string Refusal(Objective objective) => Problem.Create(family, coins, objective).Failed().Message;
        Assert.Contains("needs a table", Refusal(Objective.Maximize.WithTail(0)));
        Assert.Contains("between 0 and 1", Refusal(Objective.Maximize.WithTail(double.NaN)));
        Assert.Contains("Choose one", Refusal(Objective.Maximize.WithTail(0.5).WithTarget(1)));
        var costs = Problem.Create(
            family,
            Distribution
                .Scenarios(
                    Range(2),
                    [
                        [1, 2],
                        [0, 2],
                    ]
                )
                .Ok(),
            Objective.Minimize.WithRegret(Regret.Relative)
        );
        Assert.Contains(
            "in scenario 2, where the best score is 0",
            Solver.Solve(costs.Ok(), 1, default).Failed().Message
        );
    }
}
