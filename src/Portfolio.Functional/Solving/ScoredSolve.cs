using LanguageExt;

namespace Portfolio.Functional;

/// <summary>One solve of a scored problem: it decides on the rows and on listing, chooses a portfolio, and values it.</summary>
internal sealed class ScoredSolve<TSolution, TScenario>(
    ScoredProblem<TSolution, TScenario> problem,
    int k,
    ScoreBudget budget,
    Workers workers
)
{
    private readonly Objective _objective = problem.Objective;

    public static Checks Check(ScoredProblem<TSolution, TScenario> problem, int k, SolveOptions options)
    {
        var checks = Estimator
            .Threads(options.Threads)
            .Require(k >= 1, $"k is {k}: a portfolio needs at least 1 solution.", "k")
            .Require(
                k < 1 || k >= problem.Kept.Count,
                $"k is {k}, but {problem.Kept.Count} solutions are kept, and they count toward k.",
                "k"
            )
            .Require(
                options.Method == Method.Auto && Enum.IsDefined(options.Effort),
                "A scored problem takes only the automatic method, at a defined effort."
            )
            .OracleCalls(options);
        checks.Within(k, Limits.Solutions, "solutions");
        checks.Within((long)k * problem.Scenarios.Count, Limits.Cells, "scores in the portfolio's scenarios");
        return checks;
    }

    public Either<Failure, ScoredResult<TSolution>> Run(Seed seed) =>
        problem.Simulator is null ? OnTable(seed) : OnSimulator(seed);

    /// <summary>The whole space without repeats, if it can be scored in so many rows. For a simulator, the rows are not yet known.</summary>
    public TSolution[]? List(int? rows)
    {
        var proposer = problem.Space.Proposer;
        var isOwnList = proposer.Count is not null;
        var most = rows is null ? budget.MostListedOnDraws(isOwnList) : budget.MostListed(rows.Value, isOwnList);
        return proposer
            .All(
                most,
                budget.Listing(
                    workers with
                    {
                        Cancellation = _objective.Regret is null ? workers.Cancellation : default,
                    }
                )
            )
            ?.Distinct(problem.Space.Comparer)
            .ToArray();
    }

    /// <summary>Why the problem cannot be solved on so many rows, or null if it can.</summary>
    public Failure? Obstacle(TSolution[]? list, long leastCalls)
    {
        if (list is null && _objective.Regret is { } regret && (regret == Regret.Range || !problem.ResponseIsExact))
        {
            return Failure.NotApplicable(
                regret == Regret.Range
                    ? "Regret by range needs a space that can be listed and scored whole, within any limit on calls."
                    : "Regret needs the best solution in each scenario: from a space that can be listed and scored whole, or from an exact best response."
            );
        }
        return budget.IsCallersLimit && budget.Calls < leastCalls
            ? Failure.Invalid(
                $"The limit on score calls is {Checks.Format(budget.Calls)}, and {Checks.Format(leastCalls)} are needed just to score and value a portfolio.",
                "calls"
            )
            : null;
    }

    /// <summary>The calls that scoring k solutions in so many rows takes, with what regret is measured against.</summary>
    public long LeastCalls(TSolution[]? list, int rows) =>
        (long)rows * (list?.Length ?? (_objective.Regret is null ? k : k + 1));

    public ScoredChoice<TSolution, TScenario> Choose(
        ScoredRows<TSolution, TScenario> rows,
        TSolution[]? list,
        long calls,
        Seed seed
    ) =>
        list is null
            ? ScoredChoice<TSolution, TScenario>.BySearch(
                rows,
                k,
                rows.Book.Calls + Math.Max(calls, LeastCalls(list, rows.Count)),
                budget,
                seed,
                workers
            )
            : ScoredChoice<TSolution, TScenario>.FromList(rows, list, k, budget, seed.Split(Streams.Search), workers);

    /// <summary>Portfolios' values and the first one's expected best score, on rows that may be new. Nothing here can be cancelled.</summary>
    public (Estimate[] Values, Estimate Score) Value(
        ScoredRows<TSolution, TScenario> rows,
        TSolution[]? list,
        params TSolution[][] portfolios
    )
    {
        var unstoppable = workers with { Cancellation = default };
        rows = WithRegretScales(rows, list, unstoppable);
        var scored = Array.ConvertAll(portfolios, portfolio => rows.Score(portfolio, unstoppable));
        if (list is null && rows.Scales is { } scales)
        {
            var hindsight = Array.ConvertAll(scales, scale => scale.Best);
            ScoredChoice<TSolution, TScenario>.CheckExact(hindsight, scored.SelectMany(each => each), rows);
        }
        var best = Array.ConvertAll(scored, ScoredRows<TSolution, TScenario>.BestScores);
        Estimate Summary(double[] worths, double tail) =>
            problem.Simulator is null
                ? Estimate.Exactly(Tails.Mean(worths, rows.Weights, tail))
                : TailTally.Of(worths, tail);
        var isDrawnChance = problem.Simulator is not null && rows.Target is not null;
        var values = Array.ConvertAll(best, scores =>
            isDrawnChance ? Estimate.OfChance(rows.Worths(scores)) : Summary(rows.Worths(scores), rows.Tail)
        );
        return (Array.ConvertAll(values, _objective.ToCaller), _objective.Plain.ToCaller(Summary(best[0], 1)));
    }

    public ScoredRows<TSolution, TScenario> WithRegretScales(
        ScoredRows<TSolution, TScenario> rows,
        TSolution[]? list,
        Workers unstoppable
    )
    {
        if (_objective.Regret is null || rows.Scales is not null)
            return rows;
        if (list is not null)
            return rows.Against(rows.Score(list, unstoppable));
        var hindsight = rows.Hindsight(unstoppable)!;
        return rows.Against(hindsight, hindsight);
    }

    /// <summary>The calls for each fresh draw, in valuing so many solutions.</summary>
    public int CallsPerDraw(TSolution[]? list, int solutions) =>
        _objective.Regret is null ? solutions : list?.Length ?? solutions + 1;

    private Either<Failure, ScoredResult<TSolution>> OnTable(Seed seed)
    {
        var rows = ScoredRows<TSolution, TScenario>.OfTable(problem);
        var list = List(rows.Count);
        if (Obstacle(list, LeastCalls(list, rows.Count)) is { } obstacle)
            return obstacle;
        var choice = Choose(rows, list, budget.Calls, seed);
        var bound = choice.Bound is null
            ? null
            : choice.Bound with
            {
                Value = _objective.ToCaller(Estimate.Exactly(choice.Bound.Value)).Mean,
            };
        return Result(choice, choice.Rows, list) with { Bound = bound, ScoreCalls = rows.Book.Calls };
    }

    // The search fits one sample. No bound is given, since nothing is known of the tails of the caller's score.
    private Either<Failure, ScoredResult<TSolution>> OnSimulator(Seed seed)
    {
        var list = List(rows: null);
        var callsPerDraw = CallsPerDraw(list, k + 1);
        if (Obstacle(list, ScoreBudget.LeastForSimulator(list?.Length ?? k, callsPerDraw)) is { } obstacle)
            return obstacle;
        var searchCalls = budget.Calls - (long)budget.ValuingDraws(callsPerDraw) * callsPerDraw;
        var draws = ScoreBudget.SearchDraws(searchCalls, k, list?.Length);
        var sample = ScoredRows<TSolution, TScenario>.OfDraws(problem, draws, seed.Split(Streams.Selection), workers);
        var choice = Choose(sample, list, searchCalls, seed);
        var valuingDraws = budget.ValuingDraws(callsPerDraw, workers.Cancelled);
        var fresh = ScoredRows<TSolution, TScenario>.OfDraws(
            problem,
            valuingDraws,
            seed.Split(Streams.Report),
            workers
        );
        var result = Result(choice, fresh, list);
        return result with { ScoreCalls = sample.Book.Calls + fresh.Book.Calls };
    }

    private ScoredResult<TSolution> Result(
        ScoredChoice<TSolution, TScenario> choice,
        ScoredRows<TSolution, TScenario> rows,
        TSolution[]? list
    )
    {
        var finished = !workers.Cancelled;
        var solutions = Array.ConvertAll(choice.Portfolio, candidate => candidate.Solution);
        var (values, score) = Value(rows, list, solutions, [choice.Single.Solution]);
        var source = list?.Length == solutions.Length ? "space has" : "search found";
        return new(solutions, values[0], values[1], score, _objective.ValueIsCost)
        {
            Finished = finished,
            Shortfall =
                solutions.Length < k
                    ? $"The {source} only {Checks.Format(solutions.Length)} of the k = {k} distinct solutions wanted."
                    : null,
        };
    }
}
