namespace Portfolio.Functional;

/// <summary>
/// An attitude to risk. On each draw the best score is worth itself, or minus its regret. The portfolio is worth the mean of the
/// worst share of those draws: see <see cref="Tails"/>.
/// </summary>
/// <param name="tail">That share, from 0 to 1.</param>
/// <param name="hindsight">What regret is measured against, or null if the score itself counts.</param>
internal sealed class RiskGoal(double tail, Hindsight? hindsight) : Goal
{
    // A search first looks at this share of the draws, and narrows to the real tail by this share of its work.
    private const double WidestTail = 0.25;
    private const double Narrowing = 0.6;

    // A tail of fewer draws than this would leave it nothing to climb.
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
        var worth = OnRows(table, trial.Workers);
        return Array.ConvertAll(portfolios, portfolio =>
            Estimate.Exactly(Tails.Mean(ExactValue.ByRow(table, portfolio, worth), table.Weights, tail))
        );
    }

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

    /// <summary>The ramp for the mean, which is where a search for any tail begins.</summary>
    public override Ramp Smooth(Sample sample, ScoreScale scale, double progress, Seed seed, Workers workers)
    {
        var best = hindsight?.OnDraws(sample, workers).Select(draw => (float)draw.Best).ToArray();
        var origin = best is null ? scale.Best.Total(sample.Shifts) : 0;
        return new(origin, float.NegativeInfinity, float.PositiveInfinity, (float)scale.Spread, best);
    }

    /// <summary>
    /// Each portfolio gets a ramp that is capped at its own edge t, on which it is worth t − E[max(t − worth, 0)] / F. That is its
    /// true value to begin with, and stays a lower limit as it changes. The edge is the F-quantile of its worths. On each draw the ramp
    /// gives Slope × (Offset + min(score − threshold, 0)), where the threshold is the score that is worth t. Regret's unit goes into
    /// the draws' weights, and the Slope, which is otherwise 1 / F, undoes their scaling to a sum of 1.
    /// </summary>
    public override StateOpener Open(SearchDraws draws, Workers workers)
    {
        var sample = draws.Sample;
        var scales = hindsight?.OnDraws(sample, workers);
        var weights = Array.ConvertAll(sample.Weights, weight => (double)weight);
        var perUnit = scales?.Select((scale, draw) => scale.Unit > 0 ? weights[draw] / scale.Unit : 0).ToArray();
        var total = perUnit?.Sum() is > 0 and { } sum ? sum : 1;
        var reweighted = perUnit is null
            ? sample
            : sample.Reweighted(Array.ConvertAll(perUnit, weight => (float)(weight / total)));
        var share = ShareAt(draws.Progress, weights);
        var worth = OnDraws(sample, draws.Seed);
        return (portfolio, meter) =>
        {
            var ramp = Smooth(sample, draws.Scale, draws.Progress, draws.Seed, Workers.One) with
            {
                Slope = total / share,
            };
            if (share < 1)
            {
                var edge = Tails.Quantile(TailSimulation.Worths(sample, portfolio, worth), weights, share);
                ramp = ramp with
                {
                    Origin = scales is null ? edge : 0,
                    Cap = 0,
                    Thresholds = scales?.Select(scale => (float)(scale.Best + edge * scale.Unit)).ToArray(),
                    Offset = edge / ramp.Slope,
                };
            }
            return new SumState(draws.Model, reweighted, ramp, draws.Noise, portfolio, meter);
        };
    }

    private double ShareAt(double progress, double[] weights)
    {
        var narrowest = Math.Min(1, Math.Max(tail, FewestInTail / weights.Count(weight => weight > 0)));
        var widest = Math.Max(narrowest, WidestTail);
        return widest * Math.Pow(narrowest / widest, Math.Min(1, progress / Narrowing));
    }
}
