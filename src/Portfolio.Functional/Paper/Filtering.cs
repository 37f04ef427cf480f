namespace Portfolio.Functional;

/// <summary>The paper's first step: keep only the likeliest elements. Earlier elements win ties.</summary>
public static class Filtering
{
    /// <summary>Algorithm 1's filter: the likeliest element, the likeliest two, and so on to all of them. Lazy.</summary>
    public static IEnumerable<IReadOnlyList<T>> ElementPrefixes<T>(IEnumerable<T> elements, Func<T, double> probability)
    {
        T[] sorted = [.. elements.OrderByDescending(probability)];
        return Enumerable.Range(1, sorted.Length).Select(length => new Frozen<T>(sorted.Take(length)));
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

    internal static IEnumerable<int[]> Peel(Independence matroid, double[] weights)
    {
        using var unseen = Sets.Descending(weights).GetEnumerator();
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
}
