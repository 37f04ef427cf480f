namespace Portfolio.Functional;

/// <summary>Some held-out rows, and what the portfolio and the single solution that were chosen without them are worth there.</summary>
/// <param name="Weights">The rows' weights. For a mean, the whole batch may stand as one row.</param>
/// <param name="Values">The portfolio's worth in each.</param>
/// <param name="Singles">The single solution's.</param>
internal sealed record HeldOutBatch(double[] Weights, double[] Values, double[] Singles)
{
    /// <summary>
    /// The value on new data, in the core's terms, and its gain over the single solution. A tail is taken over all the batches
    /// together, since a batch has too few rows to have one. Student's interval comes from the batches' spread.
    /// </summary>
    public static (Estimate Value, Estimate Gain) Summary(
        List<HeldOutBatch> batches,
        double tail,
        int groups,
        int folds
    )
    {
        double[] weights = [.. batches.SelectMany(batch => batch.Weights)];
        double[] Terms(Func<HeldOutBatch, double[]> worths)
        {
            var edge = Tails.Quantile([.. batches.SelectMany(worths)], weights, tail);
            double Term(HeldOutBatch batch) =>
                worths(batch).Select((worth, row) => batch.Weights[row] * Tails.Contribution(worth, edge, tail)).Sum()
                / batch.Weights.Sum();
            return [.. batches.Select(Term)];
        }
        var values = Terms(batch => batch.Values);
        var singles = Terms(batch => batch.Singles);
        double[] shares = [.. batches.Select(batch => batch.Weights.Sum() / weights.Sum())];
        double[] gains = [.. values.Select((value, i) => value - singles[i])];
        return (Mean(values, shares, groups, folds), Mean(gains, shares, groups, folds));
    }

    private static Estimate Mean(double[] terms, double[] shares, int groups, int folds)
    {
        var mean = terms.Select((term, i) => shares[i] * term).Sum();
        var freedom = Math.Max(1, terms.Length - 1);
        var squares = terms.Select((term, i) => Math.Pow(shares[i] * (term - mean), 2)).Sum();
        var margin = Tally.Student(freedom) * Math.Sqrt(squares * terms.Length / freedom);

        // A row that is held out in one fold helps to choose the portfolio in all the others, so the folds' errors go together.
        if (folds > 1)
            margin *= Math.Sqrt(1 + folds / (folds - 1.0));
        return new(mean, mean - margin, mean + margin, false, groups);
    }
}
