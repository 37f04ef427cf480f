using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Builds matroids over the caller's elements, which must be distinct.</summary>
public static class Matroid
{
    /// <summary>Any set of at most <paramref name="size"/> elements. The size may exceed their number.</summary>
    public static Either<Failure, Matroid<T>> Uniform<T>(IEnumerable<T> elements, int size)
        where T : notnull
    {
        var checks = new Checks().Require(size >= 0, $"The size is {size}: it cannot be negative.", "size");
        var ground = checks.Ground(elements);
        return checks.Then(() => new Matroid<T>(ground, LaminarMatroid.Partitioned(new int[ground.Count], [size])));
    }

    /// <summary>At most <paramref name="capacity"/> elements from each group.</summary>
    public static Either<Failure, Matroid<T>> Partition<T, TGroup>(
        IEnumerable<T> elements,
        Func<T, TGroup> group,
        Func<TGroup, int> capacity
    )
        where T : notnull
        where TGroup : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var groups = new Dictionary<TGroup, int>();
        var partOf = ground.Classes(group, groups);
        var capacities = new int[groups.Count];
        foreach (var (name, part) in groups)
            if ((capacities[part] = capacity(name)) < 0)
                checks.Add($"The capacity of group {Checks.Name(name)} is negative.", "capacity");
        return checks.Then(() => new Matroid<T>(ground, LaminarMatroid.Partitioned(partOf, capacities)));
    }

    /// <summary>At most a capacity from each of several sets, any two of which are disjoint or nested.</summary>
    public static Either<Failure, Matroid<T>> Laminar<T>(
        IEnumerable<T> elements,
        IEnumerable<(IEnumerable<T> Members, int Capacity)> limits
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var sets = limits
            .Select((limit, i) => (Members: checks.Known(ground, limit.Members, "limits", i), limit.Capacity, Index: i))
            .OrderByDescending(set => set.Members.Length)
            .ToArray();
        int[] innermost = [.. Enumerable.Repeat(-1, ground.Count)];
        var parent = new int[sets.Length];
        for (var i = 0; i < sets.Length; i++)
        {
            var (members, capacity, index) = sets[i];
            parent[i] = members.Length == 0 ? -1 : innermost[members[0]];
            if (capacity < 0)
                checks.Add($"The capacity of limit {index + 1} is negative.", "limits", index);
            if (members.Any(e => innermost[e] != parent[i]))
                checks.Add($"Limit {index + 1} overlaps another, and neither holds the other.", "limits", index);
            foreach (var e in members)
                innermost[e] = i;
        }
        return checks.Then(() =>
            new Matroid<T>(ground, new LaminarMatroid(innermost, parent, [.. sets.Select(set => set.Capacity)]))
        );
    }

    /// <summary>The forests of a graph. Loops, parallel edges and several components are all allowed.</summary>
    public static Either<Failure, Matroid<T>> Graphic<T, TVertex>(
        IEnumerable<T> edges,
        Func<T, TVertex> from,
        Func<T, TVertex> to
    )
        where T : notnull
        where TVertex : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(edges);
        var vertices = new Dictionary<TVertex, int>();
        var (tails, heads) = (ground.Classes(from, vertices), ground.Classes(to, vertices));
        return checks.Then(() => new Matroid<T>(ground, new GraphicMatroid(tails, heads, vertices.Count)));
    }

    /// <summary>The sets whose elements can each take a different one of their <paramref name="slots"/>.</summary>
    public static Either<Failure, Matroid<T>> Transversal<T, TSlot>(
        IEnumerable<T> elements,
        Func<T, IEnumerable<TSlot>> slots
    )
        where T : notnull
        where TSlot : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var named = ground.Items.Select(element => slots(element).ToArray()).ToArray();
        var all = new Ground<TSlot>([.. named.SelectMany(names => names).Distinct()]);
        return checks.Then(() =>
            new Matroid<T>(ground, new TransversalMatroid(Array.ConvertAll(named, all.Positions), all.Count))
        );
    }

    /// <summary>The sets whose vectors are linearly independent modulo a prime.</summary>
    public static Either<Failure, Matroid<T>> Linear<T>(
        IEnumerable<T> elements,
        Func<T, IEnumerable<int>> vector,
        int prime
    )
        where T : notnull
    {
        if (!LinearMatroid.IsPrime(prime))
            return Failure.Invalid($"{prime} is not a prime.", "prime");
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var vectors = ground
            .Items.Select(element => vector(element).Select(entry => ((long)entry % prime + prime) % prime).ToArray())
            .ToArray();
        for (var e = 1; e < vectors.Length; e++)
        {
            if (vectors[e].Length != vectors[0].Length)
                checks.Add(
                    $"The vector of {ground.Name(e)} has {vectors[e].Length} entries, and the first has {vectors[0].Length}.",
                    "vector",
                    e
                );
        }
        return checks.Then(() => new Matroid<T>(ground, new LinearMatroid(vectors, prime)));
    }

    /// <summary>The subsets of the listed bases. The exchange axiom is checked, in time quadratic in their number.</summary>
    public static Either<Failure, Matroid<T>> FromBases<T>(IEnumerable<T> elements, IEnumerable<IEnumerable<T>> bases)
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        int[][] sets = [.. bases.Select((basis, i) => checks.Known(ground, basis, "bases", i)).Distinct(Sets.Comparer)];
        checks.Require(sets.Length > 0, "A matroid has at least one base.", "bases");
        if (checks.Passed && MatroidAxioms.FailedExchange(sets) is { } failed)
        {
            var (first, second, e) = failed;
            checks.Add(
                $"These are no matroid's bases: nothing in {ground.Solution(second)} can replace {ground.Name(e)} in {ground.Solution(first)}.",
                "bases"
            );
        }
        return checks.Then(() => new Matroid<T>(ground, TestedMatroid.FromBases(ground.Count, sets)));
    }

    /// <summary>
    /// A matroid from a pure test of independence, which several threads may call at once. The axioms are taken on trust,
    /// and bounds depend on them: try <see cref="MatroidAxioms.FindViolation"/> first.
    /// </summary>
    public static Either<Failure, Matroid<T>> FromIndependence<T>(
        IEnumerable<T> elements,
        Func<IReadOnlyList<T>, bool> isIndependent
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        bool Test(ReadOnlySpan<int> set)
        {
            var members = new T[set.Length];
            for (var i = 0; i < members.Length; i++)
                members[i] = ground[set[i]];
            return UserCall.Guard("independence", () => isIndependent(members));
        }
        return checks.Bind(() =>
            checks
                .Require(Test([]), "The empty set must be independent.")
                .Then(() =>
                    new Matroid<T>(ground, new TestedMatroid(ground.Count, Test, isIndependent, isClaimed: true))
                )
        );
    }
}
