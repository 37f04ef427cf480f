namespace Portfolio.Functional;

/// <summary>Capacities on nested sets. One set gives a uniform matroid, and disjoint sets a partition matroid.</summary>
/// <param name="innermost">Each element's smallest set, or -1.</param>
/// <param name="parent">Each set's next larger set, or -1.</param>
/// <param name="capacity">How many elements each set may give.</param>
internal sealed class LaminarMatroid(int[] innermost, int[] parent, int[] capacity) : Independence(innermost.Length)
{
    public override (int[] PartOf, int[] Capacity)? Partition =>
        parent.All(set => set < 0) && innermost.All(set => set >= 0) ? (innermost, capacity) : null;

    protected override object?[] Parts => [innermost, parent, capacity];

    public static LaminarMatroid Partitioned(int[] partOf, int[] capacity) =>
        new(partOf, Array.ConvertAll(capacity, _ => -1), capacity);

    public override IEnumerable<Inequality> Capacities()
    {
        var members = Array.ConvertAll(capacity, _ => new List<int>());
        for (var e = 0; e < Count; e++)
        for (var set = innermost[e]; set >= 0; set = parent[set])
            members[set].Add(e);
        return members.Select((set, i) => Inequality.AtMost([.. set], capacity[i]));
    }

    public override Grower Start() => new Room(innermost, parent, capacity);

    public override string Obstacle(int[] independent, int e, Func<int, string> name)
    {
        var circuit = Circuit(independent, e);
        return $"it holds {Sets.Names(circuit, name)}, of which at most {circuit.Length - 1} may be chosen";
    }

    private sealed class Room(int[] innermost, int[] parent, int[] capacity) : Grower
    {
        private readonly int[] _used = new int[capacity.Length];

        public override bool CanAdd(int e)
        {
            for (var set = innermost[e]; set >= 0; set = parent[set])
                if (_used[set] >= capacity[set])
                    return false;
            return true;
        }

        public override void Add(int e)
        {
            for (var set = innermost[e]; set >= 0; set = parent[set])
                _used[set]++;
        }

        public override void Clear() => Array.Clear(_used);

        // The members of the smallest full set that holds the element.
        public override int[] Replaceable(int[] held, int e)
        {
            var full = innermost[e];
            while (full >= 0 && _used[full] < capacity[full])
                full = parent[full];
            return Array.FindAll(held, member =>
            {
                var set = innermost[member];
                while (set >= 0 && set != full)
                    set = parent[set];
                return set >= 0;
            });
        }
    }
}
