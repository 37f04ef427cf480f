using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A limit on the best possible portfolio's value: from above, or from below for a minimised expected score.</summary>
/// <param name="Value">The limit, in the objective's units.</param>
/// <param name="By">The argument that proves it, such as <c>hindsight</c> or <c>entropy</c>. Later releases may add more.</param>
public sealed record Bound(double Value, string By)
{
    /// <summary>Whether it is only an estimate, which gains too rare to be drawn could exceed. It then certifies nothing.</summary>
    public bool Estimated { get; init; }
}

/// <summary>Says how good a portfolio could possibly be.</summary>
public static class Bounds
{
    /// <summary>The calls that bounds make to a user's oracle when nothing limits them.</summary>
    internal const int UsualCalls = 4000;

    private const double DefaultWork = 1.2e8;
    private const double QuadraticWork = 3e8;
    private const int BracketSteps = 120;

    // For the multipliers of the Lagrangian bound.
    private const double RelaxingWork = 3e7;

    // Less work than this is not worth a second thread.
    private const double LeastShared = 2e7;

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
                .Then<IReadOnlyList<Bound>>(() =>
                    new Frozen<Bound>(
                        Of(
                                problem.Instance,
                                k,
                                Relax(problem.Instance, k, Meter.Unlimited),
                                UsualCalls,
                                seed,
                                new(threads)
                            )
                            .Select(bound => bound with { Value = problem.ToCaller(bound.Value) })
                    )
                )
        );

    internal static Checks Size(this Checks checks, Instance instance, int k)
    {
        checks
            .Require(k >= 1, $"k is {k}: a portfolio needs at least 1 solution.", "k")
            .Require(
                k < 1 || k >= instance.Entries.Count,
                $"k is {k}, but {instance.Entries.Count} {(instance.Entries.Partial > 0 ? "entries are given" : "solutions are kept")}, and they count toward k.",
                "k"
            );
        if (checks.Within(k, Limits.Solutions, "solutions"))
            checks.Within((long)k * instance.Size, Limits.Cells, "elements in the portfolio's solutions");
        return checks;
    }

    /// <summary>The k-median relaxation, if the problem is small enough to list in passing.</summary>
    internal static MedianRelaxation? Relax(Instance instance, int k, Meter meter) =>
        instance.HasLinearOptimum(k)
            ? null
            : Enumeration
                .Of(instance, ListingLimits.InPassing, meter)
                .MatchUnsafe(
                    Right: list => new MedianRelaxation(list, instance.Entries.ToChoose(k), RelaxingWork),
                    Left: _ => null
                );

    /// <summary>Bounds ignore the rules on the portfolio, which can only lower the optimum.</summary>
    internal static Bound[] Of(
        Instance instance,
        int k,
        MedianRelaxation? relaxation,
        int calls,
        Seed seed,
        Workers workers,
        double effort = 1
    )
    {
        if (instance.HasLinearOptimum(k))
            return [new(instance.Single.Ceiling, "oracle")];

        // Few elements leave little to find, and a dear oracle still gets a few dozen calls.
        var work =
            Math.Min(DefaultWork, 1e4 * instance.Model.Count * instance.Model.Count)
            + (workers.Cancelled ? 6 : 60) * instance.Oracle.CallCost;
        var quadratic = (workers.Cancelled ? effort / 50 : effort) * Math.Min(QuadraticWork, 100 * work);
        var tilted = instance.Model.Tilted is null ? 0 : (int)(0.6 * calls);
        Meter Tilting() => instance.Oracle.CallBudget(k) is null ? Meter.Unlimited : workers.Meter(calls: tilted);
        static Bound? Proved(string by, double? value) => value is null ? null : new(value.Value, by);
        Func<Bound?>[] bounds =
        [
            () =>
                Proved(
                    "entropy",
                    new[]
                    {
                        EntropyBound.Of(instance, k, work, Tilting()),
                        BracketBound.Of(instance, k, (int)(effort * BracketSteps)),
                    }.Min()
                ),
            () => Proved("quadratic", QuadraticBound.Of(instance, k, quadratic)),
            () =>
                workers.Cancelled
                && instance
                    is {
                        Goal.IsScore: true,
                        Model.Tilted: not null,
                        Model.IsCertain: false,
                        Oracle.CallCost: > LeastShared / 32
                    }
                && instance.Oracle.CallBudget(k) is null
                    ? null
                    : HindsightBound.Of(instance, work / 2, calls - tilted, seed.Split(Streams.Bound), workers),
            () => Proved("independent-copies", CountingBounds.IndependentCopies(instance, k)),
            () => Proved("covering", CountingBounds.Covering(instance, k)),
            () => Proved("chernoff", EntropyBound.Chernoff(instance, k, Tilting())),
            () => Proved("lagrangian", relaxation?.Bound),
            () => Proved("first-prize", instance.Goal.OfScore is null ? instance.Goal.Most : null),
        ];
        return
        [
            .. (work < LeastShared ? workers.Alone : workers)
                .Map(bounds.Length, i => bounds[i]())
                .OfType<Bound>()
                .Where(bound => double.IsFinite(bound.Value))
                .OrderBy(bound => (bound.Estimated, bound.Value)),
        ];
    }
}
