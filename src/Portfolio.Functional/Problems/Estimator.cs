using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A saved solution's score under known values.</summary>
/// <param name="Index">The solution's position in the portfolio, from 0.</param>
/// <param name="Score">The sum of its elements' values, each times its amount if it has one.</param>
public sealed record RankedSolution(int Index, double Score);

/// <summary>Says what portfolios are worth. Results never depend on the number of threads, which is all cores if absent.</summary>
public static class Estimator
{
    /// <summary>The work of choosing among candidates, and the most that a reported value gets for precision alone.</summary>
    internal const double DefaultWork = 6e8;

    // A reported value's work grows with the elements in use and the root of k, since a small portfolio is soon precise.
    private const double WorkPerElementInUse = 1e6;
    private const double LeastWork = 2e7;
    private const double MostForPrecision = 3e8;

    // Added for each element of each solution, so that a huge portfolio still gets enough draws.
    private const double WorkPerTerm = 2000;

    // Whoever has stopped a solve would rather have a wider interval than wait.
    private const double ShareWhenCancelled = 0.25;

    /// <summary>The share of a contest's value's work that a figure printed beside it gets.</summary>
    internal const double ShareBeside = 0.25;

    /// <summary>
    /// A portfolio's value: exact for scenario tables, for one solution's expected score, and when its elements have few
    /// joint outcomes; otherwise from <paramref name="draws"/> draws, in memory that does not grow with them. An
    /// infeasible solution is an error that gives the reason.
    /// </summary>
    public static Either<Failure, Estimate> Evaluate<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed,
        long? draws = null,
        int? threads = null
    )
        where T : notnull => EvaluateUntil(problem, portfolio, seed, draws, threads, CancellationToken.None);

    /// <summary>
    /// A portfolio's value, which takes fewer draws once cancelled. A number of draws that was asked for is then kept to,
    /// except in a contest.
    /// </summary>
    public static Either<Failure, Estimate> EvaluateUntil<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed,
        long? draws,
        int? threads,
        CancellationToken cancellation
    )
        where T : notnull
    {
        var checks = Threads(threads).Require(draws is null or >= 2, "An estimate needs at least 2 draws.", "draws");
        checks.Within(draws ?? 0, Limits.Draws, "draws");
        return checks.Bind(() =>
            problem
                .Admit(portfolio)
                .Bind(problem.AdmitTogether)
                .Map(problem.Instance.Scoring)
                .Map(scoring =>
                    problem.ToCaller(Final(scoring.Instance, scoring.Sets, seed, new(threads, cancellation), draws))
                )
        );
    }

    /// <summary>
    /// The paper's last step: the candidate of best estimated value, on common draws, with clear losers dropped early. The
    /// draws differ from those of <see cref="Evaluate"/> under the same seed, so that the winner can be valued honestly.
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
            {
                var scoring = problem.Instance.Scoring([.. admitted.SelectMany(candidate => candidate)]);
                var race = Selection.Race(
                    scoring.Instance,
                    Array.ConvertAll(admitted, scoring.Terms.SetsOf),
                    DefaultWork,
                    seed.Split(Streams.Selection),
                    new(threads)
                );
                return problem.ToCaller(admitted[race.Winner]);
            });
    }

    /// <summary>
    /// A portfolio's expected best score, whatever the objective is. Beside a tail, a regret or a prize, it shows what that costs on
    /// an average day. It is found as <see cref="Evaluate"/> finds a value.
    /// </summary>
    public static Either<Failure, Estimate> Score<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed,
        int? threads = null
    )
        where T : notnull
    {
        var plain = problem.Objective.Plain;
        return Threads(threads)
            .Bind(() =>
                problem
                    .Admit(portfolio)
                    .Map(problem.Instance.ForScore().Scoring)
                    .Map(scoring => plain.ToCaller(Final(scoring.Instance, scoring.Sets, seed, new(threads))))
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
            problem
                .Admit(portfolio)
                .Map(problem.Instance.Scoring)
                .Map(scoring =>
                    Profiler.Run(scoring.Instance, scoring.Sets, problem.Objective, seed.Split(Streams.Profile))
                )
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
                    .Map(problem.Instance.Scoring)
                    .Map<IReadOnlyList<double>>(scoring => new Frozen<double>(
                        Profiler.Quantile(
                            scoring.Instance,
                            scoring.Sets,
                            problem.Objective,
                            probability,
                            seed.Split(Streams.Profile)
                        )
                    ))
            );

    /// <summary>
    /// Ranks solutions, best first, once the values are known. Nothing is solved; earlier solutions win ties, and a score
    /// of NaN ranks last.
    /// </summary>
    public static IReadOnlyList<RankedSolution> Pick<T>(
        IEnumerable<IEnumerable<T>> portfolio,
        Func<T, double> value,
        Sense sense = Sense.Maximize
    ) =>
        new Frozen<RankedSolution>(
            portfolio
                .Select(
                    (solution, j) => new RankedSolution(j, solution.Distinct().Sum(e => Amount(solution, e) * value(e)))
                )
                .OrderBy(ranked => double.IsNaN(ranked.Score))
                .ThenBy(ranked => sense == Sense.Maximize ? -ranked.Score : ranked.Score)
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

    /// <summary>The reported value, on draws that nothing else uses.</summary>
    internal static Estimate Final(
        Instance instance,
        SolutionList portfolio,
        Seed seed,
        Workers workers,
        long? draws = null
    ) => instance.Value(portfolio, FinalTrial(portfolio, seed, workers, draws));

    /// <summary>A reported value that is only printed beside another, and so gets less work where work is dear.</summary>
    internal static Estimate Beside(Instance instance, SolutionList portfolio, Seed seed, Workers workers) =>
        instance.Value(portfolio, FinalTrial(portfolio, seed, workers) with { ShareOfWork = ShareBeside });

    /// <summary>The work and the draws of a reported value.</summary>
    internal static Trial FinalTrial(SolutionList portfolio, Seed seed, Workers workers, long? draws = null)
    {
        var terms = portfolio.Sum(solution => solution.Length + 1.0);
        var elementsInUse = Sets.Union(portfolio).Length;
        var forPrecision = WorkPerElementInUse * elementsInUse * Math.Sqrt(portfolio.Length);
        var work = Math.Clamp(forPrecision, LeastWork, MostForPrecision) + WorkPerTerm * terms;
        if (workers.Cancelled)
            work = Math.Max(LeastWork, work * ShareWhenCancelled);
        return new(work, seed.Split(Streams.Report), workers, draws) { IsReported = true };
    }
}
