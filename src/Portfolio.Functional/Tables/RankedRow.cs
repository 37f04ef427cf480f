using System.Buffers;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The best columns of one row of a <see cref="WorthTable"/>, best first, and the earlier column first among equals. Only
/// columns that beat a portfolio's second best in a row can matter to a swap, and with k entries those are about 2 in k.
/// </summary>
/// <param name="Columns">Every column that is worth more than the cutoff.</param>
/// <param name="Worths">What each is worth.</param>
/// <param name="Cutoff">No column that is left out is worth more.</param>
/// <param name="ColumnsSeen">How many columns the table had.</param>
internal sealed record RankedRow(int[] Columns, double[] Worths, double Cutoff, int ColumnsSeen)
{
    // A list has about this many times the columns that were asked for, and a few more, so that it is seldom made again.
    private const double Spare = 2;
    private const int SpareColumns = 24;

    // The cutoff is read from about this many of the row's values.
    private const int Sampled = 256;

    public static RankedRow Empty { get; } = new([], [], double.PositiveInfinity, 0);

    /// <summary>A row's list, down to the level or further.</summary>
    [MethodImpl(Lanes.Hot)]
    public static RankedRow Of(List<double[]> table, int row, double level)
    {
        var buffer = ArrayPool<double>.Shared.Rent(table.Count);
        var values = buffer.AsSpan(0, table.Count);
        var above = 0;
        for (var column = 0; column < values.Length; column++)
        {
            values[column] = table[column][row];
            above += values[column] > level ? 1 : 0;
        }
        var cutoff = Math.Min(level, AtShareFromTop(values, (Spare * above + SpareColumns) / values.Length));
        var ranked = Sorted(values, firstColumn: 0, cutoff);
        ArrayPool<double>.Shared.Return(buffer);
        return ranked;
    }

    /// <summary>The same list with the columns that the table has gained since.</summary>
    public RankedRow WithLater(List<double[]> table, int row)
    {
        if (double.IsPositiveInfinity(Cutoff))
            return this with { ColumnsSeen = table.Count };
        var values = new double[table.Count - ColumnsSeen];
        for (var i = 0; i < values.Length; i++)
            values[i] = table[ColumnsSeen + i][row];
        var later = Sorted(values, ColumnsSeen, Cutoff);
        if (later.Columns.Length == 0)
            return this with { ColumnsSeen = table.Count };
        var columns = new int[Columns.Length + later.Columns.Length];
        var worths = new double[columns.Length];
        var (old, added) = (0, 0);
        for (var i = 0; i < columns.Length; i++)
        {
            var takesOld = added == later.Worths.Length || (old < Worths.Length && Worths[old] >= later.Worths[added]);
            (columns[i], worths[i]) = takesOld
                ? (Columns[old], Worths[old++])
                : (later.Columns[added], later.Worths[added++]);
        }
        return new(columns, worths, Cutoff, table.Count);
    }

    // About this share of the values is above the result.
    private static double AtShareFromTop(ReadOnlySpan<double> values, double share)
    {
        var stride = 1 + values.Length / Sampled;
        Span<double> sample = stackalloc double[(values.Length + stride - 1) / stride];
        var fromTop = Math.Ceiling(share * sample.Length);
        if (fromTop >= sample.Length)
            return double.NegativeInfinity;
        for (var i = 0; i < sample.Length; i++)
            sample[i] = values[i * stride];
        sample.Sort();
        return sample[^(1 + (int)fromTop)];
    }

    [MethodImpl(Lanes.Hot)]
    private static RankedRow Sorted(ReadOnlySpan<double> values, int firstColumn, double cutoff)
    {
        var count = 0;
        foreach (var value in values)
            count += value > cutoff ? 1 : 0;
        var columns = new int[count];
        var worths = new double[count];
        for (int i = 0, filled = 0; filled < count; i++)
            if (values[i] > cutoff)
                (columns[filled], worths[filled++]) = (firstColumn + i, -values[i]);
        Array.Sort(worths, columns);

        // The sort is not stable, and the order of equals must not depend on how long the list is.
        var start = 0;
        for (var i = 1; i <= count; i++)
        {
            if (i < count && worths[i] == worths[start])
                continue;
            if (i - start > 1)
                Array.Sort(columns, start, i - start);
            start = i;
        }
        for (var i = 0; i < count; i++)
            worths[i] = -worths[i];
        return new(columns, worths, cutoff, firstColumn + values.Length);
    }
}
