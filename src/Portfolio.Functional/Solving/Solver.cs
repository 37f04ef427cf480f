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
    /// The same, until cancelled. It then returns the best so far, with <see cref="SolveResult{T}.Finished"/> false, after at
    /// most one more call to a user's oracle on each thread.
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

    /// <summary>
    /// A solve as a lazy sequence of improving portfolios, never empty. Take as many as there is time for, and conclude the
    /// last one taken. A method that does not apply, or that would not finish, is refused here at once. A faulty answer
    /// from a user's oracle later on throws <see cref="ArgumentException"/>.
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
        var plan = new Plan<T>(problem, k, seed, options ??= SolveOptions.Default);
        return UserFunctionException.Catch(() =>
            Estimator
                .Threads(options.Threads)
                .Size(problem.Instance, k)
                .Require(
                    Enum.IsDefined(options.Method) && Enum.IsDefined(options.Effort),
                    "The method or the effort is not one of those defined."
                )
                .Require(
                    options.OracleCalls is null or >= 1,
                    $"The limit on oracle calls is {options.OracleCalls}: it must be at least 1.",
                    "calls"
                )
                .Bind(() => Run(plan.Job(cancellation), options.Method))
                .Map(steps => steps.Select(step => new SolveStep<T>(plan, step, cancellation)))
        );
    }

    internal static Either<Failure, IEnumerable<Incumbent>> Run(Job job, Method method) =>
        method switch
        {
            Method.Auto => AutoMethod.Run(job),
            Method.Exact => FixedMethods.Exact(job),
            _ when !job.Admission.IsFree => Failure.NotApplicable(
                "Only the automatic and exact methods keep rules on exposure and difference."
            ),
            Method.Paper => FixedMethods.Paper(job),
            Method.Disjoint => FixedMethods.Disjoint(job),
            _ => FixedMethods.Greedy(job),
        };
}
