namespace Portfolio.Functional;

/// <summary>Some solutions' scores on weighted draws, in double precision. Every kind of problem can be written out in this way.</summary>
/// <param name="Weights">The draws' probabilities.</param>
/// <param name="Scores">A column for each solution.</param>
/// <param name="Worth">What a score is worth on each draw, or null if it is worth itself.</param>
/// <param name="IsWhole">Whether the draws are all the outcomes.</param>
internal sealed record ScoreTable(double[] Weights, double[][] Scores, DrawWorth? Worth, bool IsWhole)
{
    /// <summary>For a column, the most that rounding can have moved each score, if they were added in single precision.</summary>
    public Func<int, float[]>? Slack { get; init; }

    public int Rows => Weights.Length;

    /// <summary>The best score in each row.</summary>
    public static double[] Best(IEnumerable<double[]> columns)
    {
        double[] best = [.. columns.First()];
        foreach (var column in columns.Skip(1))
            TableKernel.Raise(column, best, best);
        return best;
    }

    public double[] Worths(double[] scores)
    {
        if (Worth is null)
            return scores;
        var worths = new double[scores.Length];
        for (var row = 0; row < worths.Length; row++)
            worths[row] = Weights[row] > 0 ? Worth(row, scores[row]) : 0;
        return worths;
    }

    /// <summary>The value of the portfolio of all these solutions, by its definition.</summary>
    /// <param name="tail">The share of the worst draws that counts.</param>
    /// <param name="isChance">Whether every worth is 0 or 1.</param>
    public Estimate Value(double tail, bool isChance = false)
    {
        var worths = Worths(Best(Scores));
        if (IsWhole)
            return Estimate.Exactly(Tails.Mean(worths, Weights, tail));
        return isChance ? Estimate.OfChance(worths) : TailTally.Of(worths, tail);
    }
}
