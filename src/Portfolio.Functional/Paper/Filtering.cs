using System.Collections;

namespace Portfolio.Functional;

/// <summary>The paper's first step: keep only the likeliest elements. Earlier elements win ties.</summary>
public static class Filtering
{
    /// <summary>Algorithm 1's filter: the likeliest element, the likeliest two, and so on to all of them. Lazy.</summary>
    public static IEnumerable<IReadOnlyList<T>> ElementPrefixes<T>(IEnumerable<T> elements, Func<T, double> probability)
    {
        T[] sorted = [.. elements.OrderByDescending(probability)];
        return Enumerable.Range(1, sorted.Length).Select(length => new Front<T>(sorted, length));
    }

    /// <summary>The greedy base, then the greedy base of what is left, and so on. Later ones may be smaller. Lazy.</summary>
    public static IEnumerable<Solution<T>> DisjointBases<T>(Matroid<T> matroid, Func<T, double> probability)
        where T : notnull =>
        Peel(matroid.Independence, matroid.Ground.Read(probability)).Select(matroid.Ground.Solution);

    /// <summary>Section 3.2's filter: the first of the <see cref="DisjointBases"/>, the first two, and so on. Lazy.</summary>
    public static IEnumerable<BasePrefix<T>> BasePrefixes<T>(Matroid<T> matroid, Func<T, double> probability)
        where T : notnull
    {
        int[][] bases = [];
        foreach (var basis in Peel(matroid.Independence, matroid.Ground.Read(probability)))
            yield return new(matroid, new(matroid.Independence, bases = [.. bases, basis]));
    }

    /// <summary>
    /// The paper's filter: the <see cref="ElementPrefixes"/> of a uniform matroid, and the elements of the <see cref="BasePrefixes"/>
    /// of any other. Loops are left out. Lazy.
    /// </summary>
    public static IEnumerable<IReadOnlyList<T>> Prefixes<T>(Matroid<T> matroid, Func<T, double> probability)
        where T : notnull
    {
        if (!IsUniform(matroid.Independence))
            return BasePrefixes(matroid, probability)
                .Select(prefix => new Frozen<T>(prefix.Bases.SelectMany(basis => basis)));
        var empty = matroid.Independence.Start();
        return ElementPrefixes(matroid.Elements.Where((_, e) => empty.CanAdd(e)), probability);
    }

    /// <summary>Any of a matroid's elements, as a mixer takes them. A stranger, or a scale outside (0, 1], throws.</summary>
    public static PaperPrefix<T> Prefix<T>(Matroid<T> matroid, IEnumerable<T> elements, double scale = 1)
        where T : notnull
    {
        if (scale is not (> 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(scale), scale, "The scale must be above 0 and at most 1.");
        var kept = new Solution<T>(elements);
        _ = matroid.Ground.Positions(kept);
        return new(matroid, kept, scale);
    }

    /// <summary>Whether it is a partition matroid whose elements, loops aside, are all in one part.</summary>
    internal static bool IsUniform(Independence matroid) =>
        matroid.Partition is { } partition
        && !Sets.All(matroid.Count).Where(matroid.Start().CanAdd).DistinctBy(e => partition.PartOf[e]).Skip(1).Any();

    internal static IEnumerable<int[]> Peel(Independence matroid, double[] weights) =>
        Peel(matroid, Sets.Descending(weights));

    internal static IEnumerable<int[]> Peel(Independence matroid, IEnumerable<int> order)
    {
        using var unseen = order.GetEnumerator();
        List<int> passed = [];
        while (true)
        {
            var (grower, basis, rest, at) = (matroid.Start(), new List<int>(), new List<int>(), 0);
            while (basis.Count < matroid.Rank && (at < passed.Count || unseen.MoveNext()))
            {
                var e = at < passed.Count ? passed[at++] : unseen.Current;
                (grower.TryAdd(e) ? basis : rest).Add(e);
            }
            if (basis.Count == 0)
                yield break;
            passed = [.. rest, .. passed.Skip(at)];
            yield return Sets.Sorted(basis);
        }
    }

    // The first items of an array that never changes. Copies of every prefix would take quadratic room.
    private sealed class Front<T>(T[] items, int count) : ComparedByValue, IReadOnlyList<T>
    {
        public int Count => count;

        protected override object?[] Parts => [items[..count]];

        public T this[int index] => items.AsSpan(0, count)[index];

        public IEnumerator<T> GetEnumerator() => items.Take(count).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public override string ToString() => new Frozen<T>(this).ToString();
    }
}
