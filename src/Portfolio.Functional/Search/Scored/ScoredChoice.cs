namespace Portfolio.Functional;

/// <summary>A portfolio for a scored problem, chosen on one set of rows.</summary>
/// <param name="Portfolio">The kept solutions, and then the rest.</param>
/// <param name="Single">The best single solution found.</param>
/// <param name="Rows">The rows, with what regret is measured against.</param>
/// <param name="Bound">A limit on every portfolio's value on those rows, if there is one.</param>
internal sealed record ScoredChoice<TSolution, TScenario>(
    Candidate<TSolution>[] Portfolio,
    Candidate<TSolution> Single,
    ScoredRows<TSolution, TScenario> Rows,
    Bound? Bound
)
{
    // A score may pass an exact best response's by this share, from rounding alone.
    private const double Rounding = 1e-9;

    /// <summary>Scores every solution of a list, and solves the table.</summary>
    public static ScoredChoice<TSolution, TScenario> FromList(
        ScoredRows<TSolution, TScenario> rows,
        TSolution[] list,
        int k,
        ScoreBudget budget,
        Seed seed,
        Workers workers
    )
    {
        // A regret has no meaning until every solution is scored, so it cannot be cut short.
        var kept = rows.Score(rows.Problem.Kept, workers);
        var scored = rows.Score(list, workers, needed: rows.Problem.Objective.Regret is null ? 1 : list.Length);
        rows = rows.Against([.. kept, .. scored]);
        var candidates = new CandidateTable<TSolution, TScenario>(rows, kept);
        foreach (var candidate in scored)
            candidates.Add(candidate);

        var (chosen, bound) = TableSearch.Solve(
            candidates.Table,
            k - kept.Length,
            known: null,
            budget.Effort,
            seed,
            workers
        );
        return new(
            candidates.Portfolio(chosen),
            candidates.BestSingle(),
            rows,
            scored.Length == list.Length ? bound : null
        );
    }

    /// <summary>Searches by proposals, until the book has made so many calls.</summary>
    public static ScoredChoice<TSolution, TScenario> BySearch(
        ScoredRows<TSolution, TScenario> rows,
        int k,
        long limit,
        ScoreBudget budget,
        Seed seed,
        Workers workers
    )
    {
        var problem = rows.Problem;
        var needsHindsight = problem.Objective.Regret is not null;
        var canAffordHindsight = rows.Book.Calls + (k + 1L) * rows.Count <= limit;
        var hindsight =
            problem.ResponseIsExact && canAffordHindsight
                ? rows.Hindsight(needsHindsight ? workers with { Cancellation = default } : workers)
                : null;
        if (hindsight is not null)
            rows = rows.Against(hindsight, hindsight);

        // There must be one solution to return, whatever is cancelled.
        var candidates = new CandidateTable<TSolution, TScenario>(rows, rows.Score(problem.Kept, workers));
        var first = problem.BestResponse is null
            ? problem.Space.Proposer.Start(new(seed.Split(Streams.Candidates)), budget.Moves(workers))
            : rows.Respond(Sets.All(rows.Count), rows.Weights);
        if (problem.Kept.Count < k)
            candidates.Add(rows.TryScore(first, default)!);
        var chosen = new ProposalSearch<TSolution, TScenario>(rows, candidates, budget, workers).Run(
            k - problem.Kept.Count,
            limit,
            seed.Split(Streams.Search)
        );
        var portfolio = candidates.Portfolio(chosen);
        if (hindsight is null)
            return new(portfolio, candidates.BestSingle(), rows, null);

        CheckExact(hindsight, candidates.All, rows);
        var isBestMean = k == 1 && problem.Kept.Count == 0 && problem.Objective is { IsRisk: false, Target: null };
        var bound = isBestMean
            ? new(rows.Value(portfolio), "oracle")
            : new Bound(Tails.Mean(rows.Worths(hindsight), rows.Weights, rows.Tail), "hindsight");
        if (isBestMean && bound.Value > rows.Value([candidates[0]]) + Rounding * (1 + hindsight.Max(Math.Abs)))
            throw NotExact(portfolio[0].Solution, "on all the scenarios together");
        return new(portfolio, candidates.BestSingle(), rows, bound);
    }

    /// <summary>Throws if any of these solutions beats a score that the best response claimed to be the best.</summary>
    public static void CheckExact(
        double[] hindsight,
        IEnumerable<Candidate<TSolution>> seen,
        ScoredRows<TSolution, TScenario> rows
    )
    {
        foreach (var candidate in seen)
            for (var row = 0; row < hindsight.Length; row++)
                if (candidate.Scores[row] > hindsight[row] + Rounding * (1 + Math.Abs(hindsight[row])))
                    throw NotExact(candidate.Solution, $"in scenario {rows.Scenarios[row] + 1}");
    }

    private static UserFunctionException NotExact(TSolution better, string where) =>
        new(
            $"The best response is not exact: the solution {UserCall.Show(better)} beats its answer {where}. Give it with exact set to false.",
            "best response"
        );
}
