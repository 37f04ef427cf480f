namespace Portfolio.Functional.Properties;

/// <summary>The search of sets: its weights against their formula, and its work against trying every set.</summary>
public class SetSearches
{
    // Element 0 is dropped, and element 1 is chosen after some priorities have fallen.
    [Law(20)]
    public void A_weight_is_the_mean_of_the_candidates_chords(Small small)
    {
        var (rows, chances, instance) = RowFits.Table(small.Seed, 150, 6, 4, unit: 1);
        var (size, levels) = (2 + small.K, Array.ConvertAll(Range(150), s => 7 * small.Seed.Uniform(s) - 1));
        var table = new ChordTable(new(instance.Model.Scenarios!), levels, size);
        var (chords, means) = (new Chords(table), instance.Model.Means);
        Assert.Equal(Range(150).Sum(s => chances[s] * Math.Max(0, -levels[s])), table.ExcessOfNone, 1e-12);
        void Charged(double cells, Action<Meter> action)
        {
            var meter = Meter.Unlimited;
            action(meter);
            Assert.InRange(meter.Spent / cells, 0.4, 5);
        }
        int Cells(int e) => table.Columns[e].Rows.Length;

        chords.Begin();
        chords.Drop(0, 0, Meter.Unlimited);
        Charged(Cells(2), meter => chords.Lighten(0, 2, -0.5 * means[2], meter));
        chords.Lighten(0, 3, -0.8 * means[3], Meter.Unlimited);
        chords.Lighten(0, 4, -0.01 * means[4], Meter.Unlimited);
        chords.Lighten(0, 5, means[5], Meter.Unlimited);
        double[] priorities = [1, 1, 0.5, 0.2, 1, 1];
        Assert.All(Range(6), e => Assert.Equal(priorities[e], chords.Priority(0, e), 1e-9));
        Charged(Cells(1), meter => chords.Drop(0, 1, meter));
        double[] needs = [.. Range(150).Select(s => Math.Max(0, levels[s] - rows[s][1]))];
        Charged(Cells(1) + table.Needs.Length, meter =>
            Assert.Equal(
                Range(150).Sum(s => chances[s] * Math.Max(0, rows[s][1] - levels[s])) - table.ExcessOfNone,
                chords.Take(0, 1, meter),
                1e-9
            )
        );
        Charged(table.Needs.Length, meter => chords.Settle(1, meter));

        double Chord(int s, int e)
        {
            if (rows[s].Count(value => value > 0) == 1)
                return Math.Max(0, rows[s][e] - needs[s]);
            var most = rows[s].OrderDescending().Take(size - 1).Sum();
            if (needs[s] >= Math.Min(most, rows[s][2..].Sum()))
                return 0;
            var total = Math.Min(most, Range(6)[2..].Sum(f => priorities[f] * rows[s][f]));
            return rows[s][e] * Math.Max(0, 1 - priorities[e] * needs[s] / total);
        }
        foreach (var e in Range(6)[2..])
            Charged(Cells(e), meter =>
                Assert.Equal(Range(150).Sum(s => chances[s] * Chord(s, e)), chords.Weight(1, e, meter), 1e-9)
            );
    }

    [Theory]
    [InlineData(0, 0.03)]
    [InlineData(1.5, 0.005)]
    public void It_opens_a_small_share_of_the_sets(double bar, double share)
    {
        var opened = Range(4)
            .Sum(seed =>
            {
                var (_, _, instance) = RowFits.Table(new((ulong)seed), 60, 24, 5, unit: 1);
                var (table, family) = (new RowTable(instance.Model.Scenarios!), new Counted(instance.Oracle));
                var fit = new RowLevels(table, instance.Oracle, [instance.Single.Elements], 3, Meter.Unlimited);
                fit.Fit(60, 1e9, 1);
                var search = new SetExcess(table, family, 5);
                search.Over(fit.Levels);
                fit.Greatest.AtMost(search.Limit(bar * fit.Greatest, Meter.Unlimited, Workers.One));
                return family.Calls;
            });
        Assert.InRange(opened / (4 * 42_504.0), 0, share);
    }

    // The heavier elements are taken first and lead nowhere, so the best set falls to each part in turn.
    [Fact]
    public void Some_part_opens_every_branch() => Assert.All(Range(18), banned =>
        {
            var values = Distribution.Scenarios(Range(20), [Range(20).Select(e => 20.0 - e)]).Ok();
            var instance = Problem
                .Create(Matroid.Uniform(Range(20), 2).Ok(), values)
                .Ok()
                .Ban(Range(banned))
                .Ok()
                .Instance;
            var search = new SetExcess(new(instance.Model.Scenarios!), instance.Oracle, 2);
            search.Over([0]);
            Assert.Equal(39 - 2 * banned, search.Limit(0, Meter.Unlimited, Workers.One), 1e-9);
        });

    [Law(60)]
    public void At_any_bar_the_limit_lies_between_the_greatest_excess_and_the_bar(Small small)
    {
        var (rows, chances, instance) = RowFits.Table(small.Seed, 6, 7, 1 + small.K, unit: 1);
        var levels = Array.ConvertAll(Range(6), s => 1 + 3 * small.Seed.Uniform(s));
        var greatest =
            RowFits.BoundAt(levels, RowFits.Scores(rows, 7, 1 + small.K), chances, 1) - Plain.Dot(levels, chances);
        var search = new SetExcess(new(instance.Model.Scenarios!), instance.Oracle, 1 + small.K);
        foreach (var bar in Range(12).Select(i => greatest * (1 + i * i / 200.0)))
        {
            search.Over(levels);
            Assert.InRange(search.Limit(bar, Meter.Unlimited, Workers.One), greatest - 1e-9, bar + 1e-9);
        }
    }

    // A few items are in many baskets and most are in few, which is where priorities and dropping pay.
    [Theory]
    [InlineData(0, 7e-5)]
    [InlineData(1.3, 6e-6)]
    public void On_baskets_it_opens_a_far_smaller_share_and_its_parts_have_like_work(double bar, double share)
    {
        var rows = Range(400)
            .Select(s => Range(50).Where(e => new Seed(1).Split(s).Uniform(e) < 2.0 / (e + 8)).Select(e => (e, 1.0)));
        var instance = Problem
            .Create(Matroid.Uniform(Range(50), 6).Ok(), Distribution.SparseScenarios(Range(50), rows).Ok())
            .Ok()
            .Instance;
        var (table, family, meter) = (
            new RowTable(instance.Model.Scenarios!),
            new Counted(instance.Oracle),
            Meter.Unlimited
        );
        var fit = new RowLevels(table, instance.Oracle, [instance.Single.Elements], 3, Meter.Unlimited);
        fit.Fit(90, 1e9, 1);
        var search = new SetExcess(table, family, 6);
        search.Over(fit.Levels);
        var limit = search.Limit(bar * fit.Greatest, meter, Workers.One);
        Assert.InRange(family.Calls / 15_890_700.0, 0, share);
        search.Over(fit.Levels);
        Assert.Equal(limit, search.Limit(bar * fit.Greatest, new(1.2 * meter.Spent), Workers.One));
    }

    // Only one element of each third may be taken, and each row's values lie within one third.
    [Fact]
    public void The_family_closes_what_the_size_alone_would_not()
    {
        var rows = Range(3).Select(s => Range(12).Select(e => e / 4 == s ? 1.0 + s : 0));
        var instance = Problem
            .Create(Matroid.Partition(Range(12), e => e / 4, _ => 1).Ok(), Distribution.Scenarios(Range(12), rows).Ok())
            .Ok()
            .Instance;
        var (search, meter) = (new SetExcess(new(instance.Model.Scenarios!), instance.Oracle, 3), Meter.Unlimited);
        search.Over([0, 0, 0]);
        Assert.Equal(2, search.Limit(2.5, meter, Workers.One), 1e-9);
        Assert.Null(search.Best);
    }
}
