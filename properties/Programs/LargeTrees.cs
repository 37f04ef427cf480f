using Portfolio.Functional.OrTools;

namespace Portfolio.Functional.Properties;

public class LargeTrees
{
    [Theory]
    [InlineData(4, false)]
    [InlineData(30, true)]
    public void Only_a_large_tree_gets_few_cuts_and_the_optima_stay(int items, bool isLarge)
    {
        var rng = new Rng(new(1));
        double[] Sizes() => Array.ConvertAll(Range(items), _ => 20.0 + rng.Below(80));
        var knapsacks = new RandomProgram(
            Array.ConvertAll(Range(items), j => new OrTools.Column($"x{j}", 0, 1, true, 0)),
            Array.ConvertAll(Range(5), i => new Row(
                $"r{i}",
                double.NegativeInfinity,
                25 * items,
                Range(items),
                Sizes()
            )),
            Sense.Maximize,
            0
        );
        OrTools.Solved Solve(OrTools.Engine engine)
        {
            double[] values =
            [
                .. Range(items).Select(j => knapsacks.Rows.Sum(row => row.Coefficients[j]) + rng.Below(50)),
            ];
            var call = new Call(values, Flat(items, 0), Flat(items, 1)) { Work = 5e9, IsThorough = true };
            var solved = engine.Solve(call, default);
            Assert.Equal(knapsacks.Optimum(values), call.WeightOf(solved.Values), 1e-6);
            Assert.Equal(call.WeightOf(solved.Values), solved.Ceiling, 1e-4);
            return solved;
        }
        var first = new HighsEngine(new(knapsacks.Columns, knapsacks.Rows, Sense.Maximize, 0));
        var later = first.After(Solve(first));
        Assert.Equal(isLarge, later != first);
        Solve(later);
    }
}
