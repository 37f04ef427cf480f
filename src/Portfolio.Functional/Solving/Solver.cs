using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Chooses portfolios. The same problem, k, seed and options give the same result on any threads and vector width.</summary>
public static class Solver
{
    /// <summary>The k solutions whose best is worth most, as nearly as the method finds them: the last of the steps, concluded.</summary>
    public static Either<Failure, SolveResult<T>> Solve<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options = null
    )
        where T : notnull => Solve(problem, k, seed, options, CancellationToken.None);

    /// <summary>
    /// The same, until cancelled. It then returns the best so far, with <see cref="SolveResult{T}.Finished"/> false, after
    /// at most one more call to a user's oracle or sampler on each thread. A sampler then gives 32 more draws for the
    /// value, except in a contest. A very large field is then not simulated whole, so its value is a guess with an interval
    /// from 0.
    /// </summary>
    public static Either<Failure, SolveResult<T>> Solve<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options,
        CancellationToken cancellation
    )
        where T : notnull =>
        UserFunctionException.Catch(() =>
            Steps(problem, k, seed, options, cancellation).Map(steps => steps.Last().Conclude())
        );

    /// <summary>The k solutions whose best is worth most, for a problem with any score.</summary>
    public static Either<Failure, ScoredResult<TSolution>> Solve<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        SolveOptions? options = null
    ) => Solve(problem, k, seed, options, CancellationToken.None);

    /// <summary>
    /// The same, until cancelled. It then returns the best so far. It still scores the kept solutions and one other, whatever regret is
    /// measured against, and 32 fresh draws of a simulator.
    /// </summary>
    public static Either<Failure, ScoredResult<TSolution>> Solve<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        SolveOptions? options,
        CancellationToken cancellation
    ) =>
        ScoredSolve<TSolution, TScenario>
            .Check(problem, k, options ??= SolveOptions.Default)
            .Bind(() =>
                new ScoredSolve<TSolution, TScenario>(
                    problem,
                    k,
                    ScoreBudget.For(k, options),
                    new(options.Threads, cancellation)
                ).Run(seed)
            );

    /// <summary>
    /// A solve as a lazy sequence of improving portfolios, never empty. Take as many as there is time for, and conclude the
    /// last one taken. A method that does not apply, or that would not finish, is refused here at once. A faulty answer
    /// from a user's oracle or sampler later on, or a draw on which relative regret has no meaning, throws <see cref="ArgumentException"/>.
    /// </summary>
    public static Either<Failure, IEnumerable<SolveStep<T>>> Steps<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options = null
    )
        where T : notnull => Steps(problem, k, seed, options, CancellationToken.None);

    /// <summary>The same, except that cancelling cuts short the step under way, and makes it the last.</summary>
    public static Either<Failure, IEnumerable<SolveStep<T>>> Steps<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options,
        CancellationToken cancellation
    )
        where T : notnull
    {
        var request = new SolveRequest<T>(problem, k, seed, options ?? SolveOptions.Default);
        Either<Failure, IEnumerable<SolveStep<T>>> Run(SolveRequest<T> ready) =>
            Methods
                .Run(ready.Context(cancellation), ready.Options.Method)
                .Map(steps => steps.Select(step => new SolveStep<T>(ready, step, cancellation)));
        return UserFunctionException.Catch(() =>
            request
                .Check()
                .Bind(() => SamplerDraws.Searched(request, cancellation))
                .Bind(searched => Run((request with { Searched = searched }).Shortlisted()))
        );
    }

    /// <summary>
    /// What a solve would try, in order, without doing any of it. After a solve, <see cref="SolveResult{T}.Plan"/> has the
    /// steps that ran, with their values.
    /// </summary>
    public static Either<Failure, IReadOnlyList<PlanStep>> Plan<T>(
        Problem<T> problem,
        int k,
        SolveOptions? options = null
    )
        where T : notnull
    {
        var request = new SolveRequest<T>(problem, k, default, options ?? SolveOptions.Default);
        IReadOnlyList<PlanStep> Steps() =>
            new Frozen<PlanStep>(
                Methods
                    .Plan(request.Shortlisted().Instance, k, request.Options.Method)
                    .Select(step => new PlanStep(step))
            );
        return UserFunctionException.Catch(() => request.Check().Then(Steps));
    }
}
