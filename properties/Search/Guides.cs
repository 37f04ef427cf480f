namespace Portfolio.Functional.Properties;

/// <summary>The weights that states offer, against what they claim to estimate.</summary>
public class Guides
{
    [Law(20)]
    public void On_a_dense_table_weights_are_the_means_of_the_rows_that_the_entry_wins(Small small)
    {
        double[][] rows =
        [
            .. Range(30).Select(s => Array.ConvertAll(Range(6), e => 1 + 5 * small.Seed.Split(s).Uniform(e))),
        ];
        var table = Distribution.Scenarios(Range(6), rows).Ok().Model.Scenarios!;
        var state = Opened(
            table,
            table.Whole(Workers.One),
            [
                [0, 1],
                [2, 3],
                [1, 4],
            ]
        );
        var won = Array.FindAll(rows, row => row[0] + row[1] > Math.Max(row[2] + row[3], row[1] + row[4]));
        var guide = state.Guide(new(small.Seed));
        Assert.Equal((true, false), (guide.CanExplore, guide.WeightsBoundGains));
        Assert.All(Range(6), e =>
            Assert.Equal((won.Length > 0 ? won : rows).Average(row => row[e]), guide.Weights()[e], 1e-4)
        );
    }

    [Law(20)]
    public void On_a_sparse_table_weights_are_the_gains_of_single_elements(Small small)
    {
        var outcomes = Array.ConvertAll(Range(60), s =>
            (1 / 60.0, Array.ConvertAll(Range(12), e => small.Seed.Split(s).Uniform(e) < 0.08 ? 1.0 + e % small.K : 0))
        );
        var table = Distribution.Scenarios(Range(12), outcomes.Select(row => row.Item2)).Ok().Model.Scenarios!;
        var guide = Opened(
                table,
                table.Whole(Workers.One),
                [
                    [0, 1],
                    [1, 2],
                ]
            )
            .Guide(new(small.Seed));
        Assert.Equal((false, true), (guide.CanExplore, guide.WeightsBoundGains));
        double With(int[] first) => Value([first, [1, 2]], outcomes);
        Assert.All(Range(12), e =>
            Assert.Equal(With([.. Range(2).Union([e])]) - With(Range(2).Minus([e])), guide.Weights()[e], 1e-5)
        );
    }

    // Two entries tie with density φ(0)/d, where d is the deviation of their difference, and each wins half the time. On
    // 131,072 draws the estimate's error is under 1%, and the kernel's bias less, so 5% is no false alarm in a million.
    [Fact]
    public void For_normals_weights_are_the_derivatives_of_Clarks_formula()
    {
        var model = Distribution.Normal(Range(8), _ => 10, _ => 2).Ok().Model;
        var weights = Opened(
                model,
                model.Draw(1 << 17, default, Workers.One),
                [
                    [0, 1, 2],
                    [3, 4, 5],
                ]
            )
            .Guide(new(default))
            .Weights();
        var worthOfVariance = 4 / Math.Sqrt(2 * Math.PI * 24);
        Assert.Equal(1, (weights[0] - 10) / worthOfVariance, 0.05);
        Assert.Equal(-1, (weights[3] - 10) / worthOfVariance, 0.05);
        Assert.Equal(1, (weights[7] - 10) / worthOfVariance, 0.05);
    }

    // With so few elements the shortlist leaves none out, and dependent ones are all counted.
    [Law(30)]
    public void The_best_replacement_is_the_feasible_one_of_greatest_gain(Small small)
    {
        var all = Range(12);
        var p = Array.ConvertAll(all, e => 0.1 + 0.8 * small.Seed.Uniform(e / 2));
        var model = (IndicatorModel)Distribution.Matches(all, e => e / 2, e => e % 2 == 0 ? p[e] : 1 - p[e]).Ok().Model;
        var matroid = Matroid.Partition(all, e => e % 3, _ => 1).Ok().Independence;
        var state = new CountState(
            model,
            [
                [0, 1, 2],
                [0, 4, 5],
                [2, 6, 7],
            ],
            1024,
            Meter.Unlimited
        );
        var finder = new SwapFinder(state, matroid, model, all, Meter.Unlimited);
        state.Redraw(small.Seed, [0, 1, 2]);
        state.Focus();
        finder.Begin([0, 1, 2]);
        foreach (var dropped in Range(3))
        {
            var best = finder.BestReplacement(dropped);
            Assert.Equal(dropped, best % 3);
            Assert.Equal(all.Where(e => e % 3 == dropped).Max(state.Gain), state.Gain(best));
        }
    }

    private static GuidedState Opened(ValueModel model, Sample sample, int[][] portfolio)
    {
        var draws = new SearchDraws(model, sample, new(new(portfolio[0]), 0, 3), 1, default);
        var state = new BestScore().Open(draws, Workers.One)(portfolio.AsPoints(), Meter.Unlimited);
        state.Focus(0);
        return state;
    }
}
