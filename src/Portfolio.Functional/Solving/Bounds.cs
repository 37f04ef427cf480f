using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Says how good a portfolio could possibly be.</summary>
public static class Bounds
{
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
            Faces.Pose(problem, k, seed, new() { Threads = threads }, default).Map(posed => posed.Bounds())
        );

    /// <summary>
    /// The bounds for a problem with any score: from its list, or from an exact best response. Without either, or on a simulator,
    /// the one bound is infinite and by <c>none</c>.
    /// </summary>
    public static Either<Failure, IReadOnlyList<Bound>> All<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        int? threads = null
    ) =>
        UserFunctionException.Catch(() =>
            Faces.Pose(problem, k, seed, new() { Threads = threads }, default).Map(posed => posed.Bounds())
        );
}
