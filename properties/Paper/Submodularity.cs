namespace Portfolio.Functional.Properties;

/// <summary>Section 2.1.</summary>
public class Submodularity
{
    [Law]
    public void Value_is_monotone_and_submodular_in_the_set_of_solutions(Small small)
    {
        var (problem, few, extra) = (small.Problem, small.Portfolio(0), small.Portfolio(1)[0]);
        int[][] many = [.. few, .. small.Portfolio(2)];
        problem.Exactly(few).AtMost(problem.Exactly(many));
        (problem.Exactly([.. many, extra]) - problem.Exactly(many)).AtMost(
            problem.Exactly([.. few, extra]) - problem.Exactly(few)
        );
    }

    [Law]
    public void Greedy_takes_the_best_addition_each_time_and_reaches_its_guarantee(Small small)
    {
        var (outcomes, bases) = (Outcomes(small.P), small.BaseSets);
        double Greedy(int k) =>
            Solver.Solve(small.Problem, k, small.Seed, new() { Method = Method.Greedy }).Ok().Value.Mean;
        ((1 - 1 / Math.E) * Optimum(bases, small.K, outcomes)).AtMost(Greedy(small.K));
        var firsts = bases.Where(basis => Value([basis], outcomes) > Greedy(1) - 1e-9);
        Assert.Contains(firsts, first => Math.Abs(Optimum(bases, 2, outcomes, kept: [first]) - Greedy(2)) < 1e-9);
    }

    [Law]
    public void Max_k_cover_embeds(Small small)
    {
        const int Universe = 8;
        var sets = Array.ConvertAll(small.Elements, e => (int)(small.Seed.Bits(e) & small.Seed.Bits(~e) & 255));
        var covers = Distribution
            .SparseScenarios(
                small.Elements,
                Range(Universe)
                    .Select(point => small.Elements.Where(e => (sets[e] >> point & 1) == 1).Select(e => (e, 1.0)))
            )
            .Ok();
        var problem = Problem.Create(Family.List(small.Elements.Select(e => new[] { e })).Ok(), covers).Ok();
        var most = small
            .Masks.Where(chosen => int.PopCount(chosen) <= small.K)
            .Max(chosen => int.PopCount(Members(chosen).Aggregate(0, (covered, e) => covered | sets[e])));
        Assert.Equal(
            most,
            Universe * Solver.Solve(problem, small.K, small.Seed, new() { Method = Method.Exact }).Ok().Value.Mean,
            1e-9
        );
    }
}
