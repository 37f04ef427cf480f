namespace Portfolio.Functional;

/// <summary>A change to a solution, and the part of its effect on the score that is the same on every draw.</summary>
internal readonly record struct Move(int[] Out, int[] In, float Shift);

/// <summary>One entry's position on every draw, against which moves are valued. Its owner rewrites the arrays.</summary>
internal sealed class Standing(int draws, float cap)
{
    /// <summary>The entry's scores.</summary>
    public float[] Scores { get; set; } = [];

    /// <summary>What the portfolio scores without the entry.</summary>
    public float[] Bar { get; } = GC.AllocateUninitializedArray<float>(draws);

    /// <summary>What it scores with the entry, up to the cap.</summary>
    public float[] Held { get; } = GC.AllocateUninitializedArray<float>(draws);

    /// <summary>All zeros between uses.</summary>
    public float[] Scratch => field ??= new float[draws];

    /// <summary>The score beyond which more is worth nothing.</summary>
    public float Cap => cap;
}

/// <summary>
/// Weighted draws, stored by element. An element's value is its shift plus its column, so that single precision is spent
/// on what varies.
/// </summary>
internal abstract class Sample(float[] weights, double[] shifts)
{
    public const int Grain = 512;

    // Draws valued together, so that the standing and the columns that moves share stay in cache.
    private const int Block = 2048;

    // A sum's error, relative to the sizes of its terms: some sixteen roundings.
    private const float Rounding = 1e-6f;

    public int Count => weights.Length;

    /// <summary>The draws' probabilities. Padding has weight 0.</summary>
    public float[] Weights => weights;

    public double[] Shifts => shifts;

    /// <summary>Roughly how many nanoseconds a pass over one column takes.</summary>
    public virtual double ColumnCost => 15 + 0.09 * Count;

    /// <summary>The same for one element's part of <see cref="Sums"/>.</summary>
    public virtual double SumCost => ColumnCost;

    /// <summary>Whether these are all the outcomes with their own weights, and not random draws.</summary>
    public bool IsWhole { get; init; }

    /// <summary>The same for <see cref="Flips"/>.</summary>
    public virtual double FlipCost => MoveCost(new([0], [], 0));

    /// <summary>The same draws with no shifts, and each column's absolute value.</summary>
    protected abstract Sample Sizes { get; }

    public static float[] Equal(int count)
    {
        var weights = GC.AllocateUninitializedArray<float>(count);
        Array.Fill(weights, 1f / count);
        return weights;
    }

    /// <summary>Adds a multiple of an element's column, from a given draw on, to the scores.</summary>
    public abstract void Add(int e, float factor, int start, Span<float> scores);

    /// <summary>Each element's weighted column sum over the marked draws, whose weights are in <paramref name="focus"/>.</summary>
    public abstract double[] Sums(ulong[] marks, float[] focus);

    /// <summary>A solution's scores, less the origin.</summary>
    public virtual void Score(int[] solution, double origin, Span<float> scores)
    {
        var shift = (float)(solution.Total(shifts) - origin);
        for (var start = 0; start < Count; start += Block)
        {
            var block = scores.Slice(start, Math.Min(Block, Count - start));
            block.Fill(shift);
            foreach (var e in solution)
                Add(e, 1, start, block);
        }
    }

    /// <summary>The most that rounding can have moved each of those scores. Terms that cancel make it large beside the score.</summary>
    public void Slack(int[] solution, double origin, Span<float> slack)
    {
        Sizes.Score(solution, -Math.Abs(solution.Total(shifts) - origin), slack);
        foreach (ref var size in slack)
            size *= Rounding;
    }

    /// <summary>Roughly how many nanoseconds it takes to value a move.</summary>
    public virtual double MoveCost(Move move) => (move.Out.Length + move.In.Length) * ColumnCost + 50 + 0.08 * Count;

    /// <summary>Changes scores by a move.</summary>
    public virtual void Apply(Move move, Span<float> scores)
    {
        for (var start = 0; start < Count; start += Block)
        {
            var block = scores.Slice(start, Math.Min(Block, Count - start));
            Apply(move, block, start, block);
        }
    }

    /// <summary>What each move would add to the portfolio's value.</summary>
    public virtual double[] Gains(Standing standing, Move[] moves)
    {
        var gains = new double[moves.Length];
        Span<float> buffer = stackalloc float[Math.Min(Block, Count)];
        for (var start = 0; start < Count; start += Block)
        {
            var length = Math.Min(Block, Count - start);
            var moved = buffer[..length];
            for (var i = 0; i < moves.Length; i++)
            {
                Apply(moves[i], standing.Scores.AsSpan(start, length), start, moved);
                gains[i] += ScoreKernel.Gain(
                    moved,
                    standing.Bar.AsSpan(start, length),
                    standing.Cap,
                    standing.Held.AsSpan(start, length),
                    weights.AsSpan(start, length)
                );
            }
        }
        return gains;
    }

    /// <summary>What the portfolio would gain by adding each outside element's column alone, or by removing each member's.</summary>
    public virtual double[] Flips(Standing standing, int[] solution) =>
        Gains(
            standing,
            Array.ConvertAll(Sets.All(shifts.Length), e => solution.Has(e) ? new Move([e], [], 0) : new Move([], [e], 0))
        );

    private void Apply(Move move, ReadOnlySpan<float> scores, int start, Span<float> moved)
    {
        ScoreKernel.Shift(scores, move.Shift, moved);
        foreach (var e in move.Out)
            Add(e, -1, start, moved);
        foreach (var e in move.In)
            Add(e, 1, start, moved);
    }
}
