using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Testing;

/// <summary>
/// Generators with shrinkers, on one to six elements. Pass one to <c>Prop.ForAll</c>, or name this class in a property's
/// <c>Arbitrary</c> list. Each case prints in words.
/// </summary>
public static class Arbitraries
{
    private const int MostElements = 6;

    // A scheme's law tries every sample, so its points have one element fewer.
    private const int MostCoordinates = 5;

    // The amount of a lopsided point's likely elements, where the others have 1.
    private const int Heavy = 100;

    /// <summary>Uniform, partition, graphic, transversal and linear matroids, with loops and parallel elements.</summary>
    public static Arbitrary<SmallMatroid> Matroids() =>
        Arb.From(Gen.Choose(1, MostElements).SelectMany(MatroidOn), matroid =>
            Shrinking.Droppable(matroid.Labels.Length).Select(matroid.Without).Concat(matroid.Simpler())
        );

    /// <summary>Independent coins, some of them certain, and tables with ties and negative values.</summary>
    public static Arbitrary<SmallDistribution> Distributions() =>
        Arb.From(Gen.Choose(1, MostElements).SelectMany(DistributionOn), values =>
            Shrinking.Droppable(values.Count).Select(values.Without).Concat(values.Simpler())
        );

    /// <summary>
    /// Points on the boundary of a quarter, a half or the whole of a matroid's polytope. Half of them are lopsided: the elements of one
    /// base are a hundred times as likely as the rest, which is where a careless scheme starves an element.
    /// </summary>
    public static Arbitrary<SmallPoint> Points() => Arb.From(Gen.OneOf(EvenPoints(), LopsidedPoints()), Simpler);

    /// <summary>One of those matroids with one of those distributions, for one to three solutions.</summary>
    public static Arbitrary<SmallProblem> Problems() =>
        Arb.From(
            from count in Gen.Choose(1, MostElements)
            from matroid in MatroidOn(count)
            from values in DistributionOn(count)
            from k in Gen.Choose(1, 3)
            select new SmallProblem(matroid, values, k),
            Simpler
        );

    /// <summary>Problems in the paper's own model: one of those matroids, with independent elements that are each worth 1 or 0.</summary>
    public static Arbitrary<SmallProblem> PaperProblems() =>
        Arb.From(
            from count in Gen.Choose(1, MostElements)
            from matroid in MatroidOn(count)
            from values in CoinsOn(count)
            from k in Gen.Choose(1, 3)
            select new SmallProblem(matroid, values, k),
            Simpler
        );

    private static Gen<SmallPoint> EvenPoints() =>
        from count in Gen.Choose(1, MostCoordinates)
        from matroid in MatroidOn(count)
        from amounts in Gen.Elements(0, 1, 1, 1, 2, 2, 3, 6).ArrayOf(count)
        from scale in Gen.Elements(0.25, 0.5, 1)
        select new SmallPoint(matroid, amounts, scale);

    private static Gen<SmallPoint> LopsidedPoints() =>
        from count in Gen.Choose(MostCoordinates - 1, MostCoordinates)
        from matroid in MatroidOn(count)
        from order in Gen.Shuffle(matroid.Matroid.Elements.ToArray())
        from scale in Gen.Elements(0.5, 1, 1, 1)
        let basis = matroid.Matroid.Greedy(order)
        select new SmallPoint(matroid, [.. matroid.Matroid.Elements.Select(e => basis.Contains(e) ? Heavy : 1)], scale);

    private static Gen<SmallDistribution> CoinsOn(int count) =>
        from tenths in Gen.Choose(0, 10).ArrayOf(1).ArrayOf(count)
        select new SmallDistribution(isTable: false, tenths);

    private static Gen<SmallMatroid> MatroidOn(int count) =>
        from kind in Gen.Elements(Enum.GetValues<MatroidKind>())
        from limit in Gen.Choose(1, 3)
        from labels in Gen.Choose(0, 3).Two().ArrayOf(count)
        select new SmallMatroid(kind, limit, labels);

    private static Gen<SmallDistribution> DistributionOn(int count) =>
        Gen.OneOf(
            CoinsOn(count),
            from rows in Gen.Choose(1, 5)
            from columns in Gen.Choose(-2, 4).ArrayOf(rows).ArrayOf(count)
            select new SmallDistribution(isTable: true, columns)
        );

    private static IEnumerable<SmallPoint> Simpler(SmallPoint small)
    {
        var (matroid, amounts, scale) = (small.Matroid, small.Amounts, small.Point.Scale);
        foreach (var e in Shrinking.Droppable(amounts.Length))
            yield return new(matroid.Without(e), Shrinking.Without(amounts, e), scale);
        foreach (var simpler in matroid.Simpler())
            yield return new(simpler, amounts, scale);

        // Wearing a heavy amount down would end at the case that only just fails.
        foreach (var smaller in Shrinking.TowardZero(amounts).Where(smaller => !smaller.Contains(Heavy - 1)))
            yield return new(matroid, smaller, scale);
    }

    private static IEnumerable<SmallProblem> Simpler(SmallProblem small)
    {
        var (matroid, values, k) = (small.Matroid, small.Values, small.K);
        foreach (var e in Shrinking.Droppable(values.Count))
            yield return new(matroid.Without(e), values.Without(e), k);
        if (k > 1)
            yield return new(matroid, values, k - 1);
        foreach (var simpler in matroid.Simpler())
            yield return new(simpler, values, k);
        foreach (var simpler in values.Simpler())
            yield return new(matroid, simpler, k);
    }
}
