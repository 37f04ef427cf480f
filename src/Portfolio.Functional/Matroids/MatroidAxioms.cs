using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The three things that independent sets must satisfy.</summary>
public enum Axiom
{
    /// <summary>The empty set is independent.</summary>
    EmptySet,

    /// <summary>Every subset of an independent set is independent.</summary>
    Hereditary,

    /// <summary>An independent set can always grow by some element of a larger one.</summary>
    Augmentation,
}

/// <summary>Two sets that show an independence test to be no matroid's.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
/// <param name="Axiom">The axiom broken.</param>
/// <param name="Smaller">The dependent subset, or the independent set that cannot grow.</param>
/// <param name="Larger">The independent set that holds it, or that offers it nothing.</param>
public sealed record AxiomViolation<T>(Axiom Axiom, Solution<T> Smaller, Solution<T> Larger)
    where T : notnull;

/// <summary>Checks a user's independence test against the matroid axioms.</summary>
public static class MatroidAxioms
{
    private const int Exhaustive = 14;
    private const int Trials = 200;

    /// <summary>
    /// A counterexample, if one is found. Up to 14 elements every set is tried, so none found proves a matroid; beyond,
    /// 200 random greedy runs are compared, and none found is only evidence.
    /// </summary>
    public static Option<AxiomViolation<T>> FindViolation<T>(
        IEnumerable<T> elements,
        Func<IReadOnlyList<T>, bool> isIndependent,
        Seed seed
    )
        where T : notnull
    {
        var ground = new Ground<T>([.. elements.Distinct()]);
        bool Test(int[] set) => isIndependent(Array.ConvertAll(set, e => ground[e]));
        var found =
            !Test([]) ? [(Axiom.EmptySet, [], [])]
            : ground.Count <= Exhaustive ? Everywhere(ground.Count, Test)
            : AtRandom(ground.Count, Test, new(seed));
        foreach (var (axiom, smaller, larger) in found)
            return new AxiomViolation<T>(axiom, ground.Solution(smaller), ground.Solution(larger));
        return Option<AxiomViolation<T>>.None;
    }

    /// <summary>Two bases, and an element of the first that nothing in the second can replace.</summary>
    internal static (int[] First, int[] Second, int Element)? FailedExchange(int[][] bases)
    {
        var known = bases.ToHashSet(Sets.Comparer);
        var all = Sets.Union(bases);
        foreach (var first in bases)
        {
            foreach (var e in first)
            {
                int[] replacements = [e, .. all.Minus(first).Where(f => known.Contains(first.Exchange([e], [f])))];
                if (Array.Find(bases, second => !replacements.Any(second.Has)) is { } second)
                    return (first, second, e);
            }
        }
        return null;
    }

    private static IEnumerable<(Axiom, int[], int[])> Everywhere(int count, Func<int[], bool> test)
    {
        int[] Members(int mask) => [.. Enumerable.Range(0, count).Where(e => (mask >> e & 1) == 1)];
        var independent = Array.ConvertAll(Sets.All(1 << count), mask => test(Members(mask)));
        // Each set's largest independent subset.
        var largest = new int[1 << count];
        for (var mask = 1; mask < largest.Length; mask++)
        {
            var subsets = Array.ConvertAll(Members(mask), e => mask - (1 << e));
            foreach (var subset in subsets)
                if (independent[mask] && !independent[subset])
                    yield return (Axiom.Hereditary, Members(subset), Members(mask));
            largest[mask] = independent[mask] ? mask : subsets.Select(subset => largest[subset]).MaxBy(int.PopCount);
        }
        for (var mask = 0; mask < largest.Length; mask++)
        {
            if (!independent[mask])
                continue;
            var span = mask;
            for (var e = 0; e < count; e++)
                if (!independent[mask | (1 << e)])
                    span |= 1 << e;
            if (int.PopCount(largest[span]) > int.PopCount(mask))
                yield return (Axiom.Augmentation, Members(mask), Members(largest[span]));
        }
    }

    private static IEnumerable<(Axiom, int[], int[])> AtRandom(int count, Func<int[], bool> test, Rng rng)
    {
        int[] Maximal(int[] within)
        {
            int[] set = [];
            foreach (var e in rng.Choose(within, count))
            {
                var grown = set.Exchange([], [e]);
                if (test(grown))
                    set = grown;
            }
            return set;
        }
        for (var trial = 0; trial < Trials; trial++)
        {
            var within = Sets.Sorted(rng.Choose(Enumerable.Range(0, count), 1 + rng.Below(count)));
            var (first, second) = (Maximal(within), Maximal(within));
            var (smaller, larger) = first.Length <= second.Length ? (first, second) : (second, first);
            foreach (var set in new[] { larger, within }.Where(test))
            {
                foreach (var subset in rng.Choose(set, 8).Select(e => set.Exchange([e], [])))
                    if (!test(subset))
                        yield return (Axiom.Hereditary, subset, set);
            }
            if (smaller.Length < larger.Length && !larger.Minus(smaller).Any(e => test(smaller.Exchange([], [e]))))
                yield return (Axiom.Augmentation, smaller, larger);
        }
    }
}
