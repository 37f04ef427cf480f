using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>
/// Learns which past scenarios are like a new one. Randomised trees are grown on the features, and inner folds then choose how far to
/// trust them, if at all. The same arguments give the same policy on any threads. A cancelled run is a failure.
/// </summary>
public static class Policy
{
    /// <summary>A policy of k solutions for a problem on a table of scenarios. Its objective, locks and rules hold for every task.</summary>
    public static Either<Failure, Policy<SolutionPortfolio<T>>> Fit<T>(
        Problem<T> problem,
        int k,
        FeatureTable features,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        from learner in LearnerOf(problem, k, features, options, cancellation)
        from solved in Solver.Solve(problem, k, seed, options, cancellation)
        from policy in solved.Finished ? learner.Fit(solved.Portfolio, seed) : Outcomes.Stopped
        select policy;

    /// <summary>The same, if you already have the portfolio for a task of which nothing is known.</summary>
    public static Either<Failure, Policy<SolutionPortfolio<T>>> Fit<T>(
        Problem<T> problem,
        int k,
        SolutionPortfolio<T> usual,
        FeatureTable features,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        LearnerOf(problem, k, features, options, cancellation)
            .Bind(learner => learner.Fit(usual with { Sense = problem.Objective.Sense }, seed));

    /// <summary>A policy of k solutions for a problem with any score.</summary>
    public static Either<Failure, Policy<IReadOnlyList<TSolution>>> Fit<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        FeatureTable features,
        Seed seed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        from learner in LearnerOf(problem, k, features, options, cancellation)
        from solved in Solver.Solve(problem, k, seed, options, cancellation)
        from policy in solved.Finished ? learner.Fit(solved.Portfolio, seed) : Outcomes.Stopped
        select policy;

    /// <summary>A policy of schedules, each of at most so many solvers if that is given.</summary>
    public static Either<Failure, Policy<Schedule<T>>> Fit<T>(
        RunTimes<T> runs,
        FeatureTable features,
        Seed seed,
        int? most = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        Scheduler.Solve(runs, most).Bind(usual => Fit(runs, usual, features, seed, most, threads, cancellation));

    /// <summary>The same, if you already have the schedule for a task of which nothing is known.</summary>
    public static Either<Failure, Policy<Schedule<T>>> Fit<T>(
        RunTimes<T> runs,
        Schedule<T> usual,
        FeatureTable features,
        Seed seed,
        int? most = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        from learner in LearnerOf(runs, features, most, new(threads, cancellation))
        from playable in Scheduler.Evaluate(runs, usual)
        from policy in learner.Fit(usual, seed)
        select policy;

    /// <summary>
    /// Fits a policy without each part of the rows in turn, and values it on that part. By default there are five folds. A large table
    /// is valued on a sample of its rows.
    /// </summary>
    public static Either<Failure, PolicyValue> CrossValidate<T>(
        Problem<T> problem,
        int k,
        FeatureTable features,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        LearnerOf(problem, k, features, options, cancellation).Bind(learner => learner.CrossValidate(folds, seed));

    /// <summary>The same for a problem with any score.</summary>
    public static Either<Failure, PolicyValue> CrossValidate<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        FeatureTable features,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => LearnerOf(problem, k, features, options, cancellation).Bind(learner => learner.CrossValidate(folds, seed));

    /// <summary>The same for schedules.</summary>
    public static Either<Failure, PolicyValue> CrossValidate<T>(
        RunTimes<T> runs,
        FeatureTable features,
        Seed seed,
        int? most = null,
        int? folds = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        LearnerOf(runs, features, most, new(threads, cancellation)).Bind(learner => learner.CrossValidate(folds, seed));

    private static Either<Failure, Learner<SolutionPortfolio<T>>> LearnerOf<T>(
        Problem<T> problem,
        int k,
        FeatureTable features,
        SolveOptions? options,
        CancellationToken cancellation
    )
        where T : notnull =>
        History
            .Of(problem, k, options)
            .Bind(history =>
                Learner<SolutionPortfolio<T>>.Of(
                    new PastScenarios<Solution<T>, SolutionPortfolio<T>>(history, k, solutions =>
                        new(solutions) { Sense = problem.Objective.Sense }
                    ),
                    features,
                    new(options?.Threads, cancellation)
                )
            );

    private static Either<Failure, Learner<IReadOnlyList<TSolution>>> LearnerOf<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        FeatureTable features,
        SolveOptions? options,
        CancellationToken cancellation
    ) =>
        History
            .Of(problem, k, options)
            .Bind(history =>
                Learner<IReadOnlyList<TSolution>>.Of(
                    new PastScenarios<TSolution, IReadOnlyList<TSolution>>(history, k, solutions => solutions),
                    features,
                    new(options?.Threads, cancellation)
                )
            );

    private static Either<Failure, Learner<Schedule<T>>> LearnerOf<T>(
        RunTimes<T> runs,
        FeatureTable features,
        int? most,
        Crew crew
    )
        where T : notnull =>
        Scheduler.Checked(most).Bind(limit => Learner<Schedule<T>>.Of(new PastRuns<T>(runs, limit), features, crew));
}
