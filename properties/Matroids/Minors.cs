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
        var minor = small.Matroid.Contract(Members(small.Subset(0) & small.Subset(1)));
        var (partOf, capacity) = minor.Independence.Partition!.Value;
        Assert.All(Range(1 << minor.Elements.Count).Select(Members), set =>
            Assert.Equal(
                minor.Independence.IsIndependent(set),
                set.CountBy(e => partOf[e]).All(part => part.Value <= capacity[part.Key])
            )
        );
        Assert.Null(small.Matroid.Truncate(1).Independence.Partition);
        Assert.Null(
            small.As(Shape.Laminar).Matroid.Independence.Partition is { } flat && small.Items.Any(item => item.A != 2)
                ? flat
                : null
        );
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
