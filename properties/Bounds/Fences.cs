namespace Portfolio.Functional.Properties;

/// <summary>The fence bound, against the best pair of listed solutions, whose value has a closed form.</summary>
public class Fences
{
    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1, 0.8413447460685429)]
    [InlineData(-2.5, 0.006209665325776132)]
    [InlineData(-3, 0.0013498980316300933)]
    [InlineData(-6, 9.865876450376946e-10)]
    public void A_normals_excess_has_its_tabulated_chance_and_its_integral(double z, double chance)
    {
        var excess = NormalExcess.Of(2 * z, 4);
        Assert.Equal(1, excess.Chance / chance, 1e-11);
        Assert.Equal(1, excess.Mean / Excess(2 * z, 4), 1e-6);
        Assert.Equal(1, excess.Density / (Math.Exp(-z * z / 2) / Math.Sqrt(8 * Math.PI)), 1e-12);
    }

    [Fact]
    public void A_certain_value_has_the_excess_of_its_positive_part() =>
        Assert.Equal(
            [new(0, 0, 0), new(0, 0, 0), new(2, 1, 0)],
            new[] { NormalExcess.Of(-2, 0), NormalExcess.Of(0, 0), NormalExcess.Of(2, 0) }
        );

    // The rails touch a cloud of points, whose deviations then all grow by the drift.
    [Law(40)]
    public void A_fence_holds_every_point_behind_its_rails_at_any_level(Small small)
    {
        var rng = new Rng(small.Seed);
        double Draw() => rng.Below(1000) / 1000.0;
        var points = Array.ConvertAll(Range(1 + small.Size), _ => (Mean: -8 * Draw(), Variance: 30 * Draw()));
        var (fence, drift, level) = (new Fence(points.Max(point => point.Mean)), Draw(), 10 * Draw() - 5);
        foreach (var (mean, _) in points)
        {
            var (slope, reach) = (0.02 + Draw(), rng.Chance(0.5) ? double.PositiveInfinity : 0.1 + Draw());
            var limit = points
                .Where(point => Math.Abs(point.Mean - mean) <= reach)
                .Max(point => point.Mean + slope * point.Variance);
            fence.Add(new(slope, limit + 1e-12, mean - reach, mean + reach));
        }
        fence.Move(drift, widest: 50);
        points
            .Max(point => Excess(point.Mean - level, Math.Pow(Math.Sqrt(point.Variance) + drift, 2)))
            .AtMost(fence.Worst(level, Meter.Unlimited).Excess * (1 + 1e-6));
    }

    [Law(25)]
    public void No_pair_of_sets_beats_it_with_a_ban_or_a_random_centre(Small small)
    {
        var values = Distribution
            .Normal(Range(6), e => 6 * small.Seed.Uniform(e) - 2, e => 4 * small.Seed.Uniform(9 + e))
            .Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(6), 2).Ok().Bases(), values).Ok().Ban([5]).Ok().Instance;
        double[][] all = [.. from a in Range(5) from b in Range(a) select new Point([b, a]).Dense(6)];
        Holds(instance, all, small.Seed);
    }

    [Law(10)]
    public void No_pair_of_a_programs_solutions_beats_it(Small small)
    {
        var written = WithoutNegatives(small.Seed);
        var all = written.Solutions();
        Holds(
            Unlisted(written, deviation: 1 + small.K),
            [.. all.Select(amounts => (double[])[.. amounts, 0])],
            small.Seed
        );
    }

    [Law(10)]
    public void A_solvers_ceiling_with_bends_is_the_listed_optimum(Small small)
    {
        var written = WithoutNegatives(small.Seed);
        var instance = Unlisted(written, deviation: 1);
        var (means, most) = (instance.Model.Means, instance.Oracle.MostAmounts!);
        Bend[] bends =
        [
            .. from e in Range(written.Columns.Length)
            from share in new[] { 0.7, 0.3 }
            where most[e] > 0
            select new Bend(e, share * most[e], 9 * share * small.Seed.Uniform(e)),
        ];
        var best = written
            .Solutions()
            .Max(x =>
                x.Select((amount, e) => amount * means[e]).Sum()
                + bends.Sum(bend => bend.Gain * Math.Max(0, x[bend.Element] - bend.At))
            );
        var solver = ((SolverOracle)instance.Oracle).Solver;
        var request = new Solvers.Request(means) { Bends = bends, Start = instance.Single.Point };
        Assert.Equal(best, solver.Solve(request with { Thorough = true }, Meter.Unlimited).Ceiling, 1e-5);
        Assert.InRange(solver.Solve(request with { Gap = 1 }, Meter.Unlimited).Ceiling, best - 1e-5, best + 1.001);
        (best - 1e-5).AtMost(solver.Solve(request, new(1e9, calls: 0)).Ceiling);
    }

    // About their midpoint, exactly one of two solutions with the same mean is above the level, so the inequality is an equality.
    [Fact]
    public void It_is_tight_for_two_like_sets()
    {
        var problem = Problem
            .Create(Matroid.Uniform(Range(2), 1).Ok().Bases(), Distribution.Normal(Range(2), _ => 7, _ => 3).Ok())
            .Ok();
        Assert.InRange((problem.BoundBy("fence", 2) - 7) / (3 / Math.Sqrt(Math.PI)), 1, 1.008);
    }

    // The best pair is (1, 3) and (3, 1). One secant from 0 to 3 overstates the square of 1, so this needs the breaks.
    [Fact]
    public void It_is_tight_for_two_amounts_with_a_fixed_sum()
    {
        RandomProgram written = new(
            [new("x", 1, 3, false, 5), new("y", 1, 3, false, 5)],
            [new("sum", 4, 4, [0, 1], [1, 1])],
            Sense.Maximize,
            0
        );
        var bound = FenceBound.Of(InstanceOf(written, _ => 3), 2, effort: 27, calls: 100, Workers.One)!;
        Assert.InRange((bound.Value - 20) / (6 / Math.Sqrt(Math.PI)), 1, 1.008);
    }

    [Fact]
    public void An_amount_with_no_limit_or_a_stop_gives_no_bound()
    {
        RandomProgram written = new(
            [new("x", 0, 3, false, -5), new("y", -1, 3, false, -5)],
            [new("sum", 2, 4, [0, 1], [1, 1])],
            Sense.Maximize,
            0
        );
        Assert.Null(FenceBound.Of(InstanceOf(written, _ => 3), 2, 1, 100, Workers.One));
        var limited = InstanceOf(written, name => name == "y" ? 0 : 3);
        Assert.NotNull(FenceBound.Of(limited, 2, 1, 100, Workers.One));
        Assert.Null(FenceBound.Of(limited, 2, 1, 100, new(1, new(canceled: true))));
    }

    // Known points that are no solutions drag the centre anywhere. Few calls leave a fence unfinished.
    private static void Holds(Instance instance, double[][] all, Seed seed)
    {
        var (means, variances) = (instance.Model.Means, instance.Model.Variances!);
        double Mean(double[] x) => x.Select((amount, e) => amount * means[e]).Sum();
        double Pair(double[] x, double[] y) =>
            Mean(y)
            + Excess(Mean(x) - Mean(y), variances.Select((variance, e) => variance * Math.Pow(x[e] - y[e], 2)).Sum());
        var best = all.Index().Max(x => all.Take(x.Index + 1).Max(y => Pair(x.Item, y)));
        var stray = new Point(Range(means.Length), [.. Range(means.Length).Select(e => 0.01 + seed.Uniform(30 + e))]);
        foreach (var (each, calls) in new[] { (instance, 30), (instance, 0), (instance.Knowing([stray]), 3) })
            (best - 1e-6).AtMost(FenceBound.Of(each, 2, 1, calls, Workers.One)!.Value);
    }

    // The mean of a normal's positive part, by Simpson's rule.
    private static double Excess(double mean, double variance)
    {
        const int Steps = 600;
        if (variance == 0)
            return Math.Max(0, mean);
        var deviation = Math.Sqrt(variance);
        var (from, total) = (Math.Max(-8, -mean / deviation), 0.0);
        var step = (Math.Max(8, from + 4) - from) / Steps;
        for (var i = 0; i <= Steps; i++)
        {
            var z = from + i * step;
            total += (i is 0 or Steps ? 1 : 2 + 2 * (i % 2)) * (mean + deviation * z) * Math.Exp(-z * z / 2);
        }
        return total * step / 3 / Math.Sqrt(2 * Math.PI);
    }

    private static RandomProgram WithoutNegatives(Seed seed)
    {
        var written = RandomProgram.Of(seed, 4, kinds: 2);
        return written with
        {
            Sense = Sense.Maximize,
            Columns = [.. written.Columns.Select(column => column with { Lower = 0, Upper = column.IsBinary ? 1 : 4 })],
        };
    }

    // A continuous variable that can only be 0 keeps the program from being listed.
    private static Instance Unlisted(RandomProgram written, double deviation) =>
        InstanceOf(
            written with
            {
                Columns = [.. written.Columns, new("spare", 0, 1, false, 1)],
                Rows = [.. written.Rows, new("none", double.NegativeInfinity, 0, [written.Columns.Length], [1])],
            },
            _ => deviation
        );

    private static Instance InstanceOf(RandomProgram written, Func<string, double> deviation)
    {
        var program = written.Open();
        var costs = Distribution.Normal(program.Family.Elements, program.Coefficient, deviation).Ok();
        return Problem.Create(program.Family, costs, program.Objective).Ok().Instance;
    }
}
