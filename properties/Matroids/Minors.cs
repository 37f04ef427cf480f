namespace Portfolio.Functional.Properties;

public class Minors
{
    [Law]
    public void Derived_matroids_have_their_textbook_rank_functions(Small small) =>
        Check(small.Matroid, Array.ConvertAll(small.Masks, small.Rank), small.Subset(0), small.Size);

    [Law]
    public void A_minor_of_a_partition_matroid_keeps_its_parts(Small any)
    {
        var small = any.As(Shape.Partition);
        var pinned = (MatroidOracle)
            small.Matroid.Oracle.Pin([.. small.Portfolio()[0].Take(1)], Members(small.Subset(2)));
        foreach (
            var minor in new[]
            {
                small.Matroid.Contract(Members(small.Subset(0) & small.Subset(1))).Independence,
                pinned.Free,
            }
        )
        {
            var (partOf, capacity) = minor.Partition!.Value;
            Assert.All(Range(1 << minor.Count).Select(Members), set =>
                Assert.Equal(
                    minor.IsIndependent(set),
                    set.CountBy(e => partOf[e]).All(part => part.Value <= capacity[part.Key])
                )
            );
        }
        Assert.Null(small.Matroid.Truncate(1).Independence.Partition);
    }

    [Fact]
    public void Laminar_limits_are_parts_only_when_each_element_is_under_exactly_one()
    {
        static bool HasParts(params IEnumerable<int>[] sets) =>
            Matroid.Laminar(Range(3), sets.Select(set => (set, 1))).Ok().Independence.Partition is not null;
        Assert.Equal((true, false, false), (HasParts([0, 1], [2], []), HasParts([0, 1]), HasParts([0, 1, 2], [2])));
    }

    [Fact]
    public void A_minor_may_have_no_elements()
    {
        var empty = Matroid.Uniform(Range(3), 2).Ok().Restrict([]);
        Assert.Equal(0, empty.DirectSum(empty.Dual()).Ok().Rank);
    }

    internal static void Check(Matroid<int> matroid, int[] rank, int chosen, int limit)
    {
        var everything = rank.Length - 1;
        var (dual, restricted, contracted, truncated) = (
            matroid.Dual(),
            matroid.Restrict(Members(chosen)),
            matroid.Contract(Members(chosen)),
            matroid.Truncate(limit)
        );
        Assert.Equal(Members(chosen), restricted.Elements);
        Assert.Equal(Members(everything & ~chosen), contracted.Elements);
        var sum = restricted.DirectSum(contracted).Ok();
        foreach (var set in Range(rank.Length).Where(set => rank.Length <= 128 || set % 17 == chosen % 17))
        {
            Assert.Equal(rank[set], matroid.RankOf(Members(set)));
            Assert.Equal(int.PopCount(set) + rank[everything & ~set] - rank[everything], dual.RankOf(Members(set)));
            Assert.Equal(Math.Min(limit, rank[set]), truncated.RankOf(Members(set)));
            Assert.Equal(rank[set & chosen], restricted.RankOf(Members(set & chosen)));
            Assert.Equal(rank[set | chosen] - rank[chosen], contracted.RankOf(Members(set & ~chosen)));
            Assert.Equal(rank[set & chosen] + rank[set | chosen] - rank[chosen], sum.RankOf(Members(set)));
        }
    }
}
