using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Only the non-zero values, so that a move costs as much as its elements' scenarios.</summary>
internal sealed class SparseSample(float[] weights, int[][] draws, float[][] values)
    : Sample(weights, new double[draws.Length])
{
    // The one value that every entry has, as in a table of baskets, or else 0.
    private readonly float _unit =
        values.FirstOrDefault(column => column.Length > 0) is [var first, ..]
        && values.All(column => !column.AsSpan().ContainsAnyExcept(first))
            ? first
            : 0;

    public override Guidance Guidance => Guidance.Flips;

    protected override double ColumnCost { get; } =
        Cost.Column(Cost.SparseAdd, draws.Average(column => (double)column.Length));

    protected override Sample Sizes =>
        field ??= new SparseSample(
            Weights,
            draws,
            Array.ConvertAll(values, column => Array.ConvertAll(column, Math.Abs))
        );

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

    public override double[] Sums(ulong[] marks, EntryScores entry, Meter meter)
    {
        meter.Charge(draws.Length * ColumnCost);
        return Focused(marks, entry, Sums);
    }

    [MethodImpl(Lanes.Hot)]
    private double[] Sums(float[] focus)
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

    protected override void Apply(Move move, Span<float> scores)
    {
        foreach (var e in move.Out)
            Add(e, -1, 0, scores);
        foreach (var e in move.In)
            Add(e, 1, 0, scores);
    }

    public override double[] Gains(EntryScores entry, Move[] moves, Meter meter) => Array.ConvertAll(moves, move =>
        {
            Apply(move, entry.Scratch);
            var gain = 0.0;
            foreach (var e in move.Out)
                gain += Collect(draws[e], entry, meter);
            foreach (var e in move.In)
                gain += Collect(draws[e], entry, meter);
            return gain;
        });

    // With one value, each draw's gain is worked out once and not once for each of its elements.
    [MethodImpl(Lanes.Hot)]
    public override double[] Flips(EntryScores entry, int[] solution, Meter meter)
    {
        if (_unit == 0)
            return base.Flips(entry, solution, meter);
        meter.Charge(draws.Length * ColumnCost / 5 + Cost.Passes(8, Count));
        var (gains, change) = (new double[draws.Length], entry.Scratch);
        foreach (var adding in (ReadOnlySpan<bool>)[true, false])
        {
            ScoreKernel.Shift(entry.Scores, adding ? _unit : -_unit, change);
            ScoreKernel.Clamp(change, entry.Without, entry.Cap, change);
            ScoreKernel.Add(entry.With, -1, change);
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
            (a, b, c, d) = (
                a + values[where[i]],
                b + values[where[i + 1]],
                c + values[where[i + 2]],
                d + values[where[i + 3]]
            );
        for (; i < where.Length; i++)
            a += values[where[i]];
        return (double)a + b + c + d;
    }

    // Zeroing each change as it is read counts a draw once, however many of the move's elements it holds.
    [MethodImpl(Lanes.Hot)]
    private double Collect(int[] where, EntryScores entry, Meter meter)
    {
        meter.Charge(Cost.Column(1.5 * Cost.SparseAdd, where.Length));
        var (change, scores, bar, held, weights, cap) = (
            entry.Scratch,
            entry.Scores,
            entry.Without,
            entry.With,
            Weights,
            entry.Cap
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
