namespace Portfolio.Functional;

/// <summary>What each place pays, first place first, never rising. Entries that tie share their places' prizes equally.</summary>
internal sealed class Prizes : ComparedByValue
{
    // Entry n is the sum of the first n prizes.
    private readonly double[] _totals;

    public Prizes(double[] amounts)
    {
        Amounts = amounts;
        Paid = Array.FindLastIndex(amounts, amount => amount > 0) + 1;
        _totals = new double[amounts.Length + 1];
        for (var place = 0; place < amounts.Length; place++)
            _totals[place + 1] = _totals[place] + amounts[place];
    }

    public double[] Amounts { get; }

    /// <summary>The number of places that pay.</summary>
    public int Paid { get; }

    protected override object?[] Parts => [Amounts];

    /// <summary>The prize of an entry that so many opponents beat, and so many more tie with.</summary>
    public double Of(int above, int tied) => (TotalOfFirst(above + tied + 1) - TotalOfFirst(above)) / (tied + 1);

    /// <summary>
    /// An entry's prize drops by a step, which may be 0, for each opponent that beats it. Lay those steps end to end, from the
    /// first prize down to that of the last place. This is the number, from 1, of the step at this share of the way down, so a
    /// uniform share picks each step in proportion to its size.
    /// </summary>
    public int StepAt(double share, int opponents)
    {
        var lastPrize = Of(above: opponents, tied: 0);
        var level = Amounts[0] - share * (Amounts[0] - lastPrize);

        // A binary search for the fewest opponents that push the prize under that level.
        var low = 1;
        var high = opponents;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Of(above: middle, tied: 0) < level)
                high = middle;
            else
                low = middle + 1;
        }
        return low;
    }

    /// <summary>Whether some winnings are more than a sum, by more than rounding. With no sum, they are not.</summary>
    public static bool Exceeds(double winnings, double? sum) => winnings > sum * (1 + 1e-12);

    public double TotalOfFirst(int places) => _totals[Math.Min(Amounts.Length, places)];
}
