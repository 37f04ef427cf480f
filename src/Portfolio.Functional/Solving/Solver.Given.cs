using LanguageExt;

namespace Portfolio.Functional;

public static partial class Solver
{
    /// <summary>
    /// Values a portfolio and bounds all those of its size, with no search. Its solutions stay in their order. Any that the problem
    /// keeps play no part. The options' method is not used.
    /// </summary>
    public static Either<Failure, SolveResult<T>> Certify<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        UserFunctionException.Catch(() =>
            problem
                .WithoutEntries()
                .Bind(open =>
                    open.Admit(portfolio)
                        .Bind(open.AdmitTogether)
                        .Bind(points =>
                            Faces
                                .Pose(open, points.Length, seed, Automatic(options), cancellation, onEveryElement: true)
                                .Map(posed => posed.Certify(points))
                        )
                )
        );

    /// <summary>The same for a problem with any score.</summary>
    public static Either<Failure, ScoredResult<TSolution>> Certify<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        IEnumerable<TSolution> portfolio,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        UserFunctionException.Catch(() =>
            problem
                .Admit(portfolio, "Solution")
                .Bind(solutions =>
                    Faces
                        .Pose(problem.WithoutKept(), solutions.Length, seed, Automatic(options), cancellation)
                        .Bind(posed =>
                            ((ScoreProblem<TSolution, TScenario>)posed.Context.Problem)
                                .Admit(Array.ConvertAll(solutions, problem.Space.Hold))
                                .Map(posed.Certify)
                        )
                )
        );

    /// <summary>
    /// A result for each k from 1 to this, in about the time of two solves. The last is that of <c>Solve</c>. The others have shorter
    /// searches and wider intervals, and together may use any limit on calls once more. A k that is too small for the kept solutions or
    /// for the rules is left out.
    /// </summary>
    public static Either<Failure, IReadOnlyList<SolveResult<T>>> Curve<T>(
        Problem<T> problem,
        int upTo,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        UserFunctionException.Catch(() =>
            Faces.Pose(problem, upTo, seed, options, cancellation).Bind(posed => posed.Curve())
        );

    /// <summary>The same for a problem with any score.</summary>
    public static Either<Failure, IReadOnlyList<ScoredResult<TSolution>>> Curve<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int upTo,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        UserFunctionException.Catch(() =>
            Faces.Pose(problem, upTo, seed, options, cancellation).Bind(posed => posed.Curve())
        );

    private static SolveOptions Automatic(SolveOptions? options) =>
        (options ?? SolveOptions.Default) with
        {
            Method = Method.Auto,
        };
}
