namespace Portfolio.Functional.Properties;

/// <summary>Each stage by itself, from a poor start and with no proof to fall back on.</summary>
public class Stages
{
    [Law(15)]
    public void A_best_response_is_the_best_solution_beside_the_others(Small small)
    {
        var listed = Listed.Of(small).Single(listed => listed.Kind == "list");
        var (instance, outcomes) = (
            listed.Problem(small.Seed, Objective.Maximize).Instance,
            listed.Scenarios(small.Seed)
        );
        int[][] solutions = [.. instance.Oracle.Enumerate(Meter.Unlimited)];
        var elements = listed.Family.Ok().Elements;
        double ValueOf(params int[][] portfolio) =>
            Value(portfolio.Select(set => set.Select(e => elements[e])), outcomes);
        var draws = new SearchDraws(
            instance.Model,
            instance.Model.Scenarios!.Whole(Workers.One),
            instance.Scale([], default),
            1,
            default
        );
        var state = instance.Goal.Open(draws, Workers.One)([new(solutions[0]), new(solutions[0])], Meter.Unlimited);
        var response = new BestResponse<Point>(
            Searching.Context(instance, 2, 1e6, small.Seed),
            new OracleProposer(instance, state, new(small.Seed))
        );
        response.Focus(1);
        var best = solutions.Max(other => ValueOf(solutions[0], other));
        Assert.Equal(best > ValueOf(solutions[0]) + 1e-9, response.Improve(steps: 8, exchange: true));
        Assert.Equal(best, ValueOf(solutions[0], state.Draft.Elements), 1e-6);

        var without = solutions.Where(other => !other.Has(0)).ToArray();
        Assert.Equal(without.Length > 0, response.Evict([0]));
        if (without.Length > 0)
            Assert.Equal(
                without.Max(other => ValueOf(solutions[0], other)),
                ValueOf(solutions[0], state.Draft.Elements),
                1e-6
            );
    }

    [Law(10)]
    public void The_table_stage_alone_finds_the_optimum_under_every_objective_with_a_kept_solution(Small small)
    {
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 3 and < 25))
        {
            foreach (var objective in listed.Objectives)
            {
                int[][] kept = [Members(listed.Solutions[0])];
                var problem = listed.Problem(small.Seed, objective).Keep(kept).Ok();

                var last = Searching.Run(
                    Searching.Context(problem.Instance, 3, 1e6, small.Seed),
                    new PerturbedStart(problem.Instance),
                    new TableStage<Point>()
                );
                var optimum = Optimum(
                    listed.Solutions.Select(Members),
                    3,
                    listed.Scenarios(small.Seed),
                    objective,
                    kept
                );
                Assert.Equal(optimum, problem.Exactly(problem.ToCaller(last.Portfolio)), 1e-9);
                Assert.Equal(optimum, objective.ToCaller(Estimate.Exactly(last.Value)).Mean, 1e-9);
            }
        }
    }

    [Fact]
    public void A_round_that_ends_worse_is_not_kept()
    {
        var instance = Subsets([0.9, 0.7, 0.5, 0.3, 0.1], 1).Instance;
        var context = Searching.Context(instance, 1, 1e6, default);
        var steps = new Scripted([2, 4, 1]).Improve(context.Hold([new([3])]), context).ToArray();
        Assert.Equal(
            [(2, 0.5, 1 / 3.0), (2, 0.5, 2 / 3.0), (1, 0.7, 1)],
            steps.Select(step => (step.Portfolio[0].Elements[0], Math.Round(step.Value, 9), step.Done))
        );
    }

    [Fact]
    public void Only_a_start_that_meets_its_bound_ends_the_solve()
    {
        foreach (var matches in new[] { 3, 15 })
        {
            var instance = FairPool(matches, 2).Instance;
            var context = Searching.Context(instance, 2, 2e7, default);
            int[] home = [.. Range(matches).Select(match => 2 * match)];
            int[] away = [.. home.Select(e => e + 1)];
            var check = context.Problem.Plan(2, Workers.One).Stages.OfType<BoundCheck>().Single();
            Assert.True(check.Improve(context.Hold([new(home), new(away)]), context).Single().IsFinal);
            Assert.False(
                check.Improve(context.Hold([new(home), new([.. away[..^1], home[^1]])]), context).Single().IsFinal
            );
        }
    }

    [Fact]
    public void A_slow_oracle_keeps_to_its_calls_and_the_portfolio_is_made_of_its_answers()
    {
        var answers = new List<int>();
        var family = Family.FromOracle(Range(10), weight =>
        {
            int[] best = [.. Range(10).OrderByDescending(weight).Take(3)];
            answers.Add(Mask(best));
            return best;
        });
        var problem = Problem.Create(family.Ok(), Distribution.Normal(Range(10), _ => 1, _ => 1).Ok()).Ok();
        var result = Solver.Solve(problem, 3, default, new() { OracleCalls = 60, Threads = 1 }).Ok();
        Assert.InRange(answers.Count, 10, 60);
        Assert.All(result.Portfolio, solution => Assert.Contains(Mask(solution), answers));

        // Like elements are best spread over the entries.
        Assert.Equal(9, result.Portfolio.SelectMany(solution => solution).Distinct().Count());
    }

    [Fact]
    public void A_plan_names_its_steps_in_order()
    {
        string Names(Problem<int> problem, int k) =>
            string.Join("; ", Solver.Plan(problem, k).Ok().Select(step => $"{step.Kind} {step.Name}"));
        var coins = Subsets(Flat(40, 0.3), 5);
        Assert.Equal("Proof best mean", Names(coins, 1));
        Assert.Equal("Start the paper's candidates; Stage bound check; Stage swaps", Names(coins, 3));
        Assert.StartsWith("Proof enumeration; Start the listed solutions", Names(Subsets(Flat(6, 0.3), 2), 3));
        Assert.Equal("Start negotiation; Stage best responses", Names(coins.LimitExposure(0.5).Ok(), 4));
        Assert.EndsWith("Stage real prizes", Names(coins.AgainstRivals([Range(5), Range(5), Range(5)]).Ok(), 3));

        var taken = Solver.Solve(coins, 3, default, new() { Effort = Effort.Quick }).Ok().Plan;
        Assert.Equal(
            Solver.Plan(coins, 3).Ok().Select(step => step.Name).Take(taken.Count),
            taken.Select(step => step.Name)
        );
        Assert.Equal(1, taken.Sum(step => step.WorkShare), 1e-9);
    }

    // Disjoint solutions of like elements are optimal, and the formula that chooses the noise should find that.
    [Fact]
    public void The_normal_start_spreads_like_elements_and_keeps_clearly_better_ones()
    {
        var values = Distribution.Normal(Range(4000), e => e < 200 ? 100 : 1 + 1e-6 * e, _ => 1).Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(4000), 1000).Ok().Bases(), values).Ok().Instance;
        Assert.True(NormalStart.Applies(instance, 4));
        var start = new NormalStart(instance, instance.Model.Variances!)
            .Build(Searching.Context(instance, 4, 1e8, default))[0]
            .AsSets();
        Assert.Equal(Range(200), Sets.Intersection(start));
        Assert.InRange(Sets.Union(start).Length, 3300, 3400);
    }

    // Every chain ends each round at the script's element.
    private sealed class Scripted(int[] elements) : SearchStage<Point>, ISearch<Point>
    {
        public override string Name => "scripted";

        public override string Description => "";

        public Schedule Schedule => new(elements.Length, Work: 1);

        public Round<Point> Open(RoundStart<Point> start) =>
            new((_, _, _, _) => new([new([elements[start.Index]])], start.Index));

        protected override (ISearch<Point>, Point[][]) Prepare(
            Incumbent<Point> start,
            SearchContext<Point> context,
            Seed seed
        ) => (this, Copies(start.Portfolio, context));
    }
}
