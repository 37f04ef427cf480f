namespace Portfolio.Functional;

/// <summary>What each place pays, first place first, never rising. Entries that tie share their places' prizes equally.</summary>
internal sealed class Prizes : ComparedByValue
{
    private readonly double[] _before;

    public Prizes(double[] amounts)
    {
        var total = 0.0;
        (Amounts, _before) = (amounts, [0, .. amounts.Select(amount => total += amount)]);
    }

    public double[] Amounts { get; }

    /// <summary>The places that pay.</summary>
    public int Paid => Array.FindLastIndex(Amounts, amount => amount > 0) + 1;

    protected override object?[] Parts => [Amounts];

    /// <summary>The prize of an entry that so many opponents beat, and so many more tie with.</summary>
    public double Of(int above, int tied) =>
        (_before[Math.Min(Amounts.Length, above + tied + 1)] - _before[Math.Min(Amounts.Length, above)]) / (tied + 1);

    /// <summary>
    /// A prize is a sum of steps, one for passing each opponent. This is the place, from 1, of the opponent whose step spans
    /// this share of the way from the first prize down to the last.
    /// </summary>
    public int StepAt(double share, int opponents)
    {
        var (level, low, high) = (Amounts[0] - share * (Amounts[0] - Of(opponents, 0)), 1, opponents);
        while (low < high)
            (low, high) = Of((low + high) / 2, 0) < level ? (low, (low + high) / 2) : ((low + high) / 2 + 1, high);
        return low;
    }
}
