namespace Portfolio.Functional.Properties;

/// <summary>The lowering of the bar, on a search whose work is a known power of its slack.</summary>
public class Descents
{
    [Theory]
    [InlineData(1.5, 1e6)]
    [InlineData(2, 3e6)]
    [InlineData(3, 1e8)]
    [InlineData(5, 1e9)]
    public void It_ends_near_the_lowest_bar_that_one_search_could_afford(double power, double work)
    {
        var (search, meter) = (new PowerSearch(power), new Meter(work));
        var limit = Begun(search).Limit(100, meter, Workers.One);
        Assert.InRange(search.WorkAt(limit), work / 4, work);
        Assert.Equal(limit, search.Bars[^1]);
        Assert.InRange(search.Bars.Count, 3, 2 + Math.Log(work / 1e4, 2));
    }

    [Fact]
    public void More_work_and_other_levels_both_go_on_from_the_last_bar()
    {
        var search = new PowerSearch(3);
        var descent = Begun(search);
        var first = descent.Limit(100, new(1e7), Workers.One);
        search.Bars.Clear();
        Assert.Equal(first, descent.Limit(100, new(1e6), Workers.One));
        Assert.Empty(search.Bars);
        var second = descent.Limit(100, new(1e8), Workers.One);
        Assert.All(search.Bars, bar => Assert.InRange(bar, second, first - 0.1));

        foreach (var work in new[] { 1e8, 1e7 })
        {
            search.Bars.Clear();
            descent.Over([]);
            Assert.InRange(search.WorkAt(descent.Limit(100, new(work), Workers.One)), work / 2, work);
            Assert.Equal(2, search.Bars.Count);
        }
    }

    [Fact]
    public void Levels_whose_root_is_below_the_last_bar_go_on_from_the_root()
    {
        var (search, meter) = (new PowerSearch(1.5), new Meter(1e9));
        var descent = Begun(search);
        Assert.InRange(descent.Limit(100, new(5e4), Workers.One), 140, 199);
        search.Root = 110;
        search.Bars.Clear();
        descent.Over([]);
        meter.Charge(9e8);
        descent.Limit(100, meter, Workers.One);
        Assert.InRange(search.Bars[1], 102, 108);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(60)]
    public void With_work_to_spare_it_ends_at_the_greatest_excess_whether_or_not_that_was_known(double known)
    {
        var search = new PowerSearch(1.5) { Meets = known < 100 };
        Assert.Equal(100, Begun(search).Limit(known, new(1e15), Workers.One));
        Assert.InRange(search.Bars.Count, 3, 12);
        Assert.Single(search.Bars, bar => bar < 100.1);
    }

    [Fact]
    public void It_stops_at_a_branch_that_cannot_be_opened_and_at_once_with_no_work()
    {
        var search = new PowerSearch(2) { Floor = 130 };
        Assert.Equal(130, Begun(search).Limit(100, new(1e15), Workers.One));
        Assert.Single(search.Bars, bar => bar < 130);
        search.Bars.Clear();
        Assert.Equal(200, Begun(search).Limit(100, new(0), Workers.One));
        Assert.Single(search.Bars);
    }

    [Fact]
    public void Parts_share_the_work_and_what_one_has_met_raises_its_bar_and_the_next_searchs()
    {
        var (search, meter) = (new FourParts(), new Meter(1000));
        search.Over([]);
        Assert.Equal(7, search.Limit(1, meter, Workers.One));
        Assert.InRange(meter.Spent, 1000, 1500);
        Assert.Equal((7, 1), (search.Found, search.Best![0]));
        Assert.Equal([3, 7, 7, 1], search.Bars);
        search.Limit(1, new(1000), Workers.One);
        Assert.Equal([7, 7, 7, 7], search.Bars);

        var walk = new ExcessWalk(0, bar: 5, found: 2, Meter.Unlimited);
        Assert.Equal((false, true, 5), (walk.Closes(6), walk.Closes(5), walk.Limit));
    }

    private static BarDescent Begun(ExcessSearch search)
    {
        var descent = new BarDescent(search);
        descent.Over([]);
        return descent;
    }

    // The greatest excess is 100.
    private sealed class PowerSearch(double power) : ExcessSearch
    {
        public List<double> Bars { get; } = [];

        public double Floor { get; init; } = 100;

        public double Root { get; set; } = 200;

        public bool Meets { get; init; }

        public double WorkAt(double bar) => 1e4 * Math.Pow(100 / Math.Clamp(bar - 100, 0.01, 100), power);

        protected override void Prepare(double[] levels) { }

        protected override void Search(ExcessWalk walk)
        {
            Bars.Add(walk.Bar);
            walk.Meter.Charge(Math.Min(WorkAt(walk.Bar), walk.Meter.Left));
            walk.Leave(walk.Meter.HasWork ? Math.Clamp(walk.Bar, Floor, Root) : Root);
            if (Meets && walk.Bar < 200)
                walk.Meet([], 100);
        }
    }

    // Each part spends all that it may.
    private sealed class FourParts : ExcessSearch
    {
        private static readonly double[] Excesses = [3, 7, 7, 0.5];

        public double[] Bars { get; } = new double[4];

        protected override int Parts => 4;

        protected override void Prepare(double[] levels) { }

        protected override void Search(ExcessWalk walk)
        {
            walk.Meter.Charge(walk.Meter.Left);
            walk.Meet([walk.Part], Excesses[walk.Part]);
            walk.Meet([9], Excesses[walk.Part]);
            Bars[walk.Part] = walk.Bar;
        }
    }
}
