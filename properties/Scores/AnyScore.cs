using System.Collections.Concurrent;

namespace Portfolio.Functional.Properties;

/// <summary>Problems whose score is the caller's own function, against enumeration.</summary>
public class AnyScore
{
    private const int Solutions = 12;

    private static readonly double[] Chances = [.. Range(7).Select(s => (s + 1) / 28.0)];

    private static readonly Space<int> Ring = Space.Searched(
        seed => (int)(Solutions * seed.Uniform(0)),
        (int solution, Seed seed) => (solution + 1 + (int)(3 * seed.Uniform(0))) % Solutions
    );

    [Law(12)]
    public void Each_space_reaches_the_optimum_of_each_objective(Small small)
    {
        double Score(int solution, int scenario) => Math.Floor(9 * small.Seed.Split(solution).Uniform(scenario)) - 2;
        var all = Array.ConvertAll(Range(Solutions), solution => Array.ConvertAll(Range(7), s => Score(solution, s)));
        int[] kept = small.K > 1 && small.Size > 2 ? [5] : [];
        foreach (var objective in Risks.Objectives(small.Size % 2 == 0 ? Objective.Maximize : Objective.Minimize))
        {
            ScoredProblem<int, int> Of(Space<int> space) =>
                Problem
                    .Scored(space, Range(7), Score, objective)
                    .Bind(problem => problem.WithWeights(Chances))
                    .Bind(problem => problem.Keep(kept))
                    .Ok();
            var sense = objective.Sense == Sense.Maximize ? 1 : -1;
            var responding = Of(Ring)
                .WithBestResponse(
                    rows =>
                        Range(Solutions)
                            .MaxBy(solution => sense * rows.Sum(row => row.Weight * Score(solution, row.Scenario))),
                    exact: true
                );
            var optimum = Risks.Optimum(all, small.K, Chances, objective, [.. kept.Select(solution => all[solution])]);
            foreach (
                var (problem, isListed, hasBound) in new[]
                {
                    (Of(Space.Listed(Range(Solutions))), true, true),
                    (responding, false, true),
                    (Of(Ring), false, false),
                }
            )
            {
                var solved = Solver.Solve(
                    problem,
                    small.K,
                    small.Seed,
                    new()
                    {
                        ScoreCalls = 20_000,
                        Effort = Effort.Quick,
                        Threads = 1,
                    }
                );
                if (!isListed && (objective.Regret == Regret.Range || (objective.Regret is not null && !hasBound)))
                {
                    Assert.Equal(FailureKind.NotApplicable, solved.Failed().Kind);
                    continue;
                }
                var result = solved.Ok();
                Assert.Equal(kept, result.Portfolio.Take(kept.Length));
                Assert.Equal(small.K, result.Portfolio.Distinct().Count());
                Assert.Equal(
                    optimum,
                    Risks.Value(result.Portfolio.Select(solution => all[solution]), all, Chances, objective),
                    1e-9
                );
                Assert.Equal(optimum, result.Value.Mean, 1e-9);
                Assert.Equal(optimum, problem.Evaluate(result.Portfolio, default).Ok().Mean, 1e-9);
                Assert.Equal(hasBound, result.Bound is not null);
                (Risks.Better(objective) * optimum).AtMost(Risks.Better(objective) * (result.Bound?.Value ?? optimum));
                if (isListed)
                    Assert.Equal(1, result.CertifiedRatio);
            }
        }
    }

    [Law(15)]
    public void A_sum_given_as_a_score_reaches_the_enumerated_optimum(Small small)
    {
        foreach (
            var listed in Listed
                .Of(small)
                .Append(new Listed("matroid", small.Matroid, small.IndependentSets, small.Items.Length))
                .Where(listed => listed.Solutions.Length is > 0 and < 40)
        )
        {
            foreach (var objective in listed.Objectives)
            {
                var rows = listed.Scenarios(small.Seed);
                var problem = Problem
                    .Scored(
                        Space.Of(listed.Family.Ok()),
                        rows,
                        (solution, row) => solution.Sum(e => row.Values[e]),
                        objective
                    )
                    .Bind(unweighted => unweighted.WithWeights(rows.Select(row => row.Chance)))
                    .Ok();
                var result = Solver.Solve(problem, small.K, small.Seed).Ok();
                Assert.Equal(
                    Optimum(listed.Solutions.Select(Members), small.K, rows, objective),
                    result.Value.Mean,
                    1e-9
                );
                Assert.Equal(1, result.CertifiedRatio);
            }
        }
    }

    // Each family has far too many solutions to list within the calls. The built-in search on the same sums is the yardstick.
    [Fact]
    public void A_large_familys_own_moves_and_rules_serve()
    {
        var items = Range(40);
        double[][] rows =
        [
            .. Range(30).Select(s => items.Select(e => 1 + 9 * new Seed(3).Split(s).Uniform(e)).ToArray()),
        ];
        (int From, int To)[] grid =
        [
            .. Range(25)
                .SelectMany(v => new[] { (v, v % 5 < 4 ? v + 1 : -1), (v, v < 20 ? v + 5 : -1) })
                .Where(arc => arc.Item2 >= 0),
        ];
        foreach (
            var (family, objective) in new[]
            {
                (Matroid.Uniform(items, 5).Ok().Require([Rule.AtMost<int>(1, e => e < 20)]).Ok(), Objective.Maximize),
                (Family.Knapsack(items, e => 2 + e % 3, 14).Ok(), Objective.Maximize),
                (
                    Family.Route(items, e => grid[e].From, e => grid[e].To, 0, 24, undirected: true).Ok(),
                    Objective.Minimize
                ),
            }
        )
        {
            var builtIn = Solver
                .Solve(Problem.Create(family, Distribution.Scenarios(items, rows).Ok(), objective).Ok(), 3, default)
                .Ok();
            var problem = Problem
                .Scored(Space.Of(family), rows, (solution, row) => solution.Sum(e => row[e]), objective)
                .Ok();
            var result = Solver.Solve(problem, 3, default, new() { ScoreCalls = 200_000 }).Ok();
            Assert.All(result.Portfolio, solution => family.Check(solution).Ok());
            Assert.Null(result.CertifiedRatio);
            Assert.InRange(
                (result.Value.Mean - builtIn.Single.Mean) / (builtIn.Value.Mean - builtIn.Single.Mean),
                0.8,
                1.1
            );
        }
    }

    // Four evenly spaced points leave a mean distance of 1/16. The value is integrated here, so only the search has draws.
    [Fact]
    public void A_simulator_gets_near_the_optimum_within_its_calls_and_is_valued_on_fresh_draws()
    {
        var calls = 0;
        var scenarios = new ConcurrentDictionary<double, int>();
        double Distance(double point, double draw)
        {
            Interlocked.Increment(ref calls);
            scenarios.AddOrUpdate(draw, 1, (_, count) => count + 1);
            return Math.Abs(point - draw);
        }
        var problem = Problem
            .Simulated(
                Space.Listed(Range(100).Select(i => (i + 0.5) / 100)),
                seed => seed.Uniform(0),
                Distance,
                Objective.Minimize
            )
            .Ok();
        var result = Solver.Solve(problem, 4, new(1), new() { ScoreCalls = 100_000 }).Ok();
        var truth = Range(10_000).Average(i => result.Portfolio.Min(point => Math.Abs(point - (i + 0.5) / 10_000)));
        Assert.InRange(truth, 1.0 / 16 - 1e-6, 1.05 / 16);
        Assert.Equal(calls, result.ScoreCalls);
        Assert.InRange(calls, 90_000, 100_000);
        Assert.Equal(result.Value.Samples, scenarios.Count(scenario => scenario.Value <= 5));
        Assert.Null(result.Bound);

        // Five standard errors fail once in a million.
        Assert.Equal(truth, result.Value.Mean, 1.3 * (result.Value.High - result.Value.Low));
    }

    [Law(20)]
    public void No_pair_is_scored_twice_no_limit_is_passed_and_threads_change_nothing(Small small)
    {
        var limit = 150 + 3 * small.SeedValue;
        var space = Space.Searched(
            seed => (int)(1000 * seed.Uniform(0)),
            (int at, Seed seed) => at + (int)(40 * seed.Normal(0))
        );
        ScoredResult<int> Solved(int threads)
        {
            var (pairs, calls) = (new ConcurrentDictionary<(int, double), bool>(), 0);
            double Distance(int at, double point)
            {
                Interlocked.Increment(ref calls);
                pairs[(at, point)] = true;
                return Math.Abs(at - point);
            }
            var problem =
                small.Size % 2 == 0
                    ? Problem.Scored(
                        space,
                        Range(30).Select(s => 1000 * small.Seed.Uniform(s)),
                        Distance,
                        Objective.Minimize
                    )
                    : Problem.Simulated(space, seed => 1000 * seed.Uniform(0), Distance, Objective.Minimize);
            var result = Solver
                .Solve(problem.Ok(), small.K, small.Seed, new() { ScoreCalls = limit, Threads = threads })
                .Ok();
            Assert.Equal((calls, calls, small.K), (pairs.Count, result.ScoreCalls, result.Portfolio.Count));
            Assert.InRange(calls, 1, limit);
            return result;
        }
        Assert.Equal(Solved(1), Solved(3));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void After_cancelling_each_thread_makes_at_most_one_more_call(bool isListed)
    {
        using var source = new CancellationTokenSource();
        var calls = 0;
        double Distance(double at, int point)
        {
            lock (source)
                if (++calls == 3000)
                    source.Cancel();
            return Math.Abs(at - point);
        }
        var space = isListed
            ? Space.Listed(Range(500).Select(i => i / 10.0))
            : Space.Searched(seed => 50 * seed.Uniform(0), (double at, Seed seed) => at + seed.Normal(0));
        var result = Solver
            .Solve(
                Problem.Scored(space, Range(50), Distance, Objective.Minimize).Ok(),
                3,
                default,
                new() { Threads = 2 },
                source.Token
            )
            .Ok();
        Assert.InRange(calls, 3000, 3001);
        Assert.Equal((false, 3, null), (result.Finished, result.Portfolio.Count, result.Bound));
        Assert.Equal(
            Range(50).Average(point => result.Portfolio.Min(at => Math.Abs(at - point))),
            result.Value.Mean,
            1e-9
        );
    }

    [Fact]
    public void A_faulty_function_is_named_with_its_solution_and_scenario()
    {
        Failure Failed(Func<int[], string, double> score) =>
            Solver
                .Solve(
                    Problem
                        .Scored(
                            Space.Listed<int[]>([
                                [1, 2],
                                [3, 4],
                            ]),
                            ["dry", "wet"],
                            score
                        )
                        .Ok(),
                    1,
                    default
                )
                .Failed();
        var notANumber = Failed((solution, day) => solution[0] == 3 && day == "wet" ? double.NaN : 1);
        Assert.StartsWith("The score of the solution [3, 4] in scenario 2 (wet) is NaN", notANumber.Message);
        Assert.Equal(1, notANumber.Faults[0].Index);
        Assert.EndsWith(
            "[1, 2] in scenario 1 (dry) threw FormatException: no",
            Failed((_, _) => throw new FormatException("no")).Message
        );

        var problem = Problem.Scored(Ring, Range(3), (solution, scenario) => solution * scenario).Ok();
        Assert.Contains(
            "is not exact",
            Solver
                .Solve(problem.WithBestResponse(_ => 0, exact: true), 2, default, new() { ScoreCalls = 999 })
                .Failed()
                .Message
        );
        Assert.Contains("6 are needed", Solver.Solve(problem, 2, default, new() { ScoreCalls = 5 }).Failed().Message);
        Assert.Contains(
            "not in the list",
            Problem.Scored(Space.Listed([1]), [1], (a, b) => a).Ok().Keep([2]).Failed().Message
        );
    }

    [Fact]
    public void A_regret_is_not_valued_against_a_response_that_the_portfolio_beats()
    {
        var regret = Objective.Maximize.WithRegret(Regret.Absolute);
        var problem = Problem.Scored(Ring, Range(3), (solution, scenario) => solution * scenario, regret).Ok();
        Assert.Contains(
            "is not exact",
            problem.WithBestResponse(_ => 0, exact: true).Evaluate([5], default).Failed().Message
        );
    }

    // Both solutions have a mean of 0, but 0.1 + 0.2 − 0.3 rounds to a little more.
    [Fact]
    public void Rounding_does_not_make_an_exact_response_wrong()
    {
        var space = Space.Searched(_ => 0, (int solution, Seed _) => 1 - solution);
        var problem = Problem
            .Scored(space, [0.1, 0.2, -0.3], (solution, scenario) => solution * scenario)
            .Ok()
            .WithBestResponse(weighted => weighted.Sum(row => row.Item1 * row.Item2) > 1e-9 ? 1 : 0, exact: true);
        Assert.Equal(0, Solver.Solve(problem, 1, default, new() { ScoreCalls = 999 }).Ok().Value.Mean, 1e-9);
    }

    // A page is a short list, then a dictionary, and then a whole column.
    [Fact]
    public void A_book_remembers_a_solutions_scores_however_many_it_has()
    {
        var scenarios = Range(1000);
        var problem = Problem.Scored(Ring, scenarios, (solution, scenario) => solution + scenario).Ok();
        var book = new ScoreBook<int, int>(problem, scenarios);
        foreach (var count in new[] { 4, 12, 36, 40, 108, 324, 1000 })
        {
            var rows = Range(count).Select(i => 7 * i % 1000).ToArray();
            var scores = new double[count];
            Assert.True(book.TryScore(Ring.Hold(3), rows, scores, default));
            Assert.Equal(rows.Select(row => 3.0 + row), scores);
            Assert.Equal(count, book.Calls);
        }
    }

    [Fact]
    public void A_long_list_is_still_scored_on_sixteen_draws() =>
        Assert.Equal(16, ScoreBudget.SearchDraws(calls: 640_000, k: 1, listed: 100_000));

    [Fact]
    public void A_comparer_tells_solutions_apart()
    {
        var space = Space.Listed(["a", "A", "b"]).WithComparer(StringComparer.OrdinalIgnoreCase);
        var result = Solver.Solve(Problem.Scored(space, [0], (solution, _) => solution[0]).Ok(), 3, default).Ok();
        Assert.Equal(["b", "a"], result.Portfolio);
        Assert.Contains("problem has only 2", result.Shortfall);
    }

    // A solution wins only its own scenarios, so it is worth nothing on a group that it has not seen.
    [Fact]
    public void Cross_validation_holds_out_rows_and_groups()
    {
        var problem = Problem
            .Scored(Space.Listed(Range(30).Reverse()), Range(60), (solution, row) => solution == row / 6 ? 1 : 0)
            .Ok();
        Assert.Equal(1, CrossValidation.Run(problem, 10, new(1)).Ok().Value.Mean, 1e-9);
        Assert.Equal(0, CrossValidation.Run(problem.GroupedBy(row => row / 6).Ok(), 10, new(1)).Ok().Value.Mean, 1e-9);

        var calls = 0;
        var searched = Problem
            .Scored(Ring, Range(60), (solution, row) =>
                Interlocked.Increment(ref calls) > 0 && solution == row % 3 ? 1 : 0
            )
            .Ok();
        Assert.Equal(
            1,
            CrossValidation.Run(searched, 3, new(1), options: new() { ScoreCalls = 30_000 }).Ok().Value.Mean,
            1e-9
        );
        Assert.InRange(calls, 1, 60 * Solutions);
    }
}
