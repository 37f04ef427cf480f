namespace Portfolio.Functional;

/// <summary>
/// Ends the solve if the start already meets a bound that costs nothing to compute, as a perfect code does. The start is
/// valued ever more precisely until its interval is clear of the bound on one side, so most are ruled out at once.
/// </summary>
internal sealed class BoundCheck : IStage
{
    // At normal effort, this share of the possible gain over a single solution is not worth a search.
    private const double Negligible = 0.002;

    private const double Rounding = 1e-9;

    public string Name => "bound check";

    public string Description => "Stop here if the start already meets a bound from counting.";

    public double Weight => 0;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        var instance = context.Instance;
        if (
            (CountingBounds.Covering(instance, context.K) ?? CountingBounds.IndependentCopies(instance, context.K))
            is not { } bound
        )
            return [];
        var enough = bound - Negligible / context.Budget.Effort * (bound - instance.Single.Ceiling);
        foreach (var (attempt, work) in context.Budget.GrowingValuations.Index())
        {
            var seed = context.Seed.Split(Streams.Progress).Split(attempt);
            var value = instance.Value(incumbent.Portfolio, new(work, seed, context.Workers));
            if (value.Exact ? value.Mean >= bound - Rounding * bound : value.Low >= enough)
                return [incumbent with { IsFinal = true }];
            if (value.Exact || value.High < enough || context.Workers.Cancelled)
                break;
        }
        return [];
    }
}
