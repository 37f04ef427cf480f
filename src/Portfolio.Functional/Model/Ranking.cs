using System.Buffers;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Sorts positions by falling weight, as far as they are read. Most readers stop early, so a heavy few are sorted first.</summary>
internal static class Ranking
{
    // Sorting by weight uses buckets only if there would be enough to pay, and no more than stay in cache.
    private const int FewestBuckets = 16;
    private const int MostBuckets = 1 << 14;

    // The heavy few are about one in so many, and at least so many, judged by a sample. A short list is sorted whole.
    private const int HeadOneIn = 16;
    private const int ShortestHead = 40;
    private const int Sampled = 48;

    public static IEnumerable<int> Of(double[] weights)
    {
        var bar = weights.Length < 3 * ShortestHead ? double.PositiveInfinity : Bar(weights);
        for (var part = double.IsPositiveInfinity(bar) ? 1 : 0; part < 2; part++)
        {
            var (order, ends) = Buckets(weights, bar, isAbove: part == 0);
            for (int bucket = 0, start = 0; bucket < ends.Length; start = ends[bucket++])
            {
                var size = ends[bucket] - start;
                for (var at = size / 2 - 1; at >= 0; at--)
                    Sink(order.AsSpan(start, size), at, weights);
                while (size > 0)
                {
                    yield return order[start];
                    order[start] = order[start + --size];
                    if (size > 1)
                        Sink(order.AsSpan(start, size), 0, weights);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static double Bar(double[] weights)
    {
        Span<double> heaviest =
            stackalloc double[1 + Math.Max(Sampled / HeadOneIn, Sampled * ShortestHead / weights.Length)];
        heaviest.Fill(double.NegativeInfinity);
        for (var i = 0; i < Sampled; i++)
        {
            var weight = weights[(int)((2L * i + 1) * weights.Length / (2 * Sampled))];
            foreach (ref var kept in heaviest)
                (kept, weight) = (double.MaxNative(kept, weight), double.MinNative(kept, weight));
        }
        return heaviest[^1];
    }

    // The positions on one side of the bar, in equal ranges of weight. The heaviest range is first, and each heap is small.
    [MethodImpl(Lanes.Hot)]
    private static (int[] Order, int[] Ends) Buckets(double[] weights, double bar, bool isAbove)
    {
        var rented = ArrayPool<int>.Shared.Rent(weights.Length);
        var found = 0;
        for (var e = 0; e < weights.Length; e++)
        {
            rented[found] = e;
            found += weights[e] > bar == isAbove ? 1 : 0;
        }
        var buckets = Buckets(weights, rented.AsSpan(0, found));
        ArrayPool<int>.Shared.Return(rented);
        return buckets;
    }

    [MethodImpl(Lanes.Hot)]
    private static (int[] Order, int[] Ends) Buckets(double[] weights, ReadOnlySpan<int> positions)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var e in positions)
            (least, most) = (Math.Min(least, weights[e]), Math.Max(most, weights[e]));
        var count = Math.Min(positions.Length / 2, MostBuckets);
        var scale = (count - 1) / (most - least);
        if (count < FewestBuckets || scale is not (> 0 and < double.PositiveInfinity))
            return ([.. positions], [positions.Length]);

        // A counting sort. Each entry of ends is its bucket's size, then its start, and at last its end.
        var (order, ends) = (new int[positions.Length], new int[count]);
        foreach (var e in positions)
            ends[double.ConvertToIntegerNative<int>((most - weights[e]) * scale)]++;
        for (int bucket = 0, total = 0; bucket < count; bucket++)
            (ends[bucket], total) = (total, total + ends[bucket]);
        foreach (var e in positions)
            order[ends[double.ConvertToIntegerNative<int>((most - weights[e]) * scale)]++] = e;
        return (order, ends);
    }

    // PriorityQueue would break ties arbitrarily, and copy the weights on every oracle call.
    private static void Sink(Span<int> heap, int at, double[] weights)
    {
        var (moving, size) = (heap[at], heap.Length);
        for (var child = 2 * at + 1; child < size; at = child, child = 2 * at + 1)
        {
            if (child + 1 < size && Before(heap[child + 1], heap[child], weights))
                child++;
            if (!Before(heap[child], moving, weights))
                break;
            heap[at] = heap[child];
        }
        heap[at] = moving;
    }

    [MethodImpl(Lanes.Inline)]
    private static bool Before(int a, int b, double[] weights) =>
        weights[a] > weights[b] || (weights[a] == weights[b] && a < b);
}
