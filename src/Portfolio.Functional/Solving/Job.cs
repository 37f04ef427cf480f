namespace Portfolio.Functional;

/// <summary>One solve: its problem, its choices, and how the calls to a rationed oracle are shared out.</summary>
internal sealed class Job(
    Instance instance,
    int k,
    Seed seed,
    SolveOptions options,
    CancellationToken cancellation = default
)
{
    // Parts of the search's work: for choosing where it starts, for showing its progress, and for choosing among its ends.
    public const double StartPart = 20;
    public const double ProgressPart = 400;
    public const double FinalPart = 5;

    // With a limit on calls: the parts that go on listing a small family, on the bounds, and on checking the answers.
    private const int ListingPart = 5;
    private const int BoundsPart = 10;
    private const int CheckingPart = 25;

    // Without one, the bounds get this much work of a dear oracle, and at least so many calls.
    private const double BoundsWork = 1.5e9;
    private const int LeastBoundCalls = 16;

    public Instance Instance => instance;

    /// <summary>What messages call an element.</summary>
    public Func<int, string> Name { get; init; } = e => $"element {e}";

    public int K => k;

    public Seed Seed => seed;

    public Workers Workers { get; } = new(options.Threads, cancellation);

    public Admission Admission { get; } = new(instance.Rules, k);

    public bool HasCallBudget => instance.Oracle.CallBudget(k) is not null;

    /// <summary>The calls for finding the portfolio. One call of all those allowed has found the best single solution.</summary>
    public int SearchCalls =>
        !HasCallBudget ? int.MaxValue
        : options.OracleCalls is { } all ? all - 1 - BoundCalls - CheckCalls
        : (int)Math.Max(2 * k, Scaled(instance.Oracle.CallBudget(k)!.Value));

    /// <summary>The calls for a method that must list every solution, which only the caller limits.</summary>
    public int ProofCalls => options.OracleCalls is null ? int.MaxValue : SearchCalls;

    public int ListingCalls => SearchCalls / ListingPart;

    public int BoundCalls =>
        options.OracleCalls / BoundsPart
        ?? (
            HasCallBudget
                ? (int)
                    Math.Clamp(
                        Scaled(BoundsWork) / instance.Oracle.CallCost,
                        LeastBoundCalls,
                        Math.Min(Bounds.UsualCalls, LeastBoundCalls + instance.Oracle.CallBudget(k)!.Value / 4)
                    )
                : Bounds.UsualCalls
        );

    public int CheckCalls => Math.Min(k, options.OracleCalls / CheckingPart ?? k);

    /// <summary>The search's work for each of two threads.</summary>
    public double Work
    {
        init;
        get
        {
            if (field > 0)
                return field;
            double count = instance.Model.Count,
                free = k - instance.Entries.Kept.Length;

            // In step with k and then its root, but few elements leave little to find. A table has no noise to anneal by, and needs more.
            var usual = Math.Min(
                (instance.Model.Scenarios is null ? 2e8 : 3.5e8) * Math.Min(Math.Min(free / 3, Math.Sqrt(free)), 11.5),
                5e6 + 4e3 * count * count * count * free
            );

            // Swaps on bits settle sooner, unless there are very many pairs of solutions to tell apart.
            if (SwapSearch.Applies(instance))
                return Scaled(Math.Min(usual, Math.Max(4e8, 2.5e6 * free + 50 * free * free * instance.Size)));

            // A very large input still gets a few dozen passes for each solution.
            var pass = (HasCallBudget ? 0 : instance.Oracle.CallCost) + (instance.Model.Scenarios?.Cells ?? 0);
            return Scaled(
                Math.Max(
                    instance.Goal.SearchEffort * usual,
                    Math.Min(instance.Model.Scenarios is null ? 3e9 : 8e9, 30 * free * pass)
                )
            );
        }
    }

    /// <summary>The part of the usual work that this solve gets.</summary>
    public double Share { get; init; } = 1;

    /// <summary>The same solve for the expected best score.</summary>
    public Job ForScore() => new(instance.ForScore(), k, seed, options, cancellation) { Share = Share };

    public double Scaled(double normal) =>
        Share
        * options.Effort switch
        {
            Effort.Quick => normal / 10,
            Effort.Thorough => normal * 10,
            _ => normal,
        };
}
