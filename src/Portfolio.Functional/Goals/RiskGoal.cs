namespace Portfolio.Functional;

/// <summary>
/// An attitude to risk. On each draw the best score is worth itself, or minus its regret. The portfolio is worth the mean of the
/// worst share of those draws: see <see cref="Tails"/>.
/// </summary>
/// <param name="tail">That share, from 0 to 1.</param>
/// <param name="hindsight">What regret is measured against, or null if the score itself counts.</param>
internal sealed class RiskGoal(double tail, Hindsight? hindsight) : Goal
{
    // A search first looks at this share of the draws, and then narrows to the real tail.
    private const double WidestTail = 0.25;

    // Under a fixed cap, or among random draws, a tail of fewer draws than this would leave it nothing to climb.
    private const double FewestInTail = 3;

    public override double Tail => tail;

    /// <summary>The kind of regret, or null if the score itself counts.</summary>
    public Regret? Regret => hindsight?.Regret;

    public override double Most => hindsight is null ? double.PositiveInfinity : 0;

    public override int[] ExtraElements => hindsight is null ? [] : field ??= Sets.All(hindsight.Elements);

    public override double DrawCost => hindsight?.DrawCost ?? 0;

    // Only the draws in the tail tell a search anything.
    public override double SearchEffort => tail < 1 ? 4 : 1;

    protected override object?[] Parts => [tail, hindsight];

    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        if (hindsight is null && model.Scenarios is null)
            (model, portfolios) = Valuation.Narrow(model, portfolios);
        var simulation = new TailSimulation(model, portfolios, tail, OnDraws, DrawCost);
        if (model.Table(simulation.AffordableOutcomes(trial.Work)) is not { } table)
            return simulation.Run(trial);
        return Array.ConvertAll(portfolios, portfolio =>
            OnTable(table, ExactValue.ByRow(table, portfolio, (_, best) => best), trial.Workers)
        );
    }

    /// <summary>
    /// Where an oracle stopped short of a row's optimum, that lies between the best solution seen and the oracle's ceiling. The
    /// regret is then given as the interval between the two, with its worse end for the mean.
    /// </summary>
    public override Estimate OnTable(ScenarioModel table, double[] best, Workers workers)
    {
        var worst = base.OnTable(table, best, workers);
        if (IsExactOn(table, workers))
            return worst;
        var scales = hindsight!.OnRows(table, workers);
        double[] worths = [.. scales.Select((scale, row) => hindsight.AtLeast(scale, best[row]).Worth(best[row], row))];
        return new(
            worst.Mean,
            worst.Mean,
            Math.Max(worst.Mean, Tails.Mean(worths, table.Weights, tail)),
            exact: false,
            samples: 0
        );
    }

    public override bool IsExactOn(ScenarioModel table, Workers workers) =>
        hindsight is null || Array.TrueForAll(hindsight.OnRows(table, workers), scale => scale.Found is null);

    public override DrawWorth OnRows(ScenarioModel table, Workers workers)
    {
        if (hindsight?.OnRows(table, workers) is not { } scales)
            return (_, best) => best;
        return (row, best) => scales[row].Worth(best, row);
    }

    public override DrawWorth OnDraws(Sample sample, Seed seed)
    {
        if (hindsight?.OnDraws(sample, Workers.One) is not { } scales)
            return (_, best) => best;
        return (draw, best) => scales[draw].Worth(best, draw);
    }

    /// <summary>
    /// Scores are measured from the one that is worth the portfolio's own edge t, which is the F-quantile of its worths. While
    /// the tail narrows, they are capped there. The portfolio is then worth t − E[max(t − worth, 0)] / F, which is its true value to
    /// begin with, and stays a lower limit as it changes. Regret's unit goes into the draws' weights, and the ramp's slope, which is
    /// otherwise 1 / F, undoes their scaling to a sum of 1. The last rounds climb the real tail, in a <see cref="TailState"/>.
    /// </summary>
    public override StateOpener Open(SearchDraws draws, Workers workers)
    {
        var (sample, spread) = (draws.Sample, (float)draws.Scale.Spread);
        var scales = hindsight?.OnDraws(sample, workers);
        var weights = Array.ConvertAll(sample.Weights, weight => (double)weight);
        var real = tail;
        if (sample.IsWhole && tail < 1)
        {
            (weights, real) = Tails.Levelled(weights, tail);
            draws = draws with
            {
                Sample = sample = sample.Reweighted(Array.ConvertAll(weights, weight => (float)weight)),
            };
        }
        var perPoint = scales?.Select(scale => scale.Unit > 0 ? (float)(1 / scale.Unit) : 0).ToArray();
        var total = perPoint is not null && ScoreKernel.Dot(perPoint, sample.Weights) is > 0 and var sum ? sum : 1;
        var reweighted = perPoint is null
            ? sample
            : sample.Reweighted([.. perPoint.Select((each, draw) => (float)(each * weights[draw] / total))]);
        var isReal = tail < 1 && draws.Progress >= Schedule.Sharp;
        var share = isReal && sample.IsWhole ? real : ShareAt(real, draws.Progress, weights);
        double Worth(int draw, double best) => (best - scales![draw].Best) * perPoint![draw];

        double Edge(Point[] portfolio, Buffers? buffers)
        {
            var worths = scales is null
                ? sample.BestScores(portfolio, buffers)
                : TailSimulation.Worths(sample, portfolio, Worth, buffers);
            var reordered = Buffers.Take<double>(buffers, weights.Length);
            weights.CopyTo(reordered, 0);
            return Tails.Worst(worths, reordered, share * weights.Sum()).Edge;
        }

        return (portfolio, meter) =>
        {
            var edge = share < 1 ? Edge(portfolio, meter.Buffers) : 0;
            var origin = scales is null && share < 1 ? edge : draws.Origin;
            var thresholds = scales
                ?.Select(scale => scale.Unit > 0 ? (float)(scale.Best - origin + edge * scale.Unit) : 0)
                .ToArray();
            var ramp = new Ramp(
                origin,
                float.NegativeInfinity,
                share < 1 ? 0 : float.PositiveInfinity,
                spread,
                thresholds
            );
            if (isReal && share < 1)
                return new TailState(draws, ramp with { Offset = edge }, share, perPoint, portfolio, meter);
            ramp = ramp with { Slope = total / share, Offset = edge * share / total };
            return new SumState(draws.Model, reweighted, ramp, draws.Noise, portfolio, meter);
        };
    }

    private static double ShareAt(double tail, double progress, double[] weights)
    {
        var narrowest = Math.Min(1, Math.Max(tail, FewestInTail / weights.Count(weight => weight > 0)));
        var widest = Math.Max(narrowest, WidestTail);
        return widest * Math.Pow(narrowest / widest, Math.Min(1, progress / Schedule.Sharp));
    }
}
