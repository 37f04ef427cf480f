namespace Portfolio.Functional;

/// <summary>The best portfolio of one solution, whatever is kept. A result is compared with it, and is never worse if it has a place for it.</summary>
internal static class BestSingle
{
    /// <summary>Its search gets this share of a solve's effort and calls.</summary>
    public const double Share = 0.1;

    // So many of a portfolio's own solutions, the most useful, are compared with what that search found.
    private const int MostRivals = 32;

    /// <summary>The best that a list shows or a brief search finds, and then any others that the search has paid for.</summary>
    public static TSolution[] Find<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        if (context.Listing.ListIfMade is { Table: { Columns: > 0 } table } list)
            return
            [
                list.Solutions[
                    Sets.Descending(context.Workers.Map(table.Columns, column => table.ValueOf(table[column]))).First()
                ],
            ];

        var (problem, options) = (context.Problem.Alone(), context.Options.Part(Share) with { Method = Method.Auto });
        var alone = new SearchContext<TSolution>(
            problem,
            k: 1,
            context.Seed.Split(Streams.Single),
            options,
            context.Workers,
            context.Share * Share
        );
        var last = Engine.Run(alone, () => problem.Plan(k: 1, context.Workers)).OrThrow().Last();
        context.Workers.Meter().Charge(last.Log.Sum(record => record.Work));
        return [.. last.Best.Portfolio.Union(last.Met)];
    }

    /// <summary>The one to report beside a portfolio. After a stop, no new search for it begins.</summary>
    public static TSolution Beside<TSolution>(
        TSolution[] portfolio,
        TSolution[] inHand,
        SearchContext<TSolution> context
    )
        where TSolution : class, ISolution
    {
        var bestMean = context.Problem.BestMean(inHand);
        if (!context.Problem.SearchesForSingle)
            return bestMean;
        var isFound =
            context.Single.IsValueCreated || context.Listing.ListIfMade is not null || !context.Workers.Cancelled;
        TSolution[] rivals = [isFound ? context.Single.Value[0] : bestMean, .. portfolio.Take(MostRivals)];
        return context.Best(rivals.Select(rival => new[] { rival }), context.Budget.StartRace, Races.Singles)[0];
    }
}

/// <summary>Offers the best single solution a place. The portfolio that goes on is then at least as good as that solution.</summary>
internal sealed class BestSingleStage<TSolution> : IStage<TSolution>
    where TSolution : class, ISolution
{
    public string Name => "the best single solution";

    public string Description => "Search briefly for the best solution on its own, and give it a place if that gains.";

    // It has calls of its own.
    public double Weight => 0;

    public IEnumerable<Incumbent<TSolution>> Improve(Incumbent<TSolution> incumbent, SearchContext<TSolution> context)
    {
        var found = context.Single.Value;
        context.Pool?.Remember(found);
        var start = incumbent.Portfolio;
        if (start.Contains(found[0]))
            yield break;
        TSolution[] withSingle = [.. start.Take(context.K - 1), found[0]];
        yield return context.Hold(
            context.Best([withSingle, start], context.Budget.StartRace, Races.SingleAgainstStart)
        );
    }
}
