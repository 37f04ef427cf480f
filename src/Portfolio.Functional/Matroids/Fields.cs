using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Portfolio.Functional;

/// <summary>Exact arithmetic on packed vectors over a prime field.</summary>
internal interface IField
{
    ulong Prime { get; }

    /// <summary>The work of one operation on vectors of so many blocks.</summary>
    double Price(int blocks);

    /// <summary>The blocks that hold so many entries.</summary>
    int Blocks(int entries);

    /// <summary>Sets an entry that is 0.</summary>
    void Set(Span<Vector256<ulong>> vector, int at, ulong entry);

    ulong Get(ReadOnlySpan<Vector256<ulong>> vector, int at);

    ulong Dot(ReadOnlySpan<Vector256<ulong>> first, ReadOnlySpan<Vector256<ulong>> second);

    /// <summary>Adds the product of the source and two factors.</summary>
    void Add(Span<Vector256<ulong>> target, ReadOnlySpan<Vector256<ulong>> source, ulong factor, ulong scale);
}

/// <summary>The field of two, with a bit for each entry.</summary>
internal readonly struct BinaryField : IField
{
    public ulong Prime => 2;

    public double Price(int blocks) => Cost.BitVector(blocks);

    public int Blocks(int entries) => (entries + 255) / 256;

    public void Set(Span<Vector256<ulong>> vector, int at, ulong entry) =>
        MemoryMarshal.Cast<Vector256<ulong>, ulong>(vector)[at / 64] |= entry << at;

    public ulong Get(ReadOnlySpan<Vector256<ulong>> vector, int at) =>
        MemoryMarshal.Cast<Vector256<ulong>, ulong>(vector)[at / 64] >> at & 1;

    [MethodImpl(Lanes.Inline)]
    public ulong Dot(ReadOnlySpan<Vector256<ulong>> first, ReadOnlySpan<Vector256<ulong>> second)
    {
        Vector256<ulong> sum = default;
        for (var i = 0; i < first.Length; i++)
            sum ^= first[i] & second[i];
        var half = sum.GetLower() ^ sum.GetUpper();
        return (ulong)BitOperations.PopCount(half[0] ^ half[1]) & 1;
    }

    // Half the factors are 0, in no order that a branch could predict.
    [MethodImpl(Lanes.Inline)]
    public void Add(Span<Vector256<ulong>> target, ReadOnlySpan<Vector256<ulong>> source, ulong factor, ulong scale)
    {
        var mask = Vector256.Create(0 - (factor & scale));
        for (var i = 0; i < target.Length; i++)
            target[i] ^= source[i] & mask;
    }
}

/// <summary>The field of a prime below 2^31, with a word for each entry.</summary>
internal readonly struct PrimeField(int prime) : IField
{
    public ulong Prime => (ulong)prime;

    public double Price(int blocks) => Cost.ResidueVector(blocks);

    public int Blocks(int entries) => (entries + 3) / 4;

    public void Set(Span<Vector256<ulong>> vector, int at, ulong entry) =>
        MemoryMarshal.Cast<Vector256<ulong>, ulong>(vector)[at] = entry;

    public ulong Get(ReadOnlySpan<Vector256<ulong>> vector, int at) =>
        MemoryMarshal.Cast<Vector256<ulong>, ulong>(vector)[at];

    // The products' halves are summed apart, so that nothing overflows.
    [MethodImpl(Lanes.Inline)]
    public ulong Dot(ReadOnlySpan<Vector256<ulong>> first, ReadOnlySpan<Vector256<ulong>> second)
    {
        Vector256<ulong> low = default;
        Vector256<ulong> high = default;
        for (var i = 0; i < first.Length; i++)
        {
            var product = Times(first[i], second[i]);
            low += product & Vector256.Create((ulong)uint.MaxValue);
            high += product >>> 32;
        }
        return (((Vector256.Sum(high) % Prime) << 32) + Vector256.Sum(low)) % Prime;
    }

    // Shoup's multiplication: one division gives every entry's quotient, or one less.
    [MethodImpl(Lanes.Inline)]
    public void Add(Span<Vector256<ulong>> target, ReadOnlySpan<Vector256<ulong>> source, ulong factor, ulong scale)
    {
        if (factor == 0)
            return;
        var multiple = factor * scale % Prime;
        var (times, ratio) = (Vector256.Create(multiple), Vector256.Create((multiple << 32) / Prime));
        var modulus = Vector256.Create(Prime);
        for (var i = 0; i < target.Length; i++)
        {
            var product = Times(source[i], times) - Times(Times(source[i], ratio) >>> 32, modulus);
            target[i] = Reduced(target[i] + Reduced(product, modulus), modulus);
        }
    }

    // For factors below 2^32.
    [MethodImpl(Lanes.Inline)]
    private static Vector256<ulong> Times(Vector256<ulong> first, Vector256<ulong> second) =>
        Avx2.IsSupported ? Avx2.Multiply(first.AsUInt32(), second.AsUInt32()) : first * second;

    // For entries below twice the modulus. A subtraction too many wraps round, and is the larger.
    [MethodImpl(Lanes.Inline)]
    private static Vector256<ulong> Reduced(Vector256<ulong> entries, Vector256<ulong> modulus) =>
        Vector256.Min(entries.AsUInt32(), entries.AsUInt32() - modulus.AsUInt32()).AsUInt64();
}
