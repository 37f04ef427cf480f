namespace Portfolio.Functional;

/// <summary>
/// Ends the solve if <see cref="NormalStart"/>, or a start that beat it, has solutions that have little in common. That start gives each element the right
/// share of the entries, but leaves to chance which entries those are, so some pairs share more than others. Swaps gain by evening that
/// out. Where pairs share little there is little to even out, and the noise in the swaps' draws loses more than they gain.
/// </summary>
internal sealed class OverlapCheck(Instance instance) : IStage<Point>
{
    // The variance of a pair's correlation, from pair to pair, is about its mean over the solutions' size. Below this, swaps added
    // about 0.1% or less of the gain on generated problems.
    private const double Negligible = 1.2e-3;

    // That was seen only for solutions whose scores are no more correlated than this.
    private const double MostCorrelation = 0.12;

    // A count with less variance than this is too skewed for the normal approximation.
    private const double LeastVariance = 5;

    public string Name => "overlap check";

    public string Description =>
        "Stop here if the normal approximation's solutions share too little for swaps to help.";

    public double Weight => 0;

    public IEnumerable<Incumbent<Point>> Improve(Incumbent<Point> incumbent, SearchContext<Point> context)
    {
        var portfolio = incumbent.Portfolio.AsSets();
        if (instance.Entries.Count > 0)
            return [];
        var variances = instance.Model.Variances!;
        var variance = portfolio.Average(solution => solution.Total(variances));
        var correlation = 1 - Distances.Mean(portfolio, variances, context.Workers.Meter()) / (2 * variance);
        var isNormal = variance >= LeastVariance * Math.Pow(instance.Model.Unit!.Value, 2);
        return
            isNormal
            && correlation <= MostCorrelation
            && correlation / instance.Size <= Negligible / Math.Max(1, context.Budget.Effort)
            ? [incumbent with { Verdict = Verdict.Final }]
            : [];
    }
}
