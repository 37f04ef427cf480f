using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Doty-Humphrey's Small Fast Chaotic generator, from PractRand. It has no multiplication and one rotation, which suits AVX2, and
/// its counter gives it a period of at least 2^64. A seed's bits are already well mixed, so it needs no warming up.
/// </summary>
internal struct Sfc64(ulong a, ulong b, ulong c)
{
    private ulong _counter = 1;

    public Sfc64(Seed seed)
        : this(seed.Bits(0), seed.Bits(1), seed.Bits(2)) { }

    /// <summary>The eight generators that <see cref="Sfc64Lanes"/> runs side by side.</summary>
    public static Sfc64[] EachLane(Seed seed)
    {
        var lanes = new Sfc64[Lanes.Words];
        for (var i = 0; i < lanes.Length; i++)
            lanes[i] = new(seed.Bits(i), seed.Bits(8 + i), seed.Bits(16 + i));
        return lanes;
    }

    [MethodImpl(Lanes.Inline)]
    public ulong Next()
    {
        var result = a + b + _counter++;
        a = b ^ (b >> 11);
        b = c + (c << 3);
        c = BitOperations.RotateLeft(c, 24) + result;
        return result;
    }
}

/// <summary>Eight <see cref="Sfc64"/> generators in one vector.</summary>
internal struct Sfc64Lanes
{
    private Vector512<ulong> _a;
    private Vector512<ulong> _b;
    private Vector512<ulong> _c;
    private ulong _counter = 1;

    [MethodImpl(Lanes.Inline)]
    public Sfc64Lanes(Seed seed)
    {
        _a = Start(seed, 0);
        _b = Start(seed, 8);
        _c = Start(seed, 16);
    }

    [MethodImpl(Lanes.Inline)]
    public Vector512<ulong> Next()
    {
        var result = _a + Vector512.Create(_counter++) + _b;
        _a = _b ^ (_b >>> 11);
        _b = _c + (_c << 3);
        _c = ((_c << 24) | (_c >>> 40)) + result;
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
