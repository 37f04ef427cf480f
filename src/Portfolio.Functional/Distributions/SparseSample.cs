using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Only the non-zero values, so that a move costs as much as its elements' scenarios.</summary>
internal sealed class SparseSample : Sample
{
    private readonly SparseCells _table;
    private readonly int[] _rows;

    // For each element, the draws on which it is not zero, and its values there.
    private readonly int[][] _draws;
    private readonly float[][] _values;

    // The one value that every entry has, as in a table of baskets, or else 0.
    private readonly float _unit;

    /// <param name="weights">The draws' probabilities, which may be padded.</param>
    /// <param name="table">The values, by row.</param>
    /// <param name="rows">The row of each draw.</param>
    [MethodImpl(Lanes.Hot)]
    public SparseSample(float[] weights, SparseCells table, int[] rows)
        : base(weights, new double[table.Columns])
    {
        _table = table;
        _rows = rows;
        var sizes = new int[table.Columns];
        foreach (var row in rows)
        foreach (var e in table.Elements(row))
            sizes[e]++;
        ColumnCost = Cost.Column(Cost.SparseAdd, sizes.Average());
        _draws = Array.ConvertAll(sizes, size => GC.AllocateUninitializedArray<int>(size));
        _unit = (float)table.Unit;

        // Equal values need only one array, as long as the longest column.
        float[] units = _unit == 0 ? [] : [.. Enumerable.Repeat(_unit, sizes.Max())];
        _values = Array.ConvertAll(sizes, size => _unit == 0 ? new float[size] : units);
        Array.Clear(sizes);
        for (var draw = 0; draw < rows.Length; draw++)
        {
            var elements = table.Elements(rows[draw]);
            var values = table.Values(rows[draw]);
            for (var i = 0; i < elements.Length; i++)
            {
                var e = elements[i];
                if (_unit == 0)
                    _values[e][sizes[e]] = (float)values[i];
                _draws[e][sizes[e]++] = draw;
            }
        }
    }

    public override Guidance Guidance => Guidance.Flips;

    protected override double ColumnCost { get; }

    protected override Sample Sizes => field ??= new SparseSample(Weights, _table.Sizes(), _rows);

    [MethodImpl(Lanes.Hot)]
    public override void Add(int e, float factor, int start, Span<float> scores)
    {
        var (where, what) = (_draws[e], _values[e]);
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
        meter.Charge(_draws.Length * ColumnCost);
        return Focused(marks, entry, Sums);
    }

    [MethodImpl(Lanes.Hot)]
    private double[] Sums(float[] focus)
    {
        var sums = new double[_draws.Length];
        for (var e = 0; e < sums.Length; e++)
        {
            var (where, what, sum) = (_draws[e], _values[e], 0.0);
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
                gain += Collect(_draws[e], entry, meter);
            foreach (var e in move.In)
                gain += Collect(_draws[e], entry, meter);
            return gain;
        });

    // With one value, each draw's gain is worked out once and not once for each of its elements.
    [MethodImpl(Lanes.Hot)]
    public override double[] Flips(EntryScores entry, int[] solution, Meter meter)
    {
        if (_unit == 0)
            return base.Flips(entry, solution, meter);
        meter.Charge(_draws.Length * ColumnCost / 5 + Cost.Passes(8, Count));
        var rises = Changes(entry, _unit);
        var gains = new double[_draws.Length];
        for (var e = 0; e < gains.Length; e++)
            if (!solution.Has(e))
                gains[e] = Gather(_draws[e], rises);
        var losses = Changes(entry, -_unit);
        foreach (var e in solution)
            gains[e] = Gather(_draws[e], losses);
        Array.Clear(entry.Scratch);
        return gains;
    }

    // What each draw adds to the portfolio's value if the entry's score there moves by this much. It is written to the scratch array.
    private float[] Changes(EntryScores entry, float move)
    {
        var changes = entry.Scratch;
        ScoreKernel.Shift(entry.Scores, move, changes);
        ScoreKernel.Clamp(changes, entry.Without, entry.Cap, changes);
        ScoreKernel.Add(entry.With, -1, changes);
        ScoreKernel.Scale(Weights, changes);
        return changes;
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
