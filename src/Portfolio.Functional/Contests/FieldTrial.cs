using System.Collections.Concurrent;

namespace Portfolio.Functional;

/// <summary>
/// A portfolio's expected winnings, without bias. It plays whole fields, each drawn afresh and met on draws of its own, so the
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
    private readonly Baseline _baseline;

    // How many of the best entries count.
    private readonly int _entries;
    private readonly int _opponentsBeforeDropping;

    // Scores this close differ only by rounding, and are tied.
    private readonly float _tieTolerance;

    // The room for a field's draws, which a later field takes over.
    private readonly ConcurrentStack<(Contenders Block, Contenders Survivors, Buffers Draws)> _idle = [];

    public FieldTrial(ValueModel model, PrizeByPlace contest, SolutionList portfolio, bool countsAll)
    {
        _entries = countsAll ? portfolio.Length : 1;
        _model = model;
        _contest = contest;
        _portfolio = portfolio;
        _tiling = new(Sets.Union([contest.Picker.Elements, .. portfolio]), model.Count);
        _opponentsBeforeDropping = FieldTrialBudget.OpponentsBeforeDropping(_tiling, portfolio);

        // Every sample of a model has the same shifts, and about the same sizes of what varies.
        var pilot = model.Draw(Sample.Grain, default, Workers.One);
        _baseline = new(pilot, portfolio.MaxBy(solution => solution.Total(pilot.Shifts))!);
        var slack = new float[Sample.Grain];
        foreach (var solution in portfolio)
        {
            pilot.Slack(solution, solution.Total(pilot.Shifts), slack);
            _tieTolerance = Math.Max(_tieTolerance, slack.Average());
        }
    }

    /// <summary>
    /// Student's interval over independent parts, such as fields. Where wins are few, their spread says too little, and it
    /// is widened to cover Wilson's for independent draws.
    /// </summary>
    /// <param name="shares">Each part's mean, as a share of the most.</param>
    /// <param name="draws">The draws in all the parts.</param>
    /// <param name="most">The most that one draw can win.</param>
    public static Estimate Estimated(Tally shares, long draws, double most)
    {
        var (low, high) = shares.Interval(Tally.Student((int)shares.Count - 1), 0);
        if (shares.Mean * draws < FewWins)
        {
            var wilson = new Tally(draws, Math.Min(1, shares.Mean) * draws, 0).Proportion(Tally.Z95);
            (low, high) = (Math.Min(low, wilson.Low), Math.Max(high, wilson.High));
        }
        return new(most * shares.Mean, most * Math.Max(0, low), most * Math.Min(1, high), exact: false, draws);
    }

    /// <summary>The winnings, or null if a stop came in the middle of a large field.</summary>
    /// <param name="trial">The work and the draws.</param>
    /// <param name="sum">A sum whose chance of being exceeded is wanted.</param>
    public Winnings? Run(Trial trial, double? sum)
    {
        var survivalRate = PilotSurvivalRate(trial.Seed.Split(PilotStream));
        var budget = FieldTrialBudget.For(_model, _contest, _portfolio, _entries, _tiling, survivalRate);
        var (fields, blocksEach) = budget.Divide(trial, _contest.Picker);
        var workers = trial.Workers;

        // After a stop, only the fewest fields that give an interval are played.
        PlayedField?[] PlayStripe(int stripe)
        {
            var own = Enumerable
                .Range(0, fields)
                .Where(field => field % Stripes == stripe)
                .TakeWhile(field => field < FieldTrialBudget.FewestFields || !workers.Cancelled);
            return
            [
                .. own.Select(field =>
                    Play(_contest.Picker.ForField(field), trial.Seed.Split(field), blocksEach, sum, workers)
                ),
            ];
        }
        var tried = workers.Map(Math.Min(Stripes, fields), PlayStripe).SelectMany(stripe => stripe).ToArray();

        // The fields that end soonest are those that beat the portfolio soonest, so keeping only those would be biased.
        if (tried.Contains(null))
            return null;
        PlayedField[] played = [.. tried.OfType<PlayedField>()];
        var most = _contest.Prizes.TotalOfFirst(_entries);
        var draws = played.Sum(field => field.Draws);
        Tally Over(Func<PlayedField, double> share) =>
            played.Aggregate(default(Tally), (tally, field) => tally + Tally.Of(share(field)));
        return new(
            Estimated(Over(field => field.Takings.Total / most), draws, most),
            played.Average(field => field.Takings.Paid),
            sum is null ? null : Estimated(Over(field => field.Exceeding), draws, most: 1)
        );
    }

    private Contenders NewContenders() => new(_tiling, _baseline, _entries, _contest.Prizes.Paid);

    // The share of draws on which a prize is still open after the first batch, in a pilot that counts for nothing else.
    private double PilotSurvivalRate(Seed seed)
    {
        var block = NewContenders();
        block.Load(_model.Draw(Sample.Grain, seed, Workers.One), _portfolio, _tieTolerance);
        block.Face(_contest.Picker.Pick(0, Math.Min(_contest.Opponents, Batch), seed.Split(OpponentStream)));
        block.Retire();
        return (double)block.Count / Sample.Grain;
    }

    // Plays one field, and gives the means over its draws. Each block of draws meets the first batch of opponents as it is
    // made. The draws that survive are gathered and meet the later batches together, so no opponent is picked twice.
    private PlayedField? Play(Picker picker, Seed seed, int blocks, double? sum, Workers workers)
    {
        var opponents = _contest.Opponents;
        var prizes = _contest.Prizes;
        var opponentSeed = seed.Split(OpponentStream);
        var firstBatch = picker.Pick(0, Math.Min(opponents, Batch), opponentSeed);
        var (block, survivors, buffers) = _idle.TryPop(out var used) ? used : (NewContenders(), NewContenders(), new());
        var won = default(Takings);
        var exceeding = 0L;
        void Collect(Contenders finished)
        {
            var (takings, count) = finished.Winnings(prizes, sum);
            won += takings;
            exceeding += count;
        }
        var drawn = 0;
        for (; drawn < blocks && (drawn == 0 || !workers.Cancelled); drawn++)
        {
            var drawing = Workers.One with { Buffers = buffers.Reclaim() };
            block.Load(_model.Draw(Sample.Grain, seed.Split(drawn), drawing), _portfolio, _tieTolerance);
            if (picker.Scores is { } settled)
                block.FaceScores(settled);
            else
                FaceFirstBatch(block, firstBatch);
            if (picker.Scores is not null || firstBatch.Length == opponents)
                Collect(block);
            else
                survivors.Append(block);
        }
        for (var met = firstBatch.Length; met < opponents && survivors.Count > 0; met += Batch)
        {
            if (workers.Cancelled && opponents - met > Batch)
                return null;
            survivors.Face(picker.Pick(met, Math.Min(Batch, opponents - met), opponentSeed));
            survivors.Retire();
        }
        Collect(survivors);
        survivors.Clear();
        _idle.Push((block, survivors, buffers));
        var draws = (long)drawn * Sample.Grain;
        return new(1.0 / draws * won, (double)exceeding / draws, draws);
    }

    // Most draws are lost early, so lost draws are dropped each time that the number of opponents met has doubled.
    private void FaceFirstBatch(Contenders block, SolutionList batch)
    {
        var met = 0;
        while (met < batch.Length && block.Count > 0)
        {
            var next = Math.Min(batch.Length, Math.Max(_opponentsBeforeDropping, 2 * met));
            block.Face(batch.AsSpan(met..next));
            if (next < _contest.Opponents)
                block.Retire();
            met = next;
        }
    }

    // One field's means over its draws.
    private sealed record PlayedField(Takings Takings, double Exceeding, long Draws);
}
