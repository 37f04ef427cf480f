namespace Portfolio.Functional;

/// <summary>The sets of elements that can each be given a slot of their own.</summary>
internal sealed class TransversalMatroid(int[][] slotsOf, int slots) : Independence(slotsOf.Length)
{
    protected override object?[] Parts => [slotsOf];

    public override Matching Start() => new(slotsOf, slots);
}

/// <summary>A bipartite matching of elements to slots, grown by shortest augmenting paths.</summary>
internal sealed class Matching(int[][] slotsOf, int slots) : Grower
{
    private readonly int[] _queue = new int[slots];
    private readonly int[] _reachedFrom = new int[slots];
    private readonly long[] _seen = new long[slots];
    private long _search;

    /// <summary>The element in each slot, or -1.</summary>
    public int[] Holder { get; } = [.. Enumerable.Repeat(-1, slots)];

    public override bool CanAdd(int e) => FreeSlot(e) >= 0;

    public override void Add(int e)
    {
        var slot = FreeSlot(e);
        for (; _reachedFrom[slot] >= 0; slot = _reachedFrom[slot])
            Holder[slot] = Holder[_reachedFrom[slot]];
        Holder[slot] = e;
    }

    public void Remove(int e) => Holder[Array.IndexOf(Holder, e)] = -1;

    public override void Clear() => Array.Fill(Holder, -1);

    private int FreeSlot(int e)
    {
        _search++;
        for (int head = -1, tail = 0; head < tail; head++)
        {
            var from = head < 0 ? -1 : _queue[head];
            foreach (var slot in slotsOf[head < 0 ? e : Holder[from]])
            {
                if (_seen[slot] == _search)
                    continue;
                (_seen[slot], _reachedFrom[slot]) = (_search, from);
                if (Holder[slot] < 0)
                    return slot;
                _queue[tail++] = slot;
            }
        }
        return -1;
    }
}
