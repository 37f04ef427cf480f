using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// The state that values a portfolio by its real tail. A cap at a fixed edge only limits the tail from below, and is far off if a
/// change moves the edge, as it does where the tail has few rows or the scores have few values. Here a cap only guides the search,
/// and picks out the proposals that are worth pricing.
/// </summary>
/// <param name="draws">The round's draws.</param>
/// <param name="ramp">Measures each score from one that is worth its offset.</param>
/// <param name="tail">The share of the draws that counts.</param>
/// <param name="perPoint">What a point of score is worth on each draw, if not 1.</param>
/// <param name="portfolio">The entries.</param>
/// <param name="meter">Charged for changes.</param>
internal sealed class TailState(
    SearchDraws draws,
    Ramp ramp,
    double tail,
    float[]? perPoint,
    Point[] portfolio,
    Meter meter
) : SumState(draws.Model, draws.Sample, ramp, draws.Noise, portfolio, meter)
{
    // On more draws than this, only the few proposals that do best under the cap are priced, and as many of the others.
    private const int MostToPriceAll = 4096;
    private const int PricedOfEach = 2;

    // Only the draws under a bar go into the selection. It is kept at about this multiple of the tail, and a few draws more.
    private const double Margin = 2;
    private const double SpareDraws = 8;

    private readonly float[] _worths = Buffers.Take<float>(meter.Buffers, draws.Sample.Count);
    private readonly float[] _bar = Buffers.Filled(meter.Buffers, draws.Sample.Count, float.PositiveInfinity);
    private readonly ulong[] _marks = new ulong[draws.Sample.Count / 64];
    private readonly double[] _low = Buffers.Take<double>(meter.Buffers, draws.Sample.Count);
    private readonly double[] _lowWeights = Buffers.Take<double>(meter.Buffers, draws.Sample.Count);
    private readonly double _meanPerPoint = perPoint is null ? 1 : ScoreKernel.Dot(perPoint, draws.Sample.Weights);

    // Where all solutions score alike, regret is 0 whatever the score.
    private readonly int[] _withoutRegret = Array.FindAll(Sets.All(perPoint?.Length ?? 0), draw =>
        perPoint![draw] == 0
    );
    private double _edge;
    private double? _draftValue;
    private int _turn;

    public override double MinimumGain => base.MinimumGain * _meanPerPoint + double.Epsilon;

    public override double WorthOfUnit => 1;

    public override double Value()
    {
        Entry.Without.AsSpan().Fill(float.NegativeInfinity);
        return Price(Leaders.First).Value;
    }

    public override double DraftValue()
    {
        if (_draftValue is null)
            (_draftValue, _edge) = Price(Entry.Scores, movesBar: true);
        return _draftValue.Value;
    }

    public override double[] Gains(Point[] proposals)
    {
        var held = DraftValue();
        IEnumerable<int> priced = Sets.All(proposals.Length);
        if (Sample.Count > MostToPriceAll && proposals.Length > 2 * PricedOfEach)
        {
            CapAt(_edge);
            int[] order = [.. Sets.Descending(base.Gains(proposals))];
            priced =
            [
                .. order[..PricedOfEach],
                .. Sets.All(PricedOfEach).Select(_ => order[PricedOfEach + _turn++ % (order.Length - PricedOfEach)]),
            ];
        }
        var gains = Sets.Filled(proposals.Length, double.NegativeInfinity);
        foreach (var i in priced)
            gains[i] = Price(ScoresOf(proposals[i])).Value - held;
        return gains;
    }

    public override void Aim(Rng rng)
    {
        DraftValue();
        if (Sample.Count > MostToPriceAll)
        {
            CapAt(_edge);
            return;
        }
        FindWorths(Entry.Scores);
        Meter.Charge(Cost.Selection * Sample.Count);
        CapAt(
            Tails.TrialEdge(
                Array.ConvertAll(_worths, worth => (double)worth),
                Array.ConvertAll(Sample.Weights, weight => (double)weight),
                tail,
                rng
            )
        );
    }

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

    private void CapAt(double worth)
    {
        Entry.Cap = _meanPerPoint > 0 ? MathF.BitIncrement((float)(worth / _meanPerPoint)) : 0;
        CombineDraftWithOthers();
    }

    private void FindWorths(float[] scores)
    {
        ScoreKernel.Clamp(scores, Entry.Without, float.PositiveInfinity, _worths);
        if (perPoint is null)
            return;
        ScoreKernel.Scale(perPoint, _worths);
        foreach (var draw in _withoutRegret)
            _worths[draw] = (float)-Ramp.Offset;
    }

    // The portfolio's value with these scores, and its edge less the offset.
    private (double Value, double Edge) Price(float[] scores, bool movesBar = false)
    {
        FindWorths(scores);
        var (count, weight) = GatherLow();
        var wanted = Margin * tail + SpareDraws / Sample.Count;
        var hasPassedBar = weight <= tail;
        if (hasPassedBar)
        {
            Array.Fill(_bar, float.PositiveInfinity);
            (count, weight) = GatherLow();
        }
        if ((movesBar || hasPassedBar) && weight > Margin * wanted)
            Array.Fill(_bar, MathF.BitIncrement((float)Tails.Worst(_low.AsSpan(0, count), _lowWeights, wanted).Edge));
        var (edge, mean) = Tails.Worst(_low.AsSpan(0, count), _lowWeights, tail);
        return (Ramp.Offset + mean, edge);
    }

    [MethodImpl(Lanes.Hot)]
    private (int Count, double Weight) GatherLow()
    {
        ScoreKernel.Mark(_bar, _worths, 0, MemoryMarshal.Cast<ulong, ushort>(_marks.AsSpan()));
        var (count, weight, weights) = (0, 0.0, Sample.Weights);
        foreach (var draw in new SetBits(_marks))
        {
            (_low[count], _lowWeights[count]) = (_worths[draw], weights[draw]);
            weight += weights[draw];
            count += weights[draw] > 0 ? 1 : 0;
        }
        Meter.Charge(Cost.Passes(3, Sample.Count) + Cost.Selection * count);
        return (count, weight);
    }
}
