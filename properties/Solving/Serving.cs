using System.Text.Json;

namespace Portfolio.Functional.Properties;

/// <summary>Keeping, storing and using a portfolio once it is chosen.</summary>
public class Serving
{
    [Law(300)]
    public void A_ranker_and_a_pick_take_the_first_best_score_that_is_a_number(Small small, bool isCost)
    {
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        double[] values =
        [
            .. small.Elements.Select(e => small.Items[e].A == 0 ? odd[small.Items[e].B % 3] : small.Signed[e]),
        ];
        int[][] portfolio = [.. small.Portfolio(0), .. small.Portfolio(1)];
        double[] scores = [.. portfolio.Select(solution => solution.Sum(e => values[e]))];
        var numbers = scores.Where(score => !double.IsNaN(score)).DefaultIfEmpty(double.NaN);
        var best = isCost ? numbers.Min() : numbers.Max();
        var expected = new RankedSolution(Array.IndexOf(scores, best), best);
        var sense = isCost ? Sense.Minimize : Sense.Maximize;
        Assert.Equal(expected, Estimator.Pick(portfolio, e => values[e], sense)[0]);
        Assert.Equal(expected, Ranker.Create(portfolio, e => e, sense).Best(values));
    }

    [Fact]
    public void A_ranker_refuses_positions_outside_the_values()
    {
        int[][] portfolio =
        [
            [0],
            [2],
        ];
        Assert.Throws<ArgumentException>(() => Ranker.Create(portfolio, e => e, Sense.Maximize).Best([1, 2]));
        Assert.Throws<ArgumentException>(() => Ranker.Create(portfolio, e => e - 1, Sense.Maximize));
        Assert.Throws<ArgumentException>(() => Ranker.Create(portfolio[..0], e => e, Sense.Maximize));
    }

    [Fact]
    public void Problems_on_one_table_share_its_rearranged_copy()
    {
        var table = Distribution
            .Scenarios(
                "abc",
                [
                    [1, 2, 3],
                    [6, 5, 4],
                ]
            )
            .Ok();
        ValueModel Of(string elements, Objective objective) =>
            Problem.Create(Matroid.Uniform(elements, 1).Ok(), table, objective).Ok().Instance.Model;
        var costs = Of("ca", Objective.Minimize);
        Assert.Same(costs, Of("ca", Objective.Minimize));
        Assert.Equal([-3, -1], costs.Scenarios!.Row(0));
        Assert.Equal([3, 1], Of("ca", Objective.Maximize).Scenarios!.Row(0));
        Assert.Equal([-1, -3], Of("ac", Objective.Minimize).Scenarios!.Row(0));
    }

    [Fact]
    public void A_result_prints_on_one_line_and_its_parts_are_read_back_from_json()
    {
        var result = Solver.Solve(Subsets([0.5, 0.2, 0.1], 1), 2, default).Ok();
        Assert.Equal("A portfolio of 2, worth 0.6 (enumeration bound 0.6)", result.ToString());
        Assert.Equal("[[0],[1]]", JsonSerializer.Serialize(result.Portfolio));
        foreach (var options in new[] { JsonSerializerOptions.Default, JsonSerializerOptions.Web })
        {
            void ComesBack<T>(T value) =>
                Assert.Equal(value, JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value, options), options));
            ComesBack(result.Portfolio);
            ComesBack(new Solution<string>(["b", "a"]));
            ComesBack(new Estimate(2, 1, 4, exact: false, 99));
            ComesBack(result.Bound with { Estimated = true });
        }
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<SolutionPortfolio<string>>("[[null]]"));
    }
}
