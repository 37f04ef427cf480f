namespace Portfolio.Functional;

/// <summary>
/// A goal in the form that the vector kernels can climb: a score counts in full between a floor and a cap, and not beyond
/// them. With no floor or cap, that is the expected best score. With the two close together, it is a smoothed step.
/// </summary>
/// <param name="Origin">What scores are measured from, so that single precision is spent on what varies.</param>
/// <param name="Floor">The score below which less costs nothing.</param>
/// <param name="Cap">The score beyond which more is worth nothing.</param>
/// <param name="Spread">A typical deviation of a score.</param>
/// <param name="Thresholds">The score to beat on each draw, if there is one. Scores are then measured from it too.</param>
internal sealed record Ramp(double Origin, float Floor, float Cap, float Spread, float[]? Thresholds = null)
{
    public bool IsCapped => float.IsFinite(Cap);

    /// <summary>What a point of score between the floor and the cap is worth to the goal.</summary>
    public double Slope { get; init; } = 1;

    /// <summary>What is added to every value, so that portfolios on different ramps can be compared.</summary>
    public double Offset { get; init; }

    /// <summary>The same ramp, with its cap worth so much more to the goal than its floor.</summary>
    public Ramp Rising(double rise) => this with { Slope = rise / ((double)Cap - Floor) };

    /// <summary>Writes a solution's scores, measured from the origin and the thresholds.</summary>
    public void Score(Sample sample, Point solution, Span<float> scores, Meter meter)
    {
        sample.Score(solution, Origin, scores, meter);
        if (Thresholds is not null)
            ScoreKernel.Add(Thresholds, -1, scores);
    }
}
