namespace Portfolio.Functional;

/// <summary>How a portfolio earns its value. Its figures are for reading and charting, and carry no interval.</summary>
public sealed record Profile
{
    internal Profile(double[] winShares, double[] curve, double[] best, double[] single, double[] means)
    {
        Means = new Frozen<double>(means);
        WinShares = new Frozen<double>(winShares);
        Curve = new Frozen<double>(curve);
        BestQuantiles = new Frozen<double>(best);
        SingleQuantiles = new Frozen<double>(single);
    }

    /// <summary>How often each solution is the best, with ties shared equally. They sum to 1.</summary>
    public IReadOnlyList<double> WinShares { get; }

    /// <summary>The value of the first solution, of the first two, and so on. A solver lists the most useful first.</summary>
    public IReadOnlyList<double> Curve { get; }

    /// <summary>The best score at 1,000 evenly spaced probabilities, ascending.</summary>
    public IReadOnlyList<double> BestQuantiles { get; }

    /// <summary>The quantiles of the single solution of best expected score. For a score of your own, it is the best of the portfolio's.</summary>
    public IReadOnlyList<double> SingleQuantiles { get; }

    /// <summary>Each solution's own expected score. It is exact for a sum of known means, and on a table.</summary>
    public IReadOnlyList<double> Means { get; }
}
