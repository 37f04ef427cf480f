namespace Portfolio.Functional;

/// <summary>
/// Ends the solve if the start already meets a bound that costs nothing to compute, as a perfect code does. The start is
/// valued ever more precisely until its interval is clear of the bound on one side, so most are ruled out at once.
/// </summary>
internal sealed class BoundCheck(Instance instance, Func<double?> quickBound) : IStage<Point>
{
    // At normal effort, this share of the possible gain over a single solution is not worth a search.
    private const double Negligible = 0.002;

    // Each valuation has four times the work of the last.
    private const int MostValuations = 5;

    public string Name => "bound check";

    public string Description => "Stop here if the start already meets a bound from counting.";

    public double Weight => 0;

    public IEnumerable<Incumbent<Point>> Improve(Incumbent<Point> incumbent, SearchContext<Point> context)
    {
        if (quickBound() is not { } bound)
            return [incumbent];

        var enough = bound - Negligible / context.Budget.Effort * (bound - instance.Single.Ceiling);
        for (var attempt = 0; attempt < MostValuations; attempt++)
        {
            var trial = new Trial(
                context.Budget.RoughValue * Math.Pow(4, attempt),
                context.Seed.Split(Streams.Progress).Split(attempt),
                context.Workers
            );
            var value = instance.Value([incumbent.Portfolio], trial)[0];
            if (value.Exact ? new Bound(bound, Name).IsMetBy(value) : value.Low >= enough)
                return [incumbent with { Verdict = Verdict.Final }];
            if (value.Exact || value.High < enough || context.Workers.Cancelled)
                break;
        }
        return [incumbent];
    }
}
