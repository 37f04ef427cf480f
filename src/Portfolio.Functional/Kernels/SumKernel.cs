using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Portfolio.Functional;

/// <summary>result = source + shift + Σ factor × column, with 64 draws at a time held in registers. Lengths are multiples of 64.</summary>
internal static class SumKernel
{
    // The processor fetches ahead along only so many columns.
    private const int AtOnce = 8;

    [MethodImpl(Lanes.Inline)]
    public static void Reals(
        ReadOnlySpan<float> source,
        float shift,
        ReadOnlySpan<DrawColumn> terms,
        int start,
        Span<float> result
    )
    {
        FewReals(source, shift, terms[..Math.Min(AtOnce, terms.Length)], start, result);
        for (var first = AtOnce; first < terms.Length; first += AtOnce)
            FewReals(result, 0, terms.Slice(first, Math.Min(AtOnce, terms.Length - first)), start, result);
    }

    [MethodImpl(Lanes.Hot)]
    private static void FewReals(
        ReadOnlySpan<float> source,
        float shift,
        ReadOnlySpan<DrawColumn> terms,
        int start,
        Span<float> result
    )
    {
        for (var s = 0; s < result.Length; s += 64)
        {
            Begin(source.Slice(s, 64), shift, out var a, out var b, out var c, out var d);
            foreach (ref readonly var term in terms)
            {
                var values = ScoreKernel.Read(term.Stretch(start + s, 64));
                var times = Vector512.Create(term.Factor);
                a += values[0] * times;
                b += values[1] * times;
                c += values[2] * times;
                d += values[3] * times;
            }
            End(result.Slice(s, 64), a, b, c, d);
        }
    }

    /// <summary>The same for columns of one bit a draw.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Bits(
        ReadOnlySpan<float> source,
        float shift,
        ReadOnlySpan<(ulong[] Column, float Factor)> terms,
        int start,
        Span<float> result
    )
    {
        var lower = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        var upper = lower << 16;
        for (var s = 0; s < result.Length; s += 64)
        {
            Begin(source.Slice(s, 64), shift, out var a, out var b, out var c, out var d);
            foreach (var (column, factor) in terms)
            {
                var halves = MemoryMarshal.Cast<ulong, int>(column.AsSpan((start + s) >> 6, 1));
                Vector512<int> first = Vector512.Create(halves[0]),
                    second = Vector512.Create(halves[1]);
                var value = Vector512.Create(factor);
                a = AddWhere(first, lower, value, a);
                b = AddWhere(first, upper, value, b);
                c = AddWhere(second, lower, value, c);
                d = AddWhere(second, upper, value, d);
            }
            End(result.Slice(s, 64), a, b, c, d);
        }
    }

    /// <summary>The same for whole factors whose sizes add up to less than 2^15, which take half the room.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void WholeBits(
        ReadOnlySpan<float> source,
        float shift,
        ReadOnlySpan<(ulong[] Column, short Factor)> terms,
        int start,
        Span<float> result
    )
    {
        // The two halves of lane i count draws i and i + 16.
        var bits = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        var lanes = (bits * 0x10001).AsInt16();
        for (var s = 0; s < result.Length; s += 64)
        {
            Vector512<short> first = default,
                second = default;
            foreach (var (column, factor) in terms)
            {
                var halves = MemoryMarshal.Cast<ulong, int>(column.AsSpan((start + s) >> 6, 1));
                var value = Vector512.Create(factor);
                first += Vector512.Equals(Vector512.Create(halves[0]).AsInt16() & lanes, lanes) & value;
                second += Vector512.Equals(Vector512.Create(halves[1]).AsInt16() & lanes, lanes) & value;
            }
            Begin(source.Slice(s, 64), shift, out var a, out var b, out var c, out var d);
            End(
                result.Slice(s, 64),
                a + Vector512.ConvertToSingle(first.AsInt32() << 16 >> 16),
                b + Vector512.ConvertToSingle(first.AsInt32() >> 16),
                c + Vector512.ConvertToSingle(second.AsInt32() << 16 >> 16),
                d + Vector512.ConvertToSingle(second.AsInt32() >> 16)
            );
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Floats AddWhere(Vector512<int> bits, Vector512<int> lanes, Floats value, Floats sum) =>
        sum + (Vector512.Equals(bits & lanes, lanes).AsSingle() & value);

    [MethodImpl(Lanes.Inline)]
    private static void Begin(
        ReadOnlySpan<float> source,
        float shift,
        out Floats a,
        out Floats b,
        out Floats c,
        out Floats d
    )
    {
        var from = ScoreKernel.Read(source);
        var by = Vector512.Create(shift);
        a = from[0] + by;
        b = from[1] + by;
        c = from[2] + by;
        d = from[3] + by;
    }

    [MethodImpl(Lanes.Inline)]
    private static void End(Span<float> result, Floats a, Floats b, Floats c, Floats d)
    {
        var to = ScoreKernel.Write(result);
        to[0] = a;
        to[1] = b;
        to[2] = c;
        to[3] = d;
    }
}
