using System.Globalization;
using Google.OrTools.ModelBuilder;
using Portfolio.Functional.OrTools;

namespace Portfolio.Functional.Properties;

/// <summary>The tree that lists a binary program's solutions of nearly the best mean, and the solves that use it.</summary>
public class NearBestSolutions
{
    private const int Variables = 16;

    [Law(60)]
    public void The_tree_lists_exactly_the_sets_above_its_floor(Small small)
    {
        const int Count = 10;
        var rng = new Rng(small.Seed);
        double[] Numbers() => Array.ConvertAll(Range(Count), _ => rng.Below(9) - 3.0);
        var weights = Numbers();
        var rows = Array.ConvertAll(Range(1 + rng.Below(40)), _ => new Inequality(
            Range(Count),
            Numbers(),
            3 + rng.Below(12)
        ));
        var feasible = Array.FindAll(Range(1 << Count), set =>
            rows.All(row => Members(set).Sum(e => row.Coefficients[e]) <= row.Limit)
        );
        double Weight(int set) => Members(set).Sum(e => weights[e]);
        var tree = new HeaviestSets(weights, rows, most: int.MaxValue);
        foreach (var band in new[] { 0.5, 3.5, 9.5 })
        {
            var floor = feasible.Max(Weight) - band;
            Assert.True(tree.ListAbove(floor, Meter.Unlimited));
            var found = tree.Found.Select(set => set.Sum(e => 1 << e)).ToArray();
            Assert.Equal(feasible.Where(set => Weight(set) > floor), found.Order());
            Assert.Equal(found.Select(Weight).OrderDescending(), found.Select(Weight));
        }
    }

    [Fact]
    public void A_tree_that_runs_out_of_work_or_room_says_so()
    {
        var weights = Sets.Filled(12, 1.0);
        Inequality[] rows = [Inequality.AtMost(Range(12), 6)];
        Assert.False(new HeaviestSets(weights, rows, most: 100).ListAbove(5.5, Meter.Unlimited));
        Assert.False(new HeaviestSets(weights, rows, most: 1000).ListAbove(5.5, new(1e4)));
        Assert.True(new HeaviestSets(weights, rows, most: 1000).ListAbove(5.5, Meter.Unlimited));
    }

    // Each scenario has a best set of its own, so two solutions can have both. The second is far from the best mean.
    [Fact]
    public void A_solution_that_the_list_lacks_is_still_found()
    {
        var family = SevenOfSixteen();
        double[] usual = [.. Range(Variables).Select(e => 100.0 - e)];
        double[] rare = [.. Range(Variables).Select(e => 85.0 + e)];
        var values = Distribution.Scenarios(family.Elements, [usual, rare], [0.99, 0.01]).Ok();
        var result = Solver.Solve(Problem.Create(family, values).Ok(), 2, new(1)).Ok();
        Assert.Equal(7 * 97, result.Value.Mean, 1e-9);
    }

    [Fact]
    public void A_stopped_solve_has_all_its_solutions_and_keeps_its_locks()
    {
        var family = SevenOfSixteen();
        var values = Distribution
            .Normal(family.Elements, name => 10 + int.Parse(name, CultureInfo.InvariantCulture), _ => 3)
            .Ok();
        var problem = Problem.Create(family, values).Ok().Lock(["0"]).Ok().Ban(["15"]).Ok();
        var result = Solver.Solve(problem, 5, new(1), cancellation: new(canceled: true)).Ok();
        Assert.Equal(5, result.Portfolio.Distinct().Count());
        Assert.All(result.Portfolio, solution =>
            Assert.True(solution.Count == 7 && solution.Contains("0") && !solution.Contains("15"))
        );
    }

    [Fact]
    public void Exchanges_are_the_single_swaps_that_keep_the_rows_and_the_locks()
    {
        var family = SevenOfSixteen();
        var values = Distribution.Normal(family.Elements, _ => 10, _ => 3).Ok();
        var problem = Problem.Create(family, values).Ok().Lock(["0"]).Ok().Ban(["15"]).Ok();
        var exchanges = new RowExchanges((SolverOracle)problem.Instance.Oracle);

        var found = exchanges.Around(new(Range(7)), tries: 2000, new(new(1)), Meter.Unlimited);

        var swaps = Range(7)[1..]
            .SelectMany(dropped => Range(15)[7..].Select(added => 127 - (1 << dropped) + (1 << added)));
        Assert.Equal(swaps.Order(), found.Select(point => point.Elements.Sum(e => 1 << e)).Order());
    }

    private static Family<string> SevenOfSixteen()
    {
        var model = new Model();
        model.Add(LinearExpr.Sum(Array.ConvertAll(Range(Variables), j => model.NewBoolVar($"{j}"))) == 7);
        return IntegerProgram.FromModel(model).Ok().Family;
    }
}
