namespace Portfolio.Functional;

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

    private readonly Utility? _utility = Problem.Objective.Utility is null ? null : new(Problem.Objective);

    /// <summary>The least mean that a solution may have.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    public int Count => Scenarios.Length;

    public double Tail => Problem.Objective.Tail ?? 1;

    /// <summary>The weights and the tail that a climb goes by.</summary>
    public (double[] Weights, double Share) Levelled { get; } = Tails.Levelled(Weights, Problem.Objective.Tail ?? 1);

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

    /// <summary>The same rows, with what any regret is measured against: the whole list if there is one, and else the best responses.</summary>
    public ScoredRows<TSolution, TScenario> WithScales(Candidate<TSolution>[]? list, Workers workers)
    {
        var objective = Problem.Objective;
        if (objective.Regret is not { } regret)
            return this;

        // A regret has no meaning until every row's best is known, so this cannot be cut short.
        workers = workers with { Cancellation = default };
        var scores = list is null ? [Hindsight(workers)!] : Table(list, workers).Scores;
        double[] worst = [.. scores[0]];
        foreach (var column in scores)
            TableKernel.Lower(column, worst);
        return this with
        {
            Scales =
            [
                .. ScoreTable
                    .Best(scores)
                    .Select(
                        (best, row) => RegretScale.Of(regret, best, worst[row], objective.Sign * objective.Constant)
                    ),
            ],
        };
    }

    /// <summary>A solution's score in every row, unless that is cancelled. It is remembered for good.</summary>
    public double[]? TryScore(Candidate<TSolution> solution, CancellationToken cancellation)
    {
        var scores = new double[Count];
        return Book.TryScore(solution, Scenarios, scores, cancellation, keeps: true) ? scores : null;
    }

    public double Mean(Candidate<TSolution> solution) => Tails.Mean(TryScore(solution, default)!, Weights, share: 1);

    public bool Allows(Candidate<TSolution> solution) => double.IsNegativeInfinity(Floor) || Mean(solution) >= Floor;

    /// <summary>The same rows, for the expected best score.</summary>
    public ScoredRows<TSolution, TScenario> ForMean() => new(Problem.ForMean(), Book, Scenarios, Weights);

    /// <summary>Scores solutions in every row, on all threads. Once cancelled, it gives null for all but the first so many.</summary>
    public ScoreTable Table(Candidate<TSolution>[] solutions, Workers workers, int needed = int.MaxValue)
    {
        // The needed ones go first, so that none is still waiting for a thread when the others are stopped.
        needed = Math.Min(needed, solutions.Length);
        var first = workers.Map(needed, j => TryScore(solutions[j], default));
        var rest = workers.Map(solutions.Length - needed, j => TryScore(solutions[needed + j], workers.Cancellation));
        return TableOf([.. first!, .. rest!]);
    }

    /// <summary>The best response to some rows with these weights.</summary>
    public Candidate<TSolution> Respond(int[] rows, double[] weights)
    {
        var total = weights.Sum();
        var weighted = Array.ConvertAll(Sets.All(rows.Length), i =>
            (Book.Scenarios[Scenarios[rows[i]]], weights[i] / total)
        );
        var response = UserCall.Guard("best response", () => Problem.BestResponse!(weighted));
        return Problem.Space.Source.Violation(response, Problem.Space.Comparer, isBrief: true) is not { } reason
            ? Problem.Space.Hold(response)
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

    /// <summary>What a score is worth in a row, except that a target's step is left as the score itself, which a search can climb.</summary>
    public double Height(int row, double score) =>
        Scales is null ? _utility?.Of(score) ?? score : Scales[row].Worth(score, Scenarios[row]);

    /// <summary>The value on these rows of a portfolio with these best scores, by its definition.</summary>
    public double Value(double[] best) => Tails.Mean(TableOf([]).Worths(best), Weights, Tail);

    /// <summary>Throws if any of these solutions beats a score that the best response claimed to be the best.</summary>
    public void CheckExact(double[] hindsight, IEnumerable<Candidate<TSolution>> seen)
    {
        foreach (var candidate in seen)
        {
            var scores = TryScore(candidate, default)!;
            for (var row = 0; row < hindsight.Length; row++)
                if (Beats(scores[row], hindsight[row]))
                    throw NotExact(candidate, $"in scenario {Scenarios[row] + 1}");
        }
    }

    /// <summary>Whether a score is above another by more than rounding.</summary>
    public static bool Beats(double score, double other) => score > other + 1e-9 * (1 + Math.Abs(other));

    public static UserFunctionException NotExact(Candidate<TSolution> better, string where) =>
        new(
            $"The best response is not exact: the solution {UserCall.Show(better.Solution)} beats its answer {where}. Give it with exact set to false.",
            "best response"
        );

    private ScoreTable TableOf(double[][] scores)
    {
        DrawWorth? worth =
            _target is not null ? (_, score) => _target.Of(score)
            : Scales is not null || _utility is not null ? Height
            : null;
        return new(Weights, scores, worth, IsWhole: Problem.Simulator is null);
    }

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
