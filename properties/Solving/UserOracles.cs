namespace Portfolio.Functional.Properties;

/// <summary>What a solve owes to a user's own oracle: few calls, a prompt stop, the right signs, and a clear word on a fault.</summary>
public class UserOracles
{
    private static readonly int[] Hundred = Range(100);

    private static readonly Distribution<int> Normals = Distribution
        .Normal(Hundred, e => 10 + 2 * new Seed(1).Normal(e), e => 1 + 4 * new Seed(2).Uniform(e))
        .Ok();

    private static IEnumerable<int> BestTen(Func<int, double> weight) => Hundred.OrderByDescending(weight).Take(10);

    // The estimates' errors are under 0.1% of the gain, and the margin is ten times that: a false alarm is under 1e-9.
    [Fact]
    public void Five_hundred_calls_reach_nearly_all_of_the_built_in_familys_gain()
    {
        var builtIn = Solver
            .Solve(Problem.Create(Matroid.Uniform(Hundred, 10).Ok().Bases(), Normals).Ok(), 10, new(1))
            .Ok();
        var (result, calls) = Counted(Normals, Objective.Maximize, 10, new() { OracleCalls = 500 });
        Assert.InRange(calls, 400, 500);
        Assert.InRange(
            (result.Value.Mean - result.Single.Mean) / (builtIn.Value.Mean - builtIn.Single.Mean),
            0.97,
            1.01
        );
        builtIn.Value.Low.AtMost(result.Bound.Value);
    }

    [Law(12)]
    public void No_solve_passes_its_limit_on_calls_and_its_bound_stays_true(Small small)
    {
        var limit = 1 + small.SeedValue % (small.Size < 2 ? 6 : 200);
        var rows = Range(30).Select(s => Normals.Draw(small.Seed.Split(s))).ToArray();
        foreach (
            var values in new[]
            {
                Normals,
                Distribution.Scenarios(Hundred, rows).Ok(),
                Distribution.Bernoulli(Hundred, e => e / 100.0).Ok(),
            }
        )
        {
            var objective =
                small.Size % 2 == 0
                    ? Objective.Maximize
                    : Objective.Maximize.WithTarget(BestTen(values.Mean).Sum(values.Mean));
            var (result, calls) = Counted(
                values,
                objective,
                small.K + 1,
                new() { OracleCalls = limit, Effort = Effort.Quick }
            );
            Assert.InRange(calls, 1, limit);
            Assert.All(result.Portfolio, solution => Assert.Equal(10, solution.Count));
            result.Value.Low.AtMost(result.Bound.Value);
            Assert.Equal(result.Portfolio.Count < result.K, result.Shortfall?.Contains("The method found") == true);
        }
    }

    [Fact]
    public void The_calls_and_the_result_are_the_same_on_any_threads() =>
        Assert.Single(
            new[] { 1, 3 }
                .Select(threads =>
                    Counted(
                        Normals,
                        Objective.Maximize,
                        4,
                        new()
                        {
                            OracleCalls = 90,
                            Effort = Effort.Quick,
                            Threads = threads,
                        }
                    )
                )
                .Select(run => (run.Result.Portfolio, run.Result.Bound, run.Calls))
                .Distinct()
        );

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(150)]
    [InlineData(200)]
    [InlineData(400)]
    public void After_cancelling_each_thread_makes_at_most_one_more_call(int when)
    {
        using var source = new CancellationTokenSource();
        var (result, calls) = Counted(
            Normals,
            Objective.Maximize,
            6,
            new() { Effort = Effort.Quick, Threads = 2 },
            call =>
            {
                if (call == when)
                    source.Cancel();
            },
            source.Token
        );
        Assert.InRange(calls, when, when + 2);
        Assert.False(result.Finished);
        (result.Single.Mean - 1).AtMost(result.Value.Mean);
        result.Value.Low.AtMost(result.Bound.Value);
    }

    // The bounds run beside the valuing, and have a loop of their own inside that.
    [Fact]
    public void Loops_inside_loops_share_one_limit_on_threads()
    {
        var workers = new Workers(2);
        var (running, most, sum) = (0, 0, 0);
        workers.For(3, _ => workers.For(3, _ => workers.For(4, i =>
                {
                    var now = Interlocked.Increment(ref running);
                    lock (Hundred)
                        (most, sum) = (Math.Max(most, now), sum + i);
                    Thread.Sleep(2);
                    Interlocked.Decrement(ref running);
                })));
        Assert.InRange(most, 1, 2);
        Assert.Equal(9 * 6, sum);
        var thrown = Assert.Throws<ArgumentException>(() =>
            workers.For(50, i => _ = i < 7 ? i : throw new ArgumentException($"{i}"))
        );
        Assert.Equal("7", thrown.Message);
    }

    [Fact]
    public void A_built_in_family_that_is_cancelled_still_has_a_whole_portfolio()
    {
        var result = Solver
            .Solve(Subsets(Flat(60, 0.3), 12), 9, default, new() { Effort = Effort.Thorough }, new(canceled: true))
            .Ok();
        Assert.Equal((false, 9), (result.Finished, result.Portfolio.Distinct().Count()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void An_unknown_element_is_a_failure_on_any_call(double howLate)
    {
        var (calls, when, options) = (0, 0, new SolveOptions { OracleCalls = 100, Effort = Effort.Quick });
        var family = Family
            .FromOracle(Hundred, weight => Interlocked.Increment(ref calls) == when ? [777] : BestTen(weight))
            .Ok();
        calls = 0;
        Solver.Solve(Problem.Create(family, Normals).Ok(), 3, default, options).Ok();
        (calls, when) = (0, (int)double.Lerp(2, calls, howLate));
        var failure = Solver.Solve(Problem.Create(family, Normals).Ok(), 3, default, options).Failed();
        Assert.Equal(
            (FailureKind.Invalid, "The oracle answered with '777', which is not one of the elements."),
            (failure.Kind, failure.Message)
        );
    }

    [Fact]
    public void An_answer_that_the_oracle_then_rejects_is_a_failure()
    {
        // It takes nine elements when any weight is negative, and so disowns the ten that it takes otherwise.
        var family = Family
            .FromOracle(Hundred, weight => BestTen(weight).Take(Hundred.Any(e => weight(e) == -1) ? 9 : 10))
            .Ok();
        Assert.Contains(
            "its own family rejects",
            Solver
                .Solve(Problem.Create(family, Normals).Ok(), 2, default, new() { Effort = Effort.Quick })
                .Failed()
                .Message
        );
    }

    [Law(25)]
    public void A_one_sign_oracle_is_never_given_the_other_and_still_finds_the_optimum(Small small)
    {
        var listed = Listed.Of(small).Single(listed => listed.Kind == "list");
        var outcomes = Array.ConvertAll(listed.Scenarios(small.Seed), row =>
            (row.Chance, Array.ConvertAll(row.Values, value => value + 2))
        );
        var values = Distribution
            .Scenarios(small.Elements, outcomes.Select(row => row.Item2), outcomes.Select(row => row.Chance))
            .Ok();
        foreach (var (objective, sign) in new[] { (Objective.Maximize, 1), (Objective.Minimize, -1) })
        {
            var family = Family
                .FromNonNegativeOracle(small.Elements, objective.Sense, weight =>
                {
                    Assert.All(small.Elements, e => 0.0.AtMost(weight(e), 0));
                    return Members(listed.Solutions.MaxBy(set => sign * Members(set).Sum(weight)));
                })
                .Ok();
            var optimum = Optimum(listed.Solutions.Select(Members), small.K, outcomes, objective);
            Assert.Equal(
                optimum,
                Solver.Solve(Problem.Create(family, values, objective).Ok(), small.K, small.Seed).Ok().Value.Mean,
                1e-9
            );
            Assert.True(Problem.Create(family, values, sign > 0 ? Objective.Minimize : Objective.Maximize).IsLeft);
            Assert.True(
                Problem.Create(family, Distribution.Normal(small.Elements, _ => 1, _ => 1).Ok(), objective).IsLeft
            );

            // Bounds ask for weights of both signs.
            var coins = Problem
                .Create(family, Distribution.Bernoulli(small.Elements, e => small.P[e]).Ok(), objective)
                .Ok();
            Assert.All(Bounds.All(coins, 2, small.Seed).Ok(), bound =>
                (sign * Optimum(listed.Solutions.Select(Members), 2, Outcomes(small.P), objective)).AtMost(
                    sign * bound.Value
                )
            );
        }
    }

    private static (SolveResult<int> Result, int Calls) Counted(
        Distribution<int> values,
        Objective objective,
        int k,
        SolveOptions options,
        Action<int>? onCall = null,
        CancellationToken cancellation = default
    )
    {
        // Building the family tries the oracle once.
        var calls = -1;
        var family = Family.FromOracle(Hundred, weight =>
        {
            var call = Interlocked.Increment(ref calls);
            onCall?.Invoke(call);
            return BestTen(weight);
        });
        return (
            Solver.Solve(Problem.Create(family.Ok(), values, objective).Ok(), k, new(1), options, cancellation).Ok(),
            calls
        );
    }
}
