namespace Portfolio.Functional;

/// <summary>The objective: what a portfolio's best score is worth on a given draw. It never falls as the score rises.</summary>
internal abstract class Goal : ComparedByValue
{
    /// <summary>Whether the worth is the score itself. Only then do the entropy bounds hold, and is the best mean the best single solution.</summary>
    public virtual bool IsScore => false;

    /// <summary>The worth as a function of the score alone, if it is one. The hindsight and counting bounds need that.</summary>
    public virtual IScoreWorth? OfScore => null;

    /// <summary>The score at which the worth steps from 0 to 1, if that is all it does. Chernoff's bound needs that.</summary>
    public virtual double? Threshold => null;

    /// <summary>The most that a score can be worth.</summary>
    public abstract double Most { get; }

    /// <summary>The elements whose values the worth depends on, beside the portfolio's own.</summary>
    public virtual int[] OpponentElements => [];

    /// <summary>The work that <see cref="Smooth"/> takes for each draw.</summary>
    public virtual double DrawCost => 0;

    /// <summary>How many times the usual work a search needs.</summary>
    public virtual double SearchEffort => 1;

    /// <summary>The portfolios' values, on common draws where they are not exact.</summary>
    public abstract Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial);

    /// <summary>The exact worth of a best score in each row of a table, or null if more than the row decides it.</summary>
    public abstract Func<int, double, double>? OnRows(ScenarioModel table);

    /// <summary>An unbiased guess at the worth of a best score on each draw of a sample.</summary>
    public abstract Func<int, double, double> OnDraws(Sample sample, Seed seed);

    /// <summary>The form that a search climbs on this sample, when so much of its work, from 0 to 1, is done.</summary>
    public abstract Ramp Smooth(Sample sample, ScoreScale scale, double progress, Seed seed, Workers workers);
}

/// <summary>An objective that looks at the best score and nothing else.</summary>
internal abstract class ScoreGoal : Goal, IScoreWorth
{
    public sealed override IScoreWorth OfScore => this;

    public bool Jumps => !IsScore;

    public abstract double Of(double score);

    public abstract Tally Tally(ReadOnlySpan<float> best, double origin);

    public abstract Tally Tally(Counters best, double unit, int draws);

    public double Offset(double origin) => IsScore ? origin : 0;

    public abstract (double Low, double High) Interval(Tally tally, double jump);

    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial) =>
        Valuation.Of(model, this, portfolios, trial);

    public sealed override Func<int, double, double> OnRows(ScenarioModel table) => (_, best) => Of(best);

    public sealed override Func<int, double, double> OnDraws(Sample sample, Seed seed) => (_, best) => Of(best);
}

/// <summary>Where scores lie.</summary>
/// <param name="Best">The solution of greatest mean.</param>
/// <param name="Mean">That mean.</param>
/// <param name="Spread">A typical deviation of a score, above 0.</param>
internal sealed record ScoreScale(int[] Best, double Mean, double Spread);

/// <summary>
/// An objective in the one form that the vector kernels climb: a score, less the origin and its draw's threshold, counts
/// in full between a floor and a cap.
/// </summary>
/// <param name="Origin">The score that single-precision scores are measured from.</param>
/// <param name="Floor">The score below which less costs nothing.</param>
/// <param name="Cap">The score beyond which more is worth nothing.</param>
/// <param name="Spread">A typical deviation of a score.</param>
/// <param name="Thresholds">What is to be beaten on each draw, if that varies.</param>
internal sealed record Ramp(double Origin, float Floor, float Cap, float Spread, float[]? Thresholds = null)
{
    public bool IsCapped => float.IsFinite(Cap);

    /// <summary>Gains below this are put down to the sample's noise.</summary>
    public double MinimumGain { get; init; }

    public void Score(Sample sample, int[] solution, Span<float> scores, Meter meter)
    {
        sample.Score(solution, Origin, scores, meter);
        if (Thresholds is not null)
            ScoreKernel.Add(Thresholds, -1, scores);
    }
}
