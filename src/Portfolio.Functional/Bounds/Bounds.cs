using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A limit on the best possible portfolio's value: from above, or from below for a minimised expected score.</summary>
/// <param name="Value">The limit, in the objective's units.</param>
/// <param name="By">
/// The argument that proves it, such as <c>hindsight</c> or <c>entropy</c>. Later releases may add more. It is <c>none</c>,
/// and the limit infinite, where a program is unbounded on some draws.
/// </param>
public sealed record Bound(double Value, string By)
{
    /// <summary>Whether it is only an estimate, which gains too rare to be drawn could exceed. It then certifies nothing.</summary>
    public bool Estimated { get; init; }

    /// <summary>The share of the best possible value that this certifies, from the worse end of the value's interval.</summary>
    internal double? Certifies(Estimate value, bool isCost)
    {
        // An exact value within this share of its bound meets it.
        const double Rounding = 1e-9;
        if (Estimated || double.IsInfinity(Value))
            return null;
        if (value.Exact && Math.Abs(value.Mean - Value) <= Rounding * Math.Abs(Value))
            return 1;
        if (value.Low <= 0 || Value <= 0)
            return null;

        // By chance, a sampled interval can lie just beyond a tight bound.
        return Math.Min(1, isCost ? Value / value.High : value.Low / Value);
    }
}

/// <summary>Says how good a portfolio could possibly be.</summary>
public static class Bounds
{
    /// <summary>The calls that bounds make to a user's oracle when nothing limits them.</summary>
    internal const int UsualCalls = 4000;

    /// <summary>
    /// Every bound that applies to portfolios of k solutions, the proved before the <see cref="Bound.Estimated"/>, and then
    /// tightest first. One that rests on draws has a margin that fails with probability at most 4.1e-5.
    /// </summary>
    public static Either<Failure, IReadOnlyList<Bound>> All<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        int? threads = null
    )
        where T : notnull =>
        UserFunctionException.Catch(() =>
            Estimator
                .Threads(threads)
                .Size(problem.Instance, k)
                .Bind(() => problem.Piloted(default))
                .Map<IReadOnlyList<Bound>>(piloted =>
                {
                    var relaxation = Relax(piloted.Instance, k, Meter.Unlimited, new(threads));
                    var bounds = Of(piloted.Instance, k, relaxation, UsualCalls, seed, new Workers(threads));
                    return new Frozen<Bound>(
                        bounds.Select(bound => bound with { Value = problem.ToCaller(bound.Value) })
                    );
                })
        );

    /// <summary>Checks that k is at least 1, covers the given entries, and stays within the limits.</summary>
    internal static Checks Size(this Checks checks, Instance instance, int k)
    {
        var given = instance.Entries.Partial > 0 ? "entries are given" : "solutions are kept";
        checks
            .Require(k >= 1, $"k is {k}: a portfolio needs at least 1 solution.", "k")
            .Require(
                k < 1 || k >= instance.Entries.Count,
                $"k is {k}, but {instance.Entries.Count} {given}, and they count toward k.",
                "k"
            );

        // A solution's size takes an oracle call, which is wasted on a sampler whose means are about to be improved.
        var needsSize = instance.Model.MeansExact || (long)k * instance.Model.Count > Limits.Cells;
        if (checks.Within(k, Limits.Solutions, "solutions") && needsSize)
            checks.Within((long)k * instance.Size, Limits.Cells, "elements in the portfolio's solutions");
        return checks;
    }

    /// <summary>The k-median relaxation, if the problem is small enough to list in passing.</summary>
    internal static TableRelaxation? Relax(Instance instance, int k, Meter meter, Workers workers)
    {
        if (instance.BestMeanIsOptimal(k))
            return null;
        var listed = Enumeration.Of(instance, ListingLimits.InPassing, meter, workers);
        if (listed.IsLeft)
            return null;
        var table = ((Enumeration)listed).Table;
        var work = workers.Meter(BoundsBudget.Relaxation(table));
        var relaxation = TableRelaxation.Of(table, instance.Entries.ToChoose(k), work, workers);
        relaxation.Tighten(work);
        return relaxation;
    }

    /// <summary>
    /// Tries each argument on its own, and lists those that apply: the proved before the estimated, and then tightest first.
    /// They all ignore the rules on the portfolio, which can only lower the optimum.
    /// </summary>
    internal static Bound[] Of(
        Instance instance,
        int k,
        TableRelaxation? relaxation,
        int calls,
        Seed seed,
        Workers workers,
        double effort = 1
    )
    {
        if (instance.BestMeanIsOptimal(k))
            return InOrder([Proved("oracle", instance.Single.Ceiling)]);

        if (instance.Goal is RiskGoal risk)
        {
            // No tail is better than the mean.
            Bound[] ofMean = risk.Regret is null ? Of(instance.ForScore(), k, null, calls, seed, workers, effort) : [];
            return InOrder([
                Proved("lagrangian", relaxation?.Bound),
                Proved("hindsight", RiskHindsight.Of(instance, risk, workers)),
                .. ofMean,
            ]);
        }
        var goal = instance.Goal;
        var countsCalls = instance.Oracle.IsSlow;
        var entropyBoundsScore = goal.IsScore && instance.Model is { Tilted: not null, IsCertain: false };
        var budget = BoundsBudget.For(instance, calls, effort, workers.Cancelled);

        Meter EntropyMeter() => countsCalls ? workers.Meter(calls: budget.EntropyCalls) : Meter.Unlimited;

        // The lesser of the general form and the one for brackets. Either is null where it does not apply.
        double? Entropy()
        {
            var general = EntropyBound.Of(instance, k, budget.EntropyWork, EntropyMeter());
            var forBrackets = BracketBound.Of(instance, k, budget.BracketSteps);
            return new[] { general, forBrackets }.Min();
        }

        // Hindsight calls the oracle on every draw. A stopped solve does not wait for dear calls if it has another bound.
        Bound? Hindsight()
        {
            if (workers.Cancelled && entropyBoundsScore && !countsCalls && BoundsBudget.HasDearCalls(instance.Oracle))
                return null;
            return HindsightBound.Of(
                instance,
                budget.HindsightWork,
                budget.HindsightCalls,
                seed.Split(Streams.Bound),
                workers
            );
        }

        double? LonePrizes() =>
            goal is PrizeByPlace { CountsAll: true } contest
                ? WinningsChoice.Of(instance, contest, workers.Meter(ListingLimits.InPassing), workers)?.Bound(k)
                : null;

        Bound? Relaxation() => HindsightBound.OfRelaxation(instance, seed.Split(Streams.Bound), workers);

        // The other arguments count elements, and so do not hold for amounts.
        if (instance.Oracle.HasAmounts)
            return InOrder([Hindsight(), Relaxation()]);
        Func<Bound?>[] arguments =
        [
            () => Proved("entropy", Entropy()),
            () => Proved("quadratic", QuadraticBound.Of(instance, k, budget.QuadraticWork)),
            Hindsight,
            Relaxation,
            () => Proved("independent-copies", CountingBounds.IndependentCopies(instance, k)),
            () => Proved("covering", CountingBounds.Covering(instance, k)),
            () => Proved("chernoff", EntropyBound.Chernoff(instance, k, EntropyMeter())),
            () => Proved("lagrangian", relaxation?.Bound),
            () => Proved("first-prize", (goal as PrizeByPlace)?.MostFor(k)),
            () => Proved("lone-prizes", LonePrizes()),
        ];
        var threads = budget.IsWorthThreads ? workers : workers.Alone;
        return InOrder(threads.Map(arguments.Length, i => arguments[i]()));
    }

    private static Bound[] InOrder(Bound?[] bounds) =>
        [
            .. bounds
                .OfType<Bound>()
                .Where(bound => double.IsFinite(bound.Value))
                .OrderBy(bound => (bound.Estimated, bound.Value))
                .DistinctBy(bound => bound.By)
                .DefaultIfEmpty(new(double.PositiveInfinity, "none")),
        ];

    private static Bound? Proved(string by, double? value) => value is null ? null : new(value.Value, by);
}
