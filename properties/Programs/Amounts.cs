using System.Text.Json;
using Portfolio.Functional.OrTools;

namespace Portfolio.Functional.Properties;

/// <summary>Programs with costs on variables that are not binary.</summary>
public class Amounts
{
    private static readonly SolveOptions Quick = new() { Effort = Effort.Quick };

    [Law(20)]
    public void With_continuous_costs_one_solution_is_the_solvers_optimum(Small small)
    {
        var written = RandomProgram.Of(small.Seed, 4 + small.Size, kinds: 3);
        var program = written.Open();
        var costs = Distribution.Normal(program.Family.Elements, program.Coefficient, _ => 1).Ok();
        var result = Solver.Solve(Problem.Create(program.Family, costs, program.Objective).Ok(), 1, small.Seed).Ok();
        var optimum = written.Optimum([.. written.Columns.Select(column => column.Cost)]);
        Assert.Equal(optimum, result.Value.Mean, 1e-6);
        Assert.Equal(optimum, result.Bound.Value, 1e-6);
        Assert.True(written.Keeps(written.Values(result.Portfolio[0])));
    }

    // With a solution for each scenario, the best portfolio has each one's optimum, and the hindsight bound says so.
    [Law(12)]
    public void With_continuous_costs_every_solution_keeps_the_rows_and_the_search_reaches_hindsight(Small small)
    {
        var written = RandomProgram.Of(small.Seed, 4 + small.Size, kinds: 3);
        var scenarios = written.Scenarios(small.Seed, 3);
        var problem = OnScenarios(written, scenarios);
        var result = Solver.Solve(problem, 3, small.Seed, Quick).Ok();
        var portfolio = result.Portfolio.Select(written.Values).ToArray();
        Assert.All(portfolio, values => Assert.True(written.Keeps(values)));
        Assert.Equal(written.Value(portfolio, scenarios), result.Value.Mean, 1e-6);
        Assert.Equal(scenarios.Average(written.Optimum), result.Value.Mean, 1e-5);
        Assert.Equal(result.Value.Mean, result.Bound.Value, 1e-5);
        Assert.Equal(result.Value.Mean, Estimator.Evaluate(problem, result.Portfolio, small.Seed).Ok().Mean, 1e-9);
    }

    [Law(20)]
    public void A_tiny_integer_program_gets_the_best_pair_with_proofs_and_without(Small small)
    {
        var written = RandomProgram.Of(small.Seed, 5, kinds: 1 + small.K % 2);
        var scenarios = written.Scenarios(small.Seed, 6);
        var all = written.Solutions();
        var values = all.SelectMany(first => all.Select(second => written.Value([first, second], scenarios))).ToArray();
        var best = written.Sense == Sense.Maximize ? values.Max() : values.Min();
        var result = Solver.Solve(OnScenarios(written, scenarios), 2, small.Seed).Ok();
        Assert.Equal(best, result.Value.Mean, 1e-9);
        Assert.Equal(best, result.Bound.Value, 1e-9);

        // A continuous variable that can only be 0 keeps the program from being listed.
        Column spare = new("spare", 0, 1, false, 1);
        var unlisted = written with
        {
            Columns = [.. written.Columns, spare],
            Rows = [.. written.Rows, new("none", double.NegativeInfinity, 0, [5], [1])],
        };
        var searched = Solver
            .Solve(OnScenarios(unlisted, [.. scenarios.Select(costs => (double[])[.. costs, 1])]), 2, small.Seed, Quick)
            .Ok();
        Assert.Contains(searched.Plan, step => step.Name == "best responses");
        Assert.Equal(best, searched.Value.Mean, 1e-6);
    }

    // The sampled hindsight value is known to about 0.3% of a deviation, and every bound has a margin of 4.5 standard errors.
    [Law(6)]
    public void No_proved_bound_is_below_the_hindsight_value(Small small)
    {
        var written = RandomProgram.Of(small.Seed, 4, kinds: 2);
        written = written with
        {
            Sense = Sense.Maximize,
            Columns = [.. written.Columns.Select(column => column with { Lower = 0 })],
        };
        var program = written.Open();
        var costs = Distribution.Normal(program.Family.Elements, program.Coefficient, _ => 3).Ok();
        var hindsight = written.Value(
            written.Solutions(),
            Array.ConvertAll(Range(4000), s => costs.Draw(new Seed(7).Split(s)).ToArray())
        );
        var bounds = Bounds.All(Problem.Create(program.Family, costs, program.Objective).Ok(), 50, small.Seed).Ok();
        Assert.Contains(bounds, bound => !bound.Estimated);
        Assert.All(bounds.Where(bound => bound.By is "hindsight" or "relaxation"), bound =>
            hindsight.AtMost(bound.Value)
        );
    }

    [Fact]
    public void Kept_solutions_bans_and_threads_hold_with_amounts()
    {
        var written = RandomProgram.Of(new(5), 12, kinds: 3);
        var program = written.Open();
        var costs = Distribution.Normal(program.Family.Elements, program.Coefficient, _ => 2).Ok();
        var problem = Problem.Create(program.Family, costs, program.Objective).Ok();
        var first = Solver.Solve(problem, 2, new(1), Quick).Ok().Portfolio;
        var banned = program.Family.Elements.First(id => !first[1].Contains(id));
        var steered = problem.Keep([first[1]]).Bind(kept => kept.Ban([banned])).Ok();
        var results = Array.ConvertAll([1, 3], threads =>
            Solver.Solve(steered, 3, new(2), Quick with { Threads = threads }).Ok()
        );
        Assert.Equal(results[0], results[1]);
        Assert.Equal(first[1], results[0].Portfolio[0]);
        Assert.Equal(3, results[0].Portfolio.Distinct().Count());
        Assert.All(results[0].Portfolio, solution =>
            Assert.True(written.Keeps(written.Values(solution)) && !solution.Contains(banned))
        );
    }

    [Fact]
    public void Amounts_count_in_equality_order_ranking_and_JSON()
    {
        var plain = new Solution<string>(["a", "b"]);
        var more = plain.WithAmounts(id => id == "a" ? 2.5 : 1);
        Assert.NotEqual(plain, more);
        Assert.Equal(plain, more.WithAmounts(_ => 1));
        Assert.Equal(["b"], plain.WithAmounts(id => id == "a" ? 0 : 3));
        Assert.Equal(1, ((IComparable)more).CompareTo(plain));
        Assert.Equal("{a = 2.5, b}", more.ToString());
        SolutionPortfolio<string> portfolio = new([plain, more]);
        Assert.Equal(
            portfolio,
            JsonSerializer.Deserialize<SolutionPortfolio<string>>(JsonSerializer.Serialize(portfolio))
        );
        Assert.Equal(new(1, 8), Estimator.Pick(portfolio, id => id == "a" ? 2 : 3)[0]);
        Assert.Equal(new(1, 8), Ranker.Create(portfolio, id => id == "a" ? 0 : 1, Sense.Maximize).Best([2, 3]));
        Assert.Contains("2.5 of 'a'", Matroid.Uniform(["a", "b"], 2).Ok().Check(more).Failed().Message);
    }

    private static Problem<string> OnScenarios(RandomProgram written, double[][] scenarios)
    {
        var program = written.Open();
        var costs = Distribution.Scenarios(written.Columns.Select(column => column.Name), scenarios).Ok();
        return Problem.Create(program.Family, costs, program.Objective).Ok();
    }
}
