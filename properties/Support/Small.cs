using FsCheck;
using FsCheck.Fluent;
using Portfolio.Functional.Properties;

[assembly: FsCheck.Xunit.Properties(Arbitrary = [typeof(Generators), typeof(Arbitraries)])]

namespace Portfolio.Functional.Properties;

public enum Shape
{
    Uniform,
    Partition,
    Laminar,
    Graphic,
    Transversal,
    Linear,
    Bases,
    Function,
    Dual,
    Truncated,
    Sum,
}

/// <summary>One element: its probability in percent, and two digits from 0 to 3 that each shape reads in its own way.</summary>
public readonly record struct Item(int Percent, int A, int B)
{
    public override string ToString() => $"{Percent}%:{A}{B}";
}

/// <summary>A small instance, with its matroid defined twice: by the library, and from first principles.</summary>
public sealed record Small(Shape Shape, Item[] Items, int Size, int K, int SeedValue)
{
    public int[] Elements => Range(Items.Length);

    public int Everything => (1 << Items.Length) - 1;

    public int[] Masks => Range(1 << Items.Length);

    public double[] P => Array.ConvertAll(Items, item => item.Percent / 100.0);

    /// <summary>Whole numbers of both signs, with ties.</summary>
    public double[] Signed => Array.ConvertAll(Items, item => (item.Percent + 3 * item.A) % 7 - 2.0);

    public Seed Seed => new((ulong)SeedValue);

    public int[] IndependentSets => Array.FindAll(Masks, IsIndependent);

    public int[][] BaseSets => IndependentSets.GroupBy(int.PopCount).MaxBy(sets => sets.Key)!.Select(Members).ToArray();

    public Matroid<int> Matroid =>
        (
            Shape switch
            {
                Shape.Uniform => Functional.Matroid.Uniform(Elements, Size),
                Shape.Partition => Functional.Matroid.Partition(Elements, e => Items[e].A, group => (group + Size) % 3),
                Shape.Laminar => Functional.Matroid.Laminar(
                    Elements,
                    Nested.Select(limit => (Members(limit.Mask).AsEnumerable(), limit.Capacity))
                ),
                Shape.Graphic => Functional.Matroid.Graphic(Elements, e => Items[e].A, e => Items[e].B + Size % 2),
                Shape.Transversal => Functional.Matroid.Transversal(Elements, e => Members(Slots(e))),
                Shape.Linear => Functional.Matroid.Linear(Elements, Vector, 5),
                Shape.Bases => Functional.Matroid.FromBases(Elements, BaseSets),
                Shape.Function => Functional.Matroid.FromIndependence(Elements, set => IsIndependent(Mask(set))),
                Shape.Dual => As(Shape.Graphic).Matroid.Dual(),
                Shape.Truncated => As(Shape.Graphic).Matroid.Truncate(Size),
                _ => As(Shape.Graphic)
                    .Matroid.Restrict(Members(Head))
                    .DirectSum(As(Shape.Partition).Matroid.Restrict(Members(Everything & ~Head))),
            }
        ).Ok();

    public Problem<int> Problem => With(null, null);

    private int Head => Everything >> (Items.Length / 2);

    private (int Mask, int Capacity)[] Nested =>
        [
            (Where(item => item.A == 0), 1),
            (Where(item => item.A < 3), Size),
            (Where(item => item is { A: 1, B: < 2 }), Size % 2),
            (Where(item => item.A < 2), 2),
        ];

    public Problem<int> With(double[]? payoffs, Objective? objective) =>
        Functional
            .Problem.Create(Matroid, Distribution.Bernoulli(Elements, e => P[e], e => payoffs?[e] ?? 1).Ok(), objective)
            .Ok();

    public Small As(Shape shape) => this with { Shape = shape };

    public int Rank(int set) => Masks.Where(subset => Within(subset, set) && IsIndependent(subset)).Max(int.PopCount);

    /// <summary>A pseudo-random subset of the elements.</summary>
    public int Subset(int stream) => (int)Seed.Bits(stream) & Everything;

    public int[][] Portfolio(int stream = 0) =>
        IndependentSets is var sets
            ? [.. Range(K).Select(j => Members(sets[(int)(Seed.Split(stream).Uniform(j) * sets.Length)]))]
            : [];

    public bool IsIndependent(int set) =>
        Shape switch
        {
            Shape.Uniform => int.PopCount(set) <= Size,
            Shape.Partition => Range(4)
                .All(group => int.PopCount(set & Where(item => item.A == group)) <= (group + Size) % 3),
            Shape.Laminar => Nested.All(limit => int.PopCount(set & limit.Mask) <= limit.Capacity),
            // A cycle is a set of edges that meets every vertex an even number of times.
            Shape.Graphic or Shape.Bases => Parts(set)
                .All(part =>
                    Members(part).Aggregate(0, (odd, e) => odd ^ (1 << Items[e].A) ^ (1 << (Items[e].B + Size % 2)))
                    != 0
                ),
            Shape.Transversal or Shape.Function => Parts(set)
                .All(part =>
                    int.PopCount(Members(part).Aggregate(0, (all, e) => all | Slots(e))) >= int.PopCount(part)
                ),
            Shape.Linear => int.PopCount(set) <= 3
                && Range((int)Math.Pow(5, int.PopCount(set)))
                    .Skip(1)
                    .All(code =>
                        Range(3)
                            .Any(row =>
                                Members(set).Select((e, i) => code / (int)Math.Pow(5, i) % 5 * Vector(e)[row]).Sum() % 5
                                != 0
                            )
                    ),
            Shape.Dual => As(Shape.Graphic).Matroid is var primal
                && primal.RankOf(Members(Everything & ~set)) == primal.Rank,
            Shape.Truncated => int.PopCount(set) <= Size && As(Shape.Graphic).IsIndependent(set),
            _ => As(Shape.Graphic).IsIndependent(set & Head) && As(Shape.Partition).IsIndependent(set & ~Head),
        };

    public override string ToString() => $"{Shape} size {Size}, k {K}, seed {SeedValue}: {string.Join(' ', Items)}";

    private static IEnumerable<int> Parts(int set)
    {
        for (var part = set; part > 0; part = (part - 1) & set)
            yield return part;
    }

    private int Where(Func<Item, bool> test) => Mask(Elements.Where(e => test(Items[e])));

    private int Slots(int e) => Items[e].A | (Items[e].B << (1 + Size % 2));

    private int[] Vector(int e) => [Items[e].A, -2 * Items[e].B, Items[e].A * Items[e].B * Size];
}

public static class Generators
{
    public static Arbitrary<Small> Instances() =>
        Arb.From(
            from shape in Gen.Elements(Enum.GetValues<Shape>())
            from count in Gen.Elements(1, 2, 3, 4, 5, 5, 6, 6, 7, 7)
            from items in (
                from percent in Gen.OneOf(Gen.Elements(0, 100, 50, 50, 20), Gen.Choose(1, 99), Gen.Choose(1, 99))
                from a in Gen.Choose(0, 3)
                from b in Gen.Choose(0, 3)
                select new Item(percent, a, b)
            ).ArrayOf(count)
            from size in Gen.Elements(0, 1, 2, 2, 3, 3, 4)
            from k in Gen.Elements(1, 2, 2, 3, 3)
            from seed in Gen.Choose(0, 9999)
            select new Small(shape, items, size, k, seed),
            Simpler
        );

    private static IEnumerable<Small> Simpler(Small small)
    {
        foreach (var e in small.Items.Length > 1 ? small.Elements : [])
            yield return small with
            {
                Items = [.. small.Items[..e], .. small.Items[(e + 1)..]],
            };
        if (small.K > 1)
            yield return small with
            {
                K = small.K - 1,
            };
        if (small.Size > 1)
            yield return small with
            {
                Size = small.Size - 1,
            };
        if (small.SeedValue > 0)
            yield return small with
            {
                SeedValue = 0,
            };
        foreach (var e in small.Elements.Where(e => small.Items[e].Percent != 50))
            yield return small with
            {
                Items = [.. small.Items[..e], small.Items[e] with { Percent = 50 }, .. small.Items[(e + 1)..]],
            };
    }
}
