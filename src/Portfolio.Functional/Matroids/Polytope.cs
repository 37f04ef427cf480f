using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The matroid polytope: the convex hull of the independent sets.</summary>
public static class Polytope
{
    private const int Precision = 40;

    /// <summary>
    /// Tests membership, with a certificate either way. Left is a set whose coordinates sum to more than its rank. Right
    /// is a convex combination of independent sets that gives each coordinate to within 2^-40. It is polynomial: at most
    /// 41 augmenting paths for each element. A coordinate that is negative or NaN throws.
    /// </summary>
    public static Either<Solution<T>, IReadOnlyList<(Solution<T> Set, double Weight)>> Decompose<T>(
        Matroid<T> matroid,
        Func<T, double> point
    )
        where T : notnull
    {
        var x = matroid.Ground.Read(point);
        if (!x.All(coordinate => coordinate >= 0))
            throw new ArgumentException("Every coordinate must be at least 0.", nameof(point));
        var copies = new Dictionary<int[], long>(Sets.Comparer) { [[]] = 1 };
        if (Cover(matroid.Independence, x, copies) is { } violated)
            return matroid.Ground.Solution(violated);
        return new Frozen<(Solution<T>, double)>(
            copies.Select(copy => (matroid.Ground.Solution(copy.Key), Math.ScaleB(copy.Value, -Precision)))
        );
    }

    // Edmonds's matroid partition, scaled one binary digit at a time: at level t, 2^t independent sets cover each element
    // floor(2^t x) times. Doubling every set leaves each element at most one short.
    private static int[]? Cover(Independence matroid, double[] x, Dictionary<int[], long> copies)
    {
        if (Array.FindIndex(x, coordinate => coordinate > 1 + Math.ScaleB(1, -Precision)) is >= 0 and var over)
            return [over];
        for (var level = 0; level <= Precision; level++)
        {
            if (level > 0)
                foreach (var set in copies.Keys.ToArray())
                    copies[set] *= 2;
            for (var e = 0; e < x.Length; e++)
                if (
                    ((long)Math.ScaleB(Math.Min(1, x[e]), level) & 1) == 1
                    && Augment(matroid, copies, e) is { } violated
                )
                    return violated;
        }
        return null;
    }

    // Covers the element once more along a shortest path of exchanges. Failing that, every set spans the elements reached,
    // so they are already covered as often as their rank allows.
    private static int[]? Augment(Independence matroid, Dictionary<int[], long> copies, int start)
    {
        var sets = copies.Keys.Select(set => (Set: set, Grower: matroid.Start(set))).ToArray();
        var reached = new Dictionary<int, (int By, int[] From)> { [start] = (-1, []) };
        var queue = new Queue<int>([start]);
        while (queue.TryDequeue(out var e))
        {
            var without = Array.FindAll(sets, copy => !copy.Set.Has(e));
            if (Array.Find(without, copy => copy.Grower.CanAdd(e)).Set is { } roomy)
            {
                var changed = new Dictionary<int[], int[]>(Sets.Comparer) { [roomy] = roomy.Exchange([], [e]) };
                for (var f = e; f != start; f = reached[f].By)
                    changed[reached[f].From] = changed
                        .GetValueOrDefault(reached[f].From, reached[f].From)
                        .Exchange([f], [reached[f].By]);
                foreach (var old in changed.Keys)
                    if (--copies[old] == 0)
                        copies.Remove(old);
                foreach (var set in changed.Values)
                    copies[set] = copies.GetValueOrDefault(set) + 1;
                return null;
            }
            foreach (var (set, _) in without.Where(copy => !copy.Set.All(reached.ContainsKey)))
            {
                foreach (var f in matroid.Circuit(set, e))
                    if (reached.TryAdd(f, (e, set)))
                        queue.Enqueue(f);
            }
        }
        return Sets.Sorted(reached.Keys);
    }
}
