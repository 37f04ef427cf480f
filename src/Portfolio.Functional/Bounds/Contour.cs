namespace Portfolio.Functional;

/// <summary>
/// The integral of the <see cref="SaddlepointBound"/>. It runs along (1 + i·tan θ) / λ for θ from 0 to π/2, and is cut into
/// equal intervals of θ. Each interval's limit holds at all of its points, so their mean is a limit and not an estimate.
/// </summary>
internal static class Contour
{
    /// <summary>Added to a squared modulus of at most 1, so that rounding cannot lower it.</summary>
    public const double RoundingAllowance = 1e-12;

    /// <summary>With fewer intervals than this, their widths cost most of what the integral gains.</summary>
    public const int FewestIntervals = 12;

    /// <summary>The intervals at the usual effort, trials of λ included.</summary>
    public const int UsualIntervals = 384;

    /// <summary>The multiples of the entropy bound's λ that are tried.</summary>
    private static readonly double[] Multiples = [1, 0.7, 0.85, 1.15];

    // A trial of λ takes this part of the intervals.
    private const int TrialPart = 12;

    /// <summary>The least of a bound near this λ, using about so many intervals in all.</summary>
    /// <param name="lambda">The entropy bound's λ.</param>
    /// <param name="intervals">The intervals that can be afforded.</param>
    /// <param name="boundAt">The bound for a λ and a number of intervals.</param>
    public static double Least(double lambda, int intervals, Func<double, int, double> boundAt)
    {
        var trial = intervals / TrialPart;
        if (trial < FewestIntervals)
            return boundAt(lambda, intervals);
        var (least, best) = Multiples.Min(multiple => (boundAt(multiple * lambda, trial), multiple * lambda));
        return Math.Min(least, boundAt(best, intervals - Multiples.Length * trial));
    }

    /// <summary>1 + ln(k·A/2), where A is the mean of the greatest modulus.</summary>
    /// <param name="k">The number of solutions.</param>
    /// <param name="intervals">The number of intervals.</param>
    /// <param name="logModulus">A limit on the modulus's logarithm, for tan θ between two ends.</param>
    public static double LogMean(int k, int intervals, Func<double, double, double> logModulus)
    {
        double Tangent(int i) => i == intervals ? double.PositiveInfinity : Math.Tan(Math.PI / 2 * i / intervals);
        var logs = Array.ConvertAll(Sets.All(intervals), i => logModulus(Tangent(i), Tangent(i + 1)));
        var greatest = logs.Max();
        return 1 + greatest + Math.Log(k * logs.Average(log => Math.Exp(log - greatest)) / 2);
    }

    /// <summary>The greatest cosine of rate × τ, for τ between two ends that are not negative.</summary>
    public static double GreatestCosine(double rate, double from, double to)
    {
        if (rate == 0)
            return 1;
        var (first, last) = (Math.Abs(rate) * from, Math.Abs(rate) * to);
        var peakBefore = Math.Tau * Math.Floor(first / Math.Tau);
        var toNearestPeak = Math.Min(first - peakBefore, peakBefore + Math.Tau - last);
        return toNearestPeak > 0 ? Math.Cos(toNearestPeak) : 1;
    }
}
