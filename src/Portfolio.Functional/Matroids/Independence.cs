namespace Portfolio.Functional;

/// <summary>A matroid over element positions. It supplies incremental independence, and the rest follows.</summary>
internal abstract class Independence(int count) : ComparedByValue
{
    private int _rank = -1;

    public int Count { get; } = count;

    public int Rank => _rank >= 0 ? _rank : _rank = RankOf(Enumerable.Range(0, Count));

    /// <summary>Whether it rests on a user's test, whose axioms nothing has proved.</summary>
    public virtual bool IsClaimed => false;

    /// <summary>Each element's part and each part's capacity, when this is a uniform or partition matroid.</summary>
    public virtual (int[] PartOf, int[] Capacity)? Partition => null;

    /// <summary>Some sets that no independent set holds more than so many of.</summary>
    public virtual IEnumerable<Inequality> Capacities() => [];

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

    public int RankOf(IEnumerable<int> set) => set.Count(Start().TryAdd);

    public bool IsIndependent(IEnumerable<int> set) => set.All(Start().TryAdd);

    public int[] Span(int[] set)
    {
        var grower = Start(set);
        return [.. Enumerable.Range(0, Count).Where(e => set.Has(e) || !grower.CanAdd(e))];
    }

    /// <summary>Takes each of these distinct elements in turn if it fits.</summary>
    public int[] Greedy(IEnumerable<int> order) => Sets.Sorted(order.Where(Start().TryAdd).Take(Rank));

    /// <summary>The one circuit that an element closes with an independent set.</summary>
    public int[] Circuit(int[] independent, int e)
    {
        // Growing from the members found so far, the element that closes the circuit is always another member.
        var circuit = new List<int> { e };
        while (IsIndependent(circuit))
        {
            var grower = Start(circuit);
            circuit.Add(independent.Except(circuit).First(f => !grower.TryAdd(f)));
        }
        return Sets.Sorted(circuit);
    }
}

/// <summary>An independent set that grows one element at a time. It is never asked about an element that it holds.</summary>
internal abstract class Grower
{
    public abstract bool CanAdd(int e);

    /// <summary>Adds an element that fits.</summary>
    public abstract void Add(int e);

    public abstract void Clear();

    public bool TryAdd(int e)
    {
        if (!CanAdd(e))
            return false;
        Add(e);
        return true;
    }

    /// <summary>Starts again from an independent set, less one element.</summary>
    public void Reset(int[] independent, int without)
    {
        Clear();
        foreach (var e in independent)
            if (e != without)
                Add(e);
    }
}
