using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Every kernel works on 512 bits at a time. The runtime splits these portable vectors into halves on AVX2 and quarters
/// on Arm, so lanes, and with them the order of every sum, are the same on all hardware.
/// </summary>
internal static class Lanes
{
    public const int Words = 8;
    public const int Floats = 16;
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool Accelerated => Vector128.IsHardwareAccelerated;

    /// <summary>Each bit from one vector or the other. The runtime's own select is one instruction at full width, and five when split.</summary>
    [MethodImpl(Inline)]
    public static Vector512<T> Select<T>(Vector512<T> condition, Vector512<T> whenSet, Vector512<T> whenClear) =>
        Vector512.IsHardwareAccelerated
            ? Vector512.ConditionalSelect(condition, whenSet, whenClear)
            : whenClear ^ ((whenSet ^ whenClear) & condition);
}

/// <summary>xoshiro256++ (Blackman and Vigna, 2021), which fills a block of draws faster than SplitMix64 can.</summary>
internal struct Xoshiro(ulong a, ulong b, ulong c, ulong d)
{
    public Xoshiro(Seed seed)
        : this(seed.Bits(0), seed.Bits(1), seed.Bits(2), seed.Bits(3)) { }

    /// <summary>The eight generators that <see cref="XoshiroLanes"/> runs side by side.</summary>
    public static Xoshiro[] EachLane(Seed seed)
    {
        var lanes = new Xoshiro[Lanes.Words];
        for (var i = 0; i < lanes.Length; i++)
            lanes[i] = new(seed.Bits(i), seed.Bits(8 + i), seed.Bits(16 + i), seed.Bits(24 + i));
        return lanes;
    }

    [MethodImpl(Lanes.Inline)]
    public ulong Next()
    {
        var result = BitOperations.RotateLeft(a + d, 23) + a;
        var carried = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= carried;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }
}

/// <summary>Eight <see cref="Xoshiro"/> generators in one vector.</summary>
internal struct XoshiroLanes
{
    private Vector512<ulong> _a,
        _b,
        _c,
        _d;

    [MethodImpl(Lanes.Inline)]
    public XoshiroLanes(Seed seed)
    {
        _a = Start(seed, 0);
        _b = Start(seed, 8);
        _c = Start(seed, 16);
        _d = Start(seed, 24);
    }

    [MethodImpl(Lanes.Inline)]
    public Vector512<ulong> Next()
    {
        var sum = _a + _d;
        var result = ((sum << 23) | (sum >>> 41)) + _a;
        var carried = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= carried;
        _d = (_d << 45) | (_d >>> 19);
        return result;
    }

    [MethodImpl(Lanes.Hot)]
    private static Vector512<ulong> Start(Seed seed, ulong first)
    {
        var z = Vector512.Create(seed.Value) + (Vector512<ulong>.Indices + Vector512.Create(first + 1)) * Seed.Gamma;
        z = (z ^ (z >>> 30)) * Seed.FirstMultiplier;
        z = (z ^ (z >>> 27)) * Seed.SecondMultiplier;
        return z ^ (z >>> 31);
    }
}
