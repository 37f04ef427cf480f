using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A saved solution's score under known values.</summary>
/// <param name="Index">The solution's position in the portfolio, from 0.</param>
/// <param name="Score">The sum of its elements' values, each times its amount if it has one.</param>
public readonly record struct RankedSolution(int Index, double Score);

/// <summary>Says what portfolios are worth. Results never depend on the number of threads, which is all cores if absent.</summary>
public static class Estimator
{
    // The work of choosing among candidates.
    private const double SelectionWork = 6e8;

    /// <summary>
    /// A portfolio's value: exact for scenario tables, for one solution's expected score, and when its elements have few joint
    /// outcomes; otherwise from <paramref name="draws"/> draws, in memory that does not grow with them. Once cancelled it takes fewer
    /// draws, unless their number was asked for outside a contest. An infeasible solution is an error that gives the reason.
    /// </summary>
    public static Either<Failure, Estimate> Evaluate<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed,
        long? draws = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        Drawing(draws, threads)
            .Bind(() =>
                problem
                    .Admit(portfolio)
                    .Bind(points =>
                        problem.Instance.Rules.Admit(
                            points,
                            problem.Family.Ground.Count,
                            problem.Family.Ground.Name,
                            problem.Instance.Oracle
                        )
                    )
                    .Map(points => Value(problem.AsSums(), points, seed, new(threads, cancellation), draws))
            );

    /// <summary>
    /// A portfolio's value under any score: exact on scenarios, and otherwise from fresh draws. Their number is that given, or else what
    /// a solve would use. A solution that is not in a listed space or a family is an error.
    /// </summary>
    public static Either<Failure, Estimate> Evaluate<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        IEnumerable<TSolution> portfolio,
        Seed seed,
        long? draws = null,
        int? threads = null,
        CancellationToken cancellation = default
    ) =>
        Drawing(draws, threads)
            .Bind(() =>
                Admitted(problem, portfolio, seed, new(threads, cancellation), draws)
                    .Bind(admitted =>
                        admitted
                            .Problem.Rules.Admit(
                                admitted.Portfolio,
                                admitted.Problem.Family?.Count ?? 0,
                                admitted.Problem.Name,
                                admitted.Problem.Family
                            )
                            .Map(solutions =>
                                Value(admitted.Problem, solutions, seed, new(threads, cancellation), draws)
                            )
                    )
            );

    /// <summary>
    /// The paper's last step: the candidate of best estimated value, on common draws, with clear losers dropped early. The
    /// draws differ from those of <c>Evaluate</c> under the same seed, so that the winner can be valued honestly.
    /// A candidate that breaks a rule on the portfolio is passed over, and it is an error if all do.
    /// </summary>
    public static Either<Failure, SolutionPortfolio<T>> Select<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<IEnumerable<T>>> candidates,
        Seed seed,
        int? threads = null
    )
        where T : notnull
    {
        return Threads(threads)
            .Bind(() => Admitted(problem, candidates))
            .Map(admitted =>
                problem.ToCaller(
                    admitted[
                        Selection
                            .Race(
                                problem.AsSums(),
                                admitted,
                                SelectionWork,
                                seed.Split(Streams.Selection),
                                new(threads)
                            )
                            .Winner
                    ]
                )
            );
    }

    /// <summary>
    /// A portfolio's expected best score, whatever the objective is. Beside a tail, a regret or a prize, it shows what that costs on
    /// an average day. It is found as <c>Evaluate</c> finds a value.
    /// </summary>
    public static Either<Failure, Estimate> Score<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed,
        int? threads = null,
        CancellationToken cancellation = default
    )
        where T : notnull
    {
        var plain = problem.AsSums() with
        {
            Instance = problem.Instance.ForScore(),
            Objective = problem.Objective.Plain,
        };
        return Threads(threads)
            .Bind(() =>
                problem
                    .Admit(portfolio)
                    .Map(points => Value(plain, points, seed, new(threads, cancellation), draws: null))
            );
    }

    /// <summary>How a portfolio earns its value, from a scenario table's rows or from up to 65,536 draws.</summary>
    public static Either<Failure, Profile> Profile<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed
    )
        where T : notnull =>
        UserFunctionException.Catch(() =>
            problem.Admit(portfolio).Map(points => Profiler.Run(problem.AsSums(), points, seed))
        );

    /// <summary>How a portfolio earns its value under any score, from the scenarios or from up to 4,096 draws of a simulator.</summary>
    public static Either<Failure, Profile> Profile<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        IEnumerable<TSolution> portfolio,
        Seed seed
    ) =>
        UserFunctionException.Catch(() =>
            Admitted(problem, portfolio, seed.Split(Streams.Profile), Workers.One)
                .Map(admitted => Profiler.Run(admitted.Problem, admitted.Portfolio, seed))
        );

    /// <summary>
    /// The score that each solution stays under with this probability, from a scenario table's rows or from up to 16,384
    /// draws.
    /// </summary>
    public static Either<Failure, IReadOnlyList<double>> Quantiles<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        double probability,
        Seed seed
    )
        where T : notnull =>
        new Checks()
            .Require(probability is >= 0 and <= 1, "The probability must lie between 0 and 1.", "probability")
            .Bind(() =>
                problem
                    .Admit(portfolio)
                    .Map<IReadOnlyList<double>>(points => new Frozen<double>(
                        Profiler.Quantile(problem.AsSums(), points, probability, seed)
                    ))
            );

    /// <summary>
    /// Ranks solutions, best first, once the values are known. Nothing is solved; earlier solutions win ties, and a score
    /// of NaN ranks last.
    /// </summary>
    public static IReadOnlyList<RankedSolution> Pick<T>(
        IEnumerable<IEnumerable<T>> portfolio,
        Func<T, double> value,
        Sense sense
    ) =>
        new Frozen<RankedSolution>(
            portfolio
                .Select(
                    (solution, j) => new RankedSolution(j, solution.Distinct().Sum(e => Amount(solution, e) * value(e)))
                )
                .OrderBy(ranked => double.IsNaN(ranked.Score))
                .ThenBy(ranked => sense == Sense.Maximize ? -ranked.Score : ranked.Score)
        );

    /// <summary>The same in the portfolio's own sense.</summary>
    public static IReadOnlyList<RankedSolution> Pick<T>(SolutionPortfolio<T> portfolio, Func<T, double> value)
        where T : notnull => Pick(portfolio, value, portfolio.Sense);

    private static Estimate Value<TSolution>(
        IProblem<TSolution> problem,
        TSolution[] portfolio,
        Seed seed,
        Workers workers,
        long? draws
    )
        where TSolution : class, ISolution => problem.ToCaller(problem.Report(portfolio, seed, workers, draws: draws));

    private static Checks Drawing(long? draws, int? threads)
    {
        var checks = Threads(threads).Require(draws is null or >= 2, "An estimate needs at least 2 draws.", "draws");
        checks.Within(draws ?? 0, Limits.Draws, "draws");
        return checks;
    }

    private static Either<
        Failure,
        (ScoreProblem<TSolution, TScenario> Problem, Candidate<TSolution>[] Portfolio)
    > Admitted<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        IEnumerable<TSolution> portfolio,
        Seed seed,
        Workers workers,
        long? draws = null
    ) =>
        problem
            .Admit(portfolio, "Solution")
            .Bind(solutions =>
                new Checks()
                    .Require(solutions.Length > 0, "The portfolio has no solutions.")
                    .Bind(() =>
                        ScoreProblem<TSolution, TScenario>.ForValuing(problem, solutions.Length, seed, workers, draws)
                    )
                    .Map(scores => (scores, Array.ConvertAll(solutions, problem.Space.Hold)))
            );

    private static Either<Failure, Point[][]> Admitted<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<IEnumerable<T>>> candidates
    )
        where T : notnull
    {
        var keepingRules = new List<Point[]>();
        Failure? firstBreach = null;
        foreach (var candidate in candidates)
        {
            var feasible = problem.Admit(candidate);
            if (feasible.IsLeft)
                return (Failure)feasible;
            var together = feasible.Bind(problem.AdmitTogether);
            if (together.IsRight)
                keepingRules.Add((Point[])together);
            else
                firstBreach ??= (Failure)together;
        }
        if (keepingRules.Count == 0)
            return firstBreach ?? Failure.Invalid("There are no candidates.");
        return keepingRules.ToArray();
    }

    internal static double Amount<T>(IEnumerable<T> solution, T held) =>
        solution is IHasAmounts<T> measured ? measured.AmountOfHeld(held) : 1;

    internal static Checks Threads(int? threads) =>
        new Checks().Require(
            threads is null or >= 1,
            $"The number of threads is {threads}: it must be at least 1.",
            "threads"
        );
}
