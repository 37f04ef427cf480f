using LanguageExt;

namespace Portfolio.Functional.Properties;

/// <summary>A result, with each solution as the positions of its elements.</summary>
internal sealed record Solved(int[][] Portfolio, PortfolioResult Result, Bound? Bound);

/// <summary>The entry points for a problem of either public type, so that one test can ask the same of both.</summary>
internal sealed record Face(
    Func<int, Seed, SolveOptions, Either<Failure, Solved>> Solve,
    Func<int, Seed, SolveOptions, Either<Failure, Solved>> Search,
    Func<int, Seed, SolveOptions, Either<Failure, (double Done, Solved Concluded)[]>> Steps,
    Func<int, SolveOptions, Either<Failure, IReadOnlyList<PlanStep>>> Plan,
    Func<int, Seed, Either<Failure, IReadOnlyList<Bound>>> Bounds,
    Func<int[][], Seed, Either<Failure, Estimate>> Evaluate,
    Func<int[][], Seed, Either<Failure, Profile>> Profile,
    Func<int, Seed, int, SolveOptions, Either<Failure, NewData>> Folds,
    Func<int[][], Seed, Either<Failure, Solved>> Certify,
    Func<int, Seed, SolveOptions, Either<Failure, Solved[]>> Curve
)
{
    // A program's elements are names, so every kind has the same ones.
    public static string Name(int element) => $"x{element}";

    public static int Position(string name) => int.Parse(name.AsSpan(1), provider: null);

    public static Solution<string> Named(IEnumerable<int> set) => new(set.Order().Select(Name));

    public static int[] Positions(Solution<string> solution) => [.. solution.Select(Position).Order()];

    public static Face Of(Problem<string> problem)
    {
        static Solved Read(SolveResult<string> result) =>
            new([.. result.Portfolio.Select(Positions)], result, result.Bound);
        return new(
            (k, seed, options) => Solver.Solve(problem, k, seed, options).Map(Read),
            (k, seed, options) => WithoutProofs(() => Faces.Pose(problem, k, seed, options, default)).Map(Read),
            (k, seed, options) => Solver.Steps(problem, k, seed, options).Map(steps => Concluded(steps, Read)),
            (k, options) => Solver.Plan(problem, k, options),
            (k, seed) => Functional.Bounds.All(problem, k, seed, threads: 1),
            (portfolio, seed) => Estimator.Evaluate(problem, portfolio.Select(Named), seed, threads: 1),
            (portfolio, seed) => Estimator.Profile(problem, portfolio.Select(Named), seed),
            (k, seed, folds, options) => CrossValidation.Run(problem, k, seed, folds, options),
            (portfolio, seed) => Solver.Certify(problem, portfolio.Select(Named), seed).Map(Read),
            (k, seed, options) => Solver.Curve(problem, k, seed, options).Map(curve => curve.Select(Read).ToArray())
        );
    }

    public static Face Of<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        Func<int[], TSolution> write,
        Func<TSolution, int[]> read
    )
    {
        Solved Read(ScoredResult<TSolution> result) => new([.. result.Portfolio.Select(read)], result, result.Bound);
        return new(
            (k, seed, options) => Solver.Solve(problem, k, seed, options).Map(Read),
            (k, seed, options) => WithoutProofs(() => Faces.Pose(problem, k, seed, options, default)).Map(Read),
            (k, seed, options) => Solver.Steps(problem, k, seed, options).Map(steps => Concluded(steps, Read)),
            (k, options) => Solver.Plan(problem, k, options),
            (k, seed) => Functional.Bounds.All(problem, k, seed, threads: 1),
            (portfolio, seed) => Estimator.Evaluate(problem, portfolio.Select(write), seed, threads: 1),
            (portfolio, seed) => Estimator.Profile(problem, portfolio.Select(write), seed),
            (k, seed, folds, options) => CrossValidation.Run(problem, k, seed, folds, options),
            (portfolio, seed) => Solver.Certify(problem, portfolio.Select(write), seed).Map(Read),
            (k, seed, options) => Solver.Curve(problem, k, seed, options).Map(curve => curve.Select(Read).ToArray())
        );
    }

    private static (double, Solved)[] Concluded<TResult>(
        IEnumerable<PortfolioStep<TResult>> steps,
        Func<TResult, Solved> read
    )
        where TResult : PortfolioResult => [.. steps.Select(step => (step.Done, read(step.Conclude())))];

    private static Either<Failure, TResult> WithoutProofs<TSolution, TResult>(
        Func<Either<Failure, Posed<TSolution, TResult>>> pose
    )
        where TSolution : class, ISolution =>
        UserFunctionException.Catch(() =>
            from posed in pose()
            from steps in Engine.Run(posed.Context, () => Searching.WithoutProofs(posed.Context))
            let concluded = Conclusion.Of(steps.Last(), posed.Context)
            select posed.Result(concluded.Portfolio, concluded.Figures)
        );
}
