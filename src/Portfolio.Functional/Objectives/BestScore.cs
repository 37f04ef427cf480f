using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>The paper's objective: a best score is worth itself.</summary>
internal sealed class BestScore : ScoreUtility
{
    public override bool IsScore => true;

    public override double Most => double.PositiveInfinity;

    protected override object?[] Parts => [];

    public override double Of(double score) => score;

    [MethodImpl(Lanes.Hot)]
    public override Tally Tally(ReadOnlySpan<float> best, double origin)
    {
        double sum = 0, squares = 0;
        foreach (double score in best)
            (sum, squares) = (sum + score, squares + score * score);
        return new(best.Length, sum, squares);
    }

    public override Tally Tally(Counters best, double unit, int draws)
    {
        var (sum, squares) = best.Moments();
        return new(draws, sum * unit, squares * unit * unit);
    }

    public override (double Low, double High) Interval(Tally tally, double jump) => tally.Interval(Functional.Tally.Z95, jump);

    public override Estimate[] Value(ValueModel model, int[][][] portfolios, Trial trial) =>
        model is { MeansExact: true, Given: null } && portfolios.All(portfolio => portfolio.Length == 1)
            ? Array.ConvertAll(portfolios, portfolio => Estimate.Exactly(portfolio[0].Total(model.Means)))
            : base.Value(model, portfolios, trial);

    public override SmoothedUtility Smooth(Sample sample, ScoreScale scale, double progress, Seed seed, Workers workers) =>
        new(scale.Best.Total(sample.Shifts), float.NegativeInfinity, float.PositiveInfinity, (float)scale.Spread);
}
