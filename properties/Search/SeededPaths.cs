using System.Text;

namespace Portfolio.Functional.Properties;

/// <summary>
/// A record of the path of some small seeded searches: the value and the work after every round. It says nothing of whether a
/// search is good. It shows any change to one, so that a refactoring can be told from a change of behaviour.
/// </summary>
public class SeededPaths
{
    private static readonly int[] Items = Range(24);

    public static TheoryData<string> Names =>
        [
            "coins",
            "rare",
            "pool",
            "dense",
            "sparse",
            "normal",
            "target",
            "table-target",
            "capped",
            "slow",
            "contest",
            "weak-field",
            "listed",
            "listed-capped",
            "listed-tail",
            "listed-worst",
            "tail",
        ];

    // Another system's logarithm may round differently, and so take another path.
    [LinuxTheory]
    [MemberData(nameof(Names))]
    public void A_search_takes_its_recorded_path(string name)
    {
        var (problem, k, work) = Case(name);
        var context = new SearchContext(
            problem.Instance,
            k,
            new(7),
            SolveBudget.For(problem.Instance, k, new() { OracleCalls = 70 }) with
            {
                Search = work,
                Effort = 0.1,
            },
            Workers.One
        );
        var plan = Searching.WithoutProofs(problem.Instance, k);
        if (name.StartsWith("listed", StringComparison.Ordinal))
            plan = plan with { Stages = [new TableStage(), .. plan.Stages.TakeLast(1)] };
        var path = new StringBuilder();
        var steps = AutoMethod.Run(plan, context).Ok().ToArray();
        foreach (var step in steps)
            path.Append(FormattableString.Invariant($"{step.Done:F3} {step.Value:F6} {step.Log[^1].Work}\n"));
        path.Append(problem.ToCaller(steps[^1].Portfolio)).Append('\n');

        var file = Path.Combine(Folders.Root, "properties", "Search", "Paths", $"{name}.txt");
        if (Environment.GetEnvironmentVariable("PORTFOLIO_RECORD") == "1")
            File.WriteAllText(file, path.ToString());
        Assert.Equal(File.ReadAllText(file), path.ToString());
    }

    private static (Problem<int> Problem, int K, double Work) Case(string name)
    {
        static double U(int stream, int e) => new Seed(11).Split(stream).Uniform(e);
        Distribution<int> Table(double zeros) =>
            Distribution
                .Scenarios(
                    Items,
                    Range(100).Select(s => Items.Select(e => U(s, e) < zeros ? 0 : Math.Ceiling(9 * U(~s, e))))
                )
                .Ok();
        var normal = Distribution.Normal(Items, e => 5 + U(1, e), e => 1 + 2 * U(2, e)).Ok();
        var subsets = Matroid.Uniform(Items, 6).Ok().Bases();
        var triples = Matroid.Uniform(Items[..12], 3).Ok().Bases();
        var knapsack = Family.Knapsack(Items, e => 1 + e % 4, 10).Ok();
        var slow = Family.FromOracle(Items, weight => Items.OrderByDescending(weight).Take(4)).Ok();
        Problem<int> Of(Family<int> family, Distribution<int> values, Objective? objective = null) =>
            Problem.Create(family, values, objective).Ok();
        int[][] Rivals(int count) => [.. Range(count).Select(j => new Rng(new((ulong)j)).Choose(Items, 6))];
        return name switch
        {
            "coins" => (Subsets([.. Range(40).Select(e => U(0, e))], 8).Keep([Range(8)]).Ok(), 6, 3e6),
            "rare" => (Subsets([.. Range(900).Select(e => 0.05 + 0.01 * U(0, e))], 20), 14, 2e7),
            "pool" => (
                Of(
                    Family.Pool(Range(30), e => e / 2).Ok(),
                    Distribution.Matches(Range(30), e => e / 2, e => e % 2 == 0 ? U(0, e) : 1 - U(0, e - 1)).Ok()
                ),
                5,
                3e6
            ),
            "dense" => (Of(knapsack, Table(0)), 5, 6e6),
            "sparse" => (Of(knapsack, Table(0.93)), 4, 6e6),
            "normal" => (Of(subsets, normal), 14, 2e7),
            "target" => (Of(subsets, normal, Objective.Maximize.WithTarget(44)), 3, 6e6),
            "table-target" => (Of(subsets, Table(0), Objective.Maximize.WithTarget(40)), 3, 3e6),
            "capped" => (Of(subsets, normal).LimitExposure(0.4).Ok(), 5, 1e7),
            "listed" => (Of(triples, Table(0.5)), 9, 1e6),
            "listed-capped" => (
                Of(Matroid.Uniform(Items[..10], 3).Ok().Bases(), Table(0.5)).LimitExposure(0.4).Ok(),
                5,
                1e6
            ),
            "listed-tail" => (Of(triples, Table(0), Objective.Maximize.WithTail(0.2)), 5, 3e6),
            "listed-worst" => (Of(triples, Table(0), Objective.Maximize.WithTail(0)), 5, 3e6),
            "tail" => (Of(subsets, normal, Objective.Maximize.WithTail(0.2)), 3, 3e6),
            "slow" => (Of(slow, Table(0)), 4, 6e6),
            "contest" => (Of(subsets, normal).AgainstRivals(Rivals(40), [3, 1]).Ok(), 2, 3e6),
            _ => (Of(subsets, normal).AgainstRivals(Rivals(2)).Ok(), 3, 6e6),
        };
    }
}
