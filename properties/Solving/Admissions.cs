namespace Portfolio.Functional.Properties;

/// <summary>Rules on the portfolio, against enumeration. Small problems are proved outright, so the search is also run alone.</summary>
public class Admissions
{
    [Law(30)]
    public void Every_family_gets_the_largest_portfolio_that_fits_and_the_best_of_those(Small small)
    {
        var rules = Together.Of(small);
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 0 and < 25))
        {
            var (objective, outcomes) = (
                listed.Objectives[small.Size % listed.Objectives.Length],
                listed.Scenarios(small.Seed)
            );
            int[] kept = small.Size == 4 ? [listed.Solutions[0]] : [];
            var problem = rules.On(listed.Problem(small.Seed, objective).Keep(kept.Select(Members)).Ok());
            var fitting = Choices([.. listed.Solutions.Except(kept)], rules.K - kept.Length)
                .Select(chosen => (int[])[.. kept, .. chosen])
                .Where(sets => sets.Length > 0 && rules.Hold(sets))
                .ToArray();
            var solved = Solver.Solve(problem, rules.K, small.Seed);
            if (fitting.Length == 0)
            {
                Assert.Equal(FailureKind.Infeasible, solved.Failed().Kind);
                continue;
            }
            var (result, most) = (solved.Ok(), fitting.Max(sets => sets.Length));
            var best = fitting
                .Where(sets => sets.Length == most)
                .Max(sets => Sign(objective) * Value(sets.Select(Members), outcomes, objective));
            Assert.True(rules.Hold([.. result.Portfolio.Select(Mask)]));
            Assert.Equal((most, most < rules.K), (result.Portfolio.Count, result.Shortfall is not null));
            Assert.Equal(best, Sign(objective) * result.Value.Mean, 1e-9);
            best.AtMost(Sign(objective) * result.Bound.Value);
        }
    }

    // Normal values have no list of outcomes, so nothing is proved. 24 elements in at most 2 of 8 sets of 6 fit with none to spare.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Search_fills_a_portfolio_that_has_no_room_to_spare(int seed)
    {
        var values = Distribution.Normal(Range(24), e => 30 - e, _ => 3).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(Range(24), 6).Ok().Bases(), values)
            .Ok()
            .LimitExposure(0.25)
            .Ok()
            .RequireDifference(3)
            .Ok();
        var result = Solver.Solve(problem, 8, new((ulong)seed), new() { Effort = Effort.Quick }).Ok();
        Assert.Equal(8, result.Portfolio.Count);
        Assert.All(result.Portfolio.SelectMany(set => set).CountBy(e => e), uses => Assert.Equal(2, uses.Value));
        Assert.All(
            from a in result.Portfolio
            from b in result.Portfolio
            where a != b
            select a.Except(b).Count(),
            lacked => Assert.InRange(lacked, 3, 6)
        );

        // The six best together are worth 165, and an even share of the elements 111.
        165.0.AtMost(result.Value.Mean);
    }

    [Fact]
    public void Search_meets_least_exposures_that_exclude_each_other()
    {
        var problem = Problem
            .Create(
                Matroid.Partition(Range(60), e => e % 6, _ => 1).Ok(),
                Distribution.Normal(Range(60), e => 70 - e, _ => 9).Ok()
            )
            .Ok();
        var result = Solver
            .Solve(
                problem.LimitExposures([(54, 0.5, 1), (48, 0.3, 0.3), (42, 0.2, 1), (1, 0, 0.1)]).Ok(),
                10,
                default,
                new() { Effort = Effort.Quick }
            )
            .Ok();
        int Uses(int e) => result.Portfolio.Count(solution => solution.Contains(e));
        Assert.Equal((10, 5, 3, 2, 1), (result.Portfolio.Count, Uses(54), Uses(48), Uses(42), Uses(1)));
        var crowded = Solver
            .Solve(problem.LimitExposures([(1, 0.1, 1), (54, 0.6, 1), (48, 0.5, 1)]).Ok(), 10, default)
            .Failed();
        Assert.Equal(
            (FailureKind.Infeasible, true),
            (crowded.Kind, crowded.Message.Contains(": '48', '54' must appear 11 times"))
        );
    }

    private static IEnumerable<int[]> Choices(int[] sets, int most) =>
        most == 0
            ?
            [
                [],
            ]
            : sets.SelectMany((set, i) => Choices(sets[(i + 1)..], most - 1).Select(rest => (int[])[set, .. rest]))
                .Append(Array.Empty<int>());
}
