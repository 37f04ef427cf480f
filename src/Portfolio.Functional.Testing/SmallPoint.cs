namespace Portfolio.Functional.Testing;

/// <summary>A generated point in a multiple of a small matroid's polytope.</summary>
public sealed class SmallPoint
{
    /// <summary>The coordinates are in the ratio of the amounts, and as large as the scale allows, so that elements do contend.</summary>
    internal SmallPoint(SmallMatroid matroid, int[] amounts, double scale)
    {
        (Matroid, Amounts) = (matroid, amounts);
        var usable = matroid
            .Matroid.Elements.Where(e => amounts[e] > 0 && matroid.Matroid.IsIndependent([e]))
            .ToArray();

        // The polytope is the points whose total over each set is at most that set's rank.
        var unit = BruteForce
            .Subsets(usable)
            .Skip(1)
            .Select(set => (double)matroid.Matroid.RankOf(set) / set.Sum(e => amounts[e]))
            .DefaultIfEmpty()
            .Min();
        Point = FractionalPoint
            .Create(matroid.Matroid, e => usable.Contains(e) ? scale * (unit * amounts[e]) : 0, scale)
            .OrThrow();
    }

    /// <summary>The point itself, which knows its matroid.</summary>
    public FractionalPoint<int> Point { get; }

    internal SmallMatroid Matroid { get; }

    internal int[] Amounts { get; }

    /// <summary>The point and its matroid, in words.</summary>
    public override string ToString() =>
        $"the point {Words.Each(Point.Matroid.Elements, Point.Coordinate)} of scale {Words.Of(Point.Scale)}, on {Matroid}";
}
