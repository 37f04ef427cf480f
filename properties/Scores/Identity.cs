namespace Portfolio.Functional.Properties;

/// <summary>When two solutions are the same one.</summary>
public class Identity
{
    [Fact]
    public void Collections_with_the_same_contents_are_one_solution()
    {
        Assert.Equal(2, Distinct<int[]>([1, 2], [1, 2], [2, 1]));
        Assert.Equal(2, Distinct<IReadOnlyList<string>>(["a"], new List<string> { "a" }, ["a", "b"], ["a", "b"]));
        Assert.Equal(1, Distinct<HashSet<int>>([1, 2], [2, 1]));
        Assert.Equal(2, Distinct<(int, int[])>((1, [2]), (1, [2]), (2, [2])));
        Assert.Equal(2, Distinct(new int[2, 3], new int[3, 2], new int[2, 3]));
    }

    // Among 2^32 hashes, 42,504 sets would share one about a fifth of the time.
    [Fact]
    public void Sets_of_small_numbers_have_hashes_of_their_own()
    {
        var sets =
            from a in Range(24)
            from b in Range(a)
            from c in Range(b)
            from d in Range(c)
            from e in Range(d)
            select new Solution<int>([a, b, c, d, e]);
        Assert.InRange(sets.Select(set => set.GetHashCode()).Distinct().Count(), 42_490, 42_504);
    }

    [Fact]
    public void A_matroids_smaller_sets_stay_when_minimising()
    {
        var problem = Problem
            .Scored(
                Space.Of(Matroid.Uniform(Range(30), 8).Ok()),
                [0],
                (set, _) => Math.Abs(set.Count - 3),
                Objective.Minimize
            )
            .Ok();
        Assert.Equal(3, Solver.Solve(problem, 1, default, new() { ScoreCalls = 20_000 }).Ok().Portfolio[0].Count);
    }

    private static int Distinct<T>(params T[] solutions) =>
        Solver.Solve(Problem.Scored(Space.Listed(solutions), [0], (_, _) => 1).Ok(), 9, default).Ok().Portfolio.Count;
}
