using Google.OrTools.ModelBuilder;
using Google.OrTools.Sat;
using Portfolio.Functional.OrTools;
using Linear = Google.OrTools.ModelBuilder.LinearExpr;

namespace Portfolio.Functional.Properties;

/// <summary>Integer programs against enumeration, with and without a continuous slack, which only a solver can fill in.</summary>
public class Programs
{
    [Law(16)]
    public void A_random_program_gets_the_portfolio_that_enumeration_does(Small small)
    {
        const int Count = 5;
        double[][] rows =
        [
            .. Range(2)
                .Select(i =>
                    Range(Count).Select(j => Math.Floor(9 * small.Seed.Split(i).Uniform(j)) / 2 - 1).ToArray()
                ),
        ];
        var feasible = Array.FindAll(Range(1 << Count), set =>
            rows.All(row => Members(set).Sum(j => row[j]) is >= 1 and <= 4)
        );
        var (model, objective) = (new Model(), small.K % 2 == 0 ? Objective.Maximize : Objective.Minimize);
        var x = Array.ConvertAll(Range(Count), j => model.NewBoolVar($"{j}"));
        foreach (var row in rows)
            if (small.Size % 2 == 0)
                model.AddLinearConstraint(Linear.WeightedSum(x, row), 1, 4);
            else
                model.Add(Linear.WeightedSum(x, row) + model.NewNumVar(0, 3, "slack") == 4);
        var program = IntegerProgram.FromModel(model);
        if (feasible.Length == 0)
        {
            Assert.Equal(FailureKind.Infeasible, program.Failed().Kind);
            return;
        }
        var (family, outcomes) = (
            program.Ok().Family,
            new Listed("program", default, feasible, Count).Scenarios(small.Seed)
        );
        var values = Distribution
            .Scenarios(family.Elements, outcomes.Select(row => row.Values), outcomes.Select(row => row.Chance))
            .Ok();
        var result = Solver.Solve(Problem.Create(family, values, objective.WithConstant(7)).Ok(), 2, small.Seed).Ok();
        Assert.Equal(7 + Optimum([.. feasible.Select(Members)], 2, outcomes, objective), result.Value.Mean, 1e-9);
        Assert.All(Range(8).Select(i => (int)small.Seed.Bits(i) & 31), set =>
            Assert.Equal(feasible.Contains(set), family.Check(Members(set).Select(j => $"{j}")).IsRight)
        );
    }

    [Fact]
    public void An_enforced_constraint_is_refused()
    {
        var model = new Model();
        model.AddEnforced(model.NewBoolVar("a") >= 1, model.NewBoolVar("b"), true);
        Assert.Equal(FailureKind.NotApplicable, IntegerProgram.FromModel(model).Failed().Kind);
    }

    [Fact]
    public void A_models_assumptions_hold_and_its_integers_have_amounts()
    {
        var model = new CpModel();
        var (a, b, n) = (model.NewBoolVar("a"), model.NewBoolVar("b"), model.NewIntVar(0, 9, "n"));
        model.Add(n <= 2 + 5 * a + 3 * b);
        model.AddAssumption(a.Not());
        model.Maximize(2 * n - b);
        var program = IntegerProgram.FromCpModel(model).Ok();
        Assert.Equal("{b, n = 5}", program.Family.Best(program.Coefficient).ToString());
    }

    [Theory]
    [InlineData(1e8)]
    [InlineData(1e15)]
    public void A_penalty_that_is_not_paid_rounds_no_other_cost_away(double penalty)
    {
        var model = new CpModel();
        var x = Array.ConvertAll(Range(14), j => model.NewBoolVar($"{j}"));
        model.Add(Google.OrTools.Sat.LinearExpr.Sum(x) >= 3);
        var family = IntegerProgram.FromCpModel(model).Ok().Family;
        var weights = Array.ConvertAll(Range(14), j => j == 0 ? -penalty : -Math.Sqrt(200 - j));
        var answer = family.Oracle.Solve(new(weights), Meter.Unlimited);
        Assert.Equal([11, 12, 13], answer.Solution!);
        Assert.Equal(answer.Solution!.Total(weights), answer.Ceiling, 1e-2);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stopped_solver_gives_up_and_never_says_infeasible(bool whole)
    {
        var model = new Model();
        model.Add(model.NewBoolVar("a") + model.NewVar(0, 1, whole, "b") >= 1);
        Assert.True(IntegerProgram.FromModel(model).IsRight);
        Assert.Equal(FailureKind.GaveUp, IntegerProgram.FromModel(model, new(canceled: true)).Failed().Kind);
    }

    [Law(8)]
    public void A_knapsack_is_the_same_as_a_program_and_built_in(Small small)
    {
        var (model, names) = (new CpModel(), small.Elements.Take(5).ToDictionary(e => $"item{e}", e => small.Items[e]));
        model.Add(
            Google.OrTools.Sat.LinearExpr.WeightedSum(
                names.Keys.Select(model.NewBoolVar).ToArray(),
                names.Values.Select(item => 1L + item.B)
            ) <= 6
        );
        var values = Distribution
            .Bernoulli(names.Keys, name => names[name].Percent / 100.0, name => 1 + names[name].A)
            .Ok();
        double Best(Family<string> family) =>
            Solver
                .Solve(Problem.Create(family, values).Ok().Ban(names.Keys.Skip(4)).Ok(), 2, small.Seed)
                .Ok()
                .Value.Mean;
        Assert.Equal(
            Best(Family.Knapsack(names.Keys, name => 1 + names[name].B, 6).Ok()),
            Best(IntegerProgram.FromCpModel(model).Ok().Family),
            1e-9
        );
    }

    [Fact]
    public void A_search_keeps_its_rules_and_is_the_same_on_any_threads()
    {
        var model = new CpModel();
        var x = Array.ConvertAll(Range(12), j => model.NewBoolVar($"{j}"));
        model.Add(Google.OrTools.Sat.LinearExpr.Sum(x) == 4);
        model.Maximize(Google.OrTools.Sat.LinearExpr.WeightedSum(x, Range(12).Select(j => 20L - j)) + 3);
        var program = IntegerProgram.FromCpModel(model).Ok();
        Assert.Equal((Objective.Maximize.WithConstant(3), 18.0), (program.Objective, program.Coefficient("2")));
        var problem = Problem
            .Create(program.Family, Distribution.Normal(program.Family.Elements, program.Coefficient, _ => 3).Ok())
            .Bind(plain => plain.Lock(["11"]))
            .Bind(locked => locked.RequireDifference(2))
            .Ok();
        var results = Array.ConvertAll([1, 3], threads =>
            Solver.Solve(problem, 3, new(1), new() { Threads = threads, Effort = Effort.Quick }).Ok()
        );
        Assert.Equal((results[0].Portfolio, results[0].Bound), (results[1].Portfolio, results[1].Bound));
        Assert.All(results[0].Portfolio, solution =>
            Assert.Equal(
                2,
                results[0].Portfolio.Count(other => solution.Contains("11") && solution.Except(other).Count() >= 2)
            )
        );
    }
}
