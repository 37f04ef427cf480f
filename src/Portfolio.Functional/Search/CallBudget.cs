namespace Portfolio.Functional;

/// <summary>How the calls to a slow oracle, such as a user's function or an integer program, are shared out.</summary>
/// <param name="IsLimited">False for a built-in family, whose calls are charged as work and never counted.</param>
/// <param name="Search">For finding the portfolio, listing included.</param>
/// <param name="Proof">For a method that must list every solution. Only the caller limits that.</param>
/// <param name="Bounds">For the bounds.</param>
/// <param name="Checks">For asking the oracle whether it stands by the chosen solutions.</param>
internal sealed record CallBudget(bool IsLimited, int Search, int Proof, int Bounds, int Checks)
{
    /// <summary>The calls that bounds make to a user's oracle when nothing limits them.</summary>
    public const int UsualForBounds = 4000;

    // Of a caller's limit, the bounds get a tenth and the checks a twenty-fifth.
    private const int BoundsPart = 10;
    private const int ChecksPart = 25;

    // Without a limit, the bounds get this much work, at least so many calls, and at most a quarter of the search's more.
    private const double BoundsWork = 1.5e9;
    private const int LeastBoundCalls = 16;
    private const int SearchToBounds = 4;

    // A program's relaxation gives a ceiling wherever there is no call, so it needs fewer.
    private const int LeastBesideRelaxation = 9;

    private const int AuditPart = 4;
    private const int MostAuditCalls = 64;

    /// <summary>The part of the search's calls that may go on trying to list the family.</summary>
    public int Listing { get; init; } = Search / 5;

    /// <summary>The part of the bounds' calls that goes on looking for evidence that a user's function is not exact.</summary>
    public int Audit => Math.Min(MostAuditCalls, Bounds / AuditPart);

    /// <param name="oracle">The family.</param>
    /// <param name="k">The number of solutions.</param>
    /// <param name="limit">The caller's limit on all calls, if there is one.</param>
    /// <param name="effort">This solve's work as a multiple of a normal solve's.</param>
    /// <param name="searchesForSingle">Whether a search for the best single solution takes its share of the limit.</param>
    public static CallBudget For(Oracle? oracle, int k, int? limit, double effort, bool searchesForSingle)
    {
        if (oracle?.CallBudget(k) is not { } usual)
            return new(false, int.MaxValue, int.MaxValue, UsualForBounds, k);
        var checks = Math.Min(k, limit / ChecksPart ?? k);
        if (limit is { } all)
        {
            // One call has already found the best single solution.
            var search = Math.Max(
                0,
                all - 1 - all / BoundsPart - checks - (searchesForSingle ? (int)(BestSingle.Share * all) : 0)
            );
            return new(true, search, search, all / BoundsPart, checks);
        }
        var mostForBounds = Math.Min(UsualForBounds, LeastBoundCalls + usual / SearchToBounds);
        var least = oracle.RelaxationCost is null ? LeastBoundCalls : LeastBesideRelaxation;
        var bounds = (int)Math.Clamp(effort * BoundsWork / oracle.CallCost, least, mostForBounds);

        // A call to a hard program proves little more than its relaxation does, and takes seconds.
        if (oracle is { IsHard: true, RelaxationCost: not null })
            bounds = 0;
        return new(true, (int)Math.Max(2 * k, effort * usual), int.MaxValue, bounds, checks);
    }
}

/// <summary>The search's calls that are still unspent. Steps draw on it one after another, and never at once.</summary>
internal sealed class CallAccount(int calls)
{
    private readonly List<Meter> _meters = [];
    private int _taken;

    public int Left => calls - _taken - _meters.Sum(meter => meter.CallsMade);

    /// <summary>Makes a meter's calls count against this account.</summary>
    public Meter Track(Meter meter)
    {
        _meters.Add(meter);
        return meter;
    }

    /// <summary>A meter that may use half of what is left, so that later steps always have something.</summary>
    public Meter Half(Workers workers, double work = double.PositiveInfinity) => Track(workers.Meter(work, Left / 2));

    /// <summary>Takes so many calls, or half of what is left if that is fewer, and returns the number.</summary>
    public int TakeUpTo(int wanted)
    {
        var taken = Math.Min(wanted, Left / 2);
        _taken += taken;
        return taken;
    }

    /// <summary>Takes this share of what is left, and returns the number.</summary>
    public int TakeShare(double share)
    {
        var taken = (int)(share * Left);
        _taken += taken;
        return taken;
    }
}
