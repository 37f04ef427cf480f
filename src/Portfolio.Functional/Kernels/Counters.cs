using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bits = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Portfolio.Functional;

/// <summary>
/// One whole number for each draw, bit-sliced: plane p holds binary digit p of 512 draws, so one instruction adds or
/// compares them all. The planes of each 512 draws lie together.
/// </summary>
internal sealed class Counters(int words, int planes, Buffers? buffers = null, int mostWords = 0)
{
    // With room for the most words that later counters will have, they can all take turns with one array.
    private readonly ulong[] _digits = Cleared(
        Buffers.Take<ulong>(buffers, Math.Max(words, mostWords) * planes),
        words * planes
    );
    private ulong[][] _picked = [];
    private ulong[]? _empty;

    /// <summary>Enough planes to count to <paramref name="most"/>; never under the three that the adder keeps in registers.</summary>
    public static int PlanesFor(int most) => Math.Max(3, BitOperations.Log2((uint)most | 1) + 1);

    private Span<Bits> Vectors => MemoryMarshal.Cast<ulong, Bits>(_digits.AsSpan(0, words * planes));

    public int this[int draw]
    {
        get
        {
            var number = 0;
            for (var p = 0; p < planes; p++)
                number |= (int)(Digit(draw / 64, p) >> draw & 1) << p;
            return number;
        }
    }

    public void Clear() => Cleared(_digits, words * planes);

    /// <summary>Sets each number to how many of the chosen rows have its bit set, by carry-save adders eight rows at a time.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Count(ulong[][] rows, int[] chosen)
    {
        if (!Lanes.Accelerated)
        {
            CountScalar(rows, chosen);
            return;
        }
        var picked = Pick(rows, chosen);
        Span<Bits> waiting = stackalloc Bits[planes];
        for (var word = 0; word < words; word += Lanes.Words)
        {
            var digits = Vectors.Slice(word / Lanes.Words * planes, planes);
            for (var p = 3; p < digits.Length; p++)
                digits[p] = default;
            Bits ones = default,
                twos = default,
                fours = default;
            for (var i = 0; i < picked.Length; i += 8)
            {
                var low = AddFour(ref ones, ref twos, picked.Slice(i, 4), word);
                var high = i + 4 < picked.Length ? AddFour(ref ones, ref twos, picked.Slice(i + 4, 4), word) : default;
                var carry = Add(ref fours, low, high);

                // A carry waits for a second of its size, so most groups touch one plane.
                var p = 3;
                for (; (i >> p & 1) == 1; p++)
                    carry = Add(ref digits[p], waiting[p], carry);
                if (p < planes)
                    waiting[p] = carry;
            }
            Bits rest = default;
            for (var p = 3; p < digits.Length; p++)
                rest = Add(ref digits[p], ((picked.Length + 7) >> p & 1) == 1 ? waiting[p] : default, rest);
            (digits[0], digits[1], digits[2]) = (ones, twos, fours);
        }
    }

    public void CountScalar(ulong[][] rows, int[] chosen)
    {
        Clear();
        foreach (var e in chosen)
        {
            for (var word = 0; word < words; word++)
            {
                var carry = rows[e][word];
                for (var p = 0; carry != 0; p++)
                    (Digit(word, p), carry) = (Digit(word, p) ^ carry, Digit(word, p) & carry);
            }
        }
    }

    /// <summary>Takes one counted row's bits off the numbers, and adds another's.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Exchange(ulong[] dropped, ulong[] added)
    {
        var digits = Vectors;

        for (int word = 0, start = 0; word < words; word += Lanes.Words, start += planes)
        {
            // A number that falls borrows past its zeros, and one that rises carries past its ones.
            var falls = Vector512.Create(dropped, word);
            var moving = falls ^ Vector512.Create(added, word);
            for (var p = start; p < start + planes; p++)
                (digits[p], moving) = (digits[p] ^ moving, moving & (digits[p] ^ falls));
        }
    }

    /// <summary>Sets each number to the greater of two; either may be this one.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Max(Counters first, Counters second)
    {
        if (!Lanes.Accelerated)
        {
            MaxScalar(first, second);
            return;
        }
        Span<Bits> a = first.Vectors,
            b = second.Vectors,
            max = Vectors;
        for (var start = 0; start < max.Length; start += planes)
        {
            Bits less = default;
            for (var p = start; p < start + planes; p++)
                less = Lanes.Select(a[p] ^ b[p], b[p], less);
            for (var p = start; p < start + planes; p++)
                max[p] = Lanes.Select(less, b[p], a[p]);
        }
    }

    public void MaxScalar(Counters first, Counters second)
    {
        for (var word = 0; word < words; word++)
        {
            var less = first.Subtract(second, word).Borrow;
            for (var p = 0; p < planes; p++)
                Digit(word, p) = (less & second.Digit(word, p)) | (~less & first.Digit(word, p));
        }
    }

    /// <summary>Marks the draws on which this is ahead of the rival, level with it, and ahead by exactly one.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Compare(Counters rival, ulong[] ahead, ulong[] level, ulong[] aheadByOne)
    {
        if (!Lanes.Accelerated)
        {
            CompareScalar(rival, ahead, level, aheadByOne);
            return;
        }
        Span<Bits> a = Vectors,
            b = rival.Vectors;
        for (int word = 0, start = 0; word < words; word += Lanes.Words, start += planes)
        {
            Bits odd = a[start] ^ b[start],
                borrow = odd & b[start],
                large = default;
            for (var p = start + 1; p < start + planes; p++)
            {
                var differs = a[p] ^ b[p];
                large |= differs ^ borrow;
                borrow = Lanes.Select(differs, b[p], borrow);
            }
            (~borrow & (odd | large)).CopyTo(ahead, word);
            (~(odd | large)).CopyTo(level, word);
            (odd & ~(borrow | large)).CopyTo(aheadByOne, word);
        }
    }

    public void CompareScalar(Counters rival, ulong[] ahead, ulong[] level, ulong[] aheadByOne)
    {
        for (var word = 0; word < words; word++)
        {
            var (odd, large, borrow) = Subtract(rival, word);
            (ahead[word], level[word], aheadByOne[word]) = (
                ~borrow & (odd | large),
                ~(odd | large),
                odd & ~(borrow | large)
            );
        }
    }

    /// <summary>The sum of the numbers and the sum of their squares.</summary>
    [MethodImpl(Lanes.Hot)]
    public (long Sum, long Squares) Moments()
    {
        long sum = 0,
            squares = 0;
        for (var start = 0; start < words * planes; start += planes * Lanes.Words)
        {
            for (var p = 0; p < planes; p++)
            {
                for (var q = 0; q <= p; q++)
                {
                    long both = 0;
                    for (var lane = start; lane < start + Lanes.Words; lane++)
                        both += BitOperations.PopCount(
                            _digits[lane + p * Lanes.Words] & _digits[lane + q * Lanes.Words]
                        );
                    if (p == q)
                        sum += both << p;
                    squares += both << (p == q ? 2 * p : p + q + 1);
                }
            }
        }
        return (sum, squares);
    }

    /// <summary>How many of the numbers are at least the threshold.</summary>
    public long CountAtLeast(long threshold)
    {
        if (threshold >= 1L << planes)
            return 0;
        long count = 0;
        for (var word = 0; word < words; word++)
        {
            var reached = ulong.MaxValue;
            for (var p = 0; p < planes && threshold > 0; p++)
                reached = (threshold >> p & 1) == 1 ? reached & Digit(word, p) : reached | Digit(word, p);
            count += BitOperations.PopCount(reached);
        }
        return count;
    }

    [MethodImpl(Lanes.Inline)]
    private static Bits AddFour(ref Bits ones, ref Bits twos, Span<ulong[]> rows, int word)
    {
        var first = Add(ref ones, Load(rows[0], word), Load(rows[1], word));
        return Add(ref twos, first, Add(ref ones, Load(rows[2], word), Load(rows[3], word)));
    }

    // Pick has checked the row's length.
    [MethodImpl(Lanes.Inline)]
    private static Bits Load(ulong[] row, int word) =>
        Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(row), (nuint)word);

    // The chosen rows, with empty ones up to a multiple of four.
    [MethodImpl(Lanes.Inline)]
    private Span<ulong[]> Pick(ulong[][] rows, int[] chosen)
    {
        var count = (chosen.Length + 3) & ~3;
        _picked = _picked.Length < count ? new ulong[count][] : _picked;
        var picked = _picked.AsSpan(0, count);
        for (var i = 0; i < picked.Length; i++)
            ArgumentOutOfRangeException.ThrowIfLessThan(
                (picked[i] = i < chosen.Length ? rows[chosen[i]] : _empty ??= Buffers.Zeros(buffers, words)).Length,
                words
            );
        return picked;
    }

    [MethodImpl(Lanes.Inline)]
    public static Bits Add(ref Bits sum, Bits a, Bits b)
    {
        var differs = a ^ b;
        var carry = Lanes.Select(differs, sum, a);
        sum ^= differs;
        return carry;
    }

    private static ulong[] Cleared(ulong[] digits, int length)
    {
        Array.Clear(digits, 0, length);
        return digits;
    }

    private (ulong Odd, ulong Large, ulong Borrow) Subtract(Counters other, int word)
    {
        ulong odd = Digit(word, 0) ^ other.Digit(word, 0),
            borrow = odd & other.Digit(word, 0),
            large = 0;
        for (var p = 1; p < planes; p++)
        {
            var differs = Digit(word, p) ^ other.Digit(word, p);
            large |= differs ^ borrow;
            borrow = (differs & other.Digit(word, p)) | (~differs & borrow);
        }
        return (odd, large, borrow);
    }

    [MethodImpl(Lanes.Inline)]
    private ref ulong Digit(int word, int plane) =>
        ref _digits[(word & ~7) * planes + plane * Lanes.Words + (word & 7)];
}
