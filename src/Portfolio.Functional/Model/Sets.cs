namespace Portfolio.Functional;

/// <summary>Sets of element positions, held as sorted arrays that nobody changes.</summary>
internal static class Sets
{
    private const int LongestScanned = 256;

    // A message stays readable with this many names.
    private const int MostNames = 12;

    public static IEqualityComparer<int[]> Comparer { get; } =
        EqualityComparer<int[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), Hash);

    public static int[] All(int count) => [.. Enumerable.Range(0, count)];

    public static int[] Sorted(IEnumerable<int> elements)
    {
        int[] set = [.. elements];
        Array.Sort(set);
        return set;
    }

    public static int[] Union(IEnumerable<int[]> sets)
    {
        var all = new List<int>();
        foreach (var set in sets)
            all.AddRange(set);
        all.Sort();
        return [.. all.Where((e, i) => i == 0 || e != all[i - 1])];
    }

    public static int[] Intersection(int[][] sets) => sets.Aggregate((common, set) => common.Minus(common.Minus(set)));

    /// <summary>Each key's number, where the distinct keys are numbered from 0 in order of first appearance.</summary>
    public static int[] Numbered<TKey>(IEnumerable<TKey> keys)
        where TKey : notnull
    {
        var numbers = new Dictionary<TKey, int>();
        return [.. keys.Select(key => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key])];
    }

    /// <summary>A short set is scanned with vectors, which beats a search whose branches cannot be predicted.</summary>
    public static bool Has(this int[] set, int e) =>
        set.Length <= LongestScanned ? set.AsSpan().Contains(e) : Array.BinarySearch(set, e) >= 0;

    public static int[] With(this int[] set, int[] other)
    {
        if (other.Length == 0)
            return set;
        return set.Length == 0 ? other : set.Exchange([], other.Minus(set));
    }

    /// <summary>How many elements are in both.</summary>
    public static int Shared(this int[] set, int[] other)
    {
        var shared = 0;
        for (int i = 0, j = 0; i < set.Length && j < other.Length; )
        {
            var (a, b) = (set[i], other[j]);
            shared += a == b ? 1 : 0;
            i += a <= b ? 1 : 0;
            j += a >= b ? 1 : 0;
        }
        return shared;
    }

    public static double[] Filled(int count, double value)
    {
        var filled = new double[count];
        Array.Fill(filled, value);
        return filled;
    }

    public static int[] Minus(this int[] set, int[] other)
    {
        var rest = set.Length <= LongestScanned ? stackalloc int[set.Length] : new int[set.Length];
        var count = 0;
        var at = 0;
        foreach (var e in set)
        {
            while (at < other.Length && other[at] < e)
                at++;
            if (at == other.Length || other[at] != e)
                rest[count++] = e;
        }
        return rest[..count].ToArray();
    }

    public static int[] Exchange(this int[] set, ReadOnlySpan<int> dropped, ReadOnlySpan<int> added)
    {
        var next = new int[set.Length - dropped.Length + added.Length];
        added.CopyTo(next);
        var at = added.Length;
        foreach (var e in set)
            if (!dropped.Contains(e))
                next[at++] = e;
        Array.Sort(next);
        return next;
    }

    public static double Total(this int[] set, double[] weights)
    {
        var total = 0.0;
        foreach (var e in set)
            total += weights[e];
        return total;
    }

    public static double[] Pick(this double[] values, int[] positions, double factor = 1)
    {
        var picked = new double[positions.Length];
        for (var i = 0; i < picked.Length; i++)
            picked[i] = factor * values[positions[i]];
        return picked;
    }

    public static int[] Pick(this int[] values, int[] positions) => Array.ConvertAll(positions, e => values[e]);

    /// <summary>How many of the solutions hold each element.</summary>
    public static int[] Uses(IEnumerable<int[]> solutions, int count)
    {
        var uses = new int[count];
        foreach (var solution in solutions)
        foreach (var e in solution)
            uses[e]++;
        return uses;
    }

    /// <summary>For each element, the sets that hold it.</summary>
    public static int[][] Owners(int[][] sets, int count)
    {
        var sizes = Uses(sets, count);
        var owners = Array.ConvertAll(sizes, size => size == 0 ? [] : new int[size]);
        for (var j = sets.Length - 1; j >= 0; j--)
            foreach (var e in sets[j])
                owners[e][--sizes[e]] = j;
        return owners;
    }

    /// <summary>Positions by falling weight, the earlier first among equals. Lazy, since greedy seldom needs them all.</summary>
    public static IEnumerable<int> Descending(double[] weights) => Ranking.Of(weights);

    /// <summary>A short list of names for a message.</summary>
    public static string Names(IReadOnlyCollection<int> elements, Func<int, string> name) =>
        string.Join(", ", elements.Take(MostNames).Select(name))
        + (elements.Count > MostNames ? $" and {elements.Count - MostNames} more" : "");

    private static int Hash(int[] set)
    {
        var hash = set.Length;
        foreach (var e in set)
            hash = unchecked(hash * 1_000_003 + e);
        return hash;
    }
}
