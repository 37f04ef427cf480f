namespace Portfolio.Functional.Properties;

/// <summary>The hindsight bound, against enumeration and closed forms.</summary>
public class Hindsight
{
    [Law(40)]
    public void Hindsight_is_the_mean_of_the_best_solution_in_each_outcome(Small small) =>
        Assert.Equal(
            Value(small.IndependentSets.Select(Members), Outcomes(small.P, small.Signed)),
            small.With(small.Signed, null).BoundBy("hindsight", 2),
            1e-9
        );

    [Fact]
    public void Ten_uncertain_elements_are_enumerated_however_slow_the_oracle()
    {
        var either = Family.FromOracle(Range(10), weight => [Range(10).MaxBy(weight)]).Ok();
        var problem = Problem.Create(either, Distribution.Bernoulli(Range(10), _ => 0.1).Ok()).Ok();
        Assert.Equal(
            1 - Math.Pow(0.9, 10),
            HindsightBound.Of(problem.Instance, 0, CallBudget.UsualForBounds, default, Workers.One)!.Value,
            1e-12
        );
    }

    // Each margin is about five standard errors, so these intervals fail with probability under 2e-4.
    [Fact]
    public void Sampled_hindsight_lies_just_above_the_closed_form()
    {
        var (pair, normal) = (
            Matroid.Uniform(Range(2), 1).Ok().Bases(),
            Distribution.Normal(Range(2), _ => 100, _ => 1).Ok()
        );
        Assert.InRange(Problem.Create(pair, normal).Ok().BoundBy("hindsight", 2), 100 + 1 / Math.Sqrt(Math.PI), 100.7);
        Assert.InRange(
            Problem.Create(pair, normal, Objective.Maximize.WithTarget(100)).Ok().BoundBy("hindsight", 2),
            0.75,
            0.81
        );
        var counts = Counts(Flat(100, 0.3));
        Assert.InRange(
            Subsets(Flat(100, 0.3), 33).BoundBy("hindsight", 2)
                - counts.Select((mass, count) => mass * Math.Min(33, count)).Sum(),
            0.1,
            0.8
        );
        Assert.Equal(5, Subsets(Flat(100, 0.9), 5).BoundBy("hindsight", 2));
    }

    [Fact]
    public void Sampled_hindsight_counts_gains_too_rare_to_be_drawn()
    {
        double[] p = [.. Flat(38, 0.5), 1e-9, 1 - 1e-9],
            payoffs = [.. Flat(38, 1), 3e9, -5e9];
        var all = Matroid.Uniform(Range(40), 40).Ok();
        double Hindsight(Family<int> family) =>
            Problem
                .Create(family, Distribution.Bernoulli(Range(40), e => p[e], e => payoffs[e]).Ok())
                .Ok()
                .BoundBy("hindsight", 2);
        Assert.InRange(Hindsight(all), 19 + 3, 19 + 3 + 5 + 1);
        Assert.InRange(Hindsight(all.Bases()) + 5e9, 19 + 3 + 5 - 1e-3, 19 + 3 + 5 + 1);
    }

    [Fact]
    public void A_rare_gain_adds_only_its_chance_to_a_target()
    {
        var values = Distribution.Bernoulli(Range(41), e => e < 40 ? 0.5 : 1e-9, e => e < 40 ? 1 : 3e9).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(Range(41), 41).Ok(), values, Objective.Maximize.WithTarget(21))
            .Ok();
        var bound = HindsightBound.Of(problem.Instance, 0, 0, default, Workers.One)!.Value;
        Assert.InRange(bound - Counts(Flat(40, 0.5))[21..].Sum(), 0, 0.2);
    }

    // The locked element surely costs 2, the one that would pay 9 never does, and nearly every draw has five others active.
    [Fact]
    public void Sampled_hindsight_is_capped_by_the_best_outcome_that_can_happen()
    {
        double[] p = [1, 0, .. Flat(60, 0.9)],
            payoffs = [-2, 9, .. Flat(60, 1)];
        var values = Distribution.Bernoulli(Range(62), e => p[e], e => payoffs[e]).Ok();
        var problem = Problem.Create(Matroid.Uniform(Range(62), 6).Ok(), values).Ok().Lock([0]).Ok();
        Assert.Equal(3, HindsightBound.Of(problem.Instance, 0, CallBudget.UsualForBounds, default, Workers.One)!.Value);
    }

    // Element 0 is certain and always wins, so what the bound adds to its 100 is all margin, and no draw can change it.
    [Fact]
    public void Each_margin_is_where_its_inequality_reaches_the_stated_risk()
    {
        const int Draws = 64;
        var (all, exponent) = (Range(50), 4.5 * 4.5 / 2);
        double Margin(LanguageExt.Either<Failure, Distribution<int>> values, int size) =>
            HindsightBound
                .Of(
                    Problem
                        .Create(
                            Family
                                .FromOracle(all, weight =>
                                    all.Where(e => weight(e) > 0).OrderByDescending(weight).Take(size)
                                )
                                .Ok(),
                            values.Ok()
                        )
                        .Ok()
                        .Instance,
                    0,
                    Draws + 2,
                    default,
                    Workers.One
                )!
                .Value - 100;
        double Mean(int e) => e == 0 ? 100 : -1000;

        var independent = Margin(Distribution.Normal(all, Mean, e => e == 0 ? 0 : 3), 4);
        Assert.Equal(exponent, Draws * independent * independent / (2 * 4 * 9), 1e-9);
        var asOne = Margin(Distribution.CorrelatedNormal(all, Mean, (e, f) => e * f == 0 ? 0 : 9), 4);
        Assert.Equal(exponent, Draws * asOne * asOne / (2 * 12 * 12), 1e-9);
        var skewed = Margin(Distribution.LogNormal(all, e => e == 0 ? 100 : 2, e => e == 0 ? 0 : 0.5), 1);
        Assert.Equal(
            Math.Sqrt(2 * 49 * 0.25 * exponent / Draws) + (100 + skewed) * exponent / (3 * Draws),
            skewed,
            1e-9
        );
    }

    // The better of two uniform values has mean 2/3 and deviation 1/√18, and nothing limits a sampler's values.
    [Fact]
    public void An_estimate_is_the_upper_end_of_a_normal_interval()
    {
        var values = Distribution.FromSampler(Range(2), seed => [100 + seed.Uniform(0), 100 + seed.Uniform(1)]).Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(2), 1).Ok(), values).Ok().Instance;
        var bound = SampledHindsight.Of(
            instance,
            new(row => row.Max(), _ => 0, double.PositiveInfinity),
            900,
            default,
            Workers.One
        );
        Assert.True(bound.Estimated);
        Assert.InRange((bound.Value - 100 - 2 / 3.0) * Math.Sqrt(18 * 900), 0, 9);
    }

    [Theory]
    [InlineData(3e6, 2000)]
    [InlineData(2e7, 2000)]
    [InlineData(2e7, 2)]
    public void Draws_fill_the_work_whether_it_goes_on_calls_or_on_values(double work, int count)
    {
        var solver = new ListedSolver([Flat(count, 1)]) { CallCost = 5e4 };
        var instance = solver.Under(Distribution.Normal(Range(count), _ => 0, _ => 1).Ok());
        HindsightBound.Of(instance, work, 10_000, default, Workers.One);
        Assert.InRange(solver.Calls.Count * (5e4 + Cost.Lookup * count) / Math.Max(work, 4e6), 0.9, 1.2);
    }

    // With every draw at 1, a bettor's capital against a mean of m is the mean over the stakes of (1 − stake + stake/m)^n.
    [Theory]
    [InlineData(32)]
    [InlineData(1000)]
    public void Betting_stops_where_the_capital_reaches_the_inverse_of_the_risk(int draws)
    {
        var least = SampledHindsight.LeastMean(Flat(draws, 1));
        Assert.InRange(least, Math.Exp(-(4.5 * 4.5 / 2 + 2.2) / draws), Math.Exp(-4.5 * 4.5 / 2 / draws));
        Assert.Equal(0, SampledHindsight.LeastMean(Flat(draws, 0)));
        Assert.All([1e-9, 1e9], unit =>
            Assert.Equal(least, SampledHindsight.LeastMean(Flat(draws, unit)) / unit, 1e-5)
        );
    }

    // The chance of a false limit is a sum over the number of successes, so this is exact.
    [Theory]
    [InlineData(40, 0.5)]
    [InlineData(200, 0.02)]
    [InlineData(200, 0.97)]
    public void Betting_on_coins_is_wrong_no_more_often_than_stated(int draws, double p) =>
        Assert.InRange(
            Counts(Flat(draws, p))
                .Index()
                .Where(x => SampledHindsight.LeastMean([.. Flat(x.Index, 1), .. Flat(draws - x.Index, 0)]) > p)
                .Sum(x => x.Item),
            0,
            4.1e-5
        );

    // Only one of a row's first two elements may be taken, which a limit on the size alone does not see.
    [Theory]
    [InlineData(40, 5 + 5 + 8 + 5)]
    [InlineData(40_000, 5 + 6 + 8 + 6)]
    public void Hindsight_keeps_only_the_size_limit_when_sparse_rows_are_very_many(int count, double total)
    {
        (int, double)[] row = [(0, 5), (2, 1), (1, 3), (3, -9)];
        var rows = Range(count / 10)
            .Select(s => row.Take(1 + s % 4).Where(cell => s % 4 < 3 || cell.Item1 != 1).Reverse());
        var family = Matroid.Partition(Range(count), e => e % 2, _ => 1).Ok();
        var problem = Problem.Create(family, Distribution.SparseScenarios(Range(count), rows).Ok()).Ok();
        Assert.Equal(
            total / 4,
            HindsightBound.Of(problem.Instance, 0, CallBudget.UsualForBounds, default, Workers.One)!.Value,
            1e-9
        );
    }
}
