namespace Portfolio.Functional;

/// <summary>A solution, with its score in every row.</summary>
internal sealed record Candidate<TSolution>(TSolution Solution, double[] Scores);

/// <summary>Some weighted scenarios of a scored problem, and what a score is worth in each. Rows are numbered from 0 among these.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Book">The scores, which other selections of the same scenarios share.</param>
/// <param name="Scenarios">Each row's position in the book.</param>
/// <param name="Weights">The rows' probabilities, all above 0.</param>
internal sealed record ScoredRows<TSolution, TScenario>(
    ScoredProblem<TSolution, TScenario> Problem,
    ScoreBook<TSolution, TScenario> Book,
    int[] Scenarios,
    double[] Weights
)
{
    private readonly TargetStep? _target = Problem.Objective.Target is { } target
        ? new(Problem.Objective.Sign * (target - Problem.Objective.Constant))
        : null;

    public int Count => Scenarios.Length;

    public double Tail => Problem.Objective.Tail ?? 1;

    /// <summary>The score to reach, if that is the goal.</summary>
    public double? Target => _target?.Threshold;

    /// <summary>What regret is measured against, once that has been found.</summary>
    public RegretScale[]? Scales { get; private init; }

    /// <summary>The table's scenarios that have weight.</summary>
    public static ScoredRows<TSolution, TScenario> OfTable(ScoredProblem<TSolution, TScenario> problem)
    {
        var weighted = Array.FindAll(Sets.All(problem.Scenarios.Count), row => problem.Weights[row] > 0);
        return Normalised(
            problem,
            new(problem, problem.Scenarios),
            weighted,
            [.. weighted.Select(row => problem.Weights[row])]
        );
    }

    /// <summary>So many draws of the simulator.</summary>
    public static ScoredRows<TSolution, TScenario> OfDraws(
        ScoredProblem<TSolution, TScenario> problem,
        int draws,
        Seed seed,
        Workers workers
    )
    {
        var drawn = workers.Map(draws, draw => UserCall.Guard("draw", () => problem.Simulator!(seed.Split(draw))));
        return Normalised(problem, new(problem, drawn), Sets.All(draws), Sets.Filled(draws, 1));
    }

    public ScoredRows<TSolution, TScenario> Select(int[] rows) =>
        Normalised(Problem, Book, Scenarios.Pick(rows), Weights.Pick(rows)) with
        {
            Scales = Scales is null ? null : [.. rows.Select(row => Scales[row])],
        };

    /// <summary>The same rows, for regret against these best and worst scores. Without regret, they are unchanged.</summary>
    public ScoredRows<TSolution, TScenario> Against(double[] best, double[] worst)
    {
        var objective = Problem.Objective;
        if (objective.Regret is not { } regret)
            return this;
        return this with
        {
            Scales =
            [
                .. best.Select(
                    (score, row) => RegretScale.Of(regret, score, worst[row], objective.Sign * objective.Constant)
                ),
            ],
        };
    }

    /// <summary>The same against the best and the worst of these solutions.</summary>
    public ScoredRows<TSolution, TScenario> Against(IReadOnlyList<Candidate<TSolution>> all)
    {
        double[] worst = [.. all[0].Scores];
        foreach (var candidate in all)
            TableKernel.Lower(candidate.Scores, worst);
        return Against(BestScores(all), worst);
    }

    public static double[] BestScores(IEnumerable<Candidate<TSolution>> portfolio)
    {
        double[] best = [.. portfolio.First().Scores];
        foreach (var candidate in portfolio)
            TableKernel.Raise(candidate.Scores, best, best);
        return best;
    }

    /// <summary>Scores a solution in every row, unless that is cancelled.</summary>
    public Candidate<TSolution>? TryScore(TSolution solution, CancellationToken cancellation)
    {
        var scores = new double[Count];
        return Book.TryScore(solution, Scenarios, scores, cancellation) ? new(solution, scores) : null;
    }

    /// <summary>Scores solutions in every row, on all threads. Once cancelled, it leaves out all but the first so many.</summary>
    public Candidate<TSolution>[] Score(IReadOnlyList<TSolution> solutions, Workers workers, int needed = int.MaxValue)
    {
        // The needed ones go first, so that none is still waiting for a thread when the others are stopped.
        needed = Math.Min(needed, solutions.Count);
        var first = workers.Map(needed, j => TryScore(solutions[j], default));
        var rest = workers.Map(solutions.Count - needed, j => TryScore(solutions[needed + j], workers.Cancellation));
        return [.. first.Concat(rest).OfType<Candidate<TSolution>>()];
    }

    /// <summary>The best response to some rows with these weights.</summary>
    public TSolution Respond(int[] rows, double[] weights)
    {
        var total = weights.Sum();
        var weighted = Array.ConvertAll(Sets.All(rows.Length), i =>
            (Book.Scenarios[Scenarios[rows[i]]], weights[i] / total)
        );
        var response = UserCall.Guard("best response", () => Problem.BestResponse!(weighted));
        return
            Problem.Space.Proposer.IsSlow
            || Problem.Space.Proposer.Violation(response, Problem.Space.Comparer) is not { } reason
            ? response
            : throw new UserFunctionException(
                $"The best response gave {UserCall.Show(response)}, which is infeasible: {reason}.",
                "best response"
            );
    }

    /// <summary>The score of the best response to each row alone, or null if that is cancelled.</summary>
    public double[]? Hindsight(Workers workers)
    {
        var best = new double[Count];
        var done = workers.Map(Count, row =>
            !workers.Cancelled
            && Book.TryScore(Respond([row], [1]), [Scenarios[row]], best.AsSpan(row, 1), workers.Cancellation)
        );
        return done.Contains(false) ? null : best;
    }

    /// <summary>What a score is worth in a row.</summary>
    public double Worth(int row, double score) => _target?.Of(score) ?? Height(row, score);

    /// <summary>The same, except that a target's step is left as the score itself, which a search can climb.</summary>
    public double Height(int row, double score) => Scales is null ? score : Scales[row].Worth(score, Scenarios[row]);

    public double[] Worths(double[] scores) =>
        _target is null && Scales is null ? scores : [.. scores.Select((score, row) => Worth(row, score))];

    /// <summary>A portfolio's value on these rows, by its definition.</summary>
    public double Value(IEnumerable<Candidate<TSolution>> portfolio) =>
        Tails.Mean(Worths(BestScores(portfolio)), Weights, Tail);

    private static ScoredRows<TSolution, TScenario> Normalised(
        ScoredProblem<TSolution, TScenario> problem,
        ScoreBook<TSolution, TScenario> book,
        int[] scenarios,
        double[] weights
    )
    {
        var total = weights.Sum();
        return new(problem, book, scenarios, Array.ConvertAll(weights, weight => weight / total));
    }
}
