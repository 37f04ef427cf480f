namespace Portfolio.Functional;

/// <summary>A matroid over element positions. It supplies incremental independence, and the rest follows.</summary>
internal abstract class Independence(int count) : ComparedByValue
{
    private int _rank = -1;
    private double _greedyCost = -1;

    public int Count { get; } = count;

    public int Rank => _rank >= 0 ? _rank : _rank = RankOf(Enumerable.Range(0, Count));

    /// <summary>The work of a typical call of <see cref="Greedy"/>.</summary>
    public virtual double GreedyCost =>
        _greedyCost >= 0 ? _greedyCost : _greedyCost = Cost.Greedy(Count, Rank) + (HasDearTests ? DearWorkOfPass() : 0);

    /// <summary>Whether its growers count their <see cref="Grower.Work"/>.</summary>
    public virtual bool HasDearTests => false;

    /// <summary>Whether it rests on a user's test, whose axioms nothing has proved.</summary>
    public virtual bool IsClaimed => false;

    /// <summary>Each element's part and each part's capacity, when this is a uniform or partition matroid.</summary>
    public virtual (int[] PartOf, int[] Capacity)? Partition => null;

    /// <summary>Some sets that no independent set holds more than so many of.</summary>
    public virtual IEnumerable<Inequality> Capacities() => [];

    /// <summary>The matroid whose bases are the complements of this one's.</summary>
    public virtual Independence Dual()
    {
        if (Partition is not var (partOf, capacity))
            return new DualMatroid(this);
        var sizes = Sets.Uses([partOf], capacity.Length);
        return LaminarMatroid.Partitioned(partOf, [.. sizes.Zip(capacity, (size, room) => Math.Max(0, size - room))]);
    }

    /// <summary>An empty independent set to grow.</summary>
    public abstract Grower Start();

    /// <summary>Why an element cannot join an independent set.</summary>
    public virtual string Obstacle(int[] independent, int e, Func<int, string> name) =>
        $"{Sets.Names(Circuit(independent, e), name)} cannot all be in one solution";

    public Grower Start(IEnumerable<int> elements)
    {
        var grower = Start();
        foreach (var e in elements)
            grower.TryAdd(e);
        return grower;
    }

    public virtual int RankOf(IEnumerable<int> set) => set.Count(Start().TryAdd);

    public bool IsIndependent(IEnumerable<int> set) => set.All(Start().TryAdd);

    public int[] Span(int[] set)
    {
        var grower = Start(set);
        return [.. Enumerable.Range(0, Count).Where(e => set.Has(e) || !grower.CanAdd(e))];
    }

    /// <summary>Takes each of these distinct elements in turn if it fits.</summary>
    public virtual int[] Greedy(IEnumerable<int> order) => Sets.Sorted(order.Where(Start().TryAdd).Take(Rank));

    /// <summary>The one circuit that an element closes with an independent set.</summary>
    public int[] Circuit(int[] independent, int e) =>
        Sets.Sorted([e, .. Start(independent).Replaceable(independent, e)]);

    // Like elements are often listed together, so the pass takes them in a fixed random order.
    private double DearWorkOfPass()
    {
        var grower = Start();
        _ = new Rng(default).Choose(Sets.All(Count), Count).Where(grower.TryAdd).Take(Rank).Count();
        return grower.Work;
    }
}
