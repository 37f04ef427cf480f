using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The search state for scores that are sums, under a <see cref="Ramp"/>. It keeps every entry's score on every draw, and
/// the two best on each draw. One pass then gives the best score without the entry in focus, and a proposal is valued by
/// adding and subtracting only the elements in which it differs from the draft.
/// </summary>
internal class SumState : GuidedState
{
    // Up to this many entries, finding the two best afresh is quicker than repairing them.
    private const int FewEntries = 12;

    // A move that shifts the scores by more than so many deviations would round away what they hold, as a closed road does.
    private const double LongestShift = 100;

    private readonly ValueModel _model;
    private readonly float[][] _scores;
    private readonly int[] _drawsToRepair;

    private float[]? _proposed;

    /// <param name="model">What the sample was drawn from.</param>
    /// <param name="sample">The draws.</param>
    /// <param name="ramp">What a best score is worth.</param>
    /// <param name="noise">The gain that sampling noise alone could explain, if such gains should be refused.</param>
    /// <param name="portfolio">The entries.</param>
    /// <param name="meter">Charged for changes. The first scoring is free, so that a search always gets to move.</param>
    public SumState(ValueModel model, Sample sample, Ramp ramp, double noise, Point[] portfolio, Meter meter)
        : base(portfolio, meter)
    {
        var buffers = meter.Buffers;
        _model = model;
        Sample = sample;
        Ramp = ramp;
        MinimumGain =
            noise + Sample.Rounding * Math.Min(ramp.Spread, ramp.Cap - ramp.Floor) / (sample.Magnification ?? 1);
        Leaders = new(sample.Count, buffers);
        Entry = new(sample.Count, ramp.Cap, buffers) { Scores = NewScores() };
        _drawsToRepair = portfolio.Length > FewEntries ? Buffers.Take<int>(buffers, sample.Count) : [];
        _scores = Array.ConvertAll(portfolio, _ => NewScores());
        for (var place = 0; place < portfolio.Length; place++)
        {
            if (place > 0 && ShortMove(portfolio[0], portfolio[place]) is { } move)
            {
                _scores[0].CopyTo(_scores[place], 0);
                sample.Apply(move, _scores[place], Meter.Unlimited);
            }
            else
            {
                ramp.Score(sample, portfolio[place], _scores[place], Meter.Unlimited);
            }
            Leaders.Enter(place, _scores[place]);
        }

        float[] NewScores() => Buffers.Take<float>(buffers, sample.Count);
    }

    public Sample Sample { get; }

    public Ramp Ramp { get; }

    public Leaders Leaders { get; }

    /// <summary>The draft's scores, beside the best of the other entries'.</summary>
    public EntryScores Entry { get; }

    public override bool HasAllOutcomes => Sample.IsWhole;

    public override double MinimumGain { get; }

    public override double WorthOfUnit => Ramp.Slope;

    // The scratch array is all zeros between uses.
    private float[] Baseline =>
        field ??= float.IsFinite(Ramp.Floor) ? Buffers.Filled(Meter.Buffers, Sample.Count, Ramp.Floor) : Entry.Scratch;

    public override double Value()
    {
        Entry.Without.AsSpan().Fill(Ramp.Floor);
        return MeanWith(Leaders.First);
    }

    public override double DraftValue() => MeanWith(Entry.Scores);

    public override double[] Gains(Point[] proposals)
    {
        if (Draft.Amounts is null && Array.TrueForAll(proposals, proposal => proposal.Amounts is null))
        {
            Meter.Charge(proposals.Length * Cost.Difference(Draft.Elements.Length));
            return Sample.Gains(
                Entry,
                Array.ConvertAll(proposals, proposal => Between(Draft.Elements, proposal.Elements)),
                Meter
            );
        }
        return Array.ConvertAll(proposals, proposal =>
            ScoreKernel.Gain(ScoresOf(proposal), Entry.Without, Entry.Cap, Entry.With, Sample.Weights)
        );
    }

    /// <summary>Sets the cap that a guide looks under, if that is not fixed.</summary>
    public virtual void Aim(Rng rng) { }

    public override IGuide Guide(Rng rng, bool isCautious = false) => new SumGuide(_model, this, rng, isCautious);

    protected override void OnFocus()
    {
        Leaders.Rival(Place, Ramp.Floor, Entry.Without);
        _scores[Place].CopyTo(Entry.Scores, 0);
        CombineDraftWithOthers();
        Meter.Charge(Cost.Passes(4, Sample.Count));
    }

    protected override void OnRedraft(Point solution)
    {
        Rescore(solution, Entry.Scores);
        CombineDraftWithOthers();
        Meter.Charge(Cost.Passes(1, Sample.Count));
    }

    [MethodImpl(Lanes.Hot)]
    protected override void OnCommit()
    {
        // The entry takes the draft's array, and its old one becomes the next draft's.
        var oldScores = _scores[Place];
        var newScores = Entry.Scores;
        _scores[Place] = newScores;
        Entry.Scores = oldScores;
        if (Count <= FewEntries)
        {
            Leaders.Clear();
            for (var place = 0; place < Count; place++)
                Leaders.Enter(place, _scores[place]);
            Meter.Charge(Cost.Passes(1.5 * Count, Sample.Count));
            return;
        }
        var toRepair = Leaders.Withdraw(Place, oldScores, newScores, _drawsToRepair);
        Leaders.Enter(Place, newScores);
        Leaders.Refill(_drawsToRepair.AsSpan(0, toRepair), _scores);
        Meter.Charge(Cost.Passes(5, Sample.Count) + 2 * Cost.SparseAdd * toRepair * Count);
    }

    /// <summary>A proposal's scores, in an array that the next call writes over.</summary>
    protected float[] ScoresOf(Point proposal)
    {
        _proposed ??= Buffers.Take<float>(Meter.Buffers, Sample.Count);
        Entry.Scores.CopyTo(_proposed, 0);
        Rescore(proposal, _proposed);
        return _proposed;
    }

    protected void CombineDraftWithOthers() => ScoreKernel.Clamp(Entry.Scores, Entry.Without, Entry.Cap, Entry.With);

    // Turns the draft's scores into another solution's.
    private void Rescore(Point solution, float[] scores)
    {
        Meter.Charge(Cost.Difference(solution.Elements.Length));
        if (ShortMove(Draft, solution) is { } move)
            Sample.Apply(move, scores, Meter);
        else
            Ramp.Score(Sample, solution, scores, Meter);
    }

    // The move between two solutions, if that is quicker than scoring the second afresh, and as precise.
    private Move? ShortMove(Point from, Point to)
    {
        if (from.Amounts is not null || to.Amounts is not null)
            return null;
        var move = Between(from.Elements, to.Elements);
        return
            move.Out.Length + move.In.Length < to.Elements.Length && Math.Abs(move.Shift) <= LongestShift * Ramp.Spread
            ? move
            : null;
    }

    private Move Between(int[] from, int[] to)
    {
        var dropped = from.Minus(to);
        var added = to.Minus(from);
        return new(dropped, added, (float)(added.Total(Sample.Shifts) - dropped.Total(Sample.Shifts)));
    }

    // The mean of the better of these scores and the other entries'. On a narrow ramp, single precision would lose the
    // differences between scores unless the floor were taken off each of them first.
    private double MeanWith(float[] scores)
    {
        Meter.Charge(Cost.Passes(2, Sample.Count));
        return Ramp.Offset + ScoreKernel.Gain(scores, Entry.Without, Ramp.Cap, Baseline, Sample.Weights);
    }
}
