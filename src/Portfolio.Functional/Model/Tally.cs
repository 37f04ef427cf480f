namespace Portfolio.Functional;

/// <summary>The count, sum and sum of squares of some draws. Tallies of separate blocks merge by addition.</summary>
internal readonly record struct Tally(long Count, double Sum, double Squares)
{
    /// <summary>The normal quantile of a two-sided 95% interval.</summary>
    public const double Z95 = 1.959963984540054;

    public double Mean => Sum / Count;

    public double Variance => Count < 2 ? 0 : Math.Max(0, Squares - Sum * Mean) / (Count - 1);

    public static Tally operator +(Tally a, Tally b) => new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

    public static Tally Of(double value) => new(1, value, value * value);

    /// <summary>The same quantile of Student's t, by Cornish and Fisher's series. It is within 1% from 4 degrees of freedom on.</summary>
    public static double Student(int freedom) => Z95 + (2.372271 + (2.822499 + 2.555850 / freedom) / freedom) / freedom;

    /// <summary>Wilson's interval, for draws that are 0 or 1: it stays honest when none or all of them succeed.</summary>
    public (double Low, double High) Proportion(double z)
    {
        var extra = z * z / Count;
        var half = Math.Sqrt(extra * Mean * (1 - Mean) + extra * extra / 4);
        return (
            Math.Clamp((Mean + extra / 2 - half) / (1 + extra), 0, Mean),
            Math.Clamp((Mean + extra / 2 + half) / (1 + extra), Mean, 1)
        );
    }

    /// <summary>
    /// The normal interval. If every draw was the same, a different one may still have a chance of 3 in the count, and is
    /// allowed to differ by the step.
    /// </summary>
    public (double Low, double High) Interval(double z, double step)
    {
        var half = Variance > 0 ? z * Math.Sqrt(Variance / Count) : 3 * step / Count;
        return (Mean - half, Mean + half);
    }
}
