using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>The state for any rising function of the best score. It calls that only on the draws whose best score would change.</summary>
/// <param name="draws">The round's draws.</param>
/// <param name="utility">The function. Where it has no finite value, a score counts as very bad.</param>
/// <param name="portfolio">The entries.</param>
/// <param name="meter">Charged for changes.</param>
internal sealed class UtilityState(SearchDraws draws, Func<double, double> utility, Point[] portfolio, Meter meter)
    : SumState(
        draws.Model,
        draws.Sample,
        new(draws.Origin, float.NegativeInfinity, float.PositiveInfinity, (float)draws.Scale.Spread),
        noise: 0,
        portfolio,
        meter
    )
{
    private const double WorkPerCall = 10;
    private const double Undefined = -1e100;

    // The worth of each draw's best score, and the score that it was found for.
    private readonly double[] _worths = new double[draws.Sample.Count];
    private readonly float[] _valued = [.. Enumerable.Repeat(float.NaN, draws.Sample.Count)];
    private double? _draftValue;
    private double _size;

    public override double MinimumGain => Sample.Rounding * _size + double.Epsilon;

    public override double Value()
    {
        _draftValue = null;
        return Revalue(Leaders.First);
    }

    public override double DraftValue() => _draftValue ??= Revalue(Entry.With);

    [MethodImpl(Lanes.Hot)]
    public override double[] Gains(Point[] proposals)
    {
        DraftValue();
        var (weights, without, gains) = (Sample.Weights, Entry.Without, new double[proposals.Length]);
        foreach (var (i, proposal) in proposals.Index())
        {
            var (scores, calls) = (ScoresOf(proposal), 0);
            for (var draw = 0; draw < scores.Length; draw++)
            {
                var best = float.MaxNative(scores[draw], without[draw]);
                if (best == _valued[draw] || weights[draw] == 0)
                    continue;
                gains[i] += weights[draw] * (Of(best) - _worths[draw]);
                calls++;
            }
            Meter.Charge(Cost.Step * scores.Length + WorkPerCall * calls);
        }
        return gains;
    }

    public override IGuide Guide(Rng rng, bool isCautious = false) =>
        new SlopeGuide(this, base.Guide(rng, isCautious), draws.Model, rng);

    protected override void OnFocus()
    {
        base.OnFocus();
        _draftValue = null;
    }

    protected override void OnRedraft(Point solution)
    {
        base.OnRedraft(solution);
        _draftValue = null;
    }

    // A score that misses a step only by rounding has reached it.
    private double Of(float score) =>
        utility(Ramp.Origin + score + Sample.Rounding * (Math.Abs(score) + Ramp.Spread)) is var worth
        && double.IsFinite(worth)
            ? worth
            : Undefined;

    private double Revalue(float[] best)
    {
        var (weights, value, calls) = (Sample.Weights, 0.0, 0);
        for (var draw = 0; draw < best.Length; draw++)
        {
            if (best[draw] != _valued[draw] && weights[draw] > 0)
                (_valued[draw], _worths[draw], calls) = (best[draw], Of(best[draw]), calls + 1);
            value += weights[draw] * _worths[draw];
        }
        _size = 0;
        for (var draw = 0; draw < best.Length; draw++)
            _size += weights[draw] * Math.Abs(_worths[draw] - value);
        Meter.Charge(2 * Cost.Step * best.Length + WorkPerCall * calls);
        return value;
    }

    /// <summary>
    /// Each draw counts by the utility's slope across a window around the draft's score. For independent values its curvature says
    /// what variance is worth. For others, the weights are the elements' means on draws taken in proportion to that slope.
    /// </summary>
    private sealed class SlopeGuide(UtilityState state, IGuide forScore, ValueModel model, Rng rng) : IGuide
    {
        // A window's half-width is drawn between these, in deviations of a score.
        private const double Narrowest = 0.1;
        private const double Widest = 1.5;

        // So many draws are enough to judge the curvature. A draw of this multiple of the mean slope is always taken.
        private const int DrawsForCurvature = 1024;
        private const double SureSlope = 3;

        public bool MayMislead => true;

        public double[] Weights()
        {
            var (sample, entry) = (state.Sample, state.Entry);
            var window = state.Ramp.Spread * (float)double.Lerp(Narrowest, Widest, rng.Uniform());
            var variances = sample.IsWhole ? null : model.Variances;
            var slopes = new double[variances is null ? sample.Count : Math.Min(sample.Count, DrawsForCurvature)];
            var (slope, bend) = (0.0, 0.0);
            for (var draw = 0; draw < slopes.Length; draw++)
            {
                var (score, rival) = (entry.Scores[draw], entry.Without[draw]);
                if (
                    sample.Weights[draw] == 0
                    || score + window <= rival
                    || state.Of(score - window) is var low && low == Undefined
                )
                    continue;
                var high = state.Of(score + window);
                slopes[draw] = Math.Max(0, high - (rival > score - window ? state.Of(rival) : low));
                slope += sample.Weights[draw] * slopes[draw];
                bend +=
                    score > rival && high != Undefined ? sample.Weights[draw] * (high + low - 2 * state.Of(score)) : 0;
            }
            state.Meter.Charge(WorkPerCall * slopes.Length);
            if (slope == 0)
                return forScore.Weights();
            if (variances is not null)
            {
                var worthOfVariance = 2 * rng.Uniform() * bend / slope / window;
                return [.. forScore.Weights().Select((weight, e) => weight + worthOfVariance * variances[e])];
            }

            var marks = new ulong[sample.Count / 64];
            for (var draw = 0; draw < slopes.Length; draw++)
                if (slopes[draw] > SureSlope * slope * rng.Uniform())
                    marks[draw / 64] |= 1UL << draw;
            var mass = sample.Mass(marks, state.Meter);
            return mass == 0
                ? model.Means
                : [.. sample.Sums(marks, entry, state.Meter).Select((sum, e) => sum / mass + sample.Shifts[e])];
        }
    }
}
