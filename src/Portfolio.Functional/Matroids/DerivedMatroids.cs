namespace Portfolio.Functional;

/// <summary>A restriction, contraction or truncation of another matroid.</summary>
/// <param name="inner">The matroid that it comes from.</param>
/// <param name="source">Each element's position in that matroid, or -1 to make it a loop.</param>
/// <param name="contracted">Positions there that every set is taken to hold already.</param>
/// <param name="limit">The most elements in an independent set.</param>
internal sealed class MinorMatroid(Independence inner, int[] source, int[] contracted, int limit = int.MaxValue)
    : Independence(source.Length)
{
    public override bool IsClaimed => inner.IsClaimed;

    public override (int[] PartOf, int[] Capacity)? Partition
    {
        get
        {
            if (limit < int.MaxValue || inner.Partition is not var (partOf, capacity))
                return null;
            // Loops form one more part, of capacity 0.
            int[] room = [.. capacity, 0];
            foreach (var e in contracted)
                room[partOf[e]] = Math.Max(0, room[partOf[e]] - 1);
            return (Array.ConvertAll(source, e => e < 0 ? capacity.Length : partOf[e]), room);
        }
    }

    protected override object?[] Parts => [inner, source, contracted, limit];

    public override Grower Start() => new Mapped(inner.Start(contracted), source, contracted, limit);

    private sealed class Mapped(Grower inner, int[] source, int[] contracted, int limit) : Grower
    {
        private int _size;

        public override bool CanAdd(int e) => _size < limit && source[e] >= 0 && inner.CanAdd(source[e]);

        public override void Add(int e)
        {
            inner.Add(source[e]);
            _size++;
        }

        public override void Clear()
        {
            inner.Clear();
            foreach (var e in contracted)
                inner.TryAdd(e);
            _size = 0;
        }
    }
}

/// <summary>Two matroids side by side, the second's elements after the first's.</summary>
internal sealed class DirectSumMatroid(Independence first, Independence second)
    : Independence(first.Count + second.Count)
{
    public override bool IsClaimed => first.IsClaimed || second.IsClaimed;

    protected override object?[] Parts => [first, second];

    public override Grower Start() => new Pair(first.Start(), second.Start(), first.Count);

    private sealed class Pair(Grower first, Grower second, int split) : Grower
    {
        public override bool CanAdd(int e) => e < split ? first.CanAdd(e) : second.CanAdd(e - split);

        public override void Add(int e)
        {
            if (e < split)
                first.Add(e);
            else
                second.Add(e - split);
        }

        public override void Clear()
        {
            first.Clear();
            second.Clear();
        }
    }
}
