using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// Steers and values a <see cref="ScoredProblem{TSolution, TScenario}"/>. Locks, bans and rules are on elements, so they need a space that
/// <see cref="Space.Of"/> has made of a family. They mean what they do for a <see cref="Problem{T}"/>.
/// </summary>
public static class ScoredProblems
{
    /// <summary>A portfolio's value, as <c>Estimator.Evaluate</c> gives it.</summary>
    public static Either<Failure, Estimate> Evaluate<TSolution, TScenario>(
        this ScoredProblem<TSolution, TScenario> problem,
        IEnumerable<TSolution> portfolio,
        Seed seed,
        int? draws = null,
        int? threads = null
    ) => Estimator.Evaluate(problem, portfolio, seed, draws, threads);

    /// <summary>Puts these elements in every solution.</summary>
    public static Either<Failure, ScoredProblem<Solution<T>, TScenario>> Lock<T, TScenario>(
        this ScoredProblem<Solution<T>, TScenario> problem,
        IEnumerable<T> elements
    )
        where T : notnull =>
        Steer(problem, (family, checks) => problem.Steering.Locking(checks.Known(family.Ground, elements, "lock")));

    /// <summary>Keeps these elements out of every solution.</summary>
    public static Either<Failure, ScoredProblem<Solution<T>, TScenario>> Ban<T, TScenario>(
        this ScoredProblem<Solution<T>, TScenario> problem,
        IEnumerable<T> elements
    )
        where T : notnull =>
        Steer(problem, (family, checks) => problem.Steering.Banning(checks.Known(family.Ground, elements, "ban")));

    /// <summary>Puts no element in more than ⌊share × k⌋ solutions, unless it is locked or has limits of its own.</summary>
    public static Either<Failure, ScoredProblem<Solution<T>, TScenario>> LimitExposure<T, TScenario>(
        this ScoredProblem<Solution<T>, TScenario> problem,
        double most
    )
        where T : notnull => Steer(problem, (_, checks) => problem.Steering.LimitingExposure(most, checks));

    /// <summary>Puts each of these elements in from ⌈least × k⌉ to ⌊most × k⌋ solutions.</summary>
    public static Either<Failure, ScoredProblem<Solution<T>, TScenario>> LimitExposures<T, TScenario>(
        this ScoredProblem<Solution<T>, TScenario> problem,
        IEnumerable<(T Element, double Least, double? Most)> limits
    )
        where T : notnull =>
        Steer(problem, (family, checks) => problem.Steering.LimitingExposures(family.Ground, limits, checks));

    /// <summary>Gives each solution at least so many elements that any other lacks.</summary>
    public static Either<Failure, ScoredProblem<Solution<T>, TScenario>> RequireDifference<T, TScenario>(
        this ScoredProblem<Solution<T>, TScenario> problem,
        int elements
    )
        where T : notnull => Steer(problem, (_, checks) => problem.Steering.RequiringDifference(elements, checks));

    private static Either<Failure, ScoredProblem<Solution<T>, TScenario>> Steer<T, TScenario>(
        ScoredProblem<Solution<T>, TScenario> problem,
        Func<Family<T>, Checks, Steering> change
    )
        where T : notnull
    {
        if (problem.Space.Source is not FamilySource<T> { Unsteered: var family })
            return Failure.NotApplicable(
                "Locks, bans and rules are on a family's elements, and this space is not a family. Make it with Space.Of."
            );
        var checks = new Checks();
        var steering = change(family, checks);
        return checks.Bind(() =>
        {
            var demands = steering.Each;
            if (demands.Clash(family.Ground.Name) is { } clash)
                return clash;
            var source = new FamilySource<T>(family, demands);
            if (
                !demands.Equals(problem.Steering.Each)
                && source.Family.Best(new double[family.Ground.Count]) is { Point: null } none
            )
                return demands.Failure(family.Oracle.WithDominated(), none, family.Ground.Name);
            var steered = problem with { Space = problem.Space with { Source = source }, Steering = steering };
            return steered.Admit(problem.Kept, "Kept solution").Map(_ => steered);
        });
    }
}
