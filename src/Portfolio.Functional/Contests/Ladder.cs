namespace Portfolio.Functional;

/// <summary>The opponents' highest scores on one draw, and how much of the field holds each. It goes only as deep as prizes do.</summary>
/// <param name="scores">Distinct, highest first.</param>
/// <param name="reached">For each, how much of the field scores at least that.</param>
/// <param name="tolerance">Scores this close differ only by rounding, and are tied.</param>
internal sealed class Ladder(double[] scores, double[] reached, double tolerance)
{
    public int Rungs => scores.Length;

    public double Tolerance => tolerance;

    /// <summary>
    /// The ladder of some weighted scores, down to the first that has more than this depth above it. It sorts both arrays.
    /// </summary>
    public static Ladder Of(Span<double> scores, Span<double> weights, double depth, double tolerance)
    {
        scores.Sort(weights);
        List<double> rungs = [];
        List<double> reached = [];
        var total = 0.0;
        for (var i = scores.Length - 1; i >= 0; i--)
        {
            if (weights[i] == 0)
                continue;
            var isTied = rungs.Count > 0 && rungs[^1] - scores[i] <= tolerance;
            if (!isTied && total > depth)
                break;
            total += weights[i];
            if (isTied)
            {
                reached[^1] = total;
                continue;
            }
            rungs.Add(scores[i]);
            reached.Add(total);
        }
        return new([.. rungs], [.. reached], tolerance);
    }

    public double ScoreAt(int rung) => scores[rung];

    public double ReachedAt(int rung) => reached[rung];

    /// <summary>The score below which an entry has more than this depth above it, or −∞ if it never does.</summary>
    public double LowestWithin(double depth)
    {
        var rung = Array.FindIndex(reached, total => total > depth);
        return rung < 0 ? double.NegativeInfinity : scores[rung] - tolerance;
    }

    public Rank RankOf(double score)
    {
        var (low, high) = (0, scores.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (scores[middle] > score + tolerance)
                low = middle + 1;
            else
                high = middle;
        }
        var above = low == 0 ? 0 : reached[low - 1];
        var isTied = low < scores.Length && scores[low] >= score - tolerance;
        return new(above, isTied ? reached[low] - above : 0);
    }

    /// <summary>This ladder, carried on below its last rung by a coarser one of the same field.</summary>
    public Ladder Then(Ladder coarser)
    {
        var lower = Array.FindAll(Sets.All(coarser.Rungs), rung =>
            coarser.ScoreAt(rung) < scores[^1] - tolerance && coarser.ReachedAt(rung) > reached[^1]
        );
        return new(
            [.. scores, .. lower.Select(coarser.ScoreAt)],
            [.. reached, .. lower.Select(coarser.ReachedAt)],
            tolerance
        );
    }
}

/// <summary>What a portfolio's entries win on one draw, or on average.</summary>
/// <param name="Best">The best entry's prize, as if the others were not there.</param>
/// <param name="Total">All their prizes, when they are ranked together with the opponents.</param>
/// <param name="Paid">How many of them win something.</param>
internal readonly record struct Takings(double Best, double Total, double Paid)
{
    public static Takings operator +(Takings a, Takings b) => new(a.Best + b.Best, a.Total + b.Total, a.Paid + b.Paid);

    public static Takings operator *(double weight, Takings a) =>
        new(weight * a.Best, weight * a.Total, weight * a.Paid);

    /// <param name="scores">The entries' scores, in rising order.</param>
    /// <param name="ladder">The opponents' on the same draw.</param>
    /// <param name="placing">The prizes.</param>
    /// <param name="meter">Charged for the prizes.</param>
    public static Takings Of(ReadOnlySpan<double> scores, Ladder ladder, Placing placing, Meter meter)
    {
        var takings = new Takings(placing.Prize(ladder.RankOf(scores[^1]), 0, 1, meter), 0, 0);
        for (var above = 0; above < scores.Length; )
        {
            var score = scores[^(above + 1)];
            var together = 1;
            while (above + together < scores.Length && score - scores[^(above + together + 1)] <= ladder.Tolerance)
                together++;
            takings += OfTied(ladder.RankOf(score), above, together, placing, meter);
            above += together;
        }
        return takings;
    }

    /// <summary>What some entries with the same score add.</summary>
    public static Takings OfTied(Rank rank, int ownAbove, int together, Placing placing, Meter meter) =>
        together * new Takings(0, placing.Prize(rank, ownAbove, together, meter), placing.PaidChance(rank, ownAbove));
}
