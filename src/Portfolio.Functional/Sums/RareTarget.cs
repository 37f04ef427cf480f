namespace Portfolio.Functional;

/// <summary>A search's draws for a target that is seldom reached. They lean towards the chains' solutions, and a few that could replace them.</summary>
internal sealed class RareTarget(ValueModel model, double target, double chance, SolutionList rivals)
{
    private const int MostRivals = 16;

    // While the start's chance is above this, a search does better on plain draws, of which it can afford many more.
    private const double RareForSearch = 1e-3;

    // No draw weighs more than this many typical ones that lean, or this many even shares of the start's chance if that is more.
    private const double HeaviestDraw = 40;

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
            || start.Value >= RareForSearch
        )
            return null;
        var count = instance.Oracle.IsSlow ? 0 : Math.Min(MostRivals, context.K + 2);
        var theta = start.Portfolio.Max(solution =>
            LeaningDraws.LeanToReach(instance.Model, solution.Elements, target)
        );
        var weights = Attitude.Weights(instance.Model, instance.Model.Variances!, theta > 0 ? theta : 1 / scale.Spread);
        return new(
            instance.Model,
            target,
            start.Value,
            Attitude.Spread(instance, weights, count, context.Workers.Meter()).AsSets()
        );
    }

    public double DrawCost(Point[] portfolio) =>
        LeaningDraws.DrawCost([.. portfolio.AsSets(), .. portfolio.AsSets(), .. rivals]);

    /// <summary>A search would chase the few heavy draws, one of which can outweigh all its real gains, so their weights are cut.</summary>
    public Sample Draw(Point[][] chains, int count, Seed seed, Workers workers)
    {
        SolutionList solutions = [.. chains.SelectMany(chain => chain.AsSets()), .. rivals];
        var sample = LeaningDraws.Of(model, solutions, target, count, seed, workers);
        var most = (float)(HeaviestDraw * Math.Max(chance, 1 / sample.Magnification!.Value) / count);
        return sample.Reweighted(Array.ConvertAll(sample.Weights, weight => Math.Min(most, weight)));
    }
}
