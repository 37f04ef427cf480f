using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A limit on the best possible portfolio's value: from above, or from below for a minimised expected score.</summary>
/// <param name="Value">The limit, in the objective's units.</param>
/// <param name="By">The argument that proves it, such as <c>hindsight</c> or <c>entropy</c>. Later releases may add more.</param>
public sealed record Bound(double Value, string By);

/// <summary>Says how good a portfolio could possibly be.</summary>
public static class Bounds
{
    internal const double DefaultWork = 1.2e8;

    /// <summary>
    /// Every bound that applies to portfolios of k solutions, tightest first. All are exact but hindsight on a sampled
    /// distribution, which adds a margin of at least four standard errors. It allows for gains too rare to be drawn, except
    /// those of a user's own sampler.
    /// </summary>
    public static Either<Failure, IReadOnlyList<Bound>> All<T>(Problem<T> problem, int k, Seed seed, int? threads = null)
        where T : notnull =>
        Estimator
            .Threads(threads)
            .Size(problem.Instance, k)
            .Then<IReadOnlyList<Bound>>(() =>
                new Frozen<Bound>(
                    Of(problem.Instance, k, Relax(problem.Instance, k), seed, new(threads))
                        .Select(bound => bound with { Value = problem.Show(bound.Value) })
                )
            );

    internal static Checks Size(this Checks checks, Instance instance, int k)
    {
        checks
            .Require(k >= 1, $"k is {k}: a portfolio needs at least 1 solution.", "k")
            .Require(
                k < 1 || k >= instance.Kept.Length,
                $"k is {k}, but {instance.Kept.Length} solutions are kept, and they count toward k.",
                "k"
            );
        if (checks.Within(k, Limits.Solutions, "solutions"))
            checks.Within((long)k * instance.Size, Limits.Cells, "elements in the portfolio's solutions");
        return checks;
    }

    /// <summary>The k-median relaxation, if the problem is small enough to list in passing.</summary>
    internal static MedianRelaxation? Relax(Instance instance, int k) =>
        instance.HasLinearOptimum(k)
            ? null
            : Enumeration
                .Of(instance, 1e7)
                .MatchUnsafe(Right: list => new MedianRelaxation(list, k - instance.Kept.Length, 3e7), Left: _ => null);

    internal static Bound[] Of(Instance instance, int k, MedianRelaxation? relaxation, Seed seed, Workers workers)
    {
        var work = Math.Min(DefaultWork, 1e4 * instance.Model.Count * instance.Model.Count) + 60 * instance.Structure.OracleCost;
        (string By, Func<double?> Value)[] bounds = instance.HasLinearOptimum(k)
            ? [("oracle", () => instance.Single.Ceiling)]
            :
            [
                ("entropy", () => EntropyBound.Of(instance, k, work)),
                ("hindsight", () => HindsightBound.Of(instance, work / 2, seed.Split(Streams.Bound), workers)),
                ("independent-copies", () => CountingBounds.IndependentCopies(instance, k)),
                ("covering", () => CountingBounds.Covering(instance, k)),
                ("chernoff", () => EntropyBound.Chernoff(instance, k)),
                ("lagrangian", () => relaxation?.Bound),
            ];
        var values = (work < 2e7 ? Workers.One : workers).Map(bounds.Length, i => bounds[i].Value());
        return
        [
            .. Enumerable
                .Range(0, bounds.Length)
                .Where(i => values[i] is { } value && double.IsFinite(value))
                .Select(i => new Bound(values[i]!.Value, bounds[i].By))
                .OrderBy(bound => bound.Value),
        ];
    }
}
