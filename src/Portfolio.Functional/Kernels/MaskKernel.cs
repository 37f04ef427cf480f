using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>Operations on masks with one bit for each draw. Each has its scalar form as the loop after the vector one.</summary>
internal static class MaskKernel
{
    /// <summary>How many draws both masks mark.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int CountBoth(ulong[] first, ulong[] second)
    {
        var (count, word) = (0, 0);
        if (Lanes.Accelerated && first.Length >= 16 * Lanes.Words)
        {
            // There is no portable vector population count: carry-save adders leave one word in sixteen to count.
            Vector512<ulong> ones = default,
                twos = default,
                fours = default,
                eights = default;
            ReadOnlySpan<Vector512<ulong>> a = Vectors(first),
                b = Vectors(second);
            for (; a.Length >= 16; word += 16 * Lanes.Words)
            {
                var low = Eights(ref ones, ref twos, ref fours, a[..8], b[..8]);
                count +=
                    16
                    * PopCount(
                        Counters.Add(ref eights, low, Eights(ref ones, ref twos, ref fours, a[8..16], b[8..16]))
                    );
                a = a[16..];
                b = b[16..];
            }
            count += 8 * PopCount(eights) + 4 * PopCount(fours) + 2 * PopCount(twos) + PopCount(ones);
        }
        for (; word < first.Length; word++)
            count += BitOperations.PopCount(first[word] & second[word]);
        return count;
    }

    /// <summary>Marks the draws that some chosen row marks and <paramref name="except"/> does not.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AnyExcept(ulong[][] rows, ReadOnlySpan<int> chosen, ulong[] except, Span<ulong> result)
    {
        var word = 0;
        for (; Lanes.Accelerated && word + 4 * Lanes.Words <= result.Length; word += 4 * Lanes.Words)
        {
            Vector512<ulong> a = default,
                b = default,
                c = default,
                d = default;
            foreach (var row in chosen)
            {
                var four = Vectors(rows[row]).Slice(word / Lanes.Words, 4);
                a |= four[0];
                b |= four[1];
                c |= four[2];
                d |= four[3];
            }
            Span<Vector512<ulong>> not = Vectors(except).Slice(word / Lanes.Words, 4),
                to = Vectors(result).Slice(word / Lanes.Words, 4);
            to[0] = a & ~not[0];
            to[1] = b & ~not[1];
            to[2] = c & ~not[2];
            to[3] = d & ~not[3];
        }
        for (; Lanes.Accelerated && word + Lanes.Words <= result.Length; word += Lanes.Words)
        {
            Vector512<ulong> any = default;
            foreach (var row in chosen)
                any |= Vector512.Create(rows[row], word);
            (any & ~Vector512.Create(except, word)).CopyTo(result[word..]);
        }
        for (; word < result.Length; word++)
        {
            ulong any = 0;
            foreach (var row in chosen)
                any |= rows[row][word];
            result[word] = any & ~except[word];
        }
    }

    /// <summary>Takes each bit from <paramref name="whenSet"/> or <paramref name="whenClear"/>, as the condition says.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Select(ulong[] condition, ulong[] whenSet, ulong[] whenClear, ulong[] result)
    {
        var word = 0;
        for (; Lanes.Accelerated && word + Lanes.Words <= result.Length; word += Lanes.Words)
        {
            Lanes
                .Select(
                    Vector512.Create(condition, word),
                    Vector512.Create(whenSet, word),
                    Vector512.Create(whenClear, word)
                )
                .CopyTo(result, word);
        }
        for (; word < result.Length; word++)
            result[word] = (condition[word] & whenSet[word]) | (~condition[word] & whenClear[word]);
    }

    [MethodImpl(Lanes.Inline)]
    private static Span<Vector512<ulong>> Vectors(Span<ulong> words) =>
        MemoryMarshal.Cast<ulong, Vector512<ulong>>(words);

    [MethodImpl(Lanes.Inline)]
    private static Vector512<ulong> Eights(
        ref Vector512<ulong> ones,
        ref Vector512<ulong> twos,
        ref Vector512<ulong> fours,
        ReadOnlySpan<Vector512<ulong>> a,
        ReadOnlySpan<Vector512<ulong>> b
    )
    {
        var low = Counters.Add(
            ref twos,
            Counters.Add(ref ones, a[0] & b[0], a[1] & b[1]),
            Counters.Add(ref ones, a[2] & b[2], a[3] & b[3])
        );
        var high = Counters.Add(
            ref twos,
            Counters.Add(ref ones, a[4] & b[4], a[5] & b[5]),
            Counters.Add(ref ones, a[6] & b[6], a[7] & b[7])
        );
        return Counters.Add(ref fours, low, high);
    }

    [MethodImpl(Lanes.Inline)]
    private static int PopCount(Vector512<ulong> bits) => PopCount(bits.GetLower()) + PopCount(bits.GetUpper());

    [MethodImpl(Lanes.Inline)]
    private static int PopCount(Vector256<ulong> bits) =>
        BitOperations.PopCount(bits[0])
        + BitOperations.PopCount(bits[1])
        + BitOperations.PopCount(bits[2])
        + BitOperations.PopCount(bits[3]);
}
