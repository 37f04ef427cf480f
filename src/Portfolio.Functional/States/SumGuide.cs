using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// Element weights for the draft of a <see cref="SumState"/>. It picks the best estimate that the draws and the
/// ramp allow: derivatives under a normal approximation, means in the tail or near the cap, exact gains of single elements, and the
/// means of the draws that the draft wins.
/// </summary>
internal sealed class SumGuide(ValueModel model, SumState state, Rng rng, bool isCautious) : IGuide
{
    // Where elements are drawn only when needed, more than this many are not all drawn just to guide a proposal.
    private const int FewElements = 400;

    // This much of an element's mean settles ties between elements that change nothing.
    private const double TieBreak = 1e-6;

    // How near two scores must be, in deviations. Each window is drawn from its range, so asking again gives a new proposal.
    private static readonly Window NearlyWon = new(0, 0.5f);
    private static readonly Window NearlyLed = new(-0.3f, 0.6f);
    private static readonly Window NearlyTied = new(0.15f, 0.35f);
    private static readonly Window NearlyCapped = new(0.2f, 1.2f);

    // One bit for each draw: those that the estimate in hand looks at.
    private readonly ulong[] _marks = new ulong[state.Sample.Count / 64];
    private readonly Sample _sample = state.Sample;
    private readonly Ramp _ramp = state.Ramp;
    private readonly EntryScores _entry = state.Entry;
    private readonly Meter _meter = state.Meter;
    private readonly Lazy<LongShotWeights?> _longShots = new(() => LongShotWeights.For(model, state));
    private double[]? _scratch;

    public bool CanExplore =>
        _ramp.IsCapped
            ? MayMislead && model.Count <= FewElements
            : _sample.Guidance != Guidance.Flips && !ScoresAreNearNormal;

    // Opponents' scores move with the draft's, and derivatives allow for that.
    public bool MayMislead => _ramp.IsCapped && (_ramp.Thresholds is null || float.IsInfinity(_ramp.Floor));

    public bool WeightsBoundGains => !_ramp.IsCapped && _sample.Guidance == Guidance.Flips;

    // A model has variances only if a score is a sum of many independent parts.
    private bool ScoresAreNearNormal => model.Variances is not null && !_sample.IsWhole;

    private double[] CovariancesWithThreshold => field ??= CovariancesWith(_ramp.Thresholds!);

    private Span<ushort> Marks => MemoryMarshal.Cast<ulong, ushort>(_marks.AsSpan());

    public double[] Weights() => Choose(exploring: false);

    public double[] ExploringWeights() => Choose(exploring: true);

    private double[] Choose(bool exploring)
    {
        state.Aim(rng);
        if (exploring && _ramp.IsCapped && CanExplore)
            return SingleGainsUnderCap();
        var isTail = _ramp.IsCapped && float.IsInfinity(_ramp.Floor);
        if (ScoresAreNearNormal && (!_ramp.IsCapped || isTail || _ramp.Thresholds is not null))
            return Derivatives();
        if (isTail)
            return MeansInTail();
        if (_ramp.IsCapped)
            return MeansNearCap();

        // A solver gets too few calls for many restarts, so its responses must let rows pass from one entry to another.
        if (isCautious && _sample.IsWhole && state.Count > 1)
            return MarkedMeans(MarkWon(Draw(NearlyLed, DeviationOfLead())));
        if (_sample.Guidance == Guidance.Flips || (exploring && _sample.Guidance == Guidance.MeansThenFlips))
            return SingleGains();

        // Assign and re-solve, as in k-means: the best solution for the draws that this entry wins, or nearly wins.
        return MarkedMeans(MarkWon(exploring ? Draw(NearlyWon) : 0));
    }

    // The exact gain of each flip, which is adding one element alone to the draft or removing one from it.
    private double[] SingleGains()
    {
        var gains = _sample.Flips(_entry, state.Draft.Elements, _meter);

        // A flip leaves out the part of an element's value that is the same on every draw. That counts wherever the draft wins.
        var chanceOfWinning = WeightsBoundGains ? 0 : MarkWon(0);
        foreach (var e in state.Draft.Elements)
            gains[e] = -gains[e];
        for (var e = 0; e < gains.Length; e++)
            gains[e] += chanceOfWinning * _sample.Shifts[e] + TieBreak * model.Means[e];
        return gains;
    }

    // Under a cap an element's mean and its deviation do not count apart, so the flip takes its whole value.
    private double[] SingleGainsUnderCap()
    {
        var held = state.Draft.Elements;
        Move Flip(int e) =>
            held.Has(e) ? new([e], [], (float)-_sample.Shifts[e]) : new([], [e], (float)_sample.Shifts[e]);
        var gains = _sample.Gains(_entry, Array.ConvertAll(Sets.All(model.Count), Flip), _meter);
        foreach (var e in held)
            gains[e] = -gains[e];
        return gains;
    }

    private double[] MarkedMeans(double markedProbability)
    {
        if (markedProbability == 0)
            return model.Means;
        var means = _sample.Sums(_marks, _entry, _meter);
        for (var e = 0; e < means.Length; e++)
            means[e] = means[e] / markedProbability + _sample.Shifts[e];
        return means;
    }

    // Under a cap with no floor, the draws that matter are those below the cap on which the draft leads, or nearly does.
    private double[] MeansInTail()
    {
        ScoreKernel.MarkNear(_entry.Scores, _entry.Without, _entry.Cap, Draw(NearlyWon), Marks);
        _meter.Charge(Cost.Passes(2, _sample.Count));
        return MarkedMeans(_sample.Mass(_marks, _meter));
    }

    // Only draws on which the draft is near the cap, and no other entry reaches it, can change the value. If the draft falls
    // short on most of them, variance helps it; if it is mostly just above, variance hurts.
    private double[] MeansNearCap()
    {
        var rampWidth = _entry.Cap - _ramp.Floor;
        var width = Math.Max(rampWidth, Draw(NearlyCapped));
        ScoreKernel.MarkNear(_entry.Scores, _entry.Without, _entry.Cap, width - rampWidth / 2, Marks);
        _meter.Charge(Cost.Passes(2, _sample.Count));
        var near = _sample.Mass(_marks, _meter);
        if (model.Variances is not { } variances)
            return MarkedMeans(near);
        var shortLessAbove = 0.0;
        foreach (var draw in new SetBits(_marks))
            shortLessAbove += _sample.Weights[draw] * (_entry.Scores[draw] < _entry.Cap ? 1 : -1);
        double[] weights = [.. model.Count > FewElements ? model.Means : MarkedMeans(near)];
        var worthOfVariance = 2 * rng.Uniform() * (near == 0 ? 1 : shortLessAbove / near) / width;
        for (var e = 0; e < weights.Length; e++)
            weights[e] += worthOfVariance * variances[e];
        return weights;
    }

    // If scores are jointly normal, the expected best has simple derivatives (Price's theorem). In an entry's mean, it is the
    // chance that the entry wins. In its variance, it is half the density of ties for the lead. In its covariance with another
    // entry, it is minus the density of ties between the two. All are divided here by the first, so a mean has weight 1.
    private double[] Derivatives()
    {
        var width = Draw(NearlyTied);
        var ties = CountTies(width);
        var entryTies = ties.WithEntries / width / ties.Wins;
        var thresholdTies = ties.WithThreshold / width / ties.Wins;

        // What an element's covariance with each other element is worth: less for a rival's, more for the draft's own.
        var worthOfCovariance = _scratch ??= new double[model.Count];
        Array.Clear(worthOfCovariance);
        var allTies = Math.Max(1e-9, ties.ByEntry.Sum());
        for (var rival = 0; rival < state.Count; rival++)
        {
            if (ties.ByEntry[rival] > 0)
                state[rival].AddTo(worthOfCovariance, -entryTies * ties.ByEntry[rival] / allTies);
        }
        var weights = new double[model.Count];
        var variances = model.Variances!;
        var slopes = SlopesOfSquares();
        for (var e = 0; e < weights.Length; e++)
        {
            weights[e] =
                model.Means[e]
                + variances[e] * ((slopes?[e] ?? 1) * (entryTies + thresholdTies) / 2 + worthOfCovariance[e]);
            if (ties.WithThreshold != 0 && _ramp.Thresholds is not null)
                weights[e] -= thresholdTies * CovariancesWithThreshold[e];
        }
        state.Draft.AddTo(worthOfCovariance, entryTies + thresholdTies);
        model.AddCovariances(worthOfCovariance, weights);
        _longShots.Value?.Correct(weights, chanceOfWinning: ties.Wins / _sample.Count);
        var steps = 2 * ties.Draws + model.Count + state.Count * state.Draft.Elements.Length / 2.0;
        _meter.Charge(Cost.Passes(1, _sample.Count) + Cost.Step * steps);
        return weights;
    }

    // An element's variance counts with the square of its amount, so for sets every slope is 1, and unless the guide is cautious this is null. Otherwise it
    // lies at random between the square's tangent and its chord: to 0 for an element that is held, and to another entry's amount
    // for one that is not.
    private double[]? SlopesOfSquares()
    {
        var entries = state.Solutions();
        if (!isCautious && state.Draft.Amounts is null && Array.TrueForAll(entries, entry => entry.Amounts is null))
            return null;
        var towardsChord = rng.Chance(0.5) ? rng.Uniform() : 0;
        var slopes = Sets.Filled(model.Count, towardsChord);
        foreach (var entry in entries)
        foreach (var (i, e) in entry.Elements.Index())
            slopes[e] = Math.Max(slopes[e], towardsChord * entry.AmountAt(i));
        foreach (var (i, e) in state.Draft.Elements.Index())
            slopes[e] = (2 - towardsChord) * state.Draft.AmountAt(i);
        return slopes;
    }

    // A near tie counts by a triangular kernel of this width. The ramp's floor acts as one more rival, and its cap as the
    // opposite of one, since beyond the cap the draft stops gaining.
    [MethodImpl(Lanes.Hot)]
    private Ties CountTies(float width)
    {
        var scores = _entry.Scores;
        var others = _entry.Without;
        var leader = state.Leaders.Holder;
        var (floor, cap) = (_ramp.Floor, _entry.Cap);
        ScoreKernel.Mark(scores, others, width, Marks);

        // Half a win to begin with, so that an entry which never wins still has finite weights.
        var wins = 0.5;
        var withEntries = 0.0;
        var withThreshold = 0.0;
        var byEntry = new double[state.Count];
        var draws = 0;
        foreach (var draw in new SetBits(_marks))
        {
            draws++;
            if (others[draw] >= cap)
                continue;
            var margin = scores[draw] - others[draw];
            var nearness = float.MaxNative(0, 1 - Math.Abs(margin) / width);
            if (scores[draw] < cap)
                wins += (margin > 0 ? 1 : 0) + (margin == 0 ? 0.5 : 0);
            withThreshold -= float.MaxNative(0, 1 - Math.Abs(scores[draw] - cap) / width);
            if (others[draw] <= floor)
            {
                withThreshold += nearness;
            }
            else
            {
                withEntries += nearness;
                byEntry[leader[draw]] += nearness;
            }
        }

        // Where this entry leads, its closest rival is not recorded. The ties that it narrowly loses stand for both kinds.
        byEntry[state.Place] = 0;
        return new(wins, withEntries, withThreshold, byEntry, draws);
    }

    // Under a linear relation, an element's sum over the draws with a high threshold is in proportion to that covariance.
    private double[] CovariancesWith(float[] thresholds)
    {
        var mean = thresholds.Average();
        var variance = thresholds.Average(threshold => (threshold - mean) * (threshold - mean));
        var high = new ulong[_marks.Length];
        var meanExcess = 0.0;
        for (var draw = 0; draw < thresholds.Length; draw++)
        {
            if (thresholds[draw] <= mean)
                continue;
            high[draw / 64] |= 1UL << draw;
            meanExcess += (thresholds[draw] - mean) / thresholds.Length;
        }
        var sums = _sample.Sums(high, _entry, _meter);
        return Array.ConvertAll(sums, sum => meanExcess > 0 ? sum * variance / meanExcess : 0);
    }

    private float DeviationOfLead()
    {
        var (sum, squares) = (0.0, 0.0);
        for (var draw = 0; draw < _sample.Count; draw++)
        {
            double lead = _entry.Scores[draw] - _entry.Without[draw];
            (sum, squares) = (sum + _sample.Weights[draw] * lead, squares + _sample.Weights[draw] * lead * lead);
        }
        return (float)Math.Sqrt(Math.Max(0, squares - sum * sum));
    }

    // Marks the draws that the draft wins, or would with so many more points, and returns their probability.
    private double MarkWon(float slack)
    {
        ScoreKernel.Mark(_entry.Scores, _entry.Without, slack, Marks);
        _meter.Charge(Cost.Passes(1, _sample.Count));
        return _sample.Mass(_marks, _meter);
    }

    private float Draw(Window window, float? deviation = null) =>
        (deviation ?? _ramp.Spread) * (window.Least + (window.Most - window.Least) * (float)rng.Uniform());

    private readonly record struct Window(float Least, float Most);

    private readonly record struct Ties(
        double Wins,
        double WithEntries,
        double WithThreshold,
        double[] ByEntry,
        int Draws
    );
}
