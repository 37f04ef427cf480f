namespace Portfolio.Functional.Properties;

/// <summary>The quick ways to draw and to score opponents, each against its plain definition.</summary>
public class Shortcuts
{
    [Law(50)]
    public void An_alias_table_gives_each_position_its_share_and_none_to_a_weight_of_0(Small small)
    {
        var rng = new Rng(small.Seed);
        double[] weights =
        [
            .. Range(rng.Below(60)).Select(_ => rng.Chance(0.3) ? 0 : Math.Exp(-9 * rng.Uniform())),
            1e-3,
        ];
        var table = AliasTable.Of([.. weights]);
        var shares = new double[weights.Length];
        foreach (var (position, (stays, alias)) in table.Index())
        {
            shares[position] += Math.ScaleB(stays, -32) / table.Length;
            shares[alias] += (1 - Math.ScaleB(stays, -32)) / table.Length;
            var low = (ulong)Math.ScaleB((position + 0.5) / table.Length, 32);
            Assert.Equal(alias, AliasTable.Draw(table, (ulong)stays << 32 | low));
            Assert.Equal(stays > 0 ? position : alias, AliasTable.Draw(table, low));
        }
        Assert.All(weights.Index(), each =>
            Assert.Equal(each.Item / weights.Sum(), shares[each.Index], each.Item == 0 ? 0 : 1e-9)
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(32, 2)]
    [InlineData(75, 5)]
    public void A_tile_counts_the_solutions_above_each_bar(int solutions, int rows)
    {
        var rng = new Rng(new(3));
        var tile = Array.ConvertAll(Range(12 * 64), _ => (float)rng.Below(9));
        var bars = Array.ConvertAll(Range(rows * 64), _ => (float)rng.Below(40));
        int[][] picks = [.. Range(solutions).Select(_ => Sets.Sorted(rng.Choose(Range(12), 5)))];
        var sample = Distribution.Bernoulli(Range(12), _ => 0.5).Ok().Model.Draw(Sample.Grain, default, Workers.One);
        var tiling = new Tiling(Range(12), 12);
        var counts = Array.ConvertAll(bars, _ => 1f);
        TileKernel.CountAbove(tiling.Scorer(tile, new(sample, []), solutions, tiling.NewRoom()), picks, bars, counts);
        Assert.Equal(
            bars.Select((bar, at) => 1f + picks.Count(pick => pick.Sum(e => tile[64 * e + at % 64]) > bar)),
            counts
        );
    }

    // By symmetry, one entry among 20 like opponents wins 1 time in 21. Quick values are approximate, and come within a fifth.
    [Fact]
    public void A_quick_value_does_not_depend_on_what_was_valued_before_it()
    {
        Instance Contest() =>
            Problem
                .Create(Matroid.Uniform(Range(40), 5).Ok().Bases(), Distribution.Normal(Range(40), _ => 1, _ => 1).Ok())
                .Ok()
                .AgainstSampled(20, seed => new Rng(seed).Choose(Range(40), 5))
                .Ok()
                .Instance;
        double Value(Instance contest, int first, double work, bool isStopped = false) =>
            contest
                .Value(
                    [
                        [new Point([.. Enumerable.Range(first, 5)])],
                    ],
                    new(work, new(1), new(2, new(isStopped)))
                )[0]
                .Mean;
        var used = Contest();
        Value(used, 9, 1e7, isStopped: true);
        Value(used, 20, 1e6);
        Assert.Equal(Value(Contest(), 0, 1e7), Value(used, 0, 1e7));
        Assert.InRange(21 * Value(used, 0, 1e7), 0.8, 1.2);
    }

    // A large batch of opponents goes through the screen, and batches of a hundred do not. The last entry repeats the first.
    [Theory]
    [InlineData(10, 4, 1, 1)]
    [InlineData(10, 4, 5, 1)]
    [InlineData(10, 4, 5, 3)]
    [InlineData(10, 4, 2, 900)]
    [InlineData(0, 4, 1, 2)]
    [InlineData(-30, 4, 1, 2)]
    [InlineData(1e6, 4, 1, 2)]
    [InlineData(1e-6, 1e-6, 1, 2)]
    public void Screened_opponents_take_the_same_places(double mean, double deviation, int entries, int paid)
    {
        var rng = new Rng(new(7));
        var model = Distribution.Normal(Range(60), e => mean + (e < 8 ? 2 * deviation : 0), _ => deviation).Ok().Model;
        int[] Pick(int among) => Sets.Sorted(rng.Choose(Range(among), 5));
        int[][] portfolio = [.. Range(4).Select(_ => Pick(8))];
        portfolio = [.. portfolio, portfolio[0]];
        int[][] opponents = [.. Range(1500).Select(i => i == 700 ? portfolio[1] : Pick(60))];
        var sample = model.Draw(Sample.Grain, new(1), Workers.One);
        var prizes = new Prizes([.. Range(paid).Select(place => 1.0 / (1 + place))]);
        Takings Won(int batch)
        {
            var contenders = new Contenders(new(Range(60), 60), new(sample, portfolio[0]), entries, paid);
            contenders.Load(sample, portfolio, slack: (float)(1e-5 * deviation));
            foreach (var some in opponents.Chunk(batch))
                contenders.Face(some);
            return contenders.Winnings(prizes, sum: null).Takings;
        }
        Assert.True(Won(100).Total > 10);
        Assert.Equal(Won(100), Won(1500));
    }
}
