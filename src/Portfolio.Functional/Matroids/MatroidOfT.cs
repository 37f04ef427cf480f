using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// A family whose solutions are the independent sets of a matroid. Its queries throw <see cref="ArgumentException"/> on
/// an element that it does not have.
/// </summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record Matroid<T> : Family<T>
    where T : notnull
{
    internal Matroid(Ground<T> ground, Independence independence)
        : base(ground, new MatroidOracle(independence, Fullness.Any, [])) => Independence = independence;

    /// <summary>The size of every base.</summary>
    public int Rank => Independence.Rank;

    internal Independence Independence { get; }

    /// <summary>Whether these elements may all be in one solution.</summary>
    public bool IsIndependent(IEnumerable<T> set) => Independence.IsIndependent(Ground.Positions(set));

    /// <summary>The size of the largest independent subset of these elements.</summary>
    public int RankOf(IEnumerable<T> set) => Independence.RankOf(Ground.Positions(set));

    /// <summary>The closure: these elements, and all whose addition leaves their rank as it is.</summary>
    public Solution<T> Span(IEnumerable<T> set) => Ground.Solution(Independence.Span(Ground.Positions(set)));

    /// <summary>Takes each element in turn if it keeps the set independent: one incremental test for each.</summary>
    public Solution<T> Greedy(IEnumerable<T> order) =>
        Ground.Solution(Independence.Greedy(order.Distinct().Select(element => Ground.Positions([element])[0])));

    /// <summary>The base of greatest weight, negative weights included. Earlier elements win ties.</summary>
    public Solution<T> GreedyBase(Func<T, double> weight) =>
        Ground.Solution(Independence.Greedy(Sets.Descending(Ground.Read(weight))));

    /// <summary>The family of bases alone, for when a solution must be full even if a value is negative.</summary>
    public Family<T> Bases() => new(Ground, new MatroidOracle(Independence, Fullness.BasesOnly, []));

    /// <summary>The matroid on these elements alone.</summary>
    public Matroid<T> Restrict(IEnumerable<T> set) => Minor(Ground.Positions(set), []);

    /// <summary>The matroid on the other elements, given that a base of these is already chosen.</summary>
    public Matroid<T> Contract(IEnumerable<T> set)
    {
        var contracted = Ground.Positions(set);
        return Minor(Sets.All(Ground.Count).Minus(contracted), contracted);
    }

    /// <summary>The independent sets of at most <paramref name="rank"/> elements. A negative rank throws.</summary>
    public Matroid<T> Truncate(int rank)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rank);
        return new(Ground, new MinorMatroid(Independence, Sets.All(Ground.Count), [], rank));
    }

    /// <summary>The matroid whose bases are the complements of this one's.</summary>
    public Matroid<T> Dual() => new(Ground, Independence.Dual());

    /// <summary>An independent set from each of two matroids. It fails if they share an element.</summary>
    public Either<Failure, Matroid<T>> DirectSum(Matroid<T> other)
    {
        var checks = new Checks();
        var ground = checks.Ground(Elements.Concat(other.Elements), mayBeEmpty: true);
        return checks.Then(() => new Matroid<T>(ground, new DirectSumMatroid(Independence, other.Independence)));
    }

    private Matroid<T> Minor(int[] kept, int[] contracted) =>
        new(new([.. kept.Select(e => Ground[e])]), new MinorMatroid(Independence, kept, contracted));
}
