using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Chooses portfolios. The same problem, k, seed and options give the same result on any threads and vector width.</summary>
public static class Solver
{
    /// <summary>The k solutions whose best is worth most, as nearly as the method finds them: the last of <see cref="Steps"/>, concluded.</summary>
    public static Either<Failure, SolveResult<T>> Solve<T>(Problem<T> problem, int k, Seed seed, SolveOptions? options = null)
        where T : notnull => Steps(problem, k, seed, options).Map(steps => steps.Last().Conclude());

    /// <summary>
    /// A solve as a lazy sequence of improving portfolios, never empty. Take as many as there is time for, and conclude the
    /// last one taken. A method that does not apply, or that would not finish, is refused here at once.
    /// </summary>
    public static Either<Failure, IEnumerable<SolveStep<T>>> Steps<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options = null
    )
        where T : notnull
    {
        var plan = new Plan<T>(problem, k, seed, options ??= SolveOptions.Default);
        var (instance, workers) = (problem.Instance, new Workers(options.Threads));
        return Estimator
            .Threads(options.Threads)
            .Size(instance, k)
            .Require(
                Enum.IsDefined(options.Method) && Enum.IsDefined(options.Effort),
                "The method or the effort is not one of those defined."
            )
            .Bind(() =>
                options.Method switch
                {
                    Method.Paper => FixedMethods.Paper(instance, k, seed, workers),
                    Method.Disjoint => FixedMethods.Disjoint(instance, k, seed),
                    Method.Greedy => FixedMethods.Greedy(instance, k, seed),
                    Method.Exact => FixedMethods.Exact(instance, k, seed),
                    _ => Either<Failure, IEnumerable<Incumbent>>.Right(
                        AutoMethod.Run(instance, k, options.Effort, seed, workers)
                    ),
                }
            )
            .Map(steps => steps.Select(step => new SolveStep<T>(plan, step)));
    }
}
