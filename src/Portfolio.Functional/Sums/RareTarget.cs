namespace Portfolio.Functional;

/// <summary>A search's draws for a target that is seldom reached. They lean towards the chains' solutions, and a few that could replace them.</summary>
internal sealed class RareTarget(ValueModel model, double target, SolutionList rivals)
{
    private const int MostRivals = 16;

    /// <summary>Null unless the goal is such a target, and the values can lean.</summary>
    public static RareTarget? For(
        Instance instance,
        Incumbent<Point> start,
        ScoreScale scale,
        SearchContext<Point> context
    )
    {
        if (
            instance is not { Goal.Threshold: { } target, Model.Leaning: not null, Oracle.HasAmounts: false }
            || start.Value >= LeaningDraws.Rare
        )
            return null;
        var count = instance.Oracle.IsSlow ? 0 : Math.Min(MostRivals, context.K + 2);
        var theta = start.Portfolio.Max(solution =>
            LeaningDraws.LeanToReach(instance.Model, solution.Elements, target)
        );
        var weights = Attitude.Weights(instance.Model, instance.Model.Variances!, theta > 0 ? theta : 1 / scale.Spread);
        return new(instance.Model, target, Attitude.Spread(instance, weights, count, context.Workers.Meter()).AsSets());
    }

    public double DrawCost(Point[] portfolio) =>
        LeaningDraws.DrawCost([.. portfolio.AsSets(), .. portfolio.AsSets(), .. rivals]);

    public Sample Draw(Point[][] chains, int count, Seed seed, Workers workers) =>
        LeaningDraws.Of(
            model,
            [.. chains.SelectMany(chain => chain.AsSets()), .. rivals],
            target,
            count,
            seed,
            workers
        );
}
