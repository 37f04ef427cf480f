using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>A change to a solution, and the part of its effect on the score that is the same on every draw.</summary>
internal readonly record struct Move(int[] Out, int[] In, float Shift)
{
    /// <summary>A term for each element, from it and its sign.</summary>
    public T[] Terms<T>(Func<int, float, T> term)
    {
        var terms = new T[Out.Length + In.Length];
        for (var i = 0; i < terms.Length; i++)
            terms[i] = i < Out.Length ? term(Out[i], -1) : term(In[i - Out.Length], 1);
        return terms;
    }
}

/// <summary>Writes scores as a move changes them, from a given draw on.</summary>
internal delegate void Mover(ReadOnlySpan<float> scores, int start, Span<float> moved);

/// <summary>One entry's scores beside the rest of its portfolio's, against which moves are valued. Its owner rewrites the arrays.</summary>
internal sealed class EntryScores(int draws, float cap, Buffers? buffers = null)
{
    /// <summary>The entry's own.</summary>
    public float[] Scores { get; set; } = [];

    /// <summary>What the portfolio scores without the entry.</summary>
    public float[] Without { get; } = Buffers.Take<float>(buffers, draws);

    /// <summary>What it scores with the entry, up to the cap.</summary>
    public float[] With { get; } = Buffers.Take<float>(buffers, draws);

    /// <summary>All zeros between uses.</summary>
    public float[] Scratch => field ??= Buffers.Filled<float>(buffers, draws);

    /// <summary>The score beyond which more is worth nothing.</summary>
    public float Cap { get; set; } = cap;
}

/// <summary>How a sample best tells what each element is worth to an entry.</summary>
internal enum Guidance
{
    /// <summary>By the means of the draws that the entry wins.</summary>
    Means,

    /// <summary>The same, and by each element's exact gain when the search wants other ideas.</summary>
    MeansThenFlips,

    /// <summary>By each element's exact gain, which is cheap here, and whose sum overstates a swap's.</summary>
    Flips,
}

/// <summary>What a best score is worth, when that is the same on every draw.</summary>
internal interface IScoreWorth
{
    /// <summary>Whether the worth jumps, so that a score's rounding matters.</summary>
    bool Jumps { get; }

    double Of(double score);

    /// <summary>The worths of scores measured from an origin, less <see cref="Offset"/>.</summary>
    Tally Tally(ReadOnlySpan<float> best, double origin);

    /// <summary>The worths of the first so many counts of a unit.</summary>
    Tally Tally(Counters best, double unit, int draws);

    double Offset(double origin);

    /// <summary>A 95% interval, given how far a draw not yet seen might differ.</summary>
    (double Low, double High) Interval(Tally tally, double jump);
}

/// <summary>
/// Weighted draws, stored by element. An element's value is its shift plus its column, so that single precision is spent
/// on what varies.
/// </summary>
internal abstract class Sample(float[] weights, double[] shifts)
{
    public const int Grain = 512;

    // Draws valued together, so that the entry and the columns that moves share stay in cache.
    private const int Block = 2048;

    /// <summary>A sum's error, relative to the sizes of its terms: some sixteen roundings.</summary>
    public const float Rounding = 1e-6f;

    public int Count => Weights.Length;

    /// <summary>The draws' probabilities. Padding has weight 0.</summary>
    public float[] Weights { get; private set; } = weights;

    public double[] Shifts => shifts;

    /// <summary>Whether these are all the outcomes with their own weights, and not random draws.</summary>
    public bool IsWhole { get; init; }

    /// <summary>For rows of a table: that table, and the row of each draw.</summary>
    public (ScenarioModel Table, int[] Rows)? Source { get; set; }

    /// <summary>For draws that lean towards rare outcomes: about how much likelier that has made those. Otherwise null.</summary>
    public double? Magnification { get; init; }

    public abstract Guidance Guidance { get; }

    /// <summary>The work of adding one element to the scores.</summary>
    protected abstract double ColumnCost { get; }

    /// <summary>The same draws with no shifts, and each column's absolute value.</summary>
    protected abstract Sample Sizes { get; }

    /// <summary>So many draws, rounded up to a number that a sample can have.</summary>
    public static int WholeGrains(double draws) => Grain * (int)Math.Ceiling(draws / Grain);

    public static float[] Equal(int count, Buffers? buffers = null) => Buffers.Filled(buffers, count, 1f / count);

    /// <summary>The same draws with other weights. The columns are shared.</summary>
    public Sample Reweighted(float[] other)
    {
        var copy = (Sample)MemberwiseClone();
        copy.Weights = other;
        return copy;
    }

    /// <summary>Adds a multiple of an element's column, from a given draw on, to the scores.</summary>
    public abstract void Add(int e, float factor, int start, Span<float> scores);

    /// <summary>Each element's weighted column sum over the marked draws.</summary>
    public abstract double[] Sums(ulong[] marks, EntryScores entry, Meter meter);

    /// <summary>The probability of the marked draws.</summary>
    public double Mass(ulong[] marks, Meter meter)
    {
        if (!IsWhole && Magnification is null)
            return (double)MaskKernel.CountBoth(marks, marks) / Count;
        meter.Charge(Cost.Passes(3, Count));
        var mass = 0.0;
        foreach (var s in new SetBits(marks))
            mass += Weights[s];
        return mass;
    }

    /// <summary>The worth of the portfolio's best score on the first so many draws.</summary>
    /// <param name="portfolio">The solutions.</param>
    /// <param name="worth">The objective.</param>
    /// <param name="origin">What scores are measured from.</param>
    /// <param name="draws">How many draws count.</param>
    /// <param name="generous">Whether each score gets the benefit of its <see cref="Slack"/>.</param>
    public virtual Tally Tally(int[][] portfolio, IScoreWorth worth, double origin, int draws, bool generous)
    {
        Span<float> scores = stackalloc float[Count],
            best = stackalloc float[Count],
            slack = stackalloc float[generous ? Count : 0];
        best.Fill(float.NegativeInfinity);
        foreach (var solution in portfolio)
        {
            Score(solution, origin, scores);
            if (generous)
            {
                Slack(solution, origin, slack);
                ScoreKernel.Add(slack, 1, scores);
            }
            ScoreKernel.Raise(scores, best);
        }
        return worth.Tally(best[..draws], origin);
    }

    public void Score(int[] solution, double origin, Span<float> scores, Meter meter)
    {
        meter.Charge(solution.Length * ColumnCost + Cost.Passes(2, Count));
        Score(solution, origin, scores);
    }

    /// <summary>A solution's scores, less the origin.</summary>
    public virtual void Score(int[] solution, double origin, Span<float> scores)
    {
        scores[..Count].Clear();
        Apply(new([], solution, (float)(solution.Total(shifts) - origin)), scores);
    }

    /// <summary>The same for a solution that may have amounts.</summary>
    public void Score(Point point, double origin, Span<float> scores, Meter meter)
    {
        if (point.Amounts is not { } amounts)
        {
            Score(point.Elements, origin, scores, meter);
            return;
        }
        meter.Charge(amounts.Length * ColumnCost + Cost.Passes(2, Count));
        scores.Fill((float)(point.Total(shifts) - origin));
        foreach (var (i, e) in point.Elements.Index())
            Add(e, (float)amounts[i], 0, scores);
    }

    /// <summary>A solution's scores in double precision. Only what varies is added in single.</summary>
    public double[] Scores(Point point) => BestScores([point]);

    /// <summary>The same for the best of some solutions. Each is measured from its own mean, however far apart those are.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] BestScores(ReadOnlySpan<Point> portfolio, Buffers? buffers = null)
    {
        var best = Buffers.Filled(buffers, Count, double.NegativeInfinity);
        var deviations = Count <= Block ? stackalloc float[Count] : Buffers.Take<float>(buffers, Count);
        foreach (var point in portfolio)
        {
            var shift = point.Total(shifts);
            Score(point, shift, deviations, Meter.Unlimited);
            var narrow = MemoryMarshal.Cast<float, Vector128<float>>(deviations);
            var wide = MemoryMarshal.Cast<double, Vector256<double>>(best.AsSpan());
            for (var i = 0; i < narrow.Length; i++)
                wide[i] = Vector256.MaxNative(
                    wide[i],
                    Vector256.WidenLower(narrow[i].ToVector256Unsafe()) + Vector256.Create(shift)
                );
        }
        return best;
    }

    /// <summary>The most that rounding can have moved each of those scores. Terms that cancel make it large beside the score.</summary>
    public void Slack(int[] solution, double origin, Span<float> slack)
    {
        Sizes.Score(solution, -Math.Abs(solution.Total(shifts) - origin), slack);
        foreach (ref var size in slack)
            size *= Rounding;
    }

    /// <summary>Changes scores by a move.</summary>
    public void Apply(Move move, Span<float> scores, Meter meter)
    {
        meter.Charge(MoveCost(move));
        Apply(move, scores);
    }

    protected virtual void Apply(Move move, Span<float> scores)
    {
        var mover = Prepare(move);
        for (var start = 0; start < Count; start += Block)
        {
            var block = scores.Slice(start, Math.Min(Block, Count - start));
            mover(block, start, block);
        }
    }

    /// <summary>What each move would add to the portfolio's value. On many random draws, a clear loss is estimated from a part.</summary>
    public virtual double[] Gains(EntryScores entry, Move[] moves, Meter meter)
    {
        // The charge is for every draw, so that a round's length does not depend on its luck.
        foreach (var move in moves)
            meter.Charge(MoveCost(move));
        return MoveRace.Gains(this, entry, Array.ConvertAll(moves, Prepare), Block);
    }

    /// <summary>What the portfolio would gain by adding each outside element's column alone, or by removing each member's.</summary>
    public virtual double[] Flips(EntryScores entry, int[] solution, Meter meter) =>
        Gains(
            entry,
            Array.ConvertAll(Sets.All(shifts.Length), e =>
                solution.Has(e) ? new Move([e], [], 0) : new Move([], [e], 0)
            ),
            meter
        );

    /// <summary>Runs a function on the weights of the marked draws, with 0 for the others.</summary>
    protected double[] Focused(ulong[] marks, EntryScores entry, Func<float[], double[]> sums)
    {
        foreach (var s in new SetBits(marks))
            entry.Scratch[s] = Weights[s];
        var result = sums(entry.Scratch);
        Array.Clear(entry.Scratch);
        return result;
    }

    protected double MoveCost(int elements) => elements * ColumnCost + Cost.Lookup + Cost.Passes(1, Count);

    private double MoveCost(Move move) => MoveCost(move.Out.Length + move.In.Length);

    protected virtual Mover Prepare(Move move) =>
        (scores, start, moved) =>
        {
            ScoreKernel.Shift(scores, move.Shift, moved);
            foreach (var e in move.Out)
                Add(e, -1, start, moved);
            foreach (var e in move.In)
                Add(e, 1, start, moved);
        };
}
