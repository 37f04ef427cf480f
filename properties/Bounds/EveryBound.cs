namespace Portfolio.Functional.Properties;

/// <summary>What holds of the bounds together: where each applies, what it costs, and that units do not matter.</summary>
public class EveryBound
{
    [Fact]
    public void Independent_elements_get_only_the_bounds_that_hold_for_their_payoffs()
    {
        double[] p = [1, 0.5, 0.5];
        Problem<int> Paying(double[] payoffs, Objective? objective = null) =>
            Problem
                .Create(
                    Matroid.Uniform(Range(3), 1).Ok(),
                    Distribution.Bernoulli(Range(3), e => p[e], e => payoffs[e]).Ok(),
                    objective
                )
                .Ok();
        Assert.Equal("hindsight independent-copies lagrangian saddlepoint", Names(Paying([2, 2, 2])));
        Assert.Equal("hindsight lagrangian saddlepoint", Names(Paying([2, 3, 3])));
        Assert.Equal("chernoff hindsight lagrangian", Names(Paying([2, 3, 3], Objective.Maximize.WithTarget(3))));
    }

    [Fact]
    public void A_pools_bounds_need_one_outcome_of_each_match_locked_ones_included()
    {
        var values = Distribution.Matches(Range(3), _ => 0, _ => 1.0 / 3).Ok();
        Problem<int> Naming(int outcomes) =>
            Problem.Create(Matroid.Uniform(Range(3), outcomes).Ok(), values).Ok().Lock([0]).Ok();
        Assert.Equal("covering hindsight lagrangian saddlepoint", Names(Naming(1)));
        Assert.Equal("hindsight lagrangian", Names(Naming(2)));
    }

    [Fact]
    public void A_tournaments_entropy_bound_needs_brackets_some_points_and_at_most_128_teams()
    {
        static double? Entropy(int teams, bool brackets, double points)
        {
            int Pick(int team, int round) => teams * (round - 1) + team;
            var values = Distribution.Tournament(Range(teams), Pick, (_, _) => 0.5, Flat(int.Log2(teams), points)).Ok();
            var family = brackets
                ? Family.Bracket(Range(teams), Pick).Ok()
                : Matroid.Uniform(Range(teams * int.Log2(teams)), 5).Ok();
            return BracketBound.Of(Problem.Create(family, values).Ok().Instance, 2, steps: 10);
        }
        Assert.NotNull(Entropy(4, true, 1));
        Assert.Equal([null, null, null], [Entropy(4, false, 1), Entropy(4, true, 0), Entropy(256, true, 1)]);
    }

    [Fact]
    public void The_points_on_offer_are_those_of_every_game_and_only_brackets_get_the_recursion()
    {
        static int Pick(int team, int round) => 4 * (round - 1) + team;
        var values = Distribution.Tournament(Range(4), Pick, (a, b) => a < b ? 0.7 : 0.3, [1, 5]).Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(8), 5).Ok(), values).Ok().Instance;
        Assert.Equal(2 * 1 + 5, TournamentBound.ExpectedPointsOnOffer((TournamentModel)instance.Model), 1e-9);
        Assert.Null(TournamentBound.Of(instance, (TournamentModel)instance.Model, 2));
    }

    // A power of two changes no rounding.
    [Law(12)]
    public void A_change_of_units_changes_every_bound_in_step(Small small)
    {
        Func<double, Problem<int>>[] problems =
        [
            unit => small.With([.. small.Signed.Select(payoff => unit * payoff)], null),
            unit => small.With(Flat(7, unit), Objective.Maximize.WithTarget(2 * unit)),
            unit => FourTeams.Of((a, b) => small.Seed.Uniform(4 * a + b), Objective.Maximize, unit).Problem,
        ];
        foreach (
            var (problem, unit) in problems.SelectMany(problem =>
                new[] { (problem, Math.ScaleB(1, -30)), (problem, Math.ScaleB(1, 30)) }
            )
        )
        {
            var (plain, scaled) = (All(problem(1)), All(problem(unit)));
            var factor = problem(1).Objective.Target is null ? unit : 1;
            Assert.Equal(plain.Select(bound => bound.By), scaled.Select(bound => bound.By));
            Assert.All(plain, (bound, i) => Assert.Equal(bound.Value, scaled[i].Value / factor, 1e-9));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5e6)]
    public void A_bound_calls_the_oracle_as_often_as_its_work_allows(double work)
    {
        var calls = 0;
        var either = Family.FromOracle(Range(30), weight =>
        {
            calls++;
            return [Range(30).MaxBy(weight)];
        });
        var instance = Problem.Create(either.Ok(), Distribution.Normal(Range(30), _ => 0, _ => 1).Ok()).Ok().Instance;
        double Spent(Action bound)
        {
            calls = 0;
            bound();
            return calls * instance.Oracle.CallCost;
        }
        Assert.Equal(0, instance.Single.Ceiling);
        // Without a single step there is no bound, and the best solution's own mean must not pass for one.
        Assert.InRange(
            Spent(() =>
                Assert.Equal(
                    work > 0,
                    SaddlepointBound.Of(instance, 4, work, CallBudget.UsualForBounds, 1, Meter.Unlimited) is not null
                )
            ),
            work / 2,
            work
        );
        Assert.InRange(
            Spent(() => _ = HindsightBound.Of(instance, work, CallBudget.UsualForBounds, default, Workers.One)!.Value),
            2e6,
            Math.Max(work, 4e6)
        );
        Assert.InRange(
            Spent(() => SumBounds.Of(instance, 4, CallBudget.UsualForBounds, default, Workers.One)),
            1e7,
            2e7
        );
        Assert.All([0, 1, 3, 7, 100], limit =>
        {
            Spent(() => Assert.True(SumBounds.Of(instance, 4, limit, default, Workers.One)[0].Value > 1.02));
            Assert.InRange(calls, limit < 10 ? 0 : limit - 2, limit);
        });
    }

    [Fact]
    public void One_solution_is_bounded_by_the_oracle_and_a_bad_k_is_refused()
    {
        var problem = Subsets([0.5, 0.25, 0.1], 2);
        Assert.Equal([new(0.75, "oracle")], Bounds.All(problem, 1, default).Ok());
        Assert.Equal(FailureKind.TooLarge, Bounds.All(problem, Limits.Solutions + 1, default).Failed().Kind);
        Assert.Equal(
            FailureKind.TooLarge,
            Bounds.All(Subsets(Flat(7000, 0.5), 7000), Limits.Solutions, default).Failed().Kind
        );

        var keeping = problem.Keep(Range(3).Chunk(1)).Ok();
        Assert.Equal("k", Assert.Single(Bounds.All(keeping, 0, default).Failed().Faults).Field);
        Assert.All([1, 2], k =>
            Assert.Contains("3 solutions are kept", Bounds.All(keeping, k, default).Failed().Message)
        );
    }

    private static Bound[] All(Problem<int> problem) =>
        [.. Bounds.All(problem, 2, default, 1).Ok().OrderBy(bound => bound.By)];

    private static string Names(Problem<int> problem) => string.Join(' ', All(problem).Select(bound => bound.By));
}
