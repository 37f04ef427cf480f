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
            var values = distribution.Model.Project(source, 1);
            return family
                .Oracle.For(objective.Sense, values.NonNegative)
                .Bind(oracle =>
                {
                    // The core always maximises, so costs are negated.
                    var model = objective.Sense == Sense.Minimize ? values.Project(Sets.All(values.Count), -1) : values;
                    return Problem<T>.Of(family, distribution, objective, oracle, model, new Steering());
                });
        });
    }
}
