using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Chooses portfolios. The same problem, k, seed and options give the same result on any threads and vector width.</summary>
public static partial class Solver
{
    /// <summary>
    /// The k solutions whose best is worth most, as nearly as the method finds them: the last of the steps, concluded. Once cancelled,
    /// it returns the best so far, with <see cref="PortfolioResult.Finished"/> false, after at most one more call to a user's oracle or
    /// sampler on each thread. A sampler then gives 32 more draws for the value, except in a contest.
    /// </summary>
    public static Either<Failure, SolveResult<T>> Solve<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        UserFunctionException.Catch(() =>
            Steps(problem, k, seed, options, cancellation).Map(steps => steps.Last().Conclude())
        );

    /// <summary>
    /// The same for a problem with any score. Once cancelled, it still scores the kept solutions and one other, whatever regret is
    /// measured against, and 32 fresh draws of a simulator.
    /// </summary>
    public static Either<Failure, ScoredResult<TSolution>> Solve<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        UserFunctionException.Catch(() =>
            Steps(problem, k, seed, options, cancellation).Map(steps => steps.Last().Conclude())
        );

    /// <summary>
    /// A solve as a lazy sequence of improving portfolios, never empty. Take as many as there is time for, and conclude the last one
    /// taken. Cancelling cuts short the step under way, and makes it the last. A method that does not apply, or that would not
    /// finish, is refused here at once. A fault in a user's function later on, or a draw on which relative regret has no meaning,
    /// throws <see cref="ArgumentException"/>.
    /// </summary>
    public static Either<Failure, IEnumerable<SolveStep<T>>> Steps<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        UserFunctionException.Catch(() =>
            Faces
                .Pose(problem, k, seed, options, cancellation)
                .Bind(posed => posed.Steps())
                .Map(steps => steps.Select(step => new SolveStep<T>(step)))
        );

    /// <summary>The steps of a solve of a problem with any score.</summary>
    public static Either<Failure, IEnumerable<PortfolioStep<ScoredResult<TSolution>>>> Steps<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        UserFunctionException.Catch(() =>
            Faces
                .Pose(problem, k, seed, options, cancellation)
                .Bind(posed => posed.Steps())
                .Map(steps => steps.Select(step => new PortfolioStep<ScoredResult<TSolution>>(step)))
        );

    /// <summary>
    /// What a solve would try, in order. It searches nothing, but may call an oracle to see whether the solutions can be listed.
    /// After a solve, <see cref="PortfolioResult.Plan"/> has the steps that ran, with their values.
    /// </summary>
    public static Either<Failure, IReadOnlyList<PlanStep>> Plan<T>(
        Problem<T> problem,
        int k,
        SolveOptions? options = null
    )
        where T : notnull =>
        UserFunctionException.Catch(() => Faces.Pose(problem, k, default, options, default).Map(posed => posed.Plan()));

    /// <summary>What a solve of a problem with any score would try. It does not call the score.</summary>
    public static Either<Failure, IReadOnlyList<PlanStep>> Plan<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        SolveOptions? options = null
    ) =>
        UserFunctionException.Catch(() => Faces.Pose(problem, k, default, options, default).Map(posed => posed.Plan()));
}
