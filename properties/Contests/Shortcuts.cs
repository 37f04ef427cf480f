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
