using System.Runtime.InteropServices;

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

    public override bool HasDearTests => inner.HasDearTests;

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

    // A base of what is contracted stands for all of it.
    private int[] Given => field ??= [.. contracted.Where(inner.Start().TryAdd)];

    public override Grower Start()
    {
        var grower = new Mapped(inner.Start(), source, Given, limit);
        grower.Clear();
        return grower;
    }

    private sealed class Mapped(Grower inner, int[] source, int[] given, int limit) : Grower
    {
        private readonly List<int> _mapped = [];
        private int _size;

        public override double Work => inner.Work;

        public override bool CanAdd(int e) => _size < limit && source[e] >= 0 && inner.CanAdd(source[e]);

        public override void Add(int e)
        {
            inner.Add(source[e]);
            _size++;
        }

        public override void Clear() => Reset([], -1);

        public override void Reset(ReadOnlySpan<int> independent, int without)
        {
            _mapped.Clear();
            _mapped.AddRange(given);
            foreach (var e in independent)
                if (e != without)
                    _mapped.Add(source[e]);
            inner.Reset(CollectionsMarshal.AsSpan(_mapped), -1);
            _size = _mapped.Count - given.Length;
        }

        public override int[] Replaceable(int[] held, int e)
        {
            if (source[e] < 0)
                return [];
            // Only the limit keeps out an element that fits the inner matroid.
            if (inner.CanAdd(source[e]))
                return held;
            var circuit = Sets.Sorted(inner.Replaceable([.. given, .. source.Pick(held)], source[e]));
            return Array.FindAll(held, member => circuit.Has(source[member]));
        }
    }
}

/// <summary>Two matroids side by side, the second's elements after the first's.</summary>
internal sealed class DirectSumMatroid(Independence first, Independence second)
    : Independence(first.Count + second.Count)
{
    public override bool IsClaimed => first.IsClaimed || second.IsClaimed;

    public override bool HasDearTests => first.HasDearTests || second.HasDearTests;

    protected override object?[] Parts => [first, second];

    public override Grower Start() => new Pair(first.Start(), second.Start(), first.Count);

    private sealed class Pair(Grower first, Grower second, int split) : Grower
    {
        private readonly List<int> _ofFirst = [];
        private readonly List<int> _ofSecond = [];

        public override double Work => first.Work + second.Work;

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

        public override void Reset(ReadOnlySpan<int> independent, int without)
        {
            Divide(independent);
            first.Reset(CollectionsMarshal.AsSpan(_ofFirst), without);
            second.Reset(CollectionsMarshal.AsSpan(_ofSecond), without - split);
        }

        public override int[] Replaceable(int[] held, int e)
        {
            Divide(held);
            return e < split
                ? first.Replaceable([.. _ofFirst], e)
                : Array.ConvertAll(second.Replaceable([.. _ofSecond], e - split), member => member + split);
        }

        private void Divide(ReadOnlySpan<int> set)
        {
            _ofFirst.Clear();
            _ofSecond.Clear();
            foreach (var e in set)
            {
                if (e < split)
                    _ofFirst.Add(e);
                else
                    _ofSecond.Add(e - split);
            }
        }
    }
}
