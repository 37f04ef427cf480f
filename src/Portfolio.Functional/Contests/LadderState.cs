using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A sample with the opponents' ladder on each draw. Any number of states can share it.</summary>
internal sealed class LadderedSample(Sample sample, Ladder[] ladders, Placing placing, double origin)
{
    /// <summary>What the ladders' scores are measured from.</summary>
    public double Origin => origin;

    public Sample Sample => sample;

    public Ladder[] Ladders => ladders;

    public Placing Placing => placing;

    /// <summary>On each draw, the score below which an entry wins nothing.</summary>
    public float[] Bars { get; } = Array.ConvertAll(ladders, ladder => (float)ladder.LowestWithin(placing.SearchDepth));

    /// <summary>The mean number of others who tie with the field's winner. It is near 0 where scores are fine and picks differ.</summary>
    /// <param name="opponents">The size of the field.</param>
    /// <param name="pickWeight">What one opponent weighs in a ladder. A drawn pick ties with itself, which is no tie.</param>
    /// <param name="wholeField">What they all weigh.</param>
    public double TiesForFirst(int opponents, double pickWeight, double wholeField) =>
        ladders
            .Select(
                (ladder, draw) =>
                {
                    var rung = Sets.All(ladder.Rungs)
                        .FirstOrDefault(i => ladder.ReachedAt(i) * opponents >= wholeField, ladder.Rungs - 1);
                    return sample.Weights[draw] * Math.Max(0, ladder.RankOf(ladder.ScoreAt(rung)).Tied - pickWeight);
                }
            )
            .Sum()
        * opponents
        / wholeField;
}

/// <summary>
/// The search state that counts what an entry really wins, shares of ties included, by looking its score up on each draw's
/// <see cref="Ladder"/>. It serves the best entry's prize and the prizes of all. Few scores reach the ladder, so few are looked up.
/// </summary>
internal sealed class LadderState : GuidedState
{
    // The guide's window is drawn between these, in deviations of a score.
    private const double NarrowestWindow = 0.15;
    private const double WidestWindow = 1.5;

    // The guide takes every draw whose rise is this many times the mean, and lesser ones by chance.
    private const double SureRise = 2;

    private readonly LadderedSample _draws;
    private readonly bool _countsAll;
    private readonly double _spread;
    private readonly float[][] _scores;
    private readonly float[] _trial;
    private float[] _draft;

    // The other entries that may win something on each draw, best first, from each draw's start to the next one's.
    private readonly List<Other> _others = [];
    private readonly int[] _starts;

    // On each draw, the score that the draft must reach to change anything.
    private readonly float[] _bars;
    private double _othersValue;
    private double _draftGain;

    /// <param name="draws">The sample and its ladders.</param>
    /// <param name="countsAll">Whether every entry's prize counts, and not only the best one's.</param>
    /// <param name="spread">A typical deviation of a score.</param>
    /// <param name="portfolio">The entries.</param>
    /// <param name="meter">Charged for changes. The first scoring is free, so that a search always gets to move.</param>
    public LadderState(LadderedSample draws, bool countsAll, double spread, Point[] portfolio, Meter meter)
        : base(portfolio, meter)
    {
        _draws = draws;
        _countsAll = countsAll;
        _spread = spread;
        var count = draws.Sample.Count;
        _scores = Array.ConvertAll(portfolio, solution =>
        {
            var scores = new float[count];
            draws.Sample.Score(solution.Elements, draws.Origin, scores);
            return scores;
        });
        _draft = new float[count];
        _trial = new float[count];
        _bars = new float[count];
        _starts = new int[count + 1];
    }

    public override bool HasAllOutcomes => _draws.Sample.IsWhole;

    // On draws, a gain that rests on one or two of them is noise.
    public override double MinimumGain =>
        (HasAllOutcomes ? 1e-9 : 1e-4 / Count) * (_othersValue + _draftGain) + double.Epsilon;

    public override double WorthOfUnit => 1;

    public override double Value()
    {
        Gather(without: -1);
        _draftGain = 0;
        return _othersValue;
    }

    public override double DraftValue() => _othersValue + _draftGain;

    public override double[] Gains(Point[] proposals) => Array.ConvertAll(proposals, proposal =>
        {
            Rescore(proposal.Elements, _trial);
            return GainOf(_trial) - _draftGain;
        });

    public override IGuide Guide(Rng rng, bool isCautious = false) => new RiseGuide(this, rng);

    protected override void OnFocus()
    {
        Gather(without: Place);
        _scores[Place].CopyTo(_draft, 0);
        _draftGain = GainOf(_draft);
    }

    // Rounding must not build up from move to move, or a score would drift out of its tie.
    protected override void OnRedraft(Point solution)
    {
        _draws.Sample.Score(solution, _draws.Origin, _draft, Meter);
        _draftGain = GainOf(_draft);
    }

    protected override void OnCommit() => (_scores[Place], _draft) = (_draft, _scores[Place]);

    private void Rescore(int[] solution, float[] scores)
    {
        var sample = _draws.Sample;
        var dropped = Draft.Elements.Minus(solution);
        var added = solution.Minus(Draft.Elements);
        Meter.Charge(Cost.Difference(solution.Length));
        _draft.CopyTo(scores, 0);
        sample.Apply(
            new(dropped, added, (float)(added.Total(sample.Shifts) - dropped.Total(sample.Shifts))),
            scores,
            Meter
        );
    }

    [MethodImpl(Lanes.Hot)]
    private void Gather(int without)
    {
        _others.Clear();
        _othersValue = 0;
        var found = new float[Count];
        for (var draw = 0; draw < _bars.Length; draw++)
        {
            var bar = _draws.Bars[draw];
            var count = 0;
            for (var place = 0; place < Count; place++)
                if (_scores[place][draw] >= bar && place != without)
                    found[count++] = _scores[place][draw];
            if (count > 0 && _draws.Sample.Weights[draw] > 0)
            {
                found.AsSpan(0, count).Sort();
                var counted = _countsAll ? found.AsSpan(0, count) : found.AsSpan(count - 1, 1);
                _othersValue += _draws.Sample.Weights[draw] * List(counted, _draws.Ladders[draw]);
                bar = _countsAll ? bar : counted[0];
            }
            _bars[draw] = bar;
            _starts[draw + 1] = _others.Count;
        }
        Meter.Charge(Count * _bars.Length + (_countsAll ? 4 : 2) * Cost.Lookup * _others.Count);
    }

    // Lists some rising scores in groups that tie, best first, and returns what they win together.
    private double List(ReadOnlySpan<float> scores, Ladder ladder)
    {
        var first = _others.Count;
        var total = 0.0;
        for (var above = 0; above < scores.Length; )
        {
            var score = scores[^(above + 1)];
            var together = 1;
            while (above + together < scores.Length && score - scores[^(above + together + 1)] <= ladder.Tolerance)
                together++;
            var rank = ladder.RankOf(score);
            var prizes = together * _draws.Placing.QuickPrize(rank, above, together);
            var loss = _countsAll ? prizes - together * _draws.Placing.QuickPrize(rank, above + 1, together) : prizes;
            _others.Add(new(score, together, prizes, loss));
            total += prizes;
            above += together;
        }
        for (var i = _others.Count - 2; i >= first; i--)
            _others[i] = _others[i] with { LossFromHere = _others[i].LossFromHere + _others[i + 1].LossFromHere };
        return total;
    }

    [MethodImpl(Lanes.Hot)]
    private double GainOf(float[] scores)
    {
        var weights = _draws.Sample.Weights;
        var gain = 0.0;
        var lookedUp = 0;
        for (var draw = 0; draw < scores.Length; draw++)
        {
            if (scores[draw] < _bars[draw])
                continue;
            gain += weights[draw] * GainOn(draw, scores[draw]);
            lookedUp++;
        }
        Meter.Charge(0.6 * scores.Length + 2 * Cost.Lookup * lookedUp);
        return gain;
    }

    // What an entry with this score adds on one draw: its own prize, less what the entries that it passes then lose.
    private double GainOn(int draw, double score)
    {
        if (score < _bars[draw])
            return 0;
        var ladder = _draws.Ladders[draw];
        var placing = _draws.Placing;
        var rank = ladder.RankOf(score);
        var (at, end) = (_starts[draw], _starts[draw + 1]);
        double LossFrom(int i) => i < end ? _others[i].LossFromHere : 0;
        if (!_countsAll)
            return Math.Max(0, placing.QuickPrize(rank) - LossFrom(at));
        var above = 0;
        for (; at < end && _others[at].Score > score + ladder.Tolerance; at++)
            above += _others[at].Together;
        if (at == end || _others[at].Score < score - ladder.Tolerance)
            return placing.QuickPrize(rank, above) - LossFrom(at);
        var together = _others[at].Together + 1;
        return together * placing.QuickPrize(rank, above, together) - _others[at].Prizes - LossFrom(at + 1);
    }

    // Other entries with one score on one draw, their prizes, and what they and all below them lose if one more entry passes them.
    private readonly record struct Other(float Score, int Together, double Prizes, double LossFromHere);

    // The elements' means on the draws where a somewhat higher score would win more.
    private sealed class RiseGuide(LadderState state, Rng rng) : IGuide
    {
        private readonly EntryScores _scratch = new(state._bars.Length, float.PositiveInfinity);

        public double[] Weights()
        {
            var sample = state._draws.Sample;
            var window = state._spread * NarrowestWindow * Math.Pow(WidestWindow / NarrowestWindow, rng.Uniform());
            List<(int Draw, double Rise)> rises = [];
            for (var draw = 0; draw < sample.Count; draw++)
            {
                var rise =
                    state.GainOn(draw, state._draft[draw] + window) - state.GainOn(draw, state._draft[draw] - window);
                if (rise > 0 && sample.Weights[draw] > 0)
                    rises.Add((draw, rise));
            }
            state.Meter.Charge(Cost.Step * sample.Count + 4 * Cost.Lookup * rises.Count);
            var marks = new ulong[sample.Count / 64];
            var sure = SureRise * rises.Select(each => each.Rise).DefaultIfEmpty().Average();
            foreach (var (draw, rise) in rises)
                marks[draw / 64] |= rng.Chance(rise / sure) ? 1UL << draw : 0;

            // A draft that is nowhere near a prize is sent towards one draw.
            if (!marks.AsSpan().ContainsAnyExcept(0UL))
            {
                var any = rng.Below(Array.FindLastIndex(sample.Weights, weight => weight > 0) + 1);
                marks[any / 64] = 1UL << any;
            }
            var mass = Math.Max(double.Epsilon, sample.Mass(marks, state.Meter));
            return [.. sample.Sums(marks, _scratch, state.Meter).Select((sum, e) => sample.Shifts[e] + sum / mass)];
        }
    }
}
