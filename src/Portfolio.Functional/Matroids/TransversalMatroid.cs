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

    private readonly long[] _stuck = new long[slots];
    private long _version = 1;
    private int _queued;

    // The last search's element and free slot, while the matching is as it was then.
    private (int Element, int Slot) _found = (-1, -1);

    /// <summary>The element in each slot, or -1.</summary>
    public int[] Holder { get; } = [.. Enumerable.Repeat(-1, slots)];

    public override bool CanAdd(int e)
    {
        foreach (var slot in slotsOf[e])
            if (_stuck[slot] != _version)
                return (_found = (e, FreeSlot(e))).Slot >= 0 || Stuck();
        return false;
    }

    public override void Add(int e)
    {
        var slot = _found.Element == e ? _found.Slot : FreeSlot(e);
        _found.Element = -1;
        for (; _reachedFrom[slot] >= 0; slot = _reachedFrom[slot])
            Holder[slot] = Holder[_reachedFrom[slot]];
        Holder[slot] = e;
    }

    // The holders of the slots that a failed search reaches.
    public override int[] Replaceable(int[] held, int e)
    {
        _found = (e, FreeSlot(e));
        return Holder.Pick(_queue[.._queued]);
    }

    public void Remove(int e) => (Holder[Array.IndexOf(Holder, e)], _version, _found.Element) = (-1, _version + 1, -1);

    public override void Clear()
    {
        Array.Fill(Holder, -1);
        (_version, _found.Element) = (_version + 1, -1);
    }

    // The slots of a failed search lead to no free one, and never will until an element leaves.
    private bool Stuck()
    {
        foreach (var slot in _queue.AsSpan(0, _queued))
            _stuck[slot] = _version;
        return false;
    }

    private int FreeSlot(int e)
    {
        _search++;
        _queued = 0;
        for (var head = -1; head < _queued; head++)
        {
            var from = head < 0 ? -1 : _queue[head];
            foreach (var slot in slotsOf[head < 0 ? e : Holder[from]])
            {
                if (_seen[slot] == _search)
                    continue;
                (_seen[slot], _reachedFrom[slot]) = (_search, from);
                if (Holder[slot] < 0)
                    return slot;
                _queue[_queued++] = slot;
            }
        }
        return -1;
    }
}
