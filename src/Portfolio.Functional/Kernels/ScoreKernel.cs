using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Portfolio.Functional;

/// <summary>
/// Arithmetic on one real score for each draw. Lengths are multiples of 16. Each kernel's scalar form is the loop after
/// its vector one, and runs when <c>vector</c> is false or the processor has no vectors.
/// </summary>
internal static class ScoreKernel
{
    /// <summary>Partial sums move to double precision this often, so that long sums stay accurate.</summary>
    public const int Run = 1024;

    /// <summary>result = source + shift.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Shift(ReadOnlySpan<float> source, float shift, Span<float> result, bool vector = true)
    {
        if (vector && Lanes.Accelerated)
        {
            var from = Read(source);
            var to = Write(result);
            for (var i = 0; i < to.Length; i++)
                to[i] = from[i] + Vector512.Create(shift);
            return;
        }
        for (var s = 0; s < result.Length; s++)
            result[s] = source[s] + shift;
    }

    /// <summary>scores += factor × column.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Add(ReadOnlySpan<float> column, float factor, Span<float> scores, bool vector = true)
    {
        if (vector && Lanes.Accelerated)
        {
            var from = Read(column);
            var to = Write(scores);
            for (var i = 0; i < to.Length; i++)
                to[i] += from[i] * factor;
            return;
        }
        for (var s = 0; s < scores.Length; s++)
            scores[s] += column[s] * factor;
    }

    /// <summary>scores ×= weights.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Scale(ReadOnlySpan<float> weights, Span<float> scores, bool vector = true)
    {
        if (vector && Lanes.Accelerated)
        {
            var from = Read(weights);
            var to = Write(scores);
            for (var i = 0; i < to.Length; i++)
                to[i] *= from[i];
            return;
        }
        for (var s = 0; s < scores.Length; s++)
            scores[s] *= weights[s];
    }

    /// <summary>scores += value, on the draws whose bit is set.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddWhere(ReadOnlySpan<ushort> bits, float value, Span<float> scores, bool vector = true)
    {
        if (vector && Lanes.Accelerated)
        {
            var to = Write(scores);
            var lanes = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
            var values = Vector512.Create(value);
            for (var i = 0; i < to.Length; i++)
                to[i] += Vector512.Equals(Vector512.Create((int)bits[i]) & lanes, lanes).AsSingle() & values;
            return;
        }
        var pattern = BitConverter.SingleToInt32Bits(value);
        for (var s = 0; s < scores.Length; s++)
            scores[s] += BitConverter.Int32BitsToSingle(-(bits[s >> 4] >> (s & 15) & 1) & pattern);
    }

    /// <summary>best = max(best, scores).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Raise(ReadOnlySpan<float> scores, Span<float> best, bool vector = true)
    {
        if (vector && Lanes.Accelerated)
        {
            var from = Read(scores);
            var to = Write(best);
            for (var i = 0; i < to.Length; i++)
                to[i] = Vector512.MaxNative(to[i], from[i]);
            return;
        }
        for (var s = 0; s < best.Length; s++)
            best[s] = Max(best[s], scores[s]);
    }

    /// <summary>Σ weight × (min(max(score, bar), cap) − held): what these scores would add to what is held now.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Gain(
        ReadOnlySpan<float> scores,
        ReadOnlySpan<float> bar,
        float cap,
        ReadOnlySpan<float> held,
        ReadOnlySpan<float> weights,
        bool vector = true
    )
    {
        var total = 0.0;
        Span<float> sums = stackalloc float[Lanes.Floats];
        for (var start = 0; start < scores.Length; start += Run)
        {
            var end = Math.Min(scores.Length, start + Run);
            if (vector && Lanes.Accelerated)
            {
                ReadOnlySpan<Floats> a = Read(scores),
                    b = Read(bar),
                    h = Read(held),
                    w = Read(weights);
                Floats sum = default,
                    caps = Vector512.Create(cap);
                for (var i = start / Lanes.Floats; i < end / Lanes.Floats; i++)
                    sum += w[i] * (Vector512.MinNative(Vector512.MaxNative(a[i], b[i]), caps) - h[i]);
                sum.CopyTo(sums);
            }
            else
            {
                sums.Clear();
                for (var s = start; s < end; s++)
                    sums[s & 15] += weights[s] * (Min(Max(scores[s], bar[s]), cap) - held[s]);
            }
            total += Total(sums);
        }
        return total;
    }

    /// <summary>Σ first × second.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second, bool vector = true)
    {
        var total = 0.0;
        Span<float> sums = stackalloc float[Lanes.Floats];
        for (var start = 0; start < first.Length; start += Run)
        {
            var end = Math.Min(first.Length, start + Run);
            if (vector && Lanes.Accelerated)
            {
                ReadOnlySpan<Floats> a = Read(first),
                    b = Read(second);
                Floats sum = default;
                for (var i = start / Lanes.Floats; i < end / Lanes.Floats; i++)
                    sum += a[i] * b[i];
                sum.CopyTo(sums);
            }
            else
            {
                sums.Clear();
                for (var s = start; s < end; s++)
                    sums[s & 15] += first[s] * second[s];
            }
            total += Total(sums);
        }
        return total;
    }

    /// <summary>held = min(max(score, bar), cap).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Clamp(
        ReadOnlySpan<float> scores,
        ReadOnlySpan<float> bar,
        float cap,
        Span<float> held,
        bool vector = true
    )
    {
        if (vector && Lanes.Accelerated)
        {
            ReadOnlySpan<Floats> a = Read(scores),
                b = Read(bar);
            var to = Write(held);
            for (var i = 0; i < to.Length; i++)
                to[i] = Vector512.MinNative(Vector512.MaxNative(a[i], b[i]), Vector512.Create(cap));
            return;
        }
        for (var s = 0; s < held.Length; s++)
            held[s] = Min(Max(scores[s], bar[s]), cap);
    }

    /// <summary>Marks the draws on which score + slack is above the bar.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Mark(
        ReadOnlySpan<float> scores,
        ReadOnlySpan<float> bar,
        float slack,
        Span<ushort> marks,
        bool vector = true
    )
    {
        if (vector && Lanes.Accelerated)
        {
            ReadOnlySpan<Floats> a = Read(scores),
                b = Read(bar);
            for (var i = 0; i < a.Length; i++)
                marks[i] = (ushort)
                    Vector512.GreaterThan(a[i] + Vector512.Create(slack), b[i]).ExtractMostSignificantBits();
            return;
        }
        marks.Clear();
        for (var s = 0; s < scores.Length; s++)
            marks[s >> 4] |= (ushort)((scores[s] + slack > bar[s] ? 1 : 0) << (s & 15));
    }

    /// <summary>Marks the draws whose bar is under the cap, and whose score is within the slack of the gap between the two.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void MarkNear(
        ReadOnlySpan<float> scores,
        ReadOnlySpan<float> bar,
        float cap,
        float slack,
        Span<ushort> marks,
        bool vector = true
    )
    {
        if (vector && Lanes.Accelerated)
        {
            ReadOnlySpan<Floats> a = Read(scores),
                b = Read(bar);
            Floats caps = Vector512.Create(cap),
                slacks = Vector512.Create(slack);
            for (var i = 0; i < a.Length; i++)
                marks[i] = (ushort)
                    (
                        Vector512.GreaterThan(a[i] + slacks, b[i])
                        & Vector512.LessThan(Vector512.MaxNative(a[i] - slacks, b[i]), caps)
                    ).ExtractMostSignificantBits();
            return;
        }
        marks.Clear();
        for (var s = 0; s < scores.Length; s++)
            marks[s >> 4] |= (ushort)(
                (scores[s] + slack > bar[s] && Max(scores[s] - slack, bar[s]) < cap ? 1 : 0) << (s & 15)
            );
    }

    [MethodImpl(Lanes.Inline)]
    public static ReadOnlySpan<Floats> Read(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    [MethodImpl(Lanes.Inline)]
    public static Span<Floats> Write(Span<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    [MethodImpl(Lanes.Inline)]
    public static float Max(float a, float b) => a > b ? a : b;

    [MethodImpl(Lanes.Inline)]
    public static float Min(float a, float b) => a < b ? a : b;

    [MethodImpl(Lanes.Inline)]
    private static double Total(Span<float> sums)
    {
        var total = 0.0;
        for (var i = 0; i < 4; i++)
            total += sums[i] + sums[i + 4] + (sums[i + 8] + sums[i + 12]);
        return total;
    }
}
