namespace Portfolio.Functional;

/// <summary>
/// The mean of the worst share of some weighted values, which is the conditional value at risk (CVaR). Lower values are worse.
/// For share F it is the greatest, over all t, of t − E[max(t − value, 0)] / F, and the best t is the F-quantile (Rockafellar and
/// Uryasev, 2000). A share of 1 gives the mean, and a share of 0 the least value.
/// </summary>
internal static class Tails
{
    /// <summary>The mean of the worst share. A value on the edge counts in part.</summary>
    public static double Mean(double[] values, double[] weights, double share)
    {
        var edge = share < 1 ? Quantile(values, weights, share) : 0;
        if (share == 0)
            return edge;
        var (sum, total) = (0.0, 0.0);
        for (var i = 0; i < values.Length; i++)
        {
            sum += weights[i] * Contribution(values[i], edge, share);
            total += weights[i];
        }
        return sum / total;
    }

    /// <summary>The least value at or below which lies at least this share of the weight. Values of no weight are ignored.</summary>
    public static double Quantile(double[] values, double[] weights, double share)
    {
        double[] sorted = [.. values];
        double[] sortedWeights = [.. weights];
        Array.Sort(sorted, sortedWeights);
        var left = share * weights.Sum();
        var edge = sorted[0];
        for (var i = 0; i < sorted.Length; i++)
        {
            if (sortedWeights[i] == 0)
                continue;
            edge = sorted[i];
            left -= sortedWeights[i];
            if (left <= 0)
                break;
        }
        return edge;
    }

    /// <summary>
    /// One value's term in the formula above. The terms' mean is the tail's mean, and their spread gives its standard error,
    /// since a small error in the edge changes the formula only to second order.
    /// </summary>
    public static double Contribution(double value, double edge, double share) =>
        share < 1 ? edge - Math.Max(edge - value, 0) / share : value;
}
