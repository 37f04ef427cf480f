namespace Portfolio.Functional;

/// <summary>A best score is worth the prize of its place among the opponents' scores on the same draw.</summary>
internal sealed class PrizeByPlace(Picker picker, int opponents, Prizes prizes, int count) : Goal
{
    // The slope that a search climbs, in deviations of a score, at the start and from this share of the work on.
    private const double Widest = 1.5;
    private const double Narrowest = 0.15;
    private const double Narrowing = 0.6;

    // A report's work, over that for an expected score.
    private const double ReportEffort = 2;

    // Opponents use every element, however few the portfolio does.
    private const double LeastReportEach = 1e6;
    private const int ManyElements = 400;

    private const int Block = 4096;

    private readonly Thresholds _thresholds = new(picker, opponents, prizes, count);

    public Picker Picker => picker;

    public int Opponents => opponents;

    public Prizes Prizes => prizes;

    public override double Most => prizes.Amounts[0];

    public override int[] OpponentElements => picker.Elements;

    public override double DrawCost => _thresholds.DrawCost;

    /// <summary>An entry learns only from the draws that it nearly wins, and they are few.</summary>
    public override double SearchEffort => 2;

    protected override object?[] Parts => [picker, opponents, prizes];

    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        if (
            picker.Known is { } rivals
            && Valuation.Narrow(model, [rivals, .. portfolios]) is var (narrow, compact)
            && narrow.Table(
                (int)
                    Math.Clamp(
                        trial.Work
                            / (
                                Cost.Lookup * (narrow.Count + opponents + portfolios.Sum(portfolio => portfolio.Length))
                            ),
                        128,
                        1 << 20
                    )
            )
                is { } table
        )
        {
            var worth = Placing(table, compact[0]);
            return Array.ConvertAll(compact[1..], portfolio =>
                Estimate.Exactly(ExactValue.OnTable(table, portfolio, worth, trial.Workers))
            );
        }
        return trial.IsReported
            ? Array.ConvertAll(portfolios, portfolio =>
                new FieldTrial(model, picker, opponents, prizes, portfolio).Run(
                    trial with
                    {
                        Work =
                            ReportEffort * Math.Max(trial.Work, LeastReportEach * Math.Min(model.Count, ManyElements)),
                    }
                )
            )
            : Guessed(model, portfolios, trial);
    }

    public override DrawWorth? OnRows(ScenarioModel table) =>
        picker.Known is { } rivals ? Placing(table, rivals) : null;

    public override DrawWorth OnDraws(Sample sample, Seed seed) => OnDraws(sample, seed, Workers.One);

    private DrawWorth OnDraws(Sample sample, Seed seed, Workers workers)
    {
        var ((scores, deviation), last) = (_thresholds.On(sample, seed, workers), prizes.Of(opponents, 0));
        return (s, best) =>
            last
            + (Most - last)
                * Math.Clamp(
                    0.5
                        + (best - scores[s])
                            / (Math.Sqrt(12) * deviation + 20 * Sample.Rounding * Math.Abs(best) + 1e-30),
                    0,
                    1
                );
    }

    // A slope of width w stands for a threshold whose deviation is w/√12.
    public override Ramp Smooth(Sample sample, ScoreScale scale, double progress, Seed seed, Workers workers)
    {
        var (scores, deviation) = _thresholds.On(sample, seed, workers);
        var width = Math.Max(
            Math.Sqrt(12) * deviation,
            scale.Spread * Widest * Math.Pow(Narrowest / Widest, Math.Min(1, progress / Narrowing))
        );
        return new(0, (float)(-width / 2), (float)(width / 2), (float)scale.Spread, scores)
        {
            Rise = Most - prizes.Of(opponents, 0),
        };
    }

    // Quick values on common draws, for choosing among portfolios.
    private Estimate[] Guessed(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        _thresholds.Prepare(trial.Workers);
        var perDraw =
            DrawCost
            + model.Count * model.Layout.Draw
            + portfolios.Sum(portfolio => portfolio.Sum(solution => solution.Length + 8.0)) * model.Layout.Add;
        var blocks = trial.Workers.Map((int)Math.Clamp(trial.Work / perDraw / Block, 1, 256), block =>
        {
            var (sample, scores, best) = (
                model.Draw(Block, trial.Seed.Split(block), Workers.One),
                new float[Block],
                new float[Block]
            );
            var worth = OnDraws(sample, trial.Seed.Split(~block), trial.Workers.Alone);
            return Array.ConvertAll(portfolios, portfolio =>
            {
                Array.Fill(best, float.NegativeInfinity);
                foreach (var solution in portfolio)
                {
                    sample.Score(solution, 0, scores);
                    ScoreKernel.Raise(scores, best);
                }
                return Enumerable
                    .Range(0, Block)
                    .Aggregate(default(Tally), (tally, s) => tally + Tally.Of(worth(s, best[s])));
            });
        });
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
        {
            var tally = blocks.Aggregate(default(Tally), (sum, block) => sum + block[j]);
            var (low, high) = tally.Interval(Tally.Z95, Most);
            return new Estimate(tally.Mean, low, high, false, tally.Count);
        });
    }

    // Keeps, for each row, the rivals' scores that could take or share a prize.
    private DrawWorth Placing(ScenarioModel table, int[][] rivals)
    {
        static double Slack(double score) => 1e-12 * Math.Abs(score) + 1e-13;
        var (owners, scores, paid) = (
            Sets.Owners(rivals, table.Count),
            new double[rivals.Length],
            Math.Min(prizes.Paid, rivals.Length)
        );
        var leading = Array.ConvertAll(Sets.All(table.Rows), row =>
        {
            ExactValue.Score(table, row, owners, scores);
            Array.Sort(scores);
            return Array.FindAll(scores, score => score >= scores[^paid] - 2 * Slack(scores[^paid]));
        });
        return (row, best) =>
        {
            var (above, tied) = (0, 0);
            foreach (var score in leading[row])
                (above, tied) = (
                    above + (score > best + Slack(best) ? 1 : 0),
                    tied + (Math.Abs(score - best) <= Slack(best) ? 1 : 0)
                );
            return prizes.Of(above, tied);
        };
    }
}
