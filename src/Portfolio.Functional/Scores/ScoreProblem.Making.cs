using LanguageExt;

namespace Portfolio.Functional;

// Whether the limits on calls and the objective leave a problem, and whether its space is listed.
internal sealed partial record ScoreProblem<TSolution, TScenario>
{
    /// <summary>The problem for one solve of k, or why the limits on calls or the objective leave none.</summary>
    /// <param name="face">What the caller stated.</param>
    /// <param name="k">The number of solutions.</param>
    /// <param name="options">The effort and the limits.</param>
    /// <param name="seed">The draws of a simulator.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="solves">If it is one of several brief solves, as in a cross-validation, how many share the calls.</param>
    public static Either<Failure, ScoreProblem<TSolution, TScenario>> For(
        ScoredProblem<TSolution, TScenario> face,
        int k,
        SolveOptions options,
        Seed seed,
        Workers workers,
        int solves = 0
    )
    {
        var budget = ScoreBudget.For(k, options, solves == 0 ? 1 : ScoreBudget.FoldsShare);
        var list = Listed(face, budget, workers);
        var rows = face.Weights.Count(weight => weight > 0);
        var least =
            face.Simulator is not null
                ? ScoreBudget.LeastForSimulator(list?.Length ?? k, CallsPerDraw(face, list, k + 1))
            : list is not null ? (long)rows * list.Length
            : solves > 0 ? (k + 2L) * rows * solves
            : (long)rows * CallsPerDraw(face, list, k);
        if (budget.IsCallersLimit && budget.Calls < least)
            return Failure.Invalid(
                $"The limit on score calls is {Checks.Format(budget.Calls)}, and {Checks.Format(least)} are needed just to score and value a portfolio.",
                "calls"
            );
        if (WithoutHindsight(face, list) is { } obstacle)
            return obstacle;
        if (face.Steering is { Within: not null, Together.AreNone: false })
            return Failure.NotApplicable(
                "Rules on exposure and difference choose by elements, which say nothing of a score's mean. Use them or a limit on the mean."
            );
        var problem = new ScoreProblem<TSolution, TScenario>(
            face,
            list,
            k,
            budget,
            seed,
            workers,
            solves,
            draws: null
        ).Floored(workers);
        return problem.Entries.Kept<Candidate<TSolution>>() is var kept && face.Steering.Within is not null
            ? problem.Admit(kept).Map(_ => problem)
            : problem;
    }

    /// <summary>The problem for valuing a portfolio of k, on so many draws of a simulator if that is given. Only a regret lists the space.</summary>
    public static Either<Failure, ScoreProblem<TSolution, TScenario>> ForValuing(
        ScoredProblem<TSolution, TScenario> face,
        int k,
        Seed seed,
        Workers workers,
        long? draws = null
    )
    {
        var budget = ScoreBudget.For(k, SolveOptions.Default);
        var list = face.Objective.Regret is null ? null : Listed(face, budget, workers);
        var checks = new Checks();
        checks.Within(
            face.Simulator is null ? 0 : Math.Min(draws ?? 0, int.MaxValue) * CallsPerDraw(face, list, k),
            Limits.Cells,
            "scores on the draws"
        );
        return WithoutHindsight(face, list) is { } obstacle
            ? obstacle
            : checks.Then(() =>
                new ScoreProblem<TSolution, TScenario>(face, list, k, budget, seed, workers, solves: 0, draws)
            );
    }

    // The whole space without repeats, if it can be scored within the calls.
    private static Candidate<TSolution>[]? Listed(
        ScoredProblem<TSolution, TScenario> face,
        ScoreBudget budget,
        Workers workers
    )
    {
        var source = face.Space.Source;
        var isOwnList = source.Count is not null;
        var most = face.Simulator is null
            ? budget.MostListed(face.Weights.Count(weight => weight > 0), isOwnList)
            : budget.MostListedOnDraws(isOwnList);
        var meter = budget.Listing(face.Objective.Regret is null ? workers : workers with { Cancellation = default });
        return source.All(most, meter)?.Select(face.Space.Hold).Distinct().ToArray();
    }

    private static int CallsPerDraw(
        ScoredProblem<TSolution, TScenario> face,
        Candidate<TSolution>[]? list,
        int solutions
    ) => face.Objective.Regret is null ? solutions : list?.Length ?? solutions + 1;

    private static Failure? WithoutHindsight(ScoredProblem<TSolution, TScenario> face, Candidate<TSolution>[]? list) =>
        (list, face.Objective.Regret) switch
        {
            (null, Regret.Range) => Failure.NotApplicable(
                "Regret by range needs a space that can be listed and scored whole, within any limit on calls."
            ),
            (null, not null) when !face.ResponseIsExact => Failure.NotApplicable(
                "Regret needs the best solution in each scenario: from a space that can be listed and scored whole, or from an exact best response."
            ),
            _ => null,
        };
}
