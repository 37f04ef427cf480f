namespace Portfolio.Functional.Properties;

/// <summary>What the method owes to its sampling: on each of these, disjoint bases alone fall short.</summary>
public class PaperMethod
{
    // Each of twelve solutions should pair the certain element with another. Disjoint pairs get 0.70 of that.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sampling_shares_a_certain_element_among_the_solutions(bool general)
    {
        double[] p = [1, .. Flat(12, 0.2)];
        var matroid = general
            ? Matroid.FromIndependence(Range(13), set => set.Count <= 2).Ok()
            : Matroid.Uniform(Range(13), 2).Ok();
        var (problem, optimum) = (Problem.Create(matroid, Subsets(p, 2).Distribution).Ok(), 2 - Math.Pow(0.8, 12));
        Assert.InRange(Worth(problem, 12, Method.Disjoint, 0) / optimum, 0.69, 0.71);
        Assert.All(Range(3), seed => Assert.InRange(Worth(problem, 12, Method.Paper, seed) / optimum, 0.77, 1));
    }

    // Section 3.1. The gaps are over a hundred standard errors.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void On_the_papers_own_example_it_beats_disjoint_sets(bool general)
    {
        const int K = 16,
            Likely = 64;
        double[] p = [.. Flat(Likely, 1.0 / K), .. Flat(K * K - Likely, 1.0 / K / K)];
        var matroid = general
            ? Matroid.Partition(Range(K * K), e => e % K, _ => 1).Ok()
            : Matroid.Uniform(Range(K * K), K).Ok();
        var problem = Problem.Create(matroid, Subsets(p, K).Distribution).Ok();
        (1.05 * Worth(problem, K, Method.Disjoint, 0)).AtMost(Worth(problem, K, Method.Paper, 0));
    }

    private static double Worth(Problem<int> problem, int k, Method method, int seed) =>
        Solver.Solve(problem, k, new((ulong)seed), new() { Method = method }).Ok().Value.Mean;
}
