namespace Portfolio.Functional.Properties;

/// <summary>The parts of the fence bound, each against its plain definition.</summary>
public class FenceParts
{
    private const double Infinity = double.PositiveInfinity;

    [Law(20)]
    public void A_line_search_finds_the_bottom_of_a_valley(Small small)
    {
        var (bottom, k) = (3 + 5 * small.Seed.Uniform(0), 1 + small.K);
        Assert.Equal(bottom, LineSearch.Between(2, 9, x => Math.Abs(x - bottom)).At, 0.007);
        Assert.Equal(1, LineSearch.ByRatios(0.1, 90, x => Math.Abs(x - bottom)).At / bottom, 0.007);

        // For a score that is uniform from 100 to 110, the best level is passed one time in k.
        static double Excess(double level) => level < 100 ? 105 - level : Math.Pow(Math.Max(0, 110 - level), 2) / 20;
        var (best, least) = (110 - 10.0 / k, 110 - 5.0 / k);
        Assert.Equal(best, LineSearch.OverLevels(k, best + small.Seed.Uniform(1) - 0.5, Excess).At, 0.01);
        Assert.Equal(least, LineSearch.OverLevels(k, best, Excess).Least, 1e-12);
    }

    [Law(30)]
    public void A_fences_worst_excess_is_that_of_a_fine_grid(Small small)
    {
        double Draw(int i) => small.Seed.Uniform(i);
        var rails = Array.ConvertAll(Range(2 + small.Size), i => new Rail(
            0.05 + Draw(i),
            8 * Draw(10 + i) - 2,
            i % 2 == 0 ? -Infinity : -Math.Ceiling(9 * Draw(20 + i)) - 2,
            i % 3 == 0 ? Infinity : -Math.Floor(3 * Draw(30 + i))
        ));
        var (fence, level, widest, meter) = (new Fence(0), 8 * Draw(40) - 5, 20 + 900 * Draw(41), Meter.Unlimited);
        fence.Move(0, widest);
        Array.ForEach(rails, fence.Add);
        double Widest(double mean) =>
            rails
                .Where(rail => rail.Low <= mean && mean <= rail.High)
                .Aggregate(widest, (least, rail) => Math.Min(least, (rail.Limit - mean) / rail.Slope));
        double Near(double mean, double width) =>
            Range(3)
                .Select(i => Math.Min(0, mean + (i - 1) * width))
                .Max(at => Widest(at) < 0 ? 0 : Plain.Excess(at - level, Widest(at)));
        var grid = Range(2000).Max(i => Near(-Math.Pow(i / 256.0, 2), 1e-9));
        grid = Math.Max(grid, Range(12).Max(end => Near(-end, 1e-9)));
        var worst = fence.Worst(level, meter);
        Assert.InRange(worst.Excess, grid - 1e-8, 1.008 * grid + 1e-8);
        Assert.InRange(Near(worst.Mean, 1e-9), 0.99 * grid - 1e-8, 1.008 * grid + 1e-8);
        Assert.All(Range(12), end => Assert.Equal(Widest(-end), fence.Widest(-end, -end), 1e-9));
        Assert.InRange(meter.Spent, NormalExcess.Work, 1e6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void An_empty_slice_holds_no_excess_and_gives_no_NaN(double drift)
    {
        var fence = new Fence(0);
        fence.Add(new(1, -Infinity, -3, Infinity));
        fence.Add(new(1, -Infinity, -Infinity, -20));
        fence.Move(drift, widest: 4);
        Assert.All([(-2, -1), (-Infinity, -30)], ((double Low, double High) range) =>
            Assert.True(fence.Widest(range.Low, range.High) < 0)
        );
        Assert.All([-5, 0], level =>
            Assert.InRange(fence.Worst(level, Meter.Unlimited).Excess / Plain.Excess(-3 - level, 4), 1 - 1e-9, 1.003)
        );
    }

    // A point on the rail with no variance may have drifted too.
    [Fact]
    public void A_drift_is_added_to_the_deviation() =>
        Assert.All([0, 1, 3], deviation =>
            Assert.Equal(
                Math.Pow(deviation + 2, 2),
                new Rail(2, 5, -Infinity, Infinity) { Drift = 2 }.Widest(5 - 2 * deviation * deviation)
            )
        );

    [Theory]
    [InlineData(-3, 16, 0.1)]
    [InlineData(-40, 900, 3)]
    [InlineData(2, 25, 10)]
    public void A_rail_touches_the_curve_of_equal_excess(double mean, double variance, double scale)
    {
        var excess = Plain.Excess(mean, variance);
        var slope = (Plain.Excess(mean, variance + 1e-5) - excess) / (Plain.Excess(mean + 1e-5, variance) - excess);
        Assert.InRange(Rail.SlopeAt(mean, 0.999 * excess, scale) / slope, 0.9, 1.02);

        // Far above the level the curve is flat, and the rail still slopes.
        Assert.InRange(Rail.SlopeAt(1e3, 1, scale) * scale, 0.01, 0.1);
    }

    [Law(60)]
    public void A_slice_shuts_out_the_far_solutions_that_would_hold_its_rail_and_no_more(Small small)
    {
        var met = Array.ConvertAll(small.Items, item => (Mean: item.Percent % 11 - 3.0, Height: (double)item.A));
        var slice = Slice.Around(3, 4, met);
        var inside = met.Where(each => each.Mean is >= -1 and <= 5).Select(each => each.Height).ToArray();
        bool HoldsOut((double Mean, double Height) far) => inside.All(height => height < far.Height);
        Assert.Equal(met.Any(each => each.Mean < -1 && HoldsOut(each)) ? -1 : -Infinity, slice.Low);
        Assert.Equal(met.Any(each => each.Mean > 5 && HoldsOut(each)) ? 5 : Infinity, slice.High);
    }

    [Theory]
    [InlineData(-8, 4)]
    [InlineData(2, Infinity)]
    [InlineData(-Infinity, -4)]
    public void A_slices_rows_keep_just_the_means_in_it(double low, double high)
    {
        double[] means = [2, 0, -4];
        var rows = new Slice(low, high).Rows(means, allowance: 0.1).ToArray();
        Assert.All(rows, row => Assert.Equal([0.5, 1], row.Coefficients.Select(Math.Abs)));
        Assert.All(Range(300), i =>
        {
            double[] x = [i / 16.0, 7, 4];
            var mean = Plain.Dot(x, means);
            Assert.Equal(
                low - 0.1 * Math.Abs(low) <= mean && mean <= high + 0.1 * Math.Abs(high),
                rows.All(row => ListedSolver.Keeps(x, row))
            );
        });
    }

    [Law(30)]
    public void Secants_join_the_squares_of_the_amounts_that_were_overstated(Small small)
    {
        double[] most = [3, 8],
            weights = [2, 0.5];
        var secants = new Secants(most);
        double Chain(int e, double x) =>
            weights[e] * secants.FirstSlope(e) * x
            + secants.Bends(weights).Where(bend => bend.Element == e).Sum(bend => bend.Gain * Math.Max(0, x - bend.At));
        double Excess(int e, double x) => Chain(e, x) - weights[e] * x * x;
        foreach (var i in Range(6))
        {
            var (e, tolerance) = (i % 2, 0.25 * small.Size);
            var x = most[e] * (1 + Math.Floor(8 * small.Seed.Uniform(i))) / 8;
            var before = Excess(e, x);
            Assert.Equal(before > tolerance, secants.Refine(new([e], [x]), weights, tolerance));
            Assert.Equal(before > tolerance ? 0 : before, Excess(e, x), 1e-9);
            Assert.All(Range(17), j => 0.0.AtMost(Excess(e, most[e] * j / 16)));
        }
        Assert.False(secants.Refine(new([1], [5e-4]), weights, 0));
        Assert.True(secants.Refine(new([1], [1e-3]), weights, 0));
    }

    [Law(20)]
    public void A_centres_figures_are_those_of_the_solutions_met(Small small)
    {
        var (all, means, variances) = Cloud(small.Seed, 12);
        var (centre, k, meter) = (Meeting(all, means, variances, 1 + small.K), 1 + small.K, Meter.Unlimited);
        Assert.False(centre.Meet(Plain.PointOf(all[0])));
        centre.Fit(meter);
        Assert.InRange(meter.Spent / all.Length / NormalExcess.Work, 40, 200);

        double Variance(double[] x) => Plain.Variance(x, centre.Amounts, variances);
        Assert.All(all, x => Assert.Equal(Variance(x), centre.Variance(Plain.PointOf(x)), 1e-9));
        Assert.Equal(Math.Sqrt(Variance(all[0])), centre.DistanceFrom(all[0]), 1e-9);
        Assert.Equal(
            Range(16).Max(corner => Variance([.. Range(4).Select(e => 5.0 * (corner >> e & 1))])),
            centre.Widest(Flat(4, 5)),
            1e-9
        );

        double Excess(double[] x, double level) => Plain.Excess(Plain.Dot(x, means) - level, Variance(x));
        double BoundAt(double level) => level + k * all.Max(x => Excess(x, level));
        var (bound, level) = centre.OfMet(meter = Meter.Unlimited);
        Assert.Equal(BoundAt(level), bound, 1e-6);
        Assert.All([-0.1, 0.1], step => bound.AtMost(BoundAt(level + step), 1e-3));
        Assert.Equal(all.Max(x => Excess(x, level - 2)), Excess(centre.Worst(level - 2).Dense(4), level - 2), 1e-9);
        Assert.InRange(meter.Spent / NormalExcess.Work, all.Length + 16, 30 * all.Length);
    }

    [Law(16)]
    public void A_centre_is_as_good_as_a_plain_optimisers_in_any_units(Small small)
    {
        var (k, unit) = (small.K * small.K + 1, Math.Pow(30, small.Size - 2));
        var (all, means, variances) = Cloud(small.Seed, 16);
        (means, variances) = (
            [.. means.Select(mean => unit * mean)],
            [.. variances.Select(each => unit * unit * each)]
        );
        var (top, best) = (all.Max(x => Plain.Dot(x, means)), Plain.BestFence(all, means, variances, k));
        var centre = Meeting(all[..8], means, variances, k);
        centre.Fit(Meter.Unlimited);
        Assert.All(all[8..], x => Assert.True(centre.Meet(Plain.PointOf(x))));
        var promised = centre.Fit(Meter.Unlimited);
        var atItsLevel =
            centre.Level
            + k
                * all.Max(x =>
                    Plain.Excess(Plain.Dot(x, means) - centre.Level, Plain.Variance(x, centre.Amounts, variances))
                );
        Assert.InRange((atItsLevel - best) / (best - top + 0.1 * unit), -0.002, 0.05);
        Assert.InRange((promised - best) / (best - top + 0.1 * unit), -0.03, 0.01);
    }

    [Fact]
    public void Weighing_the_solutions_met_is_charged_for_each_of_them()
    {
        var (all, means, variances) = Cloud(default, 600);
        var meter = Meter.Unlimited;
        Meeting(all, [.. means.Select(Math.Abs)], variances, 2).OfMet(meter);
        Assert.InRange(meter.Spent / all.Length / NormalExcess.Work, 1, 3);
    }

    // About the mean of n like sets of one element, each has the variance σ²(1 − 1/n).
    [Theory]
    [InlineData(1, 3)]
    [InlineData(4, 2.598076)]
    public void A_centres_scale_is_the_deviation_of_its_solutions_or_else_of_an_element(int count, double scale)
    {
        double[][] all = [.. Range(count).Select(e => new Point([e]).Dense(5))];
        var centre = Meeting(all, Flat(5, 7), [9, 9, 9, 9, 1], 3);
        centre.Fit(Meter.Unlimited);
        Assert.Equal(scale, centre.Scale, 1e-3);
    }

    /// <summary>Different solutions with amounts from 0 to 4.</summary>
    internal static (double[][] All, double[] Means, double[] Variances) Cloud(Seed seed, int count) =>
        (
            [
                .. Range(625)
                    .OrderBy(code => seed.Uniform(10 + code))
                    .Take(count)
                    .Select(code => Array.ConvertAll([1, 5, 25, 125], place => (double)(code / place % 5))),
            ],
            [.. Range(4).Select(e => 3 * seed.Uniform(e) - 2)],
            [.. Range(4).Select(e => 0.2 + 6 * Math.Pow(seed.Uniform(4 + e), 2))]
        );

    private static FenceCentre Meeting(double[][] all, double[] means, double[] variances, int k)
    {
        var centre = new FenceCentre(means, variances, k);
        Array.ForEach(all, x => centre.Meet(Plain.PointOf(x)));
        return centre;
    }
}
