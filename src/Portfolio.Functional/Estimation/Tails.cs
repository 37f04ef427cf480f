using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The mean of the worst share of some weighted values, which is the conditional value at risk (CVaR). Lower values are worse.
/// For share F it is the greatest, over all t, of t − E[max(t − value, 0)] / F, and the best t is the F-quantile (Rockafellar and
/// Uryasev, 2000). A share of 1 gives the mean, and a share of 0 the least value.
/// </summary>
internal static class Tails
{
    // A trial edge is that of a share from 0.7 to about 3 times the real one, and up to two rows more.
    private const double Narrowest = 0.7;
    private const double Widest = 4;
    private const double MostExtraRows = 2;

    /// <summary>The mean of the worst share. A value on the edge counts in part.</summary>
    public static double Mean(double[] values, double[] weights, double share)
    {
        var total = weights.Sum();
        if (share < 1)
            return Worst([.. values], [.. weights], share * total).Mean;
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
            sum += weights[i] * values[i];
        return sum / total;
    }

    /// <summary>The least value at or below which lies at least this share of the weight. Values of no weight are ignored.</summary>
    public static double Quantile(double[] values, double[] weights, double share) =>
        Worst([.. values], [.. weights], share * weights.Sum()).Edge;

    /// <summary>
    /// Other probabilities and another share that give the same tail. No row can fill more than the whole of it, so weight beyond
    /// that only misleads a search. In the worst case all rows count alike.
    /// </summary>
    public static (double[] Weights, double Share) Levelled(double[] weights, double share)
    {
        var levelled = Array.ConvertAll(weights, weight => share > 0 ? Math.Min(weight, share) : Math.Sign(weight));
        var total = levelled.Sum();
        return (Array.ConvertAll(levelled, weight => weight / total), share / total);
    }

    /// <summary>
    /// A cap to climb a tail under. Raising the mean of the capped values raises the tail while its edge stays near the cap. The
    /// edge itself would leave a tail of few rows nothing to climb, so the cap is that of a share near it, at random.
    /// </summary>
    public static double TrialEdge(double[] values, double[] weights, double share, Rng rng) =>
        Quantile(
            values,
            weights,
            Narrowest * Math.Pow(Widest, rng.Uniform()) * share + (1 + rng.Uniform() * MostExtraRows) / values.Length
        );

    /// <summary>The edge and the mean of the lowest values, up to so much weight. It is Hoare's selection, and reorders both spans.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (double Edge, double Mean) Worst(Span<double> values, Span<double> weights, double weight)
    {
        var (start, end) = (0, 0);
        for (var i = 0; i < values.Length; i++)
            if (weights[i] > 0)
                (values[end], weights[end++]) = (values[i], weights[i]);

        // All before the start lies in the tail, and all from the end on lies beyond it.
        var left = weight;
        var edge = 0.0;
        while (start < end)
        {
            var (first, middle, last) = (values[start], values[(start + end) / 2], values[end - 1]);
            edge = Math.Max(Math.Min(first, middle), Math.Min(Math.Max(first, middle), last));
            var (below, lower) = MoveToFront(values[start..end], weights[start..end], edge);
            if (below > 0 && lower >= left)
            {
                end = start + below;
                continue;
            }
            start += below;
            var (tied, level) = MoveToFront(values[start..end], weights[start..end], Math.BitIncrement(edge));
            left -= lower + level;
            if (left <= 0 || tied == 0)
                break;
            start += tied;
        }
        var shortfall = 0.0;
        for (var i = 0; i < start; i++)
            shortfall += weights[i] * (edge - values[i]);
        return (edge, shortfall > 0 ? edge - shortfall / weight : edge);
    }

    /// <summary>
    /// One value's term in the formula above. The terms' mean is the tail's mean, and their spread gives its standard error,
    /// since a small error in the edge changes the formula only to second order.
    /// </summary>
    public static double Contribution(double value, double edge, double share) =>
        share < 1 ? edge - Math.Max(edge - value, 0) / share : value;

    // Moves the values under the bar to the front, and returns their number and weight. It has no branch to mispredict.
    [MethodImpl(Lanes.Inline)]
    private static (int Count, double Weight) MoveToFront(Span<double> values, Span<double> weights, double bar)
    {
        var (count, total) = (0, 0.0);
        for (var i = 0; i < values.Length; i++)
        {
            var (value, weight) = (values[i], weights[i]);
            (values[i], weights[i]) = (values[count], weights[count]);
            (values[count], weights[count]) = (value, weight);
            var isUnder = value < bar ? 1 : 0;
            count += isUnder;
            total += isUnder * weight;
        }
        return (count, total);
    }
}
