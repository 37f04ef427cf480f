using System.Numerics;
using System.Runtime.CompilerServices;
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
            // There is no portable vector population count: carry-save adders leave one word in four to count.
            Vector512<ulong> ones = default,
                twos = default;
            for (; word + 4 * Lanes.Words <= first.Length; word += 4 * Lanes.Words)
            {
                var low = Counters.Add(ref ones, Both(first, second, word), Both(first, second, word + 8));
                var high = Counters.Add(ref ones, Both(first, second, word + 16), Both(first, second, word + 24));
                count += 4 * PopCount(Counters.Add(ref twos, low, high));
            }
            count += 2 * PopCount(twos) + PopCount(ones);
        }
        for (; word < first.Length; word++)
            count += BitOperations.PopCount(first[word] & second[word]);
        return count;
    }

    /// <summary>Marks the draws that some chosen row marks and <paramref name="except"/> does not.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AnyExcept(ulong[][] rows, ReadOnlySpan<int> chosen, ulong[] except, ulong[] result)
    {
        var word = 0;
        for (; Lanes.Accelerated && word + Lanes.Words <= result.Length; word += Lanes.Words)
        {
            Vector512<ulong> any = default;
            foreach (var row in chosen)
                any |= Vector512.Create(rows[row], word);
            (any & ~Vector512.Create(except, word)).CopyTo(result, word);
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
            Vector512
                .ConditionalSelect(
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
    private static Vector512<ulong> Both(ulong[] first, ulong[] second, int word) =>
        Vector512.Create(first, word) & Vector512.Create(second, word);

    [MethodImpl(Lanes.Inline)]
    private static int PopCount(Vector512<ulong> bits) => PopCount(bits.GetLower()) + PopCount(bits.GetUpper());

    [MethodImpl(Lanes.Inline)]
    private static int PopCount(Vector256<ulong> bits) =>
        BitOperations.PopCount(bits[0])
        + BitOperations.PopCount(bits[1])
        + BitOperations.PopCount(bits[2])
        + BitOperations.PopCount(bits[3]);
}
