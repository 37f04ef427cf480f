namespace Portfolio.Functional.Properties;

/// <summary>What a solve leaves out of a long list of elements, and when it does without a search.</summary>
public class Shortlists
{
    [Law(40)]
    public void The_optimum_is_the_same_on_the_shortlist(Small small)
    {
        var p = Array.ConvertAll(Range(9), e => Math.Round(small.Seed.Uniform(e), 1));
        var objective = small.K % 2 == 0 ? Objective.Maximize : Objective.Maximize.WithTarget(2);
        var matroid = Matroid.Partition(Range(9), e => e % 2, _ => 1).Ok();
        var problem = Problem.Create(matroid, Distribution.Bernoulli(Range(9), e => p[e]).Ok(), objective).Ok();
        var shortlist = Shortlist.For(problem.Instance, 2, fewestLeftOut: 1)!;

        int[][] pairs = [.. from even in Range(5) from odd in Range(4) select new[] { 2 * even, 2 * odd + 1 }];
        Assert.Equal(6, shortlist.Elements.Length);
        Assert.Equal(
            Optimum(pairs, 2, Outcomes(p), objective),
            Optimum(pairs.Where(pair => pair.All(shortlist.Elements.Contains)), 2, Outcomes(p), objective),
            1e-12
        );
    }

    // Each solution is the locked element and one other, so the best is the locked one's 0.01 plus the chance of any of three.
    [Fact]
    public void A_long_list_keeps_its_own_elements_locks_and_bans()
    {
        var p = Flat(3000, 0.01);
        (p[2999], p[1500], p[700], p[40]) = (0.9, 0.6, 0.5, 0.4);
        var problem = Subsets(p, 2).Lock([2000]).Ok().Ban([2999]).Ok();
        var result = Solver.Solve(problem, 3, default).Ok();
        Assert.NotNull(Shortlist.For(problem.Instance, 3));
        Assert.Equal([40, 700, 1500, 2000, 2000, 2000], result.Portfolio.SelectMany(solution => solution).Order());
        Assert.Equal(0.01 + 1 - 0.4 * 0.5 * 0.6, result.Value.Mean, 1e-12);
        Assert.Equal(result.Value.Mean, result.Bound.Value, 1e-9);
    }

    // The old portfolio has an element that is now banned, and others that no shortlist would keep.
    [Fact]
    public void A_warm_start_keeps_the_shortlist_and_the_optimum()
    {
        var p = Array.ConvertAll(Range(3000), e => 0.02 - e * 1e-6);
        (p[2999], p[1500], p[700], p[40]) = (0.9, 0.6, 0.5, 0.4);
        var cold = Subsets(p, 2).Lock([2000]).Ok().Ban([2999]).Ok();
        var warm = cold.StartFrom([
                [2000, 2999],
                [2000, 2500],
                [700, 2900],
            ])
            .Ok();

        var posed = Faces.Pose(warm, 3, default, null, default).Ok();
        var result = Solver.Solve(warm, 3, default).Ok();

        Assert.InRange(posed.Context.Problem.Family!.Count, 6, 12);
        Assert.Equal([40, 700, 1500, 2000, 2000, 2000], result.Portfolio.SelectMany(solution => solution).Order());
        Assert.Equal(p[2000] + 1 - 0.4 * 0.5 * 0.6, result.Value.Mean, 1e-12);
    }

    // No portfolio beats independent copies of the best solution, and here there are enough likely elements to come near them.
    [Fact]
    public void Solutions_that_share_little_need_no_search()
    {
        var p = Array.ConvertAll(Range(4000), e => 0.5 - e * 2e-6);
        var result = Solver.Solve(Subsets(p, 40), 64, new(1)).Ok();
        Assert.Equal("overlap check", result.Plan[^1].Name);
        Assert.InRange(result.Value.Mean / BestOfCopies(p[..40], 64), 0.993, 1.001);
    }

    [Fact]
    public void Solutions_that_share_much_are_searched()
    {
        var p = Array.ConvertAll(Range(1000), e => 0.5 - e * 4e-4);
        var result = Solver.Solve(Subsets(p, 40), 64, new(1), new() { Effort = Effort.Quick }).Ok();
        Assert.Contains(result.Plan, step => step.Name == "overlap check");
        Assert.Equal("swaps", result.Plan[^1].Name);
    }
}
