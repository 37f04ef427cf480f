namespace Portfolio.Functional;

/// <summary>The draws of one round of a search.</summary>
/// <param name="Model">What they were drawn from.</param>
/// <param name="Sample">The elements' values on them.</param>
/// <param name="Scale">Where scores lie.</param>
/// <param name="Progress">How much of the search is done, from 0 to 1.</param>
/// <param name="Seed">For any further draws that the goal needs.</param>
internal sealed record SearchDraws(ValueModel Model, Sample Sample, ScoreScale Scale, double Progress, Seed Seed)
{
    /// <summary>The gain in score that should be put down to sampling noise, and refused.</summary>
    public double Noise { get; init; }

    /// <summary>What scores are best measured from: the part of the best solution's that is the same on every draw.</summary>
    public double Origin => Scale.Best.Total(Sample.Shifts);

    /// <summary>Opens portfolios on these draws under one ramp.</summary>
    public StateOpener Under(Ramp ramp) =>
        (portfolio, meter) => new SumState(Model, Sample, ramp, Noise, portfolio, meter);
}

/// <summary>Where scores lie.</summary>
/// <param name="Best">The solution of greatest mean.</param>
/// <param name="Mean">That mean.</param>
/// <param name="Spread">A typical deviation of a score, above 0.</param>
internal sealed record ScoreScale(Point Best, double Mean, double Spread);
