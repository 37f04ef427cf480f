using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>The paper's objective: a best score is worth itself.</summary>
internal sealed class BestScore : ScoreGoal
{
    public override bool IsScore => true;

    public override double Most => double.PositiveInfinity;

    protected override object?[] Parts => [];

    public override bool Jumps => false;

    public override double Of(double score) => score;

    public override double Offset(double origin) => origin;

    [MethodImpl(Lanes.Hot)]
    public override Tally Tally(ReadOnlySpan<float> best, double origin)
    {
        var sum = 0.0;
        var squares = 0.0;
        foreach (double score in best)
        {
            sum += score;
            squares += score * score;
        }
        return new(best.Length, sum, squares);
    }

    public override Tally Tally(Counters best, double unit, int draws)
    {
        var (sum, squares) = best.Moments();
        return new(draws, sum * unit, squares * unit * unit);
    }

    public override (double Low, double High) Interval(Tally tally, double jump) =>
        tally.Interval(Functional.Tally.Z95, jump);

    /// <summary>Elements that every solution holds add their mean whichever solution is best, so only the rest are drawn.</summary>
    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        if (model is not { MeansExact: true, Scenarios: null })
            return base.Value(model, portfolios, trial);
        var shared = Array.ConvertAll(portfolios, Sets.Intersection);
        SolutionList[] own =
        [
            .. portfolios.Select((portfolio, j) => Array.ConvertAll(portfolio, set => set.Minus(shared[j]))),
        ];
        var rest = own.SelectMany(portfolio => portfolio).Any(set => set.Length > 0)
            ? base.Value(model, own, trial)
            : Array.ConvertAll(own, _ => Estimate.Exactly(0));
        return [.. rest.Select((value, j) => value.Plus(shared[j].Total(model.Means)))];
    }

    public override StateOpener Open(SearchDraws draws, Workers workers) =>
        draws.Under(new(draws.Origin, float.NegativeInfinity, float.PositiveInfinity, (float)draws.Scale.Spread));
}
