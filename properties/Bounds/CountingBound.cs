namespace Portfolio.Functional.Properties;

/// <summary>A loose bound is still valid, so independent copies and covering are also held to their own formulas.</summary>
public class CountingBound
{
    [Law(60)]
    public void Independent_copies_is_the_least_over_all_prefixes(Small small)
    {
        var (k, p) = (small.K + 1, small.P);
        var bases = Filtering
            .DisjointBases(small.Matroid, e => p[e])
            .Select(basis => basis.Select(e => p[e]).ToArray())
            .Append(Array.Empty<double>())
            .ToArray();
        Assert.Equal(
            3 * Range(bases.Length).Min(l => bases[..l].Sum(basis => basis.Sum()) + BestOfCopies(bases[l], k)),
            small.With(Flat(7, 3), null).BoundBy("independent-copies", k),
            1e-9
        );
    }

    [Theory]
    [InlineData(400, 0.9, 4)]
    [InlineData(5, 1e-12, 3)]
    public void Independent_copies_is_exact_for_large_ranks_and_tiny_chances(int r, double p, int k) =>
        Assert.Equal(
            1,
            Subsets(Flat(k * r, p), r).BoundBy("independent-copies", k)
                / (p < 1e-9 ? k * r * p : BestOfCopies(Flat(r, p), k)),
            1e-9
        );

    [Fact]
    public void A_chance_below_rounding_is_not_lost_among_the_copies() =>
        Assert.Equal(
            1,
            Subsets(Flat(6, 1e-10), 2, Objective.Maximize.WithTarget(2)).BoundBy("independent-copies", 3) / 3e-20,
            1e-9
        );

    // The binary and ternary Hamming codes, and the ternary Golay code.
    [Theory]
    [InlineData(4, 3, 9, 28.0 / 9)]
    [InlineData(7, 2, 16, 6.125)]
    [InlineData(11, 3, 729, 9 + 24.0 / 243)]
    public void A_fair_pools_covering_bound_is_the_perfect_code(int matches, int outcomes, int k, double code) =>
        Assert.Equal(code, PoolBounds.Covering(FairPool(matches, outcomes).Instance, k)!.Value, 1e-9);
}
