namespace Portfolio.Functional.Properties;

/// <summary>The test of one solution against the rest of a portfolio.</summary>
public class AdmissionTest
{
    [Law(150)]
    public void The_limits_on_one_more_solution_admit_exactly_those_that_keep_the_rules(Small small)
    {
        var (rules, n) = (Together.Of(small), small.Items.Length);
        var admission = new Admission(rules.On(Subsets(small.P, n)).Instance.Rules, rules.K);
        int[] others = [.. Range(small.K).Select(small.Subset)];
        int[][] sets = [.. others.Select(Members)];
        if (others.Distinct().Count() < others.Length)
            return;
        var open = (rules with { Least = rules.Least - 1 }).Hold(others);
        Assert.Equal(open, admission.Violation(sets, n, e => $"{e}", later: 1) is null);
        foreach (var next in small.Masks.Except(others))
        {
            Assert.Equal(
                rules.Hold([.. others, next]),
                admission.Violation([.. sets, Members(next)], n, e => $"{e}") is null
            );
            Assert.Equal(rules.Hold([.. others, next]), open && admission.Limits(sets, n).Allows(Members(next)));
        }
        Assert.All(sets, set => Assert.False(admission.Limits(sets, n).Allows(set)));
    }

    [Law(40)]
    public void A_cut_removes_a_solution_that_is_too_near_and_none_that_is_far_enough(Small small)
    {
        var (other, least, n) = (small.Subset(0), small.K - 1, small.Items.Length);
        bool IsFar(int set) =>
            set != other && Math.Min(Members(set & ~other).Length, Members(other & ~set).Length) >= least;
        static bool Keeps(Inequality cut, int set) =>
            cut.Elements.Select((e, i) => (set >> e & 1) * cut.Coefficients[i]).Sum() <= cut.Limit;
        foreach (var set in Range(8).Select(small.Subset))
        {
            var broken = new Separation([], least).Broken(
                Members(other),
                Members(set & other).Length,
                Members(set).Length,
                n
            );
            Assert.Equal(IsFar(set), broken is null);
            if (broken is { } cut)
                Assert.True(!Keeps(cut, set) && small.Masks.Where(IsFar).All(far => Keeps(cut, far)));
        }
    }

    [Fact]
    public void A_least_exposure_lifts_the_general_limit_and_binds_only_when_later_solutions_cannot_meet_it()
    {
        var admission = new Admission(new(0.3, new([new(0, 0.5, null), new(1, 0.1, null)]), 0), 10);
        Assert.Equal((5, 3), (admission.Most(0), admission.Most(1)));
        int[][] one =
        [
            [0, 1],
        ];
        Assert.Empty(admission.Limits(one, 2, later: 4).Locked);
        Assert.Equal([0], admission.Limits(one, 2, later: 3).Locked);
        Assert.Contains("0 can be in only 4 of 10", admission.Violation(one, 2, e => $"{e}", later: 3));
    }

    [Fact]
    public void Shares_round_inwards_a_lock_is_spared_and_evaluation_names_the_broken_rule()
    {
        var problem = Subsets(Flat(12, 0.5), 2)
            .LimitExposure(0.3)
            .Ok()
            .LimitExposures([(1, 0.21, 0.79), (2, 0.7, 0.7)])
            .Ok()
            .Lock([0])
            .Ok();
        var admission = new Admission(problem.Instance.Rules, 10);
        Assert.Equal([(0, 10), (3, 7), (7, 7), (0, 3)], Range(4).Select(e => (admission.Least(e), admission.Most(e))));
        Assert.Equal([1, 2], admission.Wanted);
        string Refusal(Problem<int> ruled, params int[][] sets) =>
            Estimator.Evaluate(ruled, sets, default).Failed().Message;
        Assert.Contains(
            "'5' is in 2 of 2 solutions, and may be in at most 1",
            Refusal(Subsets(Flat(6, 0.5), 2).LimitExposure(0.5).Ok(), [5], [4, 5])
        );
        Assert.Contains(
            "'2' can be in only 1 of 2 solutions, and must be in at least 2",
            Refusal(Subsets(Flat(6, 0.5), 2).LimitExposures([(2, 1, 1)]).Ok(), [2], [4])
        );
        Assert.Contains(
            "solutions 2 and 3 differ by fewer than 2",
            Refusal(Subsets(Flat(6, 0.5), 2).RequireDifference(2).Ok(), [0, 1], [2, 3], [3, 4])
        );
        Assert.All(
            [problem.LimitExposure(1.5), problem.LimitExposures([(1, 0.6, 0.5)]), problem.RequireDifference(-1)],
            refused => Assert.True(refused.IsLeft)
        );
    }
}
