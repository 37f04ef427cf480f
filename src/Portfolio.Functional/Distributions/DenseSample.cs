using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A real number for each element and draw. A column is made when first needed; a race makes the same one twice.</summary>
internal sealed class DenseSample(float[] weights, double[] shifts, Func<int, DrawColumn> make)
    : Sample(weights, shifts)
{
    private readonly StrongBox<DrawColumn>?[] _columns = new StrongBox<DrawColumn>[shifts.Length];

    public DenseSample(float[] weights, double[] shifts, Func<int, float[]> make)
        : this(weights, shifts, e => new DrawColumn(make(e))) { }

    public override Guidance Guidance => Guidance.MeansThenFlips;

    protected override double ColumnCost => Cost.Column(Cost.FloatAdd, Count);

    protected override Sample Sizes =>
        field ??= new DenseSample(Weights, new double[Shifts.Length], e => new DrawColumn(
            Array.ConvertAll(Column(e).Stretch(0, Count).ToArray(), Math.Abs),
            Factor: Math.Abs(Column(e).Factor)
        ));

    /// <summary>Lays out draws that come a row at a time.</summary>
    public static DenseSample FromRows(
        float[] weights,
        double[] means,
        Func<int, double[]> row,
        bool whole,
        Workers workers
    )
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

    /// <summary>The same draws, whose columns must be plain arrays, with each rewritten in place when it is first needed. This sample must not be used again.</summary>
    public DenseSample Changed(Action<int, float[]> rewrite)
    {
        // Two threads must not both rewrite one column.
        var columns = Array.ConvertAll(Sets.All(Shifts.Length), e => new Lazy<float[]>(() =>
        {
            var column = make(e).Values;
            rewrite(e, column);
            return column;
        }));
        return new(Weights, Shifts, e => columns[e].Value);
    }

    /// <summary>The same columns with other shifts.</summary>
    public DenseSample Shifted(double[] otherShifts) => new(Weights, otherShifts, Column);

    public override void Add(int e, float factor, int start, Span<float> scores) =>
        ScoreKernel.Add(Column(e).Stretch(start, scores.Length), factor * Column(e).Factor, scores);

    public override double[] Sums(ulong[] marks, EntryScores entry, Meter meter)
    {
        // Reading only the marked draws pays once they are few enough to skip most cache lines.
        var marked = MaskKernel.CountBoth(marks, marks);
        if (marked * Lanes.Floats > Count)
        {
            meter.Charge(_columns.Length * ColumnCost);
            return Focused(marks, entry, focus =>
                Array.ConvertAll(Sets.All(_columns.Length), e =>
                    Column(e).Factor * ScoreKernel.Dot(Column(e).Stretch(0, Count), focus)
                )
            );
        }
        meter.Charge(_columns.Length * Cost.Column(Cost.SparseAdd, marked));
        var (draws, at) = (new int[marked], 0);
        foreach (var s in new SetBits(marks))
            draws[at++] = s;
        var shares = Array.ConvertAll(draws, s => Weights[s]);
        return Array.ConvertAll(Sets.All(_columns.Length), e =>
            Column(e).Factor * Gather(Column(e).Stretch(0, Count), draws, shares)
        );
    }

    // The general form allocates a move for each element, which costs several times the arithmetic on a short table.
    [MethodImpl(Lanes.Hot)]
    public override double[] Flips(EntryScores entry, int[] solution, Meter meter)
    {
        meter.Charge(_columns.Length * MoveCost(elements: 1));
        var gains = new double[_columns.Length];
        var member = 0;
        for (var e = 0; e < gains.Length; e++)
        {
            var isMember = member < solution.Length && solution[member] == e;
            member += isMember ? 1 : 0;
            gains[e] = FlipKernel.Gain(
                Column(e).Times(isMember ? -1 : 1),
                entry.Scores,
                entry.Without,
                entry.Cap,
                entry.With,
                Weights
            );
        }
        return gains;
    }

    protected override Mover Prepare(Move move)
    {
        var terms = move.Terms((e, sign) => Column(e).Times(sign));
        return (scores, start, moved) => SumKernel.Reals(scores, move.Shift, terms, start, moved);
    }

    [MethodImpl(Lanes.Hot)]
    private static double Gather(ReadOnlySpan<float> column, int[] draws, float[] shares)
    {
        var sum = 0f;
        for (var i = 0; i < draws.Length; i++)
            sum += shares[i] * column[draws[i]];
        return sum;
    }

    private DrawColumn Column(int e) => (_columns[e] ??= new(make(e))).Value;
}
