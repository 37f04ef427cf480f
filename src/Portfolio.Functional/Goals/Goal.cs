namespace Portfolio.Functional;

/// <summary>
/// What a portfolio is worth. A goal says so twice: <see cref="Value"/> is the plain definition, and <see cref="Open"/> gives
/// the fast form that a search works on. On any draw, the worth never falls as the best score rises.
/// </summary>
internal abstract class Goal : ComparedByValue
{
    /// <summary>Whether the worth is the best score itself, so that the best single solution is the one of best mean.</summary>
    public virtual bool IsScore => false;

    /// <summary>The worth as a function of the best score alone, or null if it also depends on the draw.</summary>
    public virtual IScoreWorth? OfScore => null;

    /// <summary>The score at which the worth steps from 0 to 1, if that is all that it does.</summary>
    public virtual double? Threshold => null;

    /// <summary>The share of the worst draws whose mean worth is the value.</summary>
    public virtual double Tail => 1;

    /// <summary>
    /// Whether the worth depends on opponents, who may be drawn too. A table of the values alone is then not all the
    /// outcomes.
    /// </summary>
    public virtual bool HasOpponents => false;

    /// <summary>The most that a score can be worth.</summary>
    public abstract double Most { get; }

    /// <summary>The elements whose values the worth depends on, beside the portfolio's own.</summary>
    public virtual int[] ExtraElements => [];

    /// <summary>The work that <see cref="Open"/> takes for each draw.</summary>
    public virtual double DrawCost => 0;

    /// <summary>How many times the usual work a search needs.</summary>
    public virtual double SearchEffort => 1;

    /// <summary>The portfolios' values: exact where that is affordable, and otherwise on common draws.</summary>
    public abstract Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial);

    /// <summary>
    /// The table to give <see cref="OnRows"/> for all of a model's outcomes. A goal may have its own copy, with more known
    /// of it.
    /// </summary>
    public virtual ScenarioModel Outcomes(ValueModel model, ScenarioModel listed, Workers workers) => listed;

    /// <summary>The exact worth of a best score in each row of a table, or null if more than the row decides it.</summary>
    public abstract DrawWorth? OnRows(ScenarioModel table, Workers workers);

    /// <summary>A quick estimate of the worth of a best score on each draw of a sample.</summary>
    public abstract DrawWorth OnDraws(Sample sample, Seed seed);

    /// <summary>The ramp that stands in for this goal on a sample.</summary>
    /// <param name="sample">The draws.</param>
    /// <param name="scale">Where scores lie.</param>
    /// <param name="progress">How much of the search is done, from 0 to 1. Steps are smoothed less as it rises.</param>
    /// <param name="seed">For any further draws, such as opponents.</param>
    /// <param name="workers">The threads.</param>
    public abstract Ramp Smooth(Sample sample, ScoreScale scale, double progress, Seed seed, Workers workers);

    /// <summary>Prepares one round of a search. Any number of portfolios can then be opened on its draws.</summary>
    public virtual StateOpener Open(SearchDraws draws, Workers workers)
    {
        var ramp = Smooth(draws.Sample, draws.Scale, draws.Progress, draws.Seed, workers);
        return (portfolio, meter) => new SumState(draws.Model, draws.Sample, ramp, draws.Noise, portfolio, meter);
    }
}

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
}

/// <summary>Where scores lie.</summary>
/// <param name="Best">The solution of greatest mean.</param>
/// <param name="Mean">That mean.</param>
/// <param name="Spread">A typical deviation of a score, above 0.</param>
internal sealed record ScoreScale(int[] Best, double Mean, double Spread);
