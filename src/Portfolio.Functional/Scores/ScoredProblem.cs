using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The paper's general problem (section 2.1): solutions of any type, scenarios of any type, and any score of one in the other.</summary>
/// <typeparam name="TSolution">The caller's solution type.</typeparam>
/// <typeparam name="TScenario">The caller's scenario type.</typeparam>
public sealed record ScoredProblem<TSolution, TScenario>
{
    internal ScoredProblem(Space<TSolution> space, Func<TSolution, TScenario, double> score, Objective objective)
    {
        Space = space;
        Score = score;
        Objective = objective;
    }

    /// <summary>What a portfolio is worth.</summary>
    public Objective Objective { get; private init; }

    internal Space<TSolution> Space { get; init; }

    /// <summary>The locks, bans and rules, if the space is a family.</summary>
    internal Steering Steering { get; init; } = new();

    internal Func<TSolution, TScenario, double> Score { get; }

    /// <summary>The table, which is empty if there is a simulator.</summary>
    internal Frozen<TScenario> Scenarios { get; init; } = new([]);

    internal Frozen<double> Weights { get; init; } = new([]);

    internal Frozen<int>? Groups { get; private init; }

    internal Func<Seed, TScenario>? Simulator { get; init; }

    internal Frozen<TSolution> Kept { get; private init; } = new([]);

    internal Func<IReadOnlyList<(TScenario Scenario, double Weight)>, TSolution>? BestResponse { get; private init; }

    internal bool ResponseIsExact { get; private init; }

    /// <summary>The same scenarios with these weights, one for each and on any scale.</summary>
    public Either<Failure, ScoredProblem<TSolution, TScenario>> WithWeights(IEnumerable<double> weights)
    {
        if (Simulator is not null)
            return Failure.NotApplicable("A simulator's draws all weigh the same. Only scenarios can have weights.");
        double[] given = [.. weights.Take(Scenarios.Count + 1)];
        return new Checks().Weights(given, Scenarios.Count).Then(() => this with { Weights = new(given) });
    }

    /// <summary>The same scenarios with related ones marked, by a key for each. Cross-validation then holds each group out together.</summary>
    public Either<Failure, ScoredProblem<TSolution, TScenario>> GroupedBy<TKey>(Func<TScenario, TKey> group)
        where TKey : notnull
    {
        if (Simulator is not null)
            return Failure.NotApplicable("A simulator's draws are independent. Only scenarios can be grouped.");
        return this with { Groups = new(Sets.Numbered(Scenarios.Select(group))) };
    }

    /// <summary>Starts every portfolio with these solutions, which count toward k. Those of a list or a family must be in it.</summary>
    public Either<Failure, ScoredProblem<TSolution, TScenario>> Keep(IEnumerable<TSolution> solutions) =>
        Admit(solutions, "Kept solution")
            .Map(added => this with { Kept = new(Kept.Concat(added).Distinct(Space.Comparer)) });

    /// <summary>Adds a source of good proposals: the best single solution for some weighted scenarios.</summary>
    /// <param name="respond">
    /// A pure function to the solution of best weighted mean score. The weights sum to 1. It must keep any locks and bans. Several threads may call it at once.
    /// </param>
    /// <param name="exact">
    /// Whether it always finds the best. Its answers for single scenarios then give a certificate, and what regret is measured against.
    /// </param>
    public ScoredProblem<TSolution, TScenario> WithBestResponse(
        Func<IReadOnlyList<(TScenario Scenario, double Weight)>, TSolution> respond,
        bool exact
    ) => this with { BestResponse = respond, ResponseIsExact = exact };

    /// <summary>
    /// Searches from this portfolio too. Any of it may change, and the result is never clearly worse. A solution that a list or a
    /// family no longer allows is repaired or dropped.
    /// </summary>
    public Either<Failure, ScoredProblem<TSolution, TScenario>> StartFrom(IEnumerable<TSolution> portfolio)
    {
        TSolution[] given = [.. portfolio.Take(Limits.Solutions + 1)];
        var checks = new Checks();
        checks.Within(given.Length, Limits.Solutions, "solutions");
        return checks.Then(() => this with { Own = Own with { Warm = new(given) } });
    }

    /// <summary>Searches from the portfolio that a pure function makes of k and a seed, as from a warm start.</summary>
    public Either<Failure, ScoredProblem<TSolution, TScenario>> WithStart(
        Func<int, Seed, IEnumerable<TSolution>> build
    ) => this with { Own = Own with { Start = build } };

    /// <summary>
    /// Adds moves to the space's own: a pure function from a solution and a seed to a neighbour. Several threads may call it at once.
    /// A neighbour that a list or a built-in family does not allow is passed over.
    /// </summary>
    public Either<Failure, ScoredProblem<TSolution, TScenario>> WithMoves(Func<TSolution, Seed, TSolution> neighbour) =>
        this with
        {
            Own = Own with { Move = neighbour },
        };

    /// <summary>
    /// Allows only solutions whose mean is worse than the best mean by at most this share of its size. Without a list or an exact best
    /// response, that is the best mean that a brief search finds. A simulator's means are those of the search's draws.
    /// </summary>
    public Either<Failure, ScoredProblem<TSolution, TScenario>> Within(double share)
    {
        var checks = new Checks();
        var steering = Steering with { Within = NearBest.Checked(share, checks) };
        return checks.Then(() => this with { Steering = steering });
    }

    internal OwnSearch<TSolution> Own { get; init; } = OwnSearch<TSolution>.None;

    internal ScoredProblem<TSolution, TScenario> WithoutKept() => this with { Kept = new([]) };

    /// <summary>The same problem, for the expected best score.</summary>
    internal ScoredProblem<TSolution, TScenario> ForMean() => this with { Objective = Objective.Plain };

    /// <summary>The solutions, or what is wrong with each.</summary>
    internal Either<Failure, TSolution[]> Admit(IEnumerable<TSolution> solutions, string what)
    {
        TSolution[] given = [.. solutions.Take(Limits.Solutions + 1)];
        var checks = new Checks();
        checks.Within(given.Length, Limits.Solutions, "solutions");
        return checks.Bind(() =>
        {
            foreach (var (j, solution) in given.Index())
                if ((solution is null ? "it is null" : Space.Source.Violation(solution, Space.Comparer)) is { } reason)
                    checks.Add($"{what} {j + 1} is infeasible: {reason}.", "solution", j);
            return checks.Then(() => given);
        });
    }
}
