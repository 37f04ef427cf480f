namespace Portfolio.Functional;

/// <summary>A goal that looks at the best score and nothing else.</summary>
internal abstract class ScoreGoal : Goal, IScoreWorth
{
    public sealed override IScoreWorth OfScore => this;

    public abstract bool Jumps { get; }

    public abstract double Of(double score);

    public abstract Tally Tally(ReadOnlySpan<float> best, double origin);

    public abstract Tally Tally(Counters best, double unit, int draws);

    public abstract double Offset(double origin);

    public abstract (double Low, double High) Interval(Tally tally, double jump);

    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial) =>
        Valuation.Of(model, this, portfolios, trial);

    public sealed override DrawWorth OnRows(ScenarioModel table, Workers workers) => (_, best) => Of(best);

    public sealed override DrawWorth OnDraws(Sample sample, Seed seed) => (_, best) => Of(best);
}
