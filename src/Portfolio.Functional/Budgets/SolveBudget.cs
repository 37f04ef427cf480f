namespace Portfolio.Functional;

/// <summary>
/// How much work a solve gets, and how that is shared out. Work is counted at the prices in <see cref="Cost"/>, in units of
/// about a nanosecond, and never by a clock, so a budget is the same on every machine.
/// </summary>
/// <param name="Search">The search's work, for each of two threads. The smaller tasks get fixed parts of it.</param>
/// <param name="Effort">This solve's work as a multiple of a normal solve's.</param>
/// <param name="Calls">The calls allowed to an oracle that is too slow to be called freely.</param>
internal sealed record SolveBudget(double Search, double Effort, CallBudget Calls)
{
    // A proof of this much work is made whatever the effort.
    private const double CheapProof = 3e8;

    // The work of a search for three entries. A table needs more, since it has no sampling noise to shake a search loose.
    private const double WorkOnDraws = 2e8;
    private const double WorkOnTable = 3.5e8;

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
    private const double SwapWorkPerEntry = 7e6;
    private const double SwapWorkPerPairAndElement = 50;

    // A very large input still gets this many passes for each entry, within a limit.
    private const double PassesPerEntry = 30;
    private const double MostForPassesOnDraws = 3e9;
    private const double MostForPassesOnTable = 3.2e9;

    /// <summary>For choosing among the starts.</summary>
    public double StartRace => Search / 20;

    /// <summary>For each rough value that shows progress.</summary>
    public double RoughValue => Search / 400;

    /// <summary>For choosing among the portfolios that a search ends with.</summary>
    public double FinalRace => Search / 5;

    /// <summary>For a proof by branch and bound when there are no rules on the portfolio.</summary>
    public static double Proof => CheapProof;

    /// <summary>For a proof of total winnings, whose nodes cannot be counted beforehand.</summary>
    public static double ProofOfWinnings => 2 * CheapProof;

    /// <summary>For a proof under such rules, where a proof that fails has still used all its work.</summary>
    public double ProofUnderRules { get; init; } = CheapProof;

    /// <summary>For listing the solutions ahead of that proof.</summary>
    public double ListingUnderRules => Math.Max(ListingLimits.InPassing, ProofUnderRules / 10);

    /// <summary>For an audit of a user's test of independence, whose calls are charged as work.</summary>
    public double AuditWork => Math.Max(LeastWork, Search / 20);

    /// <summary>For rough values beside a program's search, nearly all of whose work is for its solver.</summary>
    public SolveBudget ForValuing => this with { Search = Math.Min(Search, 10 * WorkOnDraws) };

    /// <summary>Five valuations, each four times the last, of which the first that settles a question is enough.</summary>
    public double[] GrowingValuations => [.. Enumerable.Range(0, 5).Select(step => RoughValue * Math.Pow(4, step))];

    /// <summary>For valuing one batch of held-out rows, where that takes draws. There are some dozens.</summary>
    public static double HeldOutBatch => 2e6;

    /// <summary>The part of a solve's effort that each fold of a cross-validation gets.</summary>
    public static double FoldShare(int folds) => 0.15 / folds;

    /// <summary>The bounds' work as a multiple of their usual. Even a quick or a stopped solve gives them a fifth.</summary>
    public double BoundsEffort(bool stopped) => stopped ? 0.2 : Math.Max(0.2, Effort);

    /// <param name="instance">The problem.</param>
    /// <param name="k">The number of solutions.</param>
    /// <param name="options">The caller's effort and limit on calls.</param>
    /// <param name="share">The part of that effort which this solve gets, if it is one of several.</param>
    public static SolveBudget For(Instance instance, int k, SolveOptions options, double share = 1)
    {
        double Scaled(double normal) =>
            share
            * options.Effort switch
            {
                Functional.Effort.Quick => normal / 10,
                Functional.Effort.Thorough => normal * 10,
                _ => normal,
            };
        var calls = CallBudget.For(instance.Oracle, k, options.OracleCalls, Scaled);
        return new(Scaled(NormalSearch(instance, k)), Scaled(1), calls) { ProofUnderRules = share * CheapProof };
    }

    /// <summary>The same effort on the same problem under another goal.</summary>
    public SolveBudget Under(Instance other, int k) => this with { Search = Effort * NormalSearch(other, k) };

    private static double NormalSearch(Instance instance, int k)
    {
        double elements = instance.Model.Count;
        double entries = instance.Entries.ToChoose(k);
        if (instance.Oracle.Program is not null)
            return ProgramSchedule.NormalWork(instance.Oracle, entries);
        var table = instance.Model.Scenarios;
        var mostGrowth = instance.Oracle.BranchesAndCuts ? MostGrowthByExchanges : MostGrowth;
        var growth = Math.Min(Math.Min(entries / BaseEntries, Math.Sqrt(entries)), mostGrowth);
        var usual = Math.Min(
            (table is null ? WorkOnDraws : WorkOnTable) * growth,
            LeastWork + WorkPerElementCubed * elements * elements * elements * entries
        );
        if (SwapSchedule.Applies(instance))
        {
            var bySwaps = SwapWorkPerEntry * entries + SwapWorkPerPairAndElement * entries * entries * instance.Size;
            return Math.Min(usual, Math.Max(LeastSwapWork, bySwaps));
        }
        var oracle = instance.Oracle;
        var callShare = oracle.BranchesAndCuts ? ExchangeOverCall : 1;
        var pass = (!oracle.IsSlow ? callShare * oracle.CallCost : 0) + (table?.Cells ?? 0);
        var forPasses = Math.Min(
            table is null ? MostForPassesOnDraws : MostForPassesOnTable,
            PassesPerEntry * entries * pass
        );
        return Math.Max(instance.Goal.SearchEffort * usual, forPasses);
    }
}
