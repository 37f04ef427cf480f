namespace Portfolio.Functional.Properties;

public class Membership
{
    [Law(200)]
    public void The_polytope_test_gives_a_true_certificate_either_way(Small small)
    {
        // Every other case is an average of bases, which lies on the boundary and needs the longest exchanges.
        var (bases, p) = (small.BaseSets, small.P);
        var x = Array.ConvertAll(small.Elements, e =>
            small.SeedValue % 2 == 0
                ? bases.Count(basis => basis.Contains(e)) / (double)bases.Length
                : p[e] * (small.K == 1 ? 1.2 : 0.7)
        );
        Polytope
            .Decompose(small.Matroid, e => x[e])
            .Match(
                Left: violated => Assert.True(violated.Sum(e => x[e]) > small.Rank(Mask(violated)) + 1e-13),
                Right: combination =>
                {
                    Assert.All(combination, part =>
                        Assert.True(part.Weight > 0 && small.IsIndependent(Mask(part.Set)))
                    );
                    Assert.Equal(1, combination.Sum(part => part.Weight));
                    Assert.All(small.Elements, e =>
                        Assert.Equal(
                            x[e],
                            combination.Where(part => part.Set.Contains(e)).Sum(part => part.Weight),
                            1e-12
                        )
                    );
                }
            );
    }

    [Fact]
    public void It_decides_a_graph_with_far_too_many_subsets_to_try()
    {
        (int From, int To)[] edges = [.. from a in Range(10) from b in Range(a) select (a, b)];
        var forests = Matroid.Graphic(edges, edge => edge.From, edge => edge.To).Ok();
        Assert.True(Polytope.Decompose(forests, _ => 9.0 / 45).IsRight);
        Assert.Equal(45, ((Solution<(int, int)>)Polytope.Decompose(forests, _ => 9.001 / 45)).Count);
    }

    [Theory]
    [InlineData(-0.1)]
    [InlineData(double.NaN)]
    public void One_bad_coordinate_among_good_ones_throws(double bad) =>
        Assert.Throws<ArgumentException>(() =>
            Polytope.Decompose(Matroid.Uniform(Range(3), 2).Ok(), e => e == 1 ? bad : 0.5)
        );
}
