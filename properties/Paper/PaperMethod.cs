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
        var matroid = general ? Matroid.Partition(Range(K * K), e => e % K, _ => 1).Ok() : Matroid.Uniform(Range(K * K), K).Ok();
        var problem = Problem.Create(matroid, Subsets(p, K).Distribution).Ok();
        (1.05 * Worth(problem, K, Method.Disjoint, 0)).AtMost(Worth(problem, K, Method.Paper, 0));
    }

    // A false alarm needs an element to be missed by 400 samples, each with a chance above 1/40: under 1e-4 in each case.
    [Law(40)]
    public void A_general_matroid_gets_three_samplers_on_each_prefix_of_bases(Small any)
    {
        const int K = 400;
        var small = any.As(Shape.Graphic);
        var prefixes = Filtering.BasePrefixes(small.Matroid, e => small.P[e]).ToArray();
        var candidates = new PaperCandidates(small.Matroid.Independence, small.P, K).Build(true, small.Seed, Workers.One);
        Assert.Equal(
            Filtering.DisjointBases(small.Matroid, e => small.P[e]).Select(Mask).DefaultIfEmpty(),
            candidates[0].Select(Mask)
        );
        Assert.Equal(
            prefixes
                .SelectMany(prefix => new[] { prefix.Bases, prefix.Bases, Mixing.Columns(prefix) })
                .Select(sets => Mask(sets.SelectMany(set => set))),
            candidates[1..].Select(sets => Mask(sets.SelectMany(set => set)))
        );
        Assert.All(candidates[1..], sets => Assert.Equal(K, sets.Count(set => small.Matroid.IsIndependent(set))));
    }

    [Fact]
    public void The_automatic_method_thins_the_prefixes_and_completes_each_sample()
    {
        double[] p = [.. Range(300).Select(e => 1 - e / 300.0)];
        int[] Reach(Matroid<int> matroid, int k) =>
            [
                .. new PaperCandidates(matroid.Independence, p, k)
                    .Build(false, default, Workers.One)[1..]
                    .Select(sets => sets.Max(set => set.DefaultIfEmpty().Max())),
            ];

        // Each prefix is 1.4 times the last, from the rank up to 4kr elements or 2k bases.
        int[] lengths = [10, 14, 19, 27, 38, 53, 75, 105, 147, 200];
        var uniform = Matroid.Uniform(Range(300), 10).Ok();
        Assert.Equal(lengths.Length, Reach(uniform, 5).Length);
        Assert.All(Reach(uniform, 5), (last, i) => Assert.InRange(last, 0.7 * lengths[i], lengths[i] - 1));
        int[] bases = [1, 2, 3, 4, 5, 8, 10];
        var parts = Reach(Matroid.Partition(Range(300), e => e % 20, _ => 1).Ok(), 5);
        Assert.Equal(3 * bases.Length, parts.Length);
        Assert.All(parts, (last, i) => Assert.InRange(last, 20 * bases[i / 3] - 60, 20 * bases[i / 3] - 1));

        // Columns are left out at a high rank, unless the method is the paper's own.
        var wide = Matroid.Partition(Range(300), e => e % 201, _ => 1).Ok();
        Assert.Equal(
            (4, 7),
            (Reach(wide, 1).Length, new PaperCandidates(wide.Independence, p, 1).Build(true, default, Workers.One).Length)
        );
        Assert.Equal(
            [
                [0, 1, 2, 3, 4, 5, 6, 7, 8, 50],
            ],
            new PaperCandidates(uniform.Independence, p, 1).Complete([
                [3, 50],
            ])
        );
    }

    [Fact]
    public void Too_many_prefixes_are_refused_at_once()
    {
        double Size(Matroid<int> matroid) => new PaperCandidates(matroid.Independence, Flat(1000, 0.5), 7).FullSize;
        Assert.Equal(1000 * 7 * 20, Size(Matroid.Uniform(Range(1000), 20).Ok()));
        Assert.Equal(1000 * (21 + 100 + 2500), Size(Matroid.Partition(Range(1000), e => e % 20, _ => 1).Ok()));
        Assert.Equal(
            FailureKind.TooLarge,
            Solver.Solve(Subsets(Flat(20_000, 0.5), 100), 100, default, new() { Method = Method.Paper }).Failed().Kind
        );
    }

    private static double Worth(Problem<int> problem, int k, Method method, int seed) =>
        Solver.Solve(problem, k, new((ulong)seed), new() { Method = method }).Ok().Value.Mean;
}
