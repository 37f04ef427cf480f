namespace Portfolio.Functional;

/// <summary>
/// Orders a portfolio so that any head of the list is a good smaller portfolio. Each place goes to the solution that adds
/// most to those before it, on one sample. The expected best worth is submodular, so on that sample this greedy order is
/// within 1 − 1/e of the best choice of each length (Nemhauser, Wolsey and Fisher, 1978).
/// </summary>
internal static class SolutionOrder
{
    // Only the order rests on these draws, and no reported value.
    private const int MostDraws = 16_384;

    /// <summary>The given entries as they are, and then the rest in greedy order.</summary>
    public static TSolution[] Greedy<TSolution>(
        IProblem<TSolution> problem,
        TSolution[] portfolio,
        Seed seed,
        Workers workers
    )
        where TSolution : class, ISolution
    {
        var given = problem.Entries.Count;
        if (portfolio.Length - given < 2)
            return portfolio;
        var scores = problem.Tabulate(portfolio, workers.Cancelled ? Sample.Grain : MostDraws, seed, workers);
        var worths = Array.ConvertAll(scores.Scores, scores.Worths);
        var table = WorthTable.Of(scores.Weights, worths[given..], worths[..given], tail: 1);
        return [.. portfolio[..given], .. table.Greedy(table.Columns).Select(column => portfolio[given + column])];
    }
}
