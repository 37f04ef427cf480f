namespace Portfolio.Functional;

/// <summary>How the calls to a caller's score are shared out. The score is taken to be the only thing that costs.</summary>
/// <param name="Calls">For the whole solve, valuing included.</param>
/// <param name="IsCallersLimit">Whether the caller set that number. If not, a list is scored whole even if that takes more.</param>
/// <param name="OracleCalls">For a family whose oracle is slow.</param>
/// <param name="MovesRate">The share of a family's own work that is charged. A low limit on calls says that scores are dear, and leaves moves their usual work.</param>
internal sealed record ScoreBudget(long Calls, bool IsCallersLimit, int OracleCalls, double MovesRate)
{
    /// <summary>The part of a solve's calls that all the folds of a cross-validation get together.</summary>
    public const double FoldsShare = 1;

    // At normal effort, a solve gets so many calls times the square root of k, up to a limit.
    private const double UsualCalls = 8e6;
    private const double MostUsualCalls = 4e7;
    private const int UsualOracleCalls = 4000;

    // A simulator's value gets this share of the calls, within these numbers of draws. A stopped solve takes few.
    private const double ValuingShare = 0.2;
    private const int FewestValuingDraws = 2;
    private const int MostValuingDraws = 1 << 18;
    private const int StoppedValuingDraws = 32;

    // A simulator's search has a fixed sample. A list is scored on at least so many draws, or else searched.
    private const int FewestListingDraws = 16;
    private const int MostListingDraws = 1 << 14;
    private const int FewestSearchDraws = 8;
    private const int MostSearchDraws = 1 << 12;

    // Otherwise the sample is as large as leaves each entry the calls of this many whole columns.
    private const double ColumnsPerEntry = 1000;

    // A family is listed within this work, and only if its table would have no more cells than this.
    private const double ListingWork = 3e8;
    private const double MostFamilyCells = 2e7;

    public static ScoreBudget For(int k, SolveOptions options, double share = 1)
    {
        var effort = share * options.Multiple;
        var usual = effort * Math.Min(UsualCalls * Math.Sqrt(k), MostUsualCalls);
        var calls = options.ScoreCalls ?? (long)usual;
        return new(
            calls,
            options.ScoreCalls is not null,
            options.OracleCalls ?? (int)(effort * UsualOracleCalls),
            Math.Min(1, calls / usual)
        );
    }

    /// <summary>The least with which a simulator can be solved, when each draw of the valuing takes so many calls.</summary>
    public static long LeastForSimulator(int k, int callsPerDraw) =>
        (long)FewestValuingDraws * callsPerDraw + (long)FewestSearchDraws * (k + 1);

    /// <summary>The meter for listing a family, with half of the calls. One oracle call is held back for a solution to fall back on.</summary>
    public Meter Listing(Workers workers) => workers.Meter(ListingWork, (OracleCalls - 1) / 2);

    /// <summary>The most solutions that are scored whole on a table of so many rows.</summary>
    public int MostListed(int rows, bool isOwnList)
    {
        var cells = isOwnList ? Limits.Cells : MostFamilyCells;
        return (int)(Math.Min(cells, IsCallersLimit ? Calls : double.MaxValue) / rows);
    }

    /// <summary>The same for a simulator, whose sample can shrink to make room for a longer list.</summary>
    public int MostListedOnDraws(bool isOwnList) =>
        (this with { Calls = (long)(Calls * (1 - 2 * ValuingShare)) }).MostListed(
            isOwnList ? FewestListingDraws : MostSearchDraws / 4,
            isOwnList
        );

    public int ValuingDraws(int callsPerDraw, bool stopped = false) =>
        (int)
            Math.Clamp(
                ValuingShare * Calls / callsPerDraw,
                FewestValuingDraws,
                stopped ? StoppedValuingDraws : MostValuingDraws
            );

    /// <summary>A simulator's sample for the search, given the calls that are left for it and the list, if there is one.</summary>
    public static int SearchDraws(long calls, int k, int? listed) =>
        listed is { } columns
            ? (int)Math.Clamp(calls / columns, FewestListingDraws, Math.Min(MostListingDraws, Limits.Cells / columns))
            : (int)
                Math.Clamp(
                    Math.Max(calls / (ColumnsPerEntry * k), Math.Sqrt(calls / (k + 1.0)) / 2),
                    FewestSearchDraws,
                    MostSearchDraws
                );
}
