namespace Portfolio.Functional.Properties;

/// <summary>The prefix that the proof of Theorem 8 studies, and Algorithm 1's candidate for it.</summary>
public class CriticalPrefix
{
    [Law(4)]
    public void It_holds_from_a_third_to_a_half_of_a_large_optimum(Small small)
    {
        var critical = Critical.Large(small);
        var mass = critical.H.Sum(e => critical.P[e]);
        Assert.InRange(mass, critical.Opt / 3, critical.Opt / 2);
        (critical.Opt / 2).AtMost(mass + critical.Next);
        critical.Next.AtMost(critical.H.Min(e => critical.P[e]));
    }

    // Each element of a prefix of 7 is missed by 400 draws with probability under 1e-26.
    [Law(60)]
    public void Algorithm_1_samples_from_every_prefix_and_so_from_that_one(Small any)
    {
        const int K = 400;
        var small = any with { Shape = Shape.Uniform, Size = Math.Max(1, any.Size) };
        var candidates = new PaperSteps<int>(new(), small.Matroid, small.P, K)
            .Candidates(small.Seed, Workers.One)[1..]
            .Select(each => each.Sets);
        Assert.Equal(
            Filtering.ElementPrefixes(small.Elements, e => small.P[e]).Select(Mask),
            candidates.Select(sets => Mask(sets.SelectMany(set => set)))
        );
        Assert.All(candidates, sets => Assert.Equal(K, sets.Count(set => set.Length >= 1 && set.Length <= small.Size)));
    }
}
