using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A best score is worth 1 if it reaches the target, and otherwise nothing.</summary>
internal sealed class TargetStep(double target) : ScoreGoal
{
    // A search climbs a ramp that ends at the target. It narrows until this share of the work is done.
    private const double NarrowingShare = 0.6;

    // Its final width, in deviations of a score. Draws need some to average out their noise, and a whole table almost none.
    private const double NarrowestOnDraws = 0.05;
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

    public override Ramp Smooth(Sample sample, ScoreScale scale, double progress, Seed seed, Workers workers)
    {
        var origin = scale.Best.Total(sample.Shifts);
        var widest = Math.Max(scale.Spread, target - scale.Mean);
        var narrowest = scale.Spread * (sample.IsWhole ? NarrowestOnTable : NarrowestOnDraws);
        var scheduled = widest * Math.Pow(narrowest / widest, Math.Min(1, progress / NarrowingShare));
        var width = Math.Max(scheduled, LeastRelativeWidth * Math.Abs(target - origin));
        return new Ramp(origin, (float)(target - origin - width), (float)(target - origin), (float)scale.Spread).Rising(
            1
        );
    }
}
