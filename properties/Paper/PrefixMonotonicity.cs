namespace Portfolio.Functional.Properties;

public class PrefixMonotonicity
{
    [Law]
    public void Element_prefixes_nest_and_each_is_the_heaviest_of_its_size(Small small)
    {
        var prefixes = Filtering.ElementPrefixes(small.Elements, e => small.P[e]).ToArray();
        Assert.Equal(small.Elements.Select(e => e + 1), prefixes.Select(prefix => prefix.Count));
        Assert.All(prefixes, prefix => Assert.Equal(prefixes[^1].Take(prefix.Count), prefix));
        Assert.All(small.Masks.Skip(1), set =>
            Members(set).Sum(e => small.P[e]).AtMost(prefixes[int.PopCount(set) - 1].Sum(e => small.P[e]))
        );
    }

    [Law]
    public void Base_prefixes_nest_and_base_masses_never_rise(Small small)
    {
        var bases = Filtering.DisjointBases(small.Matroid, e => small.P[e]).ToArray();
        Assert.Equal(
            Range(bases.Length).Select(i => new SolutionPortfolio<int>(bases[..(i + 1)])),
            Filtering.BasePrefixes(small.Matroid, e => small.P[e]).Select(prefix => prefix.Bases)
        );
        Assert.Equal(small.Elements.Where(e => small.IsIndependent(1 << e)), bases.SelectMany(basis => basis).Order());
        Assert.All(Range(bases.Length).Skip(1), i =>
            bases[i].Sum(e => small.P[e]).AtMost(bases[i - 1].Sum(e => small.P[e]))
        );
    }

    [Law]
    public void Each_base_dominates_every_independent_set_outside_the_earlier_ones(Small small)
    {
        var (used, p) = (0, small.P);
        foreach (var basis in Filtering.DisjointBases(small.Matroid, e => p[e]))
        {
            Assert.True(small.IsIndependent(Mask(basis)));
            var sorted = basis.Select(e => p[e]).OrderDescending().ToArray();
            foreach (var set in small.IndependentSets.Where(set => (set & used) == 0))
                Assert.All(Members(set).Select(e => p[e]).OrderDescending().Index(), other =>
                    other.Item.AtMost(sorted[other.Index])
                );
            used |= Mask(basis);
        }
    }

    [Law]
    public void A_prefix_spreads_its_scale_evenly_inside_the_polytope(Small small)
    {
        var (matroid, scale) = (small.Matroid, small.K == 1 ? 1 : 0.5);
        foreach (var prefix in Filtering.BasePrefixes(matroid, e => small.P[e]))
        {
            var point = prefix.Point(scale);
            Assert.Equal(
                small.Elements.Select(e =>
                    prefix.Bases.Any(basis => basis.Contains(e)) ? scale / prefix.Bases.Count : 0
                ),
                small.Elements.Select(point.Coordinate)
            );
            Assert.Equal(point, FractionalPoint.Create(matroid, point.Coordinate, scale).Ok());
            Assert.All([0, 1.01], wrong => Assert.Throws<ArgumentOutOfRangeException>(() => prefix.Point(wrong)));
        }
    }

    [Fact]
    public void A_sampled_portfolios_value_is_not_monotone_in_the_prefix()
    {
        var problem = Subsets([0.5, 0.5, 0], 1);
        double Expected(int length) =>
            (
                from a in Range(length)
                from b in Range(length)
                select problem.Exactly([
                    [a],
                    [b],
                ])
            ).Average();
        Assert.Equal([0.5, 0.625, 0.5], [Expected(1), Expected(2), Expected(3)]);
    }
}
