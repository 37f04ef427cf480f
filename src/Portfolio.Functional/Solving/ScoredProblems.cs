using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Values portfolios for a <see cref="ScoredProblem{TSolution, TScenario}"/>. <see cref="Solver"/> chooses them.</summary>
public static class ScoredProblems
{
    /// <summary>
    /// A portfolio's value: exact on scenarios, and otherwise from fresh draws. Their number is that given, or else what a solve
    /// would use. A solution that is not in a listed space or a family is an error.
    /// </summary>
    public static Either<Failure, Estimate> Evaluate<TSolution, TScenario>(
        this ScoredProblem<TSolution, TScenario> problem,
        IEnumerable<TSolution> portfolio,
        Seed seed,
        int? draws = null,
        int? threads = null
    )
    {
        Either<Failure, Estimate> Valued(TSolution[] solutions)
        {
            var budget = ScoreBudget.For(solutions.Length, SolveOptions.Default);
            var workers = new Workers(threads);
            var solve = new ScoredSolve<TSolution, TScenario>(problem, solutions.Length, budget, workers);
            var table = problem.Simulator is null ? ScoredRows<TSolution, TScenario>.OfTable(problem) : null;
            var list = problem.Objective.Regret is null ? null : solve.List(table?.Count);
            if (solve.Obstacle(list, leastCalls: 0) is { } obstacle)
                return obstacle;
            var count = draws ?? budget.ValuingDraws(solve.CallsPerDraw(list, solutions.Length + 1));
            var checks = new Checks();
            checks.Within(
                table is null ? (long)count * solve.CallsPerDraw(list, solutions.Length) : 0,
                Limits.Cells,
                "scores on the draws"
            );
            return checks.Then(() =>
                solve
                    .Value(
                        table
                            ?? ScoredRows<TSolution, TScenario>.OfDraws(
                                problem,
                                count,
                                seed.Split(Streams.Report),
                                workers
                            ),
                        list,
                        solutions
                    )
                    .Values[0]
            );
        }
        return problem
            .Admit(portfolio, "Solution")
            .Bind(solutions =>
                Estimator
                    .Threads(threads)
                    .Require(solutions.Length > 0, "The portfolio has no solutions.")
                    .Require(draws is null or >= 2, "An estimate needs at least 2 draws.", "draws")
                    .Bind(() => Valued(solutions))
            );
    }

    /// <summary>
    /// Solves without each part of the scenarios in turn, and values the result on that part. By default there are five folds, which
    /// together get half of a solve's calls, or all of <see cref="SolveOptions.ScoreCalls"/>. A cancelled run is a failure.
    /// </summary>
    public static Either<Failure, NewData> CrossValidate<TSolution, TScenario>(
        this ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        if (problem.Simulator is not null)
            return Failure.NotApplicable(
                "Only scenarios can be cross-validated. A simulator's value already comes from new draws."
            );
        options ??= SolveOptions.Default;
        var rows = ScoredRows<TSolution, TScenario>.OfTable(problem);
        int[][] groups =
        [
            .. Sets.All(rows.Count)
                .GroupBy(row => problem.Groups?[rows.Scenarios[row]] ?? row)
                .Select(group => group.ToArray()),
        ];
        var budget = ScoreBudget.For(Math.Max(1, k), options, ScoreBudget.FoldsShare);
        return ScoredSolve<TSolution, TScenario>
            .Check(problem, k, options)
            .Bind(() => Folds.Of(groups, folds ?? Folds.Usual, problem.Objective, seed))
            .Bind(parts =>
                UserFunctionException.Catch(() =>
                    Validate(rows, parts, k, budget, seed, new(options.Threads, cancellation))
                )
            );
    }

    // The folds share one book, so a list is scored only once.
    private static Either<Failure, NewData> Validate<TSolution, TScenario>(
        ScoredRows<TSolution, TScenario> rows,
        Folds folds,
        int k,
        ScoreBudget budget,
        Seed seed,
        Workers workers
    )
    {
        var solve = new ScoredSolve<TSolution, TScenario>(
            rows.Problem,
            k,
            budget with
            {
                OracleCalls = budget.OracleCalls / folds.Count,
            },
            workers
        );
        var list = solve.List(rows.Count);

        // Each fold must also score its portfolio and its single solution on the rows that it holds out.
        var leastCalls = list is null ? (k + 2L) * rows.Count * folds.Count : solve.LeastCalls(list, rows.Count);
        if (solve.Obstacle(list, leastCalls) is { } obstacle)
            return obstacle;
        rows = solve.WithRegretScales(rows, list, workers with { Cancellation = default });
        var callsEach = (budget.Calls - rows.Book.Calls) / folds.Count;
        var batches = new List<HeldOutBatch>();
        for (var fold = 0; fold < folds.Count; fold++)
        {
            var seen = rows.Select(folds.Seen(fold));
            var choice = solve.Choose(
                seen,
                list,
                callsEach - (k + 1L) * (rows.Count - seen.Count),
                seed.Split(Streams.Folds).Split(fold)
            );
            if (workers.Cancelled)
                return Folds.Stopped;
            foreach (var batch in folds.HeldOut(fold))
            {
                var held = rows.Select(batch);
                double[] Worths(IEnumerable<Candidate<TSolution>> chosen) =>
                    held.Worths(
                        ScoredRows<TSolution, TScenario>.BestScores(
                            held.Score([.. chosen.Select(each => each.Solution)], workers.Alone)
                        )
                    );
                batches.Add(new(rows.Weights.Pick(batch), Worths(choice.Portfolio), Worths([choice.Single])));
            }
        }
        var (value, gain) = folds.Summary(batches, rows.Tail);
        return new NewData(rows.Problem.Objective.ToCaller(value), gain, folds.Count);
    }
}
