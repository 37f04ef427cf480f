using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>A real number for each element and draw. A column is made when first needed; a race makes the same one twice.</summary>
internal sealed class DenseSample(float[] weights, double[] shifts, Func<int, float[]> make) : Sample(weights, shifts)
{
    private readonly float[]?[] _columns = new float[shifts.Length][];

    protected override Sample Sizes =>
        field ??= new DenseSample(Weights, new double[Shifts.Length], e => Array.ConvertAll(Column(e), Math.Abs));

    /// <summary>Lays out draws that come a row at a time.</summary>
    public static DenseSample FromRows(float[] weights, double[] means, Func<int, double[]> row, bool whole, Workers workers)
    {
        var columns = Array.ConvertAll(means, _ => new float[weights.Length]);
        workers.For(weights.Length / Lanes.Floats, chunk =>
        {
            var first = chunk * Lanes.Floats;
            var rows = Array.ConvertAll(Sets.All(Lanes.Floats), i => weights[first + i] > 0 ? row(first + i) : means);
            for (var e = 0; e < means.Length; e++)
                for (var i = 0; i < rows.Length; i++)
                    columns[e][first + i] = (float)(rows[i][e] - means[e]);
        });
        return new(weights, means, e => columns[e]) { IsWhole = whole };
    }

    public override void Add(int e, float factor, int start, Span<float> scores) =>
        ScoreKernel.Add(Column(e).AsSpan(start, scores.Length), factor, scores);

    public override double[] Sums(ulong[] marks, float[] focus)
    {
        var sums = new double[_columns.Length];
        for (var e = 0; e < sums.Length; e++)
            sums[e] = ScoreKernel.Dot(Column(e), focus);
        return sums;
    }

    private float[] Column(int e) => _columns[e] ??= make(e);
}

/// <summary>One bit for each element and draw, which pays the element's payoff. Draws weigh the same.</summary>
internal sealed class BitSample(int count, double[] payoffs, Func<int, ulong[]> make)
    : Sample(Equal(count), new double[payoffs.Length])
{
    private readonly ulong[]?[] _rows = new ulong[payoffs.Length][];

    public override double ColumnCost => 15 + 0.04 * Count;

    public override double SumCost => 10 + 0.003 * Count;

    protected override Sample Sizes => field ??= new BitSample(Count, Array.ConvertAll(payoffs, Math.Abs), Row);

    public override void Add(int e, float factor, int start, Span<float> scores) =>
        ScoreKernel.AddWhere(
            MemoryMarshal.Cast<ulong, ushort>(Row(e))[(start / Lanes.Floats)..],
            factor * (float)payoffs[e],
            scores
        );

    public override double[] Sums(ulong[] marks, float[] focus)
    {
        var sums = new double[payoffs.Length];
        for (var e = 0; e < sums.Length; e++)
            sums[e] = payoffs[e] * MaskKernel.CountBoth(Row(e), marks) / Count;
        return sums;
    }

    private ulong[] Row(int e) => _rows[e] ??= make(e);
}

/// <summary>Only the non-zero values, so that a move costs as much as its elements' scenarios.</summary>
internal sealed class SparseSample(float[] weights, int[][] draws, float[][] values) : Sample(weights, new double[draws.Length])
{
    // The one value that every entry has, as in a table of baskets, or else 0.
    private readonly float _unit =
        values.FirstOrDefault(column => column.Length > 0) is [var first, ..]
        && values.All(column => !column.AsSpan().ContainsAnyExcept(first))
            ? first
            : 0;

    public override double FlipCost => _unit == 0 ? 40 + 1.5 * ColumnCost : 10 + ColumnCost / 5 + 0.6 * Count / draws.Length;

    public override double ColumnCost { get; } = 15 + 1.5 * draws.Average(column => (double)column.Length);

    protected override Sample Sizes =>
        field ??= new SparseSample(Weights, draws, Array.ConvertAll(values, column => Array.ConvertAll(column, Math.Abs)));

    [MethodImpl(Lanes.Hot)]
    public override void Add(int e, float factor, int start, Span<float> scores)
    {
        var (where, what) = (draws[e], values[e]);
        var first = start == 0 ? 0 : Array.BinarySearch(where, start);
        for (var i = first < 0 ? ~first : first; i < where.Length && where[i] - start < scores.Length; i++)
            scores[where[i] - start] += factor * what[i];
    }

    public override void Score(int[] solution, double origin, Span<float> scores)
    {
        scores.Fill((float)-origin);
        foreach (var e in solution)
            Add(e, 1, 0, scores);
    }

    [MethodImpl(Lanes.Hot)]
    public override double[] Sums(ulong[] marks, float[] focus)
    {
        var sums = new double[draws.Length];
        for (var e = 0; e < sums.Length; e++)
        {
            var (where, what, sum) = (draws[e], values[e], 0.0);
            for (var i = 0; i < where.Length; i++)
                sum += focus[where[i]] * what[i];
            sums[e] = sum;
        }
        return sums;
    }

    public override double MoveCost(Move move)
    {
        var cost = 40.0;
        foreach (var e in move.Out)
            cost += 2.2 * draws[e].Length;
        foreach (var e in move.In)
            cost += 2.2 * draws[e].Length;
        return cost;
    }

    public override void Apply(Move move, Span<float> scores)
    {
        foreach (var e in move.Out)
            Add(e, -1, 0, scores);
        foreach (var e in move.In)
            Add(e, 1, 0, scores);
    }

    public override double[] Gains(Standing standing, Move[] moves) => Array.ConvertAll(moves, move =>
        {
            Apply(move, standing.Scratch);
            var gain = 0.0;
            foreach (var e in move.Out)
                gain += Collect(draws[e], standing);
            foreach (var e in move.In)
                gain += Collect(draws[e], standing);
            return gain;
        });

    // With one value, each draw's gain is worked out once and not once for each of its elements.
    [MethodImpl(Lanes.Hot)]
    public override double[] Flips(Standing standing, int[] solution)
    {
        if (_unit == 0)
            return base.Flips(standing, solution);
        var (gains, change) = (new double[draws.Length], standing.Scratch);
        foreach (var adding in (ReadOnlySpan<bool>)[true, false])
        {
            ScoreKernel.Shift(standing.Scores, adding ? _unit : -_unit, change);
            ScoreKernel.Clamp(change, standing.Bar, standing.Cap, change);
            ScoreKernel.Add(standing.Held, -1, change);
            ScoreKernel.Scale(Weights, change);
            for (var e = 0; e < gains.Length; e++)
                if (solution.Has(e) != adding)
                    gains[e] = Gather(draws[e], change);
        }
        Array.Clear(change);
        return gains;
    }

    [MethodImpl(Lanes.Hot)]
    private static double Gather(int[] where, float[] values)
    {
        var (i, a, b, c, d) = (0, 0f, 0f, 0f, 0f);
        for (; i + 3 < where.Length; i += 4)
            (a, b, c, d) = (a + values[where[i]], b + values[where[i + 1]], c + values[where[i + 2]], d + values[where[i + 3]]);
        for (; i < where.Length; i++)
            a += values[where[i]];
        return (double)a + b + c + d;
    }

    // Zeroing each change as it is read counts a draw once, however many of the move's elements it holds.
    [MethodImpl(Lanes.Hot)]
    private double Collect(int[] where, Standing standing)
    {
        var (change, scores, bar, held, weights, cap) = (
            standing.Scratch,
            standing.Scores,
            standing.Bar,
            standing.Held,
            Weights,
            standing.Cap
        );
        var gain = 0.0;
        foreach (var s in where)
        {
            gain += weights[s] * (float.MinNative(float.MaxNative(scores[s] + change[s], bar[s]), cap) - held[s]);
            change[s] = 0;
        }
        return gain;
    }
}
