namespace Portfolio.Functional.Properties;

/// <summary>Each objective's own parts: its worth, its tallies of both kinds, and the form that a search climbs.</summary>
public class Objectives
{
    // Intervals are 95%, and these allow three half-widths: a false alarm has probability under 1e-8 in each case.
    [Law(15)]
    public void Counts_and_real_scores_are_tallied_as_enumeration_has_them(Small small)
    {
        double[] p = [.. Range(6).Select(e => 0.2 + 0.6 * small.Seed.Uniform(e))];
        int[][] portfolio =
        [
            [0, 1, 2],
            [2, 3, 4, 5],
        ];
        foreach (var payoffs in new[] { Flat(6, 0.3), [.. Range(6).Select(e => 100.0 + e)] })
        {
            var model = Distribution.Bernoulli(Range(6), e => p[e], e => payoffs[e]).Ok().Model;
            var (target, outcomes) = (payoffs[..(1 + small.Size % 3)].Sum(), Outcomes(p, payoffs));
            foreach (
                var (worth, objective) in new (ScoreGoal, Objective)[]
                {
                    (new BestScore(), Objective.Maximize),
                    (new TargetStep(target), Objective.Maximize.WithTarget(target - 1e-9)),
                }
            )
            {
                var estimate = new MonteCarlo(model, worth, [portfolio]).Run(20_001, small.Seed, Workers.One)[0];
                var mean = Value(portfolio, outcomes, objective);
                var variance = outcomes.Sum(outcome =>
                    outcome.Chance * Math.Pow(Value(portfolio, [(1, outcome.Values)], objective) - mean, 2)
                );
                Assert.Equal(mean, estimate.Mean, 1.5 * (estimate.High - estimate.Low));
                Assert.InRange((estimate.High - estimate.Low) / (2 * 1.96 * Math.Sqrt(variance / 20_001)), 0.7, 1.3);
            }
        }
    }

    [Fact]
    public void A_normals_tallies_are_kept_around_its_mean()
    {
        var model = Distribution.Normal(Range(1), _ => 1e9, _ => 2).Ok().Model;
        Estimate Drawn(ScoreGoal worth) =>
            new MonteCarlo(
                model,
                worth,
                [
                    [
                        [0],
                    ],
                ]
            ).Run(40_000, default, Workers.One)[0];
        Assert.Equal(1e9, Drawn(new BestScore()).Mean, 0.06);
        Assert.Equal(0.158655, Drawn(new TargetStep(1e9 + 2)).Mean, 0.012);
    }

    [Fact]
    public void A_target_is_reached_to_within_rounding_and_no_sooner()
    {
        Assert.Equal(
            [1, 0, 1, 0, 1, 0],
            new[]
            {
                (0.8, 0.1 + 0.7),
                (0.8, 0.8 - 1e-9),
                (-8e5, -8e5 - 1e-7),
                (-8e5, -8e5 - 1e-5),
                (0, -1e-14),
                (0, -1e-12),
            }.Select(x => new TargetStep(x.Item1).Of(x.Item2))
        );
        Assert.Equal(new Tally(3, 2, 2), new TargetStep(110).Tally([9.9999995f, 9.9999f, 11], 100));
        Assert.Equal(
            (1.0, 7.0, false),
            (new TargetStep(7).Most, new TargetStep(7).Threshold, new TargetStep(7).Equals(new TargetStep(8)))
        );
    }

    [Fact]
    public void One_solutions_mean_is_exact_only_when_the_means_are()
    {
        Estimate[] Valued(Distribution<int> values, params int[][][] portfolios) =>
            new BestScore().Value(values.Model, portfolios, new(1e6, default, Workers.One));
        var normal = Distribution.Normal(Range(2), e => 3 + e, _ => 1).Ok();
        Assert.Equal(
            Estimate.Exactly(7),
            Valued(
                normal,
                [
                    [0, 1],
                ]
            )[0]
        );
        Assert.False(
            Valued(
                normal,
                [
                    [0],
                ],
                [
                    [0],
                    [1],
                ]
            )[1].Exact
        );
        Assert.False(
            Valued(
                Distribution.FromSampler(Range(2), normal.Draw).Ok(),
                [
                    [0],
                ]
            )[0].Exact
        );
    }

    [Fact]
    public void A_search_sees_scores_less_the_origin_and_each_draws_threshold()
    {
        double[][] rows =
        [
            [98],
            [102],
        ];
        var sample = Distribution.Scenarios(Range(1), rows).Ok().Model.Scenarios!.Whole(Workers.One);
        float[] Scores(float[]? thresholds)
        {
            var scores = new float[sample.Count];
            new Ramp(90, 0, 1, 1, thresholds).Score(sample, new([0]), scores, Meter.Unlimited);
            return scores[..2];
        }
        Assert.Equal([8, 12], Scores(null));
        Assert.Equal([7, 10], Scores([.. Range(sample.Count).Select(s => s + 1f)]));
        Assert.Equal((false, true), (new BestScore().Jumps, new TargetStep(1).Jumps));
    }

    [Theory]
    [InlineData(false, 0.5)]
    [InlineData(true, 0.001)]
    public void A_targets_slope_starts_wide_enough_to_reach_the_mean_and_narrows_to_end_at_it_or_to_straddle_it(
        bool whole,
        double narrowest
    )
    {
        var table = Distribution
            .Scenarios(
                Range(1),
                [
                    [98],
                    [102],
                ]
            )
            .Ok()
            .Model.Scenarios!;
        var model = whole ? table : Distribution.Normal(Range(1), _ => 100, _ => 2).Ok().Model;
        var (sample, scale) = (
            whole ? table.Whole(Workers.One) : model.Draw(Sample.Grain, default, Workers.One),
            new ScoreScale(new([0]), 100, 2)
        );
        Ramp RampOf(Goal goal, double progress) =>
            (
                (SumState)
                    goal.Open(new(model, sample, scale, progress, default), Workers.One)([scale.Best], Meter.Unlimited)
            ).Ramp;
        double Width(double target, double progress)
        {
            var smoothed = RampOf(new TargetStep(target), progress);
            Assert.Equal((target + (whole ? 0 : narrowest), true), (smoothed.Origin + smoothed.Cap, smoothed.IsCapped));
            return smoothed.Cap - smoothed.Floor;
        }
        Assert.Equal((10, 2), (Width(110, 0), Width(101, 0)));
        Assert.Equal(Math.Sqrt(10 * 2 * narrowest), Width(110, 0.3), 1e-5);
        Assert.Equal(2 * narrowest, Width(110, 0.6), 1e-5);
        Assert.Equal(2 * narrowest, Width(110, 1), 1e-5);

        // Single precision cannot hold a slope much narrower than its distance from the origin.
        Assert.Equal(10, Width(1e6 + 100, 1), 0.1);
        var plain = RampOf(new BestScore(), 0);
        Assert.Equal((100, false, float.NegativeInfinity), (plain.Origin, plain.IsCapped, plain.Floor));
    }
}
