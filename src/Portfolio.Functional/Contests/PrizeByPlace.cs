namespace Portfolio.Functional;

/// <summary>
/// A best score is worth the prize of its place among the opponents' scores on the same draw. The value is exact against
/// known rivals on few outcomes. Otherwise a reported value plays whole fields (<see cref="FieldTrial"/>), and a search uses
/// an estimate of the score to beat (<see cref="Thresholds"/>), which is far quicker and has some bias.
/// </summary>
internal sealed class PrizeByPlace(Picker picker, int opponents, Prizes prizes, int count) : Goal
{
    // The width of the ramp that a search climbs, in deviations of a score. It narrows until this share of the work is done.
    private const double WidestRamp = 1.5;
    private const double NarrowestRamp = 0.15;
    private const double NarrowingShare = 0.6;

    // A report's work, over that for an expected score.
    private const double ReportEffort = 2;

    // Opponents use every element, however few the portfolio does. So a report has this much work for each, up to so many.
    private const double LeastReportWorkPerElement = 1e6;
    private const int MostElementsCharged = 400;

    // A table with the fewer of these rows is valued exactly whatever the work. Memory limits it to the greater.
    private const int RowsAlwaysAffordable = 128;
    private const int MostRows = 1 << 20;

    // Quick values are drawn a block at a time, to stay in cache. They only rank portfolios, so the blocks are limited.
    private const int Block = 4096;
    private const int MostBlocks = 256;

    // Clearing a solution's scores and taking their maximum costs as much as adding this many elements.
    private const double AdditionsPerSolution = 8;

    // A ramp is wider than the floats' rounding, so that a tie gets half the prize, and never 0, since it is divided by.
    private const float LeastRelativeWidth = 20 * Sample.Rounding;
    private const double LeastWidth = 1e-30;

    // Exact scores this close differ only by rounding, and are tied.
    private const double RelativeTolerance = 1e-12;
    private const double AbsoluteTolerance = 1e-13;

    private readonly Thresholds _thresholds = new(picker, opponents, prizes, count);

    public Picker Picker => picker;

    public int Opponents => opponents;

    public Prizes Prizes => prizes;

    public override bool HasOpponents => true;

    public override double Most => prizes.Amounts[0];

    public override int[] ExtraElements => picker.Elements;

    public override double DrawCost => _thresholds.DrawCost;

    /// <summary>An entry learns only from the draws that it nearly wins, and they are few.</summary>
    public override double SearchEffort => 2;

    protected override object?[] Parts => [picker, opponents, prizes];

    private double LastPrize => prizes.Of(above: opponents, tied: 0);

    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        if (ExactValues(model, portfolios, trial) is { } exact)
            return exact;
        if (!trial.IsReported)
            return QuickValues(model, portfolios, trial);
        var leastWork = LeastReportWorkPerElement * Math.Min(model.Count, MostElementsCharged);
        var report = trial with { Work = ReportEffort * Math.Max(trial.Work, leastWork) };
        return Array.ConvertAll(portfolios, portfolio => new FieldTrial(model, this, portfolio).Run(report));
    }

    public override DrawWorth? OnRows(ScenarioModel table, Workers workers) =>
        picker.Known is { } rivals ? ExactPrize(table, rivals) : null;

    public override DrawWorth OnDraws(Sample sample, Seed seed) => ApproximatePrize(sample, seed, Workers.One);

    public override Ramp Smooth(Sample sample, ScoreScale scale, double progress, Seed seed, Workers workers)
    {
        var (thresholds, deviation) = _thresholds.On(sample, seed, workers);
        var narrowing = Math.Pow(NarrowestRamp / WidestRamp, Math.Min(1, progress / NarrowingShare));
        var width = Math.Max(UniformWidth(deviation), scale.Spread * WidestRamp * narrowing);
        return new Ramp(0, (float)(-width / 2), (float)(width / 2), (float)scale.Spread, thresholds).Rising(
            Most - LastPrize
        );
    }

    // The width of a uniform distribution with this deviation. The chance of beating a threshold so distributed is a ramp.
    private static double UniformWidth(double deviation) => Math.Sqrt(12) * deviation;

    private static double TieTolerance(double score) => RelativeTolerance * Math.Abs(score) + AbsoluteTolerance;

    // The prize rises evenly from the last to the first, across a ramp centred on the draw's threshold.
    private DrawWorth ApproximatePrize(Sample sample, Seed seed, Workers workers)
    {
        var (thresholds, deviation) = _thresholds.On(sample, seed, workers);
        var lastPrize = LastPrize;
        return (draw, best) =>
        {
            var width = UniformWidth(deviation) + LeastRelativeWidth * Math.Abs(best) + LeastWidth;
            var height = Math.Clamp(0.5 + (best - thresholds[draw]) / width, 0, 1);
            return lastPrize + (Most - lastPrize) * height;
        };
    }

    // Null unless the rivals are known, and the work affords a list of all the outcomes of the elements in play.
    private Estimate[]? ExactValues(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        if (picker.Known is not { } rivals)
            return null;
        var (narrowModel, narrowed) = Valuation.Narrow(model, [rivals, .. portfolios]);
        var workPerRow = Cost.Lookup * (narrowModel.Count + opponents + portfolios.Sum(portfolio => portfolio.Length));
        var mostRows = (int)Math.Clamp(trial.Work / workPerRow, RowsAlwaysAffordable, MostRows);
        if (narrowModel.Table(mostRows) is not { } table)
            return null;
        var worth = ExactPrize(table, rivals: narrowed[0]);
        return Array.ConvertAll(narrowed[1..], portfolio =>
            Estimate.Exactly(ExactValue.OnTable(table, portfolio, worth, trial.Workers))
        );
    }

    // Approximate values on common draws, for choosing among portfolios.
    private Estimate[] QuickValues(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        _thresholds.Prepare(trial.Workers);
        var additions = portfolios.Sum(portfolio => portfolio.Sum(solution => solution.Length + AdditionsPerSolution));
        var workPerDraw = DrawCost + model.Count * model.Layout.Draw + additions * model.Layout.Add;
        var blockCount = (int)Math.Clamp(trial.Work / workPerDraw / Block, 1, MostBlocks);
        var blocks = trial.Workers.Map(blockCount, block => TallyBlock(model, portfolios, trial, block));
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
        {
            var tally = blocks.Aggregate(default(Tally), (sum, block) => sum + block[j]);
            var (low, high) = tally.Interval(Tally.Z95, Most);
            return new Estimate(tally.Mean, low, high, exact: false, tally.Count);
        });
    }

    // Each portfolio's approximate prizes on one block of draws.
    private Tally[] TallyBlock(ValueModel model, SolutionList[] portfolios, Trial trial, int block)
    {
        // Outcomes use the streams from 0 up, and opponents those from -1 down.
        var opponentStream = ~block;
        var sample = model.Draw(Block, trial.Seed.Split(block), Workers.One);
        var worth = ApproximatePrize(sample, trial.Seed.Split(opponentStream), trial.Workers.Alone);
        var scores = new float[Block];
        var best = new float[Block];
        var tallies = new Tally[portfolios.Length];
        for (var j = 0; j < portfolios.Length; j++)
        {
            Array.Fill(best, float.NegativeInfinity);
            foreach (var solution in portfolios[j])
            {
                sample.Score(solution, 0, scores);
                ScoreKernel.Raise(scores, best);
            }
            for (var draw = 0; draw < Block; draw++)
                tallies[j] += Tally.Of(worth(draw, best[draw]));
        }
        return tallies;
    }

    // Counts the rivals above a score and tied with it. Each row keeps only the rivals that could take or share a prize.
    private DrawWorth ExactPrize(ScenarioModel table, SolutionList rivals)
    {
        var scorer = table.Scorer(rivals);
        var scores = new double[rivals.Length];
        var paid = Math.Min(prizes.Paid, rivals.Length);
        var leadingScores = Array.ConvertAll(Sets.All(table.Rows), row =>
        {
            scorer(row, scores);
            Array.Sort(scores);

            // A score may tie with the last paid one and with a lower rival at once, so the tolerance counts twice.
            var lastPaid = scores[^paid];
            var lowestKept = lastPaid - 2 * TieTolerance(lastPaid);
            return Array.FindAll(scores, score => score >= lowestKept);
        });
        return (row, best) =>
        {
            var tolerance = TieTolerance(best);
            var above = 0;
            var tied = 0;
            foreach (var score in leadingScores[row])
            {
                above += score > best + tolerance ? 1 : 0;
                tied += Math.Abs(score - best) <= tolerance ? 1 : 0;
            }
            return prizes.Of(above, tied);
        };
    }
}
