using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// Linear weights that imitate what each element is worth to the solution in hand, so that a family's oracle and moves can
/// propose changes. They need only be suggestive: every proposal is valued exactly on the sample before it is taken.
/// </summary>
internal sealed class Slopes(ValueModel model, ScoredPortfolio portfolio, Rng rng)
{
    // More elements than this are not all drawn, unless the objective needs them anyway.
    private const int FewElements = 400;

    // A little of the mean settles ties between elements that change nothing.
    private const double TieBreak = 1e-6;

    // Windows of scores, in deviations. Each is drawn from a range, so that asking again gives another proposal.
    private static readonly (float Least, float Most) NearlyWon = (0, 0.5f),
        NearlyTied = (0.15f, 0.35f),
        NearlyCapped = (0.2f, 1.2f);

    private readonly ulong[] _marks = new ulong[portfolio.Sample.Count / 64];
    private readonly Sample _sample = portfolio.Sample;
    private readonly Ramp _utility = portfolio.Goal;
    private readonly EntryScores _entry = portfolio.Entry;
    private readonly Meter _meter = portfolio.Meter;

    /// <summary>Whether exploring weights differ from plain ones.</summary>
    public bool Explores => !_utility.IsCapped && _sample.Guidance != Guidance.Flips && !UsesMoments;

    /// <summary>Whether weights are separate gains, whose sum overstates a swap's: one that they do not favour cannot help.</summary>
    public bool Overstates => !_utility.IsCapped && _sample.Guidance == Guidance.Flips;

    private bool UsesMoments => model.Variances is not null && !_sample.IsWhole;

    private double[] WithThreshold => field ??= ThresholdCovariances(_utility.Thresholds!);

    private Span<ushort> Marks => MemoryMarshal.Cast<ulong, ushort>(_marks.AsSpan());

    /// <param name="exploring">Whether to look beyond the draws that the solution wins now.</param>
    public double[] Next(bool exploring) =>
        UsesMoments && (!_utility.IsCapped || _utility.Thresholds is not null) ? Moments()
        : _utility.IsCapped ? NearCap()
        : _sample.Guidance == Guidance.Flips || (exploring && _sample.Guidance == Guidance.MeansThenFlips) ? Flips()
        : Won(exploring ? Window(NearlyWon) : 0);

    /// <summary>Assign and re-solve: the means of the draws that the solution wins, or comes within the slack of winning.</summary>
    public double[] Won(float slack) => Means(MarkWon(slack));

    // The exact gain of adding, or loss of removing, each element's column alone.
    private double[] Flips()
    {
        var gains = _sample.Flips(_entry, portfolio.InHand, _meter);
        var winning = Overstates ? 0 : MarkWon(0);
        foreach (var e in portfolio.InHand)
            gains[e] = -gains[e];
        for (var e = 0; e < gains.Length; e++)
            gains[e] += winning * _sample.Shifts[e] + TieBreak * model.Means[e];
        return gains;
    }

    private double[] Means(double mass)
    {
        if (mass == 0)
            return model.Means;
        var means = _sample.Sums(_marks, _entry, _meter);
        for (var e = 0; e < means.Length; e++)
            means[e] = means[e] / mass + _sample.Shifts[e];
        return means;
    }

    // The means of the draws on which no rival reaches the cap and this solution nearly does, or only just does. Variance
    // is worth having when more of them fall short than not.
    private double[] NearCap()
    {
        var width = Math.Max(_utility.Cap - _utility.Floor, Window(NearlyCapped));
        ScoreKernel.MarkNear(
            _entry.Scores,
            _entry.Without,
            _utility.Cap,
            width - (_utility.Cap - _utility.Floor) / 2,
            Marks
        );
        _meter.Charge(Cost.Passes(2, _sample.Count));
        var mass = _sample.Mass(_marks, _meter);
        if (model.Variances is not { } variances)
            return Means(mass);
        var lean = 0.0;
        foreach (var s in new SetBits(_marks))
            lean += _sample.Weights[s] * (_entry.Scores[s] < _utility.Cap ? 1 : -1);
        double[] weights = [.. model.Count > FewElements ? model.Means : Means(mass)];
        var varianceWorth = 2 * rng.Uniform() * (mass == 0 ? 1 : lean / mass) / width;
        for (var e = 0; e < weights.Length; e++)
            weights[e] += varianceWorth * variances[e];
        return weights;
    }

    // Where scores are near normal, the value's derivatives are these: in a solution's mean, its chance of winning; in its
    // variance, half the density of ties; in its covariance with a rival, minus that of their ties. A score counts only
    // between the floor and the cap, so the threshold is one more rival at the first, and its opposite at the second.
    [MethodImpl(Lanes.Hot)]
    private double[] Moments()
    {
        var (scores, without, holder, variances) = (
            _entry.Scores,
            _entry.Without,
            portfolio.Leaders.Holder,
            model.Variances!
        );
        var (width, floor, cap) = (Window(NearlyTied), _utility.Floor, _utility.Cap);
        ScoreKernel.Mark(scores, without, width, Marks);
        var ties = new double[portfolio.Count];
        double wins = 0.5,
            density = 0,
            lean = 0,
            marked = 0;
        foreach (var s in new SetBits(_marks))
        {
            marked++;
            if (without[s] >= cap)
                continue;
            var margin = scores[s] - without[s];
            var near = float.MaxNative(0, 1 - Math.Abs(margin) / width);
            wins += scores[s] < cap ? (margin > 0 ? 1 : 0) + (margin == 0 ? 0.5 : 0) : 0;
            lean -= float.MaxNative(0, 1 - Math.Abs(scores[s] - cap) / width);
            if (without[s] <= floor)
                lean += near;
            else
                (density, ties[holder[s]]) = (density + near, ties[holder[s]] + near);
        }

        // Where this entry leads, its closest rival is not recorded; the other side of the tie stands for both.
        ties[portfolio.Place] = 0;
        var (rivalry, leverage, total) = (density / width / wins, lean / width / wins, Math.Max(1e-9, ties.Sum()));
        var (amounts, weights) = (new double[model.Count], new double[model.Count]);
        for (var i = 0; i < ties.Length; i++)
            foreach (var e in ties[i] > 0 ? portfolio[i] : [])
                amounts[e] -= rivalry * ties[i] / total;
        for (var e = 0; e < weights.Length; e++)
            weights[e] =
                model.Means[e]
                + variances[e] * ((rivalry + leverage) / 2 + amounts[e])
                - (lean == 0 ? 0 : leverage * WithThreshold[e]);
        foreach (var e in portfolio.InHand)
            amounts[e] += rivalry + leverage;
        model.AddCovariances(amounts, weights);
        _meter.Charge(
            Cost.Passes(1, _sample.Count)
                + Cost.Step * (2 * marked + model.Count + ties.Length * portfolio.InHand.Length / 2.0)
        );
        return weights;
    }

    // Each element's covariance with the threshold, from its sum over the draws on which that is above its mean.
    private double[] ThresholdCovariances(float[] thresholds)
    {
        var mean = thresholds.Average();
        var (marks, excess) = (new ulong[_marks.Length], 0.0);
        var variance = thresholds.Average(threshold => (threshold - mean) * (threshold - mean));
        for (var s = 0; s < thresholds.Length; s++)
            if (thresholds[s] > mean)
                (marks[s / 64], excess) = (
                    marks[s / 64] | 1UL << s,
                    excess + (thresholds[s] - mean) / thresholds.Length
                );
        return Array.ConvertAll(_sample.Sums(marks, _entry, _meter), sum => excess > 0 ? sum * variance / excess : 0);
    }

    private double MarkWon(float slack)
    {
        ScoreKernel.Mark(_entry.Scores, _entry.Without, slack, Marks);
        _meter.Charge(Cost.Passes(1, _sample.Count));
        return _sample.Mass(_marks, _meter);
    }

    private float Window((float Least, float Most) range) =>
        _utility.Spread * (range.Least + (range.Most - range.Least) * (float)rng.Uniform());
}
