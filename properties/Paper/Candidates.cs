namespace Portfolio.Functional.Properties;

/// <summary>The portfolios that the paper's method chooses among, and those that a search starts from.</summary>
public class Candidates
{
    // A false alarm needs an element to be missed by 400 samples, each with a chance above 1/40: under 1e-4 in each case.
    [Law(40)]
    public void A_general_matroid_gets_two_mixers_on_each_prefix_of_bases(Small any)
    {
        const int K = 400;
        var small = any.As(Shape.Graphic);
        var prefixes = Filtering.BasePrefixes(small.Matroid, e => small.P[e]).ToArray();
        var candidates = new PaperSteps<int>(new(), small.Matroid, small.P, K).Candidates(small.Seed, Workers.One);
        Assert.Equal(
            Filtering.DisjointBases(small.Matroid, e => small.P[e]).Select(Mask).DefaultIfEmpty(),
            candidates[0].Sets.Select(Mask)
        );
        Assert.Equal(
            prefixes
                .SelectMany(prefix => new[] { prefix.Bases, Mixing.Columns(prefix) })
                .Select(sets => Mask(sets.SelectMany(set => set))),
            candidates[1..].Select(each => Mask(each.Sets.SelectMany(set => set)))
        );
        Assert.All(candidates[1..], each => Assert.Equal(K, each.Sets.Count(set => small.IsIndependent(Mask(set)))));
    }

    [Fact]
    public void The_automatic_method_thins_the_prefixes_and_completes_each_sample()
    {
        double[] p = [.. Range(300).Select(e => 1 - e / 300.0)];
        int[] Reach(Matroid<int> matroid, int k) =>
            [
                .. new PaperCandidates(matroid.Independence, p, k)
                    .Build(default, Workers.One)[1..]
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

        Assert.Equal(6, Reach(Matroid.Partition(Range(300), e => e % 200, _ => 1).Ok(), 1).Length);

        // Columns are left out at a high rank.
        Assert.Equal(4, Reach(Matroid.Partition(Range(300), e => e % 201, _ => 1).Ok(), 1).Length);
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
        double Size(Matroid<int> matroid) => PaperRecipes.FullSize(matroid.Independence, 7);
        Assert.Equal(1000 * 7 * 20, Size(Matroid.Uniform(Range(1000), 20).Ok()));
        Assert.Equal(1000 * (21 + 100 + 2500), Size(Matroid.Partition(Range(1000), e => e % 20, _ => 1).Ok()));
        Assert.Equal(
            FailureKind.TooLarge,
            Solver.Solve(Subsets(Flat(20_000, 0.5), 100), 100, default, new() { Method = Method.Paper }).Failed().Kind
        );
    }
}
