using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Portfolio.Functional;

/// <summary>
/// Passes over a table's columns, in double precision. Each loop over vectors is followed by its scalar form, which takes the
/// last few values, or all of them when <c>vector</c> is false or the processor has no vectors.
/// </summary>
internal static class TableKernel
{
    private const int Width = 4;

    // For each pattern of four bits, the lanes that it marks, and then zeros.
    private static readonly int[] Marked =
    [
        .. Enumerable
            .Range(0, 1 << Width)
            .SelectMany(bits =>
                Enumerable.Range(0, Width).Where(lane => (bits >> lane & 1) == 1).Concat(new int[Width]).Take(Width)
            ),
    ];

    /// <summary>Σ weight × max(min(worth, cap) − level, 0).</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Gain(
        ReadOnlySpan<double> worths,
        ReadOnlySpan<double> levels,
        ReadOnlySpan<double> weights,
        double cap = double.PositiveInfinity,
        bool vector = true
    )
    {
        // There are two vectors of sums, so that an addition need not wait for the one before.
        var whole = worths.Length & -(2 * Width);
        var (even, odd) = (Doubles.Zero, Doubles.Zero);
        if (vector && Lanes.Accelerated)
        {
            var worth = Read(worths[..whole]);
            var level = Read(levels[..whole]);
            var weight = Read(weights[..whole]);
            var caps = Vector256.Create(cap);
            for (var i = 0; i < worth.Length - 1; i += 2)
            {
                even += weight[i] * Excess(worth[i], caps, level[i]);
                odd += weight[i + 1] * Excess(worth[i + 1], caps, level[i + 1]);
            }
        }
        else
        {
            var sums = new double[2 * Width];
            for (var row = 0; row < whole; row++)
                sums[row % sums.Length] += weights[row] * Excess(worths[row], cap, levels[row]);
            (even, odd) = (Vector256.Create(sums), Vector256.Create(sums, Width));
        }
        var both = even + odd;
        var total = both[0] + both[1] + (both[2] + both[3]);
        for (var row = whole; row < worths.Length; row++)
            total += weights[row] * Excess(worths[row], cap, levels[row]);
        return total;
    }

    /// <summary>Σ first × second, as far as the first goes.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second, bool vector = true)
    {
        Span<double> sums = stackalloc double[Width];
        var at = 0;
        if (vector && Lanes.Accelerated)
        {
            var a = Read(first);
            var b = Read(second);
            var sum = Doubles.Zero;
            for (var i = 0; i < a.Length; i++)
                sum += a[i] * b[i];
            sum.CopyTo(sums);
            at = a.Length * Width;
        }
        for (; at < first.Length; at++)
            sums[at % Width] += first[at] * second[at];
        return sums[0] + sums[1] + (sums[2] + sums[3]);
    }

    /// <summary>raised = max(worth, level).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Raise(
        ReadOnlySpan<double> worths,
        ReadOnlySpan<double> levels,
        Span<double> raised,
        bool vector = true
    )
    {
        var row = 0;
        if (vector && Lanes.Accelerated)
        {
            var worth = Read(worths);
            var level = Read(levels);
            var result = MemoryMarshal.Cast<double, Doubles>(raised);
            for (var i = 0; i < worth.Length; i++)
                result[i] = Vector256.MaxNative(worth[i], level[i]);
            row = worth.Length * Width;
        }
        for (; row < worths.Length; row++)
            raised[row] = worths[row] > levels[row] ? worths[row] : levels[row];
    }

    /// <summary>least = min(worth, least).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Lower(ReadOnlySpan<double> worths, Span<double> least, bool vector = true)
    {
        var row = 0;
        if (vector && Lanes.Accelerated)
        {
            var worth = Read(worths);
            var result = MemoryMarshal.Cast<double, Doubles>(least);
            for (var i = 0; i < worth.Length; i++)
                result[i] = Vector256.MinNative(worth[i], result[i]);
            row = worth.Length * Width;
        }
        for (; row < worths.Length; row++)
            least[row] = worths[row] < least[row] ? worths[row] : least[row];
    }

    /// <summary>worths −= levels.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Subtract(ReadOnlySpan<double> levels, Span<double> worths, bool vector = true)
    {
        var row = 0;
        if (vector && Lanes.Accelerated)
        {
            var level = Read(levels);
            var result = MemoryMarshal.Cast<double, Doubles>(worths);
            for (var i = 0; i < level.Length; i++)
                result[i] -= level[i];
            row = level.Length * Width;
        }
        for (; row < worths.Length; row++)
            worths[row] -= levels[row];
    }

    [MethodImpl(Lanes.Hot)]
    public static bool AreWhole(ReadOnlySpan<double> worths, bool vector = true)
    {
        var row = 0;
        if (vector && Lanes.Accelerated)
        {
            foreach (var worth in Read(worths))
                if (worth != Vector256.Floor(worth))
                    return false;
            row = worths.Length / Width * Width;
        }
        for (; row < worths.Length; row++)
            if (!double.IsInteger(worths[row]))
                return false;
        return true;
    }

    /// <summary>Lists the rows in which the worth is above the level, and returns their number. There must be room for all.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int RowsAbove(
        ReadOnlySpan<double> worths,
        ReadOnlySpan<double> levels,
        Span<int> rows,
        bool vector = true
    )
    {
        var count = 0;
        var row = 0;
        if (vector && Lanes.Accelerated)
        {
            var worth = Read(worths);
            var level = Read(levels);
            var marked = Marked;
            for (var i = 0; i < worth.Length; i++)
            {
                // Writing four rows every time leaves no branch to mispredict.
                var above = Vector256.GreaterThan(worth[i], level[i]).ExtractMostSignificantBits();
                (Vector128.Create(marked, Width * (int)above) + Vector128.Create(i * Width)).CopyTo(rows[count..]);
                count += BitOperations.PopCount(above);
            }
            row = worth.Length * Width;
        }
        for (; row < worths.Length; row++)
            if (worths[row] > levels[row])
                rows[count++] = row;
        return count;
    }

    /// <summary>The first position at which first + second is greatest, or −1 if no sum is above the bar.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int GreatestSum(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        double bar,
        bool vector = true
    )
    {
        var best = -1;
        var at = 0;
        if (vector && Lanes.Accelerated)
        {
            var a = Read(first);
            var b = Read(second);
            for (var i = 0; i < a.Length; i++)
            {
                if (!Vector256.GreaterThanAny(a[i] + b[i], Vector256.Create(bar)))
                    continue;
                for (var lane = i * Width; lane < (i + 1) * Width; lane++)
                    if (first[lane] + second[lane] > bar)
                        (best, bar) = (lane, first[lane] + second[lane]);
            }
            at = a.Length * Width;
        }
        for (; at < first.Length; at++)
            if (first[at] + second[at] > bar)
                (best, bar) = (at, first[at] + second[at]);
        return best;
    }

    [MethodImpl(Lanes.Inline)]
    private static Doubles Excess(Doubles worths, Doubles caps, Doubles levels) =>
        Vector256.MaxNative(Vector256.MinNative(worths, caps) - levels, Doubles.Zero);

    [MethodImpl(Lanes.Inline)]
    private static double Excess(double worth, double cap, double level) =>
        double.MaxNative(double.MinNative(worth, cap) - level, 0);

    [MethodImpl(Lanes.Inline)]
    private static ReadOnlySpan<Doubles> Read(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Doubles>(values);
}
