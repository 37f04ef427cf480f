namespace Portfolio.Functional;

/// <summary>
/// A portfolio's expected prize, without bias. It plays whole fields, each drawn afresh and met on draws of its own, so the
/// fields' means are independent and their spread covers the choice of field as well as the outcomes. A draw is dropped once
/// the paid places are taken, so a large field costs little more than picking it.
/// </summary>
internal sealed class FieldTrial
{
    private const int Batch = FieldTrialBudget.Batch;

    // Fields are dealt to this many tasks whatever the threads, so that their sums are always added in the same order.
    private const int Stripes = 32;

    // With fewer wins than this, the fields' spread says too little about the error.
    private const int FewWins = 100;

    // Fields and blocks of draws use the streams from 0 up. The first of these is of the trial's seed, the second of a field's.
    private const int PilotStream = -1;
    private const int OpponentStream = -1;

    private readonly ValueModel _model;
    private readonly PrizeByPlace _contest;
    private readonly SolutionList _portfolio;
    private readonly Tiling _tiling;
    private readonly int _opponentsBeforeDropping;

    // Scores this close differ only by rounding, and are tied.
    private readonly float _tieTolerance;

    public FieldTrial(ValueModel model, PrizeByPlace contest, SolutionList portfolio)
    {
        _model = model;
        _contest = contest;
        _portfolio = portfolio;
        _tiling = new(Sets.Union([contest.Picker.Elements, .. portfolio]), model.Count);
        _opponentsBeforeDropping = FieldTrialBudget.OpponentsBeforeDropping(_tiling, portfolio);
        var largestScore = portfolio.Max(solution => solution.Sum(e => Math.Abs(model.Means[e])));
        _tieTolerance = (float)(Sample.Rounding * largestScore);
    }

    private double FirstPrize => _contest.Prizes.Amounts[0];

    public Estimate Run(Trial trial)
    {
        var survivalRate = PilotSurvivalRate(trial.Seed.Split(PilotStream));
        var budget = FieldTrialBudget.For(_model, _contest, _portfolio, _tiling, survivalRate);
        var (fields, blocksEach) = budget.Divide(trial, _contest.Picker);

        // Each field gives one number: its mean prize, as a share of the first prize.
        Tally PlayStripe(int stripe)
        {
            var shares = default(Tally);
            var block = new Contenders(_tiling);
            for (var field = stripe; field < fields; field += Stripes)
            {
                var prize = MeanPrize(_contest.Picker.ForField(field), trial.Seed.Split(field), blocksEach, block);
                shares += Tally.Of(prize / FirstPrize);
            }
            return shares;
        }
        var tally = trial.Workers.Map(Math.Min(Stripes, fields), PlayStripe).Aggregate((sum, part) => sum + part);

        var draws = (long)fields * blocksEach * Sample.Grain;
        var (low, high) = Interval(tally, fields, draws);
        return new(
            FirstPrize * tally.Mean,
            FirstPrize * Math.Max(0, low),
            FirstPrize * Math.Min(1, high),
            exact: false,
            draws
        );
    }

    // Student's interval over the fields. Where wins are few, it is widened to cover Wilson's for independent draws.
    private static (double Low, double High) Interval(Tally shares, int fields, long draws)
    {
        var student = shares.Interval(Tally.Student(fields - 1), 0);
        var winsAreFew = shares.Mean * draws < FewWins;
        if (!winsAreFew)
            return student;
        var wilson = new Tally(draws, Math.Min(1, shares.Mean) * draws, 0).Proportion(Tally.Z95);
        return (Math.Min(student.Low, wilson.Low), Math.Max(student.High, wilson.High));
    }

    // The share of draws on which a prize is still open after the first batch, in a pilot that counts for nothing else.
    private double PilotSurvivalRate(Seed seed)
    {
        var block = new Contenders(_tiling);
        block.Load(_model.Draw(Sample.Grain, seed, Workers.One), _portfolio, _tieTolerance);
        block.Face(_contest.Picker.Pick(0, Math.Min(_contest.Opponents, Batch), seed.Split(OpponentStream)));
        block.Retire(_contest.Prizes.Paid);
        return (double)block.Count / Sample.Grain;
    }

    // Plays one field. Each block of draws meets the first batch of opponents as it is made. The draws that survive are
    // gathered and meet the later batches together, so no opponent is picked twice.
    private double MeanPrize(Picker picker, Seed seed, int blocks, Contenders block)
    {
        var opponents = _contest.Opponents;
        var prizes = _contest.Prizes;
        var paid = prizes.Paid;
        var opponentSeed = seed.Split(OpponentStream);
        var firstBatch = picker.Pick(0, Math.Min(opponents, Batch), opponentSeed);
        var survivors = new Contenders(_tiling);
        var won = 0.0;
        for (var b = 0; b < blocks; b++)
        {
            block.Load(_model.Draw(Sample.Grain, seed.Split(b), Workers.One), _portfolio, _tieTolerance);
            FaceFirstBatch(block, firstBatch, paid);
            if (firstBatch.Length == opponents)
                won += block.Winnings(prizes);
            else
                survivors.Append(block);
        }
        for (var met = firstBatch.Length; met < opponents && survivors.Count > 0; met += Batch)
        {
            survivors.Face(picker.Pick(met, Math.Min(Batch, opponents - met), opponentSeed));
            survivors.Retire(paid);
        }
        return (won + survivors.Winnings(prizes)) / ((double)blocks * Sample.Grain);
    }

    // Most draws are lost early, so lost draws are dropped each time that the number of opponents met has doubled.
    private void FaceFirstBatch(Contenders block, SolutionList batch, int paid)
    {
        var met = 0;
        while (met < batch.Length && block.Count > 0)
        {
            var next = Math.Min(batch.Length, Math.Max(_opponentsBeforeDropping, 2 * met));
            block.Face(batch.AsSpan(met..next));
            if (next < _contest.Opponents)
                block.Retire(paid);
            met = next;
        }
    }
}
