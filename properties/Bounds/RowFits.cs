namespace Portfolio.Functional.Properties;

/// <summary>The fit of a level to each row, against a plain optimiser that sees every solution.</summary>
public class RowFits
{
    [Law(20)]
    public void A_table_by_element_has_the_scores_of_its_rows(Small small)
    {
        var (rows, chances, instance) = Table(small.Seed, 7, 9, 3, unit: 1);
        var (table, set, scores) = (new RowTable(instance.Model.Scenarios!), Members(small.Subset(0)), Flat(7, 9));
        var (cells, meter) = (rows.Sum(row => row.Count(value => value != 0)), Meter.Unlimited);
        table.Score(set, scores, meter);
        Assert.Equal(rows.Select(row => set.Sum(e => row[e])), scores);
        Assert.InRange(meter.Spent / Cost.SparseAdd, set.Sum(e => rows.Count(row => row[e] != 0)) - 1e-9, cells);
        var mean = Plain.Dot(scores, chances);
        Assert.Equal(
            Plain.Dot([.. scores.Select(score => Math.Abs(score - mean))], chances),
            table.Deviation(set),
            1e-9
        );
        var totals = table.Totals(scores, meter = Meter.Unlimited);
        Assert.All(Range(9), e => Assert.Equal(Range(7).Sum(s => scores[s] * rows[s][e]), totals[e], 1e-9));
        Assert.InRange(meter.Spent / Cost.SparseAdd, cells, 10 * cells);
    }

    [Law(16)]
    public void Levels_reach_what_a_plain_optimiser_reaches_in_any_units(Small small)
    {
        var (k, unit) = (1 + small.K % 2, Math.Pow(100, small.Size - 2));
        var (rows, chances, instance) = Table(small.Seed, 7, 9, 2, unit);
        var scores = Scores(rows, 9, 2);
        var best = Plain.Least(Flat(7, 4 * unit), 20 * unit, levels => BoundAt(levels, scores, chances, k));
        var fit = Begun(instance, [instance.Single.Elements], k, Meter.Unlimited);
        fit.Fit(steps: 300, work: 1e9, length: 1);
        Assert.InRange(BoundAt(fit.Levels, scores, chances, k) / best, 0.999, 1.01);
    }

    // The climbs must find the solutions of great excess among 4,060, or the levels would be fitted to the wrong ones.
    [Law(8)]
    public void The_climbs_find_the_greatest_excess_and_a_short_fit_is_nearly_as_good_as_a_long_one(Small small)
    {
        var (rows, chances, instance) = Table(small.Seed, 41, 30, 3, unit: 1);
        var (scores, top) = (Scores(rows, 30, 3), instance.Single.Ceiling);
        double Gain(int steps)
        {
            var fit = Begun(instance, [instance.Single.Elements], 4, Meter.Unlimited);
            fit.Fit(steps, work: 1e9, length: 1);
            var (bound, level) = (BoundAt(fit.Levels, scores, chances, 4), Plain.Dot(fit.Levels, chances));
            Assert.InRange((level + 4 * fit.Greatest - top) / (bound - top), steps > 300 ? 0.99 : 0.9, 1 + 1e-9);
            return bound - top;
        }
        Assert.InRange(Gain(150) / Gain(900), 0.99, 1.1);
    }

    [Law(12)]
    public void Levels_start_at_the_portfolios_best_scores_and_the_pool_holds_all_that_is_known(Small small)
    {
        var (rows, chances, instance) = Table(small.Seed, 7, 9, 2, unit: 1);
        int[][] known =
        [
            [0, 1],
            [2, 3],
            [4, 5],
            [1, 6],
        ];
        var fit = Begun(instance, known, small.K, Meter.Unlimited);
        double[] levels = [.. rows.Select(row => known[..small.K].Max(set => set.Sum(e => row[e])))];
        double Excess(int[] set) => Range(7).Sum(s => chances[s] * Math.Max(0, set.Sum(e => rows[s][e]) - levels[s]));
        Assert.Equal(levels, fit.Levels);
        Assert.Equal(known.Max(Excess), fit.Greatest, 1e-9);
        fit.Admit(Range(9));
        Assert.Equal(Excess(Range(9)), fit.Greatest, 1e-9);
    }

    [Law(6)]
    public void Each_rows_steps_suit_its_own_scale(Small small)
    {
        var rows = Array.ConvertAll(Range(7), s =>
            Array.ConvertAll(Range(9), e => (s == 0 ? 40 : 1) * small.Seed.Split(s).Uniform(e))
        );
        double[] chances = [1 / 241.0, .. Flat(6, 40 / 241.0)];
        var instance = Problem
            .Create(Matroid.Uniform(Range(9), 2).Ok(), Distribution.Scenarios(Range(9), rows, chances).Ok())
            .Ok()
            .Instance;
        var scores = Scores(rows, 9, 2);
        var best = Plain.Least(Flat(7, 1), 100, levels => BoundAt(levels, scores, chances, 2));
        var fit = Begun(
            instance,
            [
                [0, 1],
                [2, 3],
            ],
            2,
            Meter.Unlimited
        );
        fit.Fit(steps: 200, work: 1e9, length: 1);
        Assert.InRange(BoundAt(fit.Levels, scores, chances, 2) / best, 0.999, 1.01);
    }

    [Fact]
    public void A_full_pool_keeps_its_greatest_excess()
    {
        var fit = Begun(
            Table(default, 7, 9, 2, unit: 1).Instance,
            [
                [0, 1],
            ],
            2,
            Meter.Unlimited
        );
        foreach (var set in Range(512).Select(Members))
            fit.Admit(set);
        var greatest = fit.Greatest;
        fit.Fit(steps: 6, work: 1e9, length: 0);
        Assert.Equal(greatest, fit.Greatest);
    }

    [Theory]
    [InlineData(2e6, 1e9)]
    [InlineData(1e9, 2e6)]
    public void A_fit_ends_with_its_own_work_or_its_meters(double work, double limit)
    {
        var meter = new Meter(limit);
        var instance = Table(new(1), 41, 30, 3, unit: 1).Instance;
        meter.Charge(5e5);
        Begun(instance, [instance.Single.Elements], 4, meter).Fit(steps: 5000, work, length: 1);
        Assert.InRange(meter.Spent / Math.Min(limit, 5e5 + work), 1, 1.1);
    }

    private static RowLevels Begun(Instance instance, int[][] known, int k, Meter meter) =>
        new(new(instance.Model.Scenarios!), instance.Oracle, known, k, meter);

    internal static double BoundAt(double[] levels, double[][] scores, double[] chances, int k)
    {
        var greatest = 0.0;
        foreach (var own in scores)
        {
            var excess = 0.0;
            for (var s = 0; s < levels.Length; s++)
                excess += chances[s] * Math.Max(0, own[s] - levels[s]);
            greatest = Math.Max(greatest, excess);
        }
        return Plain.Dot(levels, chances) + k * greatest;
    }

    // The scores of every set of this size.
    internal static double[][] Scores(double[][] rows, int count, int size) =>
        size == 0
            ? [new double[rows.Length]]
            :
            [
                .. Range(count)
                    .SelectMany(e =>
                        Scores(rows, e, size - 1)
                            .Select(rest => Array.ConvertAll(Range(rows.Length), s => rest[s] + rows[s][e]))
                    ),
            ];

    internal static (double[][] Rows, double[] Chances, Instance Instance) Table(
        Seed seed,
        int rows,
        int count,
        int size,
        double unit
    )
    {
        var values = Array.ConvertAll(Range(rows), s =>
            Array.ConvertAll(Range(count), e => unit * Math.Max(0, 5 * seed.Split(s).Uniform(e) - 2))
        );
        double[] weights = [.. Range(rows).Select(s => 2.0 + s % 3)];
        var table = Distribution.Scenarios(Range(count), values, weights).Ok();
        return (
            values,
            [.. weights.Select(weight => weight / weights.Sum())],
            Problem.Create(Matroid.Uniform(Range(count), size).Ok(), table).Ok().Instance
        );
    }
}
