using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A best score is worth 1 if it reaches the target, and otherwise nothing.</summary>
internal sealed class TargetStep(double target) : ScoreGoal
{
    // A search climbs a ramp that narrows to this many deviations of a score. Where values vary smoothly, a ramp with the target at
    // its middle errs only to second order, and its width averages out the draws' noise. Anywhere else it ends at the target, since a
    // near miss may be all that a solution ever does.
    private const double NarrowestCentred = 0.5;
    private const double NarrowestWhenLeaning = 0.05;
    private const double NarrowestOnTable = 1e-3;

    // The ramp stays wider than the floats' rounding, or it would be a step again.
    private const float LeastRelativeWidth = 10 * Sample.Rounding;

    // Exact scores this close to the target miss it only by rounding.
    private const double RelativeTolerance = 1e-12;
    private const double AbsoluteTolerance = 1e-13;

    // A little below the target, so that 0.1 + 0.7 reaches 0.8.
    private readonly double _lowestPassing = target - RelativeTolerance * Math.Abs(target) - AbsoluteTolerance;

    public override double? Threshold => target;

    public override double Most => 1;

    protected override object?[] Parts => [target];

    public override bool Jumps => true;

    public override double Offset(double origin) => 0;

    public override double Of(double score) => score >= _lowestPassing ? 1 : 0;

    [MethodImpl(Lanes.Hot)]
    public override Tally Tally(ReadOnlySpan<float> best, double origin)
    {
        var passing = _lowestPassing - origin - Sample.Rounding * Math.Abs(target - origin);
        var reached = 0;
        foreach (var score in best)
            reached += score >= passing ? 1 : 0;
        return new(best.Length, reached, reached);
    }

    public override Tally Tally(Counters best, double unit, int draws)
    {
        var unitsNeeded = (long)Math.Clamp(Math.Ceiling(_lowestPassing / unit), 0, int.MaxValue);
        var reached = Math.Min(draws, best.CountAtLeast(unitsNeeded));
        return new(draws, reached, reached);
    }

    public override (double Low, double High) Interval(Tally tally, double jump) =>
        tally.Proportion(Functional.Tally.Z95);

    /// <summary>Plain draws cannot tell rare chances apart, so portfolios that seldom reach the target are compared on leaning ones.</summary>
    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        const int FewDraws = 8 * Sample.Grain;
        const double MostForFewDraws = 5e7;
        const double MostValues = 3e7;
        var values = base.Value(model, portfolios, trial);
        if (
            trial.IsReported
            || trial.Workers.Cancelled
            || values[0].Exact
            || model.Leaning is null
            || values.Max(value => value.Mean) >= LeaningDraws.RareForRaces
        )
            return values;

        (model, portfolios) = Valuation.Narrow(model, portfolios);
        SolutionList solutions =
        [
            .. portfolios
                .SelectMany(portfolio => portfolio.Index())
                .OrderBy(each => each.Index)
                .Select(each => each.Item),
        ];
        var price = LeaningDraws.DrawCost(solutions);
        var affordable = Math.Min(trial.Work / price, MostValues / model.Count);
        var sample = LeaningDraws.Of(
            model,
            solutions,
            target,
            Sample.WholeGrains(Math.Max(Math.Min(FewDraws, MostForFewDraws / price), affordable)),
            trial.Seed,
            trial.Workers
        );
        return trial.Workers.Map(portfolios.Length, j =>
        {
            var slack = Sample.Rounding * Math.Abs(target - portfolios[j][0].Total(sample.Shifts));
            var reached = TailSimulation.Worths(sample, portfolios[j].AsPoints(), (_, best) => Of(best + slack));
            var tally = reached
                .Select((hit, draw) => Functional.Tally.Of(hit * sample.Weights[draw] * sample.Count))
                .Aggregate((sum, next) => sum + next);
            var (low, high) = tally.Interval(Functional.Tally.Z95, 0);
            return new Estimate(tally.Mean, low, high, exact: false, tally.Count);
        });
    }

    public override StateOpener Open(SearchDraws draws, Workers workers)
    {
        var (sample, scale, origin) = (draws.Sample, draws.Scale, draws.Origin);
        var isSmooth = draws.Model is { LargestJump: 0, Scenarios: null } && !sample.IsWhole;
        var isCentred = isSmooth && sample.Magnification is null;
        var narrowest =
            scale.Spread
            * (
                isCentred ? NarrowestCentred
                : isSmooth ? NarrowestWhenLeaning
                : NarrowestOnTable
            );

        // Leaning draws reach the target often enough, and credit for coming close would outweigh them.
        var widest = sample.Magnification is null ? Math.Max(scale.Spread, target - scale.Mean) : narrowest;
        var scheduled = widest * Math.Pow(narrowest / widest, Math.Min(1, draws.Progress / Schedule.Sharp));
        var width = Math.Max(scheduled, LeastRelativeWidth * Math.Abs(target - origin));
        var top = target - origin + (isCentred ? narrowest / 2 : 0);
        return draws.Under(new Ramp(origin, (float)(top - width), (float)top, (float)scale.Spread).Rising(1));
    }
}
