namespace Portfolio.Functional;

/// <summary>How the bounds of one problem divide their work, and their calls to a user's oracle.</summary>
/// <param name="EntropyWork">The work of the entropy bound.</param>
/// <param name="HindsightWork">The work of the hindsight bound.</param>
/// <param name="QuadraticWork">The work of the quadratic bound.</param>
/// <param name="EntropyCalls">The calls of the entropy bound, and again of Chernoff's.</param>
/// <param name="HindsightCalls">The calls of the hindsight bound.</param>
internal sealed record BoundsBudget(
    double EntropyWork,
    double HindsightWork,
    double QuadraticWork,
    int EntropyCalls,
    int HindsightCalls
)
{
    // Few elements leave little to find, so the work grows with their pairs, up to a limit.
    private const double WorkPerPair = 1e4;
    private const double MostWork = 1.2e8;

    // However dear the oracle, the work affords this many calls. Whoever has stopped a solve gets fewer, and waits less.
    private const int AffordedCalls = 60;
    private const int AffordedCallsWhenCancelled = 6;

    // Hindsight gets this share of what the entropy bound does.
    private const double HindsightShare = 0.5;

    // The quadratic bound gets a multiple of it, up to a limit of its own, and only a small part after a stop.
    private const double QuadraticMultiple = 100;
    private const double MostQuadraticWork = 1.2e8;
    private const double QuadraticCutWhenCancelled = 50;

    // The entropy bound's share of the calls, where it applies. Hindsight has the rest.
    private const double EntropyCallShare = 0.6;
    private const int FewCalls = 16;

    // Less work than this is not worth a second thread.
    private const double LeastParallelWork = 2e7;

    // Calls are dear if a few dozen calls are already worth a second thread.
    private const double DearCall = LeastParallelWork / 32;

    // The linear relaxation of a program gets this much work, for a number of draws within these limits.
    private const double RelaxedWork = 1e9;
    private const int FewestRelaxed = 4;
    private const int MostRelaxed = 500;

    public bool IsWorthThreads => EntropyWork >= LeastParallelWork;

    /// <param name="instance">The problem.</param>
    /// <param name="calls">The calls that a user's oracle may get.</param>
    /// <param name="effort">A multiple of the usual work, for the quadratic bound.</param>
    /// <param name="cancelled">Whether the solve has been stopped.</param>
    public static BoundsBudget For(Instance instance, int calls, double effort, bool cancelled)
    {
        var elements = instance.Model.Count;
        var affordedCalls = cancelled ? AffordedCallsWhenCancelled : AffordedCalls;
        var work = Math.Min(MostWork, WorkPerPair * elements * elements) + affordedCalls * instance.Oracle.CallCost;
        var quadraticEffort = cancelled ? effort / QuadraticCutWhenCancelled : effort;

        // A program has hindsight on its relaxation, which a handful of calls would not improve.
        var sparesHindsight = instance.Oracle.RelaxationCost is not null && calls < FewCalls;
        var entropyShare = sparesHindsight ? 1 : EntropyCallShare;
        var entropyCalls =
            instance.Model.Tilted is null || instance.Oracle.HasAmounts ? 0 : (int)(entropyShare * calls);
        return new(
            EntropyWork: work,
            HindsightWork: work * HindsightShare,
            QuadraticWork: quadraticEffort * Math.Min(MostQuadraticWork, QuadraticMultiple * work),
            EntropyCalls: entropyCalls,
            HindsightCalls: calls - entropyCalls
        );
    }

    /// <summary>The draws for which a program's linear relaxation is solved.</summary>
    public static int RelaxedDraws(double costOfOne, bool cancelled) =>
        (int)Math.Clamp((cancelled ? RelaxedWork / 4 : RelaxedWork) / costOfOne, FewestRelaxed, MostRelaxed);

    /// <summary>Whether it can be solved for every row of a table, which makes the bound exact.</summary>
    public static bool AffordsRelaxedRows(double costOfOne, int rows, bool cancelled) =>
        rows <= 4 * RelaxedDraws(costOfOne, cancelled);

    public static bool HasDearCalls(Oracle oracle) => oracle.CallCost > DearCall;
}
