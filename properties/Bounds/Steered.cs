using CpModel = Google.OrTools.Sat.CpModel;
using Sum = Google.OrTools.Sat.LinearExpr;

namespace Portfolio.Functional.Properties;

/// <summary>The fence and the row bounds stay above the enumerated optimum, whatever limits the solutions.</summary>
public class Steered
{
    private const int Count = 7;

    [Law(16)]
    public void The_fence_holds_under_locks_rules_and_a_limit_on_the_mean(Small small)
    {
        var means = Array.ConvertAll(Range(Count), e => 4 + 3 * small.Seed.Uniform(e));
        var variances = Array.ConvertAll(Range(Count), e => 9 * small.Seed.Uniform(Count + e));
        var values = Distribution.Normal(Range(Count), e => means[e], e => Math.Sqrt(variances[e])).Ok();
        foreach (var (problem, sets) in Steerings(values, means))
        {
            var best = Plain.BestPair([.. sets.Select(set => new Point(set).Dense(Count))], means, variances);
            Assert.InRange(FenceBound.Of(problem.Instance, 2, 0.3, 100, Workers.One)!.Value, best - 1e-9, 1.1 * best);
        }
    }

    [Law(12)]
    public void The_row_bounds_hold_under_locks_rules_and_a_limit_on_the_mean(Small small)
    {
        var least = -(small.Size % 2);
        var outcomes = Array.ConvertAll(Range(8), s =>
            (Chance: 1 / 8.0, Values: Array.ConvertAll(Range(Count), e => least + 6 * small.Seed.Split(s).Uniform(e)))
        );
        var values = Distribution.Scenarios(Range(Count), outcomes.Select(row => row.Values)).Ok();
        var means = Array.ConvertAll(Range(Count), e => outcomes.Average(row => row.Values[e]));
        foreach (var (problem, sets) in Steerings(values, means))
        {
            var (best, instance) = (Optimum(sets, 2, outcomes), problem.Instance);
            best.AtMost(new RowBounds(instance, 2).With(1, Workers.One)?.Value ?? best);
            Assert.InRange(
                RowGroups.Bound(instance.Model.Scenarios!, instance.Oracle, 2, 1e9, Workers.One)!.Value,
                best - 1e-9,
                1.2 * best
            );
        }
    }

    // CP-SAT takes no bends here, since one constraint is not a row. The solutions are too many to be listed.
    [Law(2)]
    public void The_fence_holds_with_CP_SAT(Small small)
    {
        const int Variables = 24;
        var model = new CpModel();
        var x = Array.ConvertAll(Range(Variables), e => model.NewBoolVar($"{e}"));
        model.Add(Sum.Sum(x) == 2);
        model.Add(x[1] == 0).OnlyEnforceIf(x[0]);
        var family = OrTools.IntegerProgram.FromCpModel(model).Ok().Family;
        var means = Array.ConvertAll(Range(Variables), e => 3 * small.Seed.Uniform(e) - 1);
        var variances = Array.ConvertAll(Range(Variables), e => 9 * small.Seed.Uniform(Variables + e));
        static int At(string name) => int.Parse(name, System.Globalization.CultureInfo.InvariantCulture);
        var values = Distribution
            .Normal(family.Elements, name => means[At(name)], name => Math.Sqrt(variances[At(name)]))
            .Ok();
        var instance = Problem.Create(family, values).Ok().Ban(["5"]).Ok().Instance;
        Assert.IsType<SolverOracle>(instance.Oracle);
        double[][] all =
        [
            .. from b in Range(Variables)
            from a in Range(b)
            where b > 1 && a != 5 && b != 5
            select new Point([a, b]).Dense(Variables),
        ];
        var best = Plain.BestPair(all, means, variances);
        Assert.All([2, 20], calls =>
            Assert.InRange(FenceBound.Of(instance, 2, 1, calls, Workers.One)!.Value, best - 1e-6, double.MaxValue)
        );
    }

    // Sets of three, and what is left of them under each limit and under all together.
    private static IEnumerable<(Problem<int> Problem, int[][] Sets)> Steerings(Distribution<int> values, double[] means)
    {
        var problem = Problem.Create(Matroid.Uniform(Range(Count), 3).Ok().Bases(), values).Ok();
        int[][] all = [.. Range(1 << Count).Select(Members).Where(set => set.Length == 3)];
        static bool IsPinned(int[] set) => set.Contains(0) && !set.Contains(1);
        static bool IsRuled(int[] set) => set.Count(e => e % 2 == 0) <= 2 && set.Any(e => e > 4);
        static Problem<int> Pinned(Problem<int> problem) => problem.Lock([0]).Ok().Ban([1]).Ok();
        static Problem<int> Ruled(Problem<int> problem) =>
            problem.Require([Rule.AtMost<int>(2, e => e % 2 == 0), Rule.AtLeast<int>(1, e => e > 4)]).Ok();
        int[][] Near(int[][] sets) =>
            Array.FindAll(sets, set => set.Sum(e => means[e]) >= 0.9 * sets.Max(other => other.Sum(e => means[e])));
        yield return (Pinned(problem), Array.FindAll(all, IsPinned));
        yield return (Ruled(problem), Array.FindAll(all, IsRuled));
        yield return (problem.Within(0.1).Ok(), Near(all));
        yield return (Ruled(Pinned(problem)).Within(0.1).Ok(), Near([.. all.Where(IsPinned).Where(IsRuled)]));
    }
}
