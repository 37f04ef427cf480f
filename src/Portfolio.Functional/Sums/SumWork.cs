namespace Portfolio.Functional;

/// <summary>How much work the search of a sum gets, and its reported value.</summary>
internal static class SumWork
{
    // The work of a search for three entries. For the mean of a table it grows with the root of the rows, between two limits.
    private const double WorkOnDraws = 2e8;
    private const double WorkOnShortTable = 1.2e8;
    private const double WorkOnLongTable = 3.5e8;
    private const double ShortTable = 4096;

    // Work grows as a third of the entries up to nine of them, and then as their square root, up to a limit.
    private const double BaseEntries = 3;
    private const double MostGrowth = 11.5;

    // Where the oracle's calls are rationed for their cost, the work goes on exchanges, and a large portfolio settles sooner.
    private const double MostGrowthByExchanges = 5;
    private const double ExchangeOverCall = 0.4;

    // Few elements leave little to find, so the work is at most a base plus so much times the entries times the elements cubed.
    private const double LeastWork = 5e6;
    private const double WorkPerElementCubed = 4e3;

    // Swaps on bits settle sooner, unless there are very many pairs of entries to tell apart.
    private const double LeastSwapWork = 4e8;
    private const double SwapWorkPerEntry = 3.2e6;
    private const double SwapWorkPerPairAndElement = 30;

    // A draw tells of an element only if that is active, so elements rarer than this get more draws, up to twice as many.
    private const double UsualChance = 0.06;

    // A tail of this share needs no more work than the mean.
    private const double WideTail = 0.2;

    // A very large input still gets this many passes for each entry, within a limit.
    private const double PassesPerEntry = 30;
    private const double PassesBySwaps = 7;
    private const double MostForPassesOnDraws = 3e9;
    private const double MostForPassesOnTable = 3.2e9;

    /// <summary>The work for each of two threads, at normal effort.</summary>
    public static double Search(Instance instance, int k)
    {
        double elements = instance.Model.Count;
        double entries = instance.Entries.ToChoose(k);
        if (instance.Oracle is SolverOracle)
            return ForSolver(instance.Oracle, entries);
        var table = instance.Model.Scenarios;
        var mostGrowth = instance.Oracle.BranchesAndCuts ? MostGrowthByExchanges : MostGrowth;
        var growth = Math.Min(Math.Min(entries / BaseEntries, Math.Sqrt(entries)), mostGrowth);
        var usual = Math.Min(
            (table is null ? WorkOnDraws : OnTable(instance, table)) * growth,
            LeastWork + WorkPerElementCubed * elements * elements * elements * entries
        );
        if (table is null && SwapSchedule.Applies(instance))
        {
            var bySwaps = SwapWorkPerEntry * entries + SwapWorkPerPairAndElement * entries * entries * instance.Size;
            var chance = instance.Single.Elements.Total(((IndicatorModel)instance.Model).Probabilities) / instance.Size;
            return Math.Min(usual, Math.Max(LeastSwapWork * Math.Clamp(UsualChance / chance, 1, 2), bySwaps));
        }
        var oracle = instance.Oracle;
        var callShare = oracle.BranchesAndCuts ? ExchangeOverCall : 1;
        var pass = (!oracle.IsSlow ? callShare * oracle.CallCost : 0) + (table?.Cells ?? 0);
        var forPasses = Math.Min(
            table is null ? MostForPassesOnDraws : MostForPassesOnTable,
            (SwapSchedule.Applies(instance) ? PassesBySwaps : PassesPerEntry) * entries * pass
        );
        var effort = instance.Goal.SearchEffort;

        // On draws, the work follows the root of how few of them fall in a tail.
        if (table is null && instance.Goal is RiskGoal { Tail: var tail })
            effort = Math.Clamp(Math.Sqrt(WideTail / tail), 1, effort);
        return Math.Max(effort * usual, forPasses);
    }

    /// <summary>The work and the draws of a reported value. They grow with the elements in use and the root of k, since a small portfolio is soon precise.</summary>
    public static Trial Report(
        SolutionList portfolio,
        Seed seed,
        Workers workers,
        bool isAside = false,
        long? draws = null
    )
    {
        const double WorkPerElementInUse = 1e6;
        const double Least = 2e7;
        const double MostForPrecision = 3e8;

        // Added for each element of each solution, so that a huge portfolio still gets enough draws.
        const double WorkPerTerm = 2000;

        // Whoever has stopped a solve would rather have a wider interval than wait, and a figure aside needs less precision.
        const double LesserShare = 0.25;

        var forPrecision = WorkPerElementInUse * Sets.Union(portfolio).Length * Math.Sqrt(portfolio.Length);
        var work =
            Math.Clamp(forPrecision, Least, MostForPrecision)
            + WorkPerTerm * portfolio.Sum(solution => solution.Length + 1.0);
        if (workers.Cancelled)
            work = Math.Max(Least, work * LesserShare);
        return new(work, seed.Split(Streams.Report), workers, draws)
        {
            IsReported = true,
            ShareOfWork = isAside ? LesserShare : 1,
        };
    }

    private static double OnTable(Instance instance, ScenarioModel table) =>
        SwapSchedule.Applies(instance) ? WorkOnShortTable
        : !instance.Goal.IsScore ? WorkOnLongTable
        : Math.Clamp(WorkOnShortTable * Math.Sqrt(table.Rows / ShortTable), WorkOnShortTable, WorkOnLongTable);

    // Four entries get the work of so many whole calls, within limits, and it grows as the root of the entries. Amounts can be
    // refined for far longer than sets.
    private static double ForSolver(Oracle solver, double entries)
    {
        var (calls, most) = solver.HasAmounts ? (200, 2.1e10) : (70, 7.5e9);
        var forFour = solver.IsHard ? 6e10 : Math.Clamp(calls * solver.CallCost, 2e9, most);
        return forFour * Math.Min(3, Math.Sqrt(entries / 4));
    }
}
