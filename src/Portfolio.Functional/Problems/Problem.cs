using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Puts a problem together.</summary>
public static class Problem
{
    /// <summary>
    /// Joins a family, a distribution and an objective (<see cref="Objective.Maximize"/> if absent). The distribution
    /// needs a value for each of the family's elements, in any order, and may have more.
    /// </summary>
    public static Either<Failure, Problem<T>> Create<T>(
        Family<T> family,
        Distribution<T> distribution,
        Objective? objective = null
    )
        where T : notnull
    {
        objective ??= Objective.Maximize;
        var checks = new Checks().Require(family.Ground.Count > 0, "There are no elements.");
        objective.Check(checks, distribution.IsTable);
        int[] source = [.. family.Elements.Select(distribution.Ground.IndexOf)];
        for (var e = 0; e < source.Length; e++)
            if (source[e] < 0)
                checks.Add($"The distribution has no value for {family.Ground.Name(e)}.", "id", e);
        return checks.Bind(() =>
        {
            var values = Projections.Shared(distribution.Model, source, 1);
            return family
                .Oracle.For(objective.Sense, values.NonNegative)
                .Bind(oracle =>
                {
                    // The core always maximises, so costs are negated.
                    var model =
                        objective.Sense == Sense.Minimize ? Projections.Shared(distribution.Model, source, -1) : values;
                    return Problem<T>.Of(family, distribution, objective, oracle, model, new Steering());
                });
        });
    }

    /// <summary>A problem with any score, on a table of equally likely scenarios.</summary>
    /// <param name="space">Where the solutions come from.</param>
    /// <param name="scenarios">What may happen.</param>
    /// <param name="score">A pure function, which several threads may call at once. NaN or an exception gives a failure.</param>
    /// <param name="objective">What a portfolio is worth; <see cref="Objective.Maximize"/> if absent.</param>
    public static Either<Failure, ScoredProblem<TSolution, TScenario>> Scored<TSolution, TScenario>(
        Space<TSolution> space,
        IEnumerable<TScenario> scenarios,
        Func<TSolution, TScenario, double> score,
        Objective? objective = null
    )
    {
        var table = new Frozen<TScenario>(scenarios.Take(Limits.Cells + 1));
        var checks = Check(space, objective ??= Objective.Maximize, hasTable: true)
            .Require(table.Count > 0, "There are no scenarios.");
        checks.Within(table.Count, Limits.Cells, "scenarios");
        return checks.Then(() =>
            new ScoredProblem<TSolution, TScenario>(space, score, objective)
            {
                Scenarios = table,
                Weights = new(Sets.Filled(table.Count, 1)),
            }
        );
    }

    /// <summary>A problem with any score, on the draws of a simulator.</summary>
    /// <param name="space">Where the solutions come from.</param>
    /// <param name="draw">A pure function from a seed to a scenario.</param>
    /// <param name="score">A pure function. Several threads may call both at once.</param>
    /// <param name="objective">What a portfolio is worth; <see cref="Objective.Maximize"/> if absent.</param>
    public static Either<Failure, ScoredProblem<TSolution, TScenario>> Simulated<TSolution, TScenario>(
        Space<TSolution> space,
        Func<Seed, TScenario> draw,
        Func<TSolution, TScenario, double> score,
        Objective? objective = null
    ) =>
        Check(space, objective ??= Objective.Maximize, hasTable: false)
            .Then(() => new ScoredProblem<TSolution, TScenario>(space, score, objective) { Simulator = draw });

    private static Checks Check<TSolution>(Space<TSolution> space, Objective objective, bool hasTable)
    {
        var checks = objective
            .Check(new(), hasTable)
            .Require(space.Source.Count != 0, "There are no solutions in the list.");
        if (space.Source.Count is { } count && checks.Within(count, Limits.Elements, "solutions in the list"))
            checks.Require(
                space.Source.All(count, Meter.Unlimited)!.All(solution => solution is not null),
                "A solution in the list is null."
            );
        return checks;
    }
}
