using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bits = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Portfolio.Functional;

/// <summary>Up to 512 rows of bits turned on their side, a vector for each draw, so that counting over a few draws skips the rest.</summary>
internal sealed class BitsByDraw
{
    public const int MostRows = 64 * Lanes.Words;

    private readonly Bits[] _draws;
    private readonly int _rows;

    [MethodImpl(Lanes.Hot)]
    public BitsByDraw(ulong[][] rows)
    {
        (_rows, _draws) = (rows.Length, GC.AllocateUninitializedArray<Bits>(64 * rows[0].Length));
        for (var word = 0; word < rows[0].Length; word++)
        {
            // Each lane holds a square of 64 rows by 64 draws, and is transposed by swapping ever smaller blocks.
            var square = _draws.AsSpan(64 * word, 64);
            square.Clear();
            var cells = MemoryMarshal.Cast<Bits, ulong>(square);
            for (var row = 0; row < rows.Length; row++)
                cells[row % 64 * Lanes.Words + row / 64] = rows[row][word];
            for (var (width, low) = (32, (ulong)uint.MaxValue); width > 0; width /= 2, low ^= low << width)
            {
                for (var i = 0; i < 64; i = (i + width + 1) & ~width)
                {
                    var swapped = ((square[i] >>> width) ^ square[i + width]) & Vector512.Create(low);
                    square[i] ^= swapped << width;
                    square[i + width] ^= swapped;
                }
            }
        }
    }

    /// <summary>For each row, how many of the marked draws have its bit.</summary>
    [MethodImpl(Lanes.Hot)]
    public int[] Count(ulong[] marks)
    {
        // A carry of each size waits for a second, as in binary counting, so a draw costs one adder on average.
        Span<Bits> digits = stackalloc Bits[BitOperations.Log2((uint)_draws.Length) + 1],
            waiting = stackalloc Bits[digits.Length];
        var added = 0;
        foreach (var s in new SetBits(marks))
        {
            var (carry, plane) = (_draws[s], 0);
            for (; (added >> plane & 1) == 1; plane++)
                carry = Counters.Add(ref digits[plane], waiting[plane], carry);
            waiting[plane] = carry;
            added++;
        }
        var (counts, rest) = (new int[_rows], Bits.Zero);
        for (var plane = 0; added >> plane > 0; plane++)
        {
            rest = Counters.Add(ref digits[plane], (added >> plane & 1) == 1 ? waiting[plane] : default, rest);
            var words = MemoryMarshal.Cast<Bits, ulong>(digits.Slice(plane, 1));
            for (var row = 0; row < counts.Length; row++)
                counts[row] += (int)(words[row >> 6] >> row & 1) << plane;
        }
        return counts;
    }
}
