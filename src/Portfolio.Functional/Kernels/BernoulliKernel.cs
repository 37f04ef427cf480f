using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Bit-packed Bernoulli draws. Each bit compares an endless uniform number with p one binary digit at a time, so the
/// probability is exactly p, however small, and about twelve digits settle 512 draws.
/// </summary>
internal static class BernoulliKernel
{
    /// <summary>Fills a whole number of 512-bit vectors.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(double p, Seed seed, Span<ulong> bits)
    {
        if (p >= 1 || !Lanes.Accelerated)
        {
            FillScalar(p, seed, bits);
            return;
        }
        var random = new XoshiroLanes(seed);
        foreach (ref var vector in MemoryMarshal.Cast<ulong, Vector512<ulong>>(bits))
        {
            var active = Vector512<ulong>.Zero;
            var undecided = Vector512<ulong>.AllBitsSet;
            for (var rest = p; rest > 0 && undecided != Vector512<ulong>.Zero;)
            {
                var digits = NextDigits(ref rest);
                for (var place = 60; place < 64; place++)
                {
                    var digit = Vector512.Create((ulong)(digits << place >> 63));
                    var differs = random.Next() ^ digit;
                    active |= undecided & differs & digit;
                    undecided &= ~differs;
                }
            }
            vector = active;
        }
    }

    public static void FillScalar(double p, Seed seed, Span<ulong> bits)
    {
        bits.Fill(p >= 1 ? ulong.MaxValue : 0);
        if (p >= 1)
            return;
        var random = Xoshiro.EachLane(seed);
        Span<ulong> undecided = stackalloc ulong[Lanes.Words];
        for (var start = 0; start < bits.Length; start += Lanes.Words)
        {
            undecided.Fill(ulong.MaxValue);
            for (var rest = p; rest > 0 && undecided.ContainsAnyExcept(0UL);)
            {
                var digits = NextDigits(ref rest);
                for (var lane = 0; lane < Lanes.Words; lane++)
                {
                    for (var place = 60; place < 64; place++)
                    {
                        var digit = (ulong)(digits << place >> 63);
                        var differs = random[lane].Next() ^ digit;
                        bits[start + lane] |= undecided[lane] & differs & digit;
                        undecided[lane] &= ~differs;
                    }
                }
            }
        }
    }

    // Four digits between tests for the end make that branch predictable. Both operations are exact.
    [MethodImpl(Lanes.Inline)]
    private static long NextDigits(ref double rest)
    {
        rest *= 16;
        var digits = double.ConvertToIntegerNative<long>(rest);
        rest -= digits;
        return digits;
    }
}
