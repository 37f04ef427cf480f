using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>One bit for each element and draw, which pays the element's payoff. Draws weigh the same.</summary>
internal class BitSample(
    int count,
    double[] payoffs,
    Func<int, ulong[]> make,
    double[]? shifts = null,
    Buffers? buffers = null
) : Sample(Equal(count, buffers), shifts ?? new double[payoffs.Length])
{
    // With so many elements, and under this share of the draws marked, it is quicker to count draw by draw.
    private const int LeastTransposed = 128;
    private const double FewMarked = 0.2;

    private readonly ulong[]?[] _rows = new ulong[payoffs.Length][];

    // So many of the payoffs add up within 16 bits.
    private readonly double _mostWholeTerms = Array.TrueForAll(payoffs, double.IsInteger)
        ? short.MaxValue / payoffs.DefaultIfEmpty().Max(Math.Abs)
        : -1;

    public override Guidance Guidance => Guidance.Means;

    protected override double ColumnCost => Cost.Column(Cost.BitAdd, Count);

    protected override Sample Sizes => field ??= new BitSample(Count, Array.ConvertAll(payoffs, Math.Abs), Row);

    private BitsByDraw ByDraw => field ??= new(Array.ConvertAll(Sets.All(payoffs.Length), Row));

    public override void Add(int e, float factor, int start, Span<float> scores) =>
        ScoreKernel.AddWhere(
            MemoryMarshal.Cast<ulong, ushort>(Row(e))[(start / Lanes.Floats)..],
            factor * (float)payoffs[e],
            scores
        );

    public override double[] Sums(ulong[] marks, EntryScores entry, Meter meter)
    {
        meter.Charge(payoffs.Length * Cost.MaskPasses(2.2, marks.Length));
        var counts =
            payoffs.Length is >= LeastTransposed and <= BitsByDraw.MostRows
            && MaskKernel.CountBoth(marks, marks) < FewMarked * Count
                ? ByDraw.Count(marks)
                : null;
        var sums = new double[payoffs.Length];
        for (var e = 0; e < sums.Length; e++)
            sums[e] = payoffs[e] * (counts?[e] ?? MaskKernel.CountBoth(Row(e), marks)) / Count;
        return sums;
    }

    protected override Mover Prepare(Move move)
    {
        if (move.Out.Length + move.In.Length <= _mostWholeTerms)
        {
            var whole = move.Terms((e, sign) => (Row(e), (short)(sign * payoffs[e])));
            return (scores, start, moved) => SumKernel.WholeBits(scores, move.Shift, whole, start, moved);
        }
        var terms = move.Terms((e, sign) => (Row(e), sign * (float)payoffs[e]));
        return (scores, start, moved) => SumKernel.Bits(scores, move.Shift, terms, start, moved);
    }

    private ulong[] Row(int e) => _rows[e] ??= make(e);
}

/// <summary>Bits that all pay the same, so that scores are counts and 512 of them fit in a few words. One thread owns it.</summary>
internal sealed class CountSample(int count, double unit, ulong[][] rows, Buffers? buffers = null)
    : BitSample(count, Sets.Filled(rows.Length, unit), e => rows[e], buffers: buffers)
{
    private (int Planes, Counters Score, Counters Best) _counters;

    public override Tally Tally(int[][] portfolio, IScoreWorth worth, double origin, int draws, bool generous)
    {
        var planes = Counters.PlanesFor(portfolio.Max(solution => solution.Length));
        if (planes > _counters.Planes)
            _counters = (planes, new(Count / 64, planes), new(Count / 64, planes));

        // Draws past the last one wanted score 0, and so add nothing.
        for (var word = draws / 64; word < Count / 64; word++)
            foreach (var row in rows)
                row[word] &= word == draws / 64 ? (1UL << draws) - 1 : 0;
        var (_, score, best) = _counters;
        best.Clear();
        foreach (var solution in portfolio)
        {
            score.Count(rows, solution);
            best.Max(best, score);
        }
        return worth.Tally(best, unit, draws);
    }
}
