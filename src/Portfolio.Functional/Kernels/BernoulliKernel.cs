using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bits = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Portfolio.Functional;

/// <summary>
/// Bit-packed Bernoulli draws. Each bit compares an endless uniform number with p one binary digit at a time, so the
/// probability is exactly p, however small. Eight digits leave about two of 512 draws undecided. Those read a spare vector,
/// drawn for the rest of p, which serves until one of its bits would be read twice. So the draws stay independent.
/// </summary>
internal static class BernoulliKernel
{
    private const int Leading = 8;

    // The vectors whose leading digits are compared before any of their spare bits are read.
    private const int Chunk = 32;

    /// <summary>Fills a whole number of 512-bit vectors.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(double p, Seed seed, Span<ulong> bits)
    {
        if (p >= 1 || !Lanes.Accelerated)
        {
            FillScalar(p, seed, bits);
            return;
        }
        var (leading, places, tail) = Split(p);
        var random = new Sfc64Lanes(seed);

        // A draw is below p if it first disagrees at a digit that is 1. Counting from 0 before the first digit, that is the parity of the
        // changes of digit that it reaches. One that agrees throughout reaches a last change, back to 0.
        Span<Bits> changes = stackalloc Bits[Leading + 1];
        for (var place = 0; place <= places; place++)
            changes[place] = Vector512.Create((ulong)((leading ^ (leading >>> 1)) << place >> 63));
        var vectors = MemoryMarshal.Cast<ulong, Bits>(bits);
        Span<Bits> open = stackalloc Bits[Math.Min(Chunk, vectors.Length)];
        Bits spare = default;
        var read = Bits.AllBitsSet;
        for (var start = 0; start < vectors.Length; start += Chunk)
        {
            var chunk = vectors.Slice(start, Math.Min(Chunk, vectors.Length - start));
            CompareLeading(ref random, changes[..(places + 1)], chunk, open);
            for (var i = 0; i < chunk.Length && tail > 0; i++)
            {
                if ((open[i] & read) != Bits.Zero)
                    (spare, read) = (Spare(ref random, tail), default);
                chunk[i] |= open[i] & spare;
                read |= open[i];
            }
        }
    }

    public static void FillScalar(double p, Seed seed, Span<ulong> bits)
    {
        bits.Fill(p >= 1 ? ulong.MaxValue : 0);
        if (p >= 1)
            return;
        var (leading, places, tail) = Split(p);
        var random = Sfc64.EachLane(seed);
        static ulong[] AllSet() => [.. Enumerable.Repeat(ulong.MaxValue, Lanes.Words)];
        var spare = new ulong[Lanes.Words];
        var read = AllSet();
        foreach (var chunk in Enumerable.Range(0, bits.Length / Lanes.Words).Chunk(Chunk))
        {
            var opens = Array.ConvertAll(chunk, _ => AllSet());
            foreach (var (i, vector) in chunk.Index())
                Compare(leading, places, random, opens[i], bits[(vector * Lanes.Words)..]);
            foreach (var (i, vector) in chunk.Index())
            {
                var open = opens[i];
                if (tail > 0 && open.Where((word, lane) => (word & read[lane]) != 0).Any())
                {
                    Array.Clear(spare);
                    Array.Clear(read);
                    var undecided = AllSet();
                    for (var rest = tail; rest > 0 && undecided.ContainsAnyExcept(0UL); )
                        Compare(NextDigits(ref rest, 4), 4, random, undecided, spare);
                }
                for (var lane = 0; lane < Lanes.Words; lane++)
                {
                    bits[vector * Lanes.Words + lane] |= open[lane] & spare[lane];
                    read[lane] |= open[lane];
                }
            }
        }
    }

    // Writes which draws the leading digits put below p, and which they leave open. In a method this small, the generator
    // stays in registers.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void CompareLeading(
        ref Sfc64Lanes shared,
        ReadOnlySpan<Bits> changes,
        Span<Bits> below,
        Span<Bits> open
    )
    {
        var later = changes[1..];
        open = open[..below.Length];
        var random = shared;
        for (var i = 0; i < below.Length; i++)
        {
            var isBelow = changes[0];
            var isOpen = Bits.AllBitsSet;
            foreach (ref readonly var change in later)
            {
                isOpen &= random.Next();
                isBelow ^= isOpen & change;
            }
            below[i] = isBelow;
            open[i] = isOpen;
        }
        shared = random;
    }

    // One vector of draws for the rest of p.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static Bits Spare(ref Sfc64Lanes shared, double rest)
    {
        var random = shared;
        Bits below = default;
        var undecided = Bits.AllBitsSet;
        while (rest > 0 && undecided != Bits.Zero)
        {
            var digits = NextDigits(ref rest, 4);
            for (var place = 0; place < 4; place++)
                Compare(digits << place, random.Next(), ref undecided, ref below);
        }
        shared = random;
        return below;
    }

    // The leading digits, how many of them matter, and the rest of p.
    [MethodImpl(Lanes.Inline)]
    private static (long Digits, int Places, double Tail) Split(double p)
    {
        var digits = NextDigits(ref p, Leading);
        return (digits, p > 0 ? Leading : 64 - BitOperations.TrailingZeroCount(digits), p);
    }

    // A random bit says whether the uniform number's digit agrees with p's, which is the top bit of the word.
    [MethodImpl(Lanes.Inline)]
    private static void Compare(long digit, Bits agrees, ref Bits undecided, ref Bits below)
    {
        var still = undecided & agrees;
        below |= (undecided ^ still) & Vector512.Create((ulong)(digit >> 63));
        undecided = still;
    }

    private static void Compare(long digits, int places, Sfc64[] random, ulong[] undecided, Span<ulong> below)
    {
        for (var lane = 0; lane < Lanes.Words; lane++)
        {
            for (var place = 0; place < places; place++)
            {
                var agrees = random[lane].Next();
                below[lane] |= digits << place < 0 ? undecided[lane] & ~agrees : 0;
                undecided[lane] &= agrees;
            }
        }
    }

    // So many digits, at the top of a word. Four between tests for the end make that branch predictable. Each operation is exact.
    [MethodImpl(Lanes.Inline)]
    private static long NextDigits(ref double rest, int count)
    {
        rest *= 1 << count;
        var digits = double.ConvertToIntegerNative<long>(rest);
        rest -= digits;
        return digits << (64 - count);
    }
}
