namespace Portfolio.Functional.Properties;

/// <summary>Fields for a family that has no sampler of its own, whose picks come from its oracle.</summary>
public class FittedFields
{
    private static readonly int[] Items = Range(60);

    private static readonly Distribution<int> Values = Distribution.Normal(Items, _ => 1, _ => 1).Ok();

    // There are 7.5e10 solutions of equal appeal, so two of 40,000 fresh picks are the same once in a hundred runs, and more
    // than five are far rarer than once in a billion.
    [Fact]
    public void Every_opponent_of_a_built_in_family_is_a_fresh_pick()
    {
        var contest = Problem
            .Create(Matroid.Uniform(Items, 10).Ok().Bases(), Values)
            .Ok()
            .AgainstField(40_000, _ => 1.0 / 6)
            .Ok();
        Assert.InRange(
            contest.DrawField(new(1)).Ok().Select(pick => string.Join(' ', pick.Order())).Distinct().Count(),
            39_995,
            40_000
        );
    }

    // By symmetry, one entry among 20 like opponents wins 1 time in 21. A pool's own luck moves that by far more than the
    // draws' error. At 95% each, more than five misses in 20 happen 3 times in 10,000.
    [Fact]
    public void The_interval_covers_the_luck_of_a_slow_oracles_pools()
    {
        var family = Family.FromOracle(Items[..12], weight => Items[..12].OrderByDescending(weight).Take(4)).Ok();
        var contest = Problem.Create(family, Values).Ok().AgainstField(20, _ => 1.0 / 3).Ok();
        var misses = Range(20)
            .Count(i =>
            {
                var value = Estimator
                    .Evaluate(contest, [new Rng(new((ulong)i)).Choose(Items[..12], 4)], new((ulong)i), draws: 100_000)
                    .Ok();
                return value.Low > 1.0 / 21 || value.High < 1.0 / 21;
            });
        Assert.InRange(misses, 0, 5);
    }

    // As above, picks of 10 from 60 hardly ever repeat.
    [Fact]
    public void A_slow_oracles_field_is_drawn_whole_or_refused()
    {
        var family = Family.FromOracle(Items, weight => Items.OrderByDescending(weight).Take(10)).Ok();
        var problem = Problem.Create(family, Values).Ok();
        var contest = problem.AgainstField(10_000, _ => 1.0 / 6).Ok();
        var picker = ((PrizeByPlace)contest.Instance.Goal).Picker;
        Assert.All(Range(picker.IndependentFields).Select(picker.ForField).Append(picker), field =>
            Assert.InRange(field.Pick(0, 10_000, default).Distinct(Sets.Comparer).Count(), 9_995, 10_000)
        );
        Assert.Contains("at most", problem.AgainstField(100_000, _ => 1.0 / 6).Failed().Message);
    }
}
