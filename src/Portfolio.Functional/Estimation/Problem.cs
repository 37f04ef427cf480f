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
        var checks = new Checks()
            .Require(family.Ground.Count > 0, "There are no elements.")
            .Require(
                Checks.IsOrdinary(objective.Target ?? 0),
                "The target must be a number no larger than 1e15 in size.",
                "target"
            );
        int[] source = [.. family.Elements.Select(distribution.Ground.IndexOf)];
        for (var e = 0; e < source.Length; e++)
            if (source[e] < 0)
                checks.Add($"The distribution has no value for {family.Ground.Name(e)}.", "id", e);
        return checks.Bind(() =>
        {
            var values = distribution.Model.Project(source, 1);
            var minimize = objective.Sense == Sense.Minimize;
            return family
                .Structure.For(objective.Sense, values.NonNegative)
                .Map(structure => new Problem<T>(
                    family,
                    distribution,
                    objective,
                    structure,
                    new(
                        structure,
                        minimize ? values.Project(Sets.All(values.Count), -1) : values,
                        minimize ? -objective.Target : objective.Target,
                        []
                    ),
                    [],
                    []
                ));
        });
    }
}

/// <summary>What is feasible, what is uncertain and what counts, with any steering. It always has a solution.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record Problem<T>
    where T : notnull
{
    private readonly Structure _unpinned;
    private readonly Frozen<int> _locked;
    private readonly Frozen<int> _banned;

    internal Problem(
        Family<T> family,
        Distribution<T> distribution,
        Objective objective,
        Structure unpinned,
        Instance instance,
        int[] locked,
        int[] banned
    ) =>
        (Family, Distribution, Objective, _unpinned, Instance, _locked, _banned) = (
            family,
            distribution,
            objective,
            unpinned,
            instance,
            new(locked),
            new(banned)
        );

    /// <summary>The feasible solutions, before locks and bans.</summary>
    public Family<T> Family { get; }

    /// <summary>The elements' values.</summary>
    public Distribution<T> Distribution { get; }

    /// <summary>What a portfolio is worth.</summary>
    public Objective Objective { get; }

    internal Instance Instance { get; }

    /// <summary>Puts these elements in every solution. A conflict is <see cref="FailureKind.Infeasible"/>, and names its elements.</summary>
    public Either<Failure, Problem<T>> Lock(IEnumerable<T> elements) => Steer(elements, [], []);

    /// <summary>Keeps these elements out of every solution. A conflict is <see cref="FailureKind.Infeasible"/>, and names its elements.</summary>
    public Either<Failure, Problem<T>> Ban(IEnumerable<T> elements) => Steer([], elements, []);

    /// <summary>Starts every portfolio with these solutions, which count toward k and must respect the locks and bans.</summary>
    public Either<Failure, Problem<T>> Keep(IEnumerable<IEnumerable<T>> solutions) => Steer([], [], solutions);

    /// <summary>The solutions as positions, or what is wrong with each.</summary>
    internal Either<Failure, int[][]> Admit(IEnumerable<IEnumerable<T>> solutions)
    {
        var checks = new Checks();
        int[][] sets = [.. solutions.Select((solution, j) => checks.Known(Family.Ground, solution, "solution", j))];
        checks.Require(sets.Length > 0, "The portfolio has no solutions.").Within(sets.Length, Limits.Solutions, "solutions");
        foreach (var fault in checks.Passed ? Faults(sets, _locked, _banned, "Solution") : [])
            checks.Add(fault.Message, fault.Field, fault.Index);
        return checks.Then(() => sets);
    }

    /// <summary>An internal value in the caller's terms.</summary>
    internal Estimate Show(Estimate value) => Objective is { Sense: Sense.Minimize, Target: null } ? value.Negated() : value;

    internal double Show(double value) => Show(Estimate.Exactly(value)).Mean;

    internal SolutionPortfolio<T> Show(IEnumerable<int[]> portfolio) => new(portfolio.Select(Family.Arrange));

    private Either<Failure, Problem<T>> Steer(IEnumerable<T> locks, IEnumerable<T> bans, IEnumerable<IEnumerable<T>> keeps)
    {
        var (checks, ground) = (new Checks(), Family.Ground);
        var locked = Sets.Sorted(_locked.Union(checks.Known(ground, locks, "lock")));
        var banned = Sets.Sorted(_banned.Union(checks.Known(ground, bans, "ban")));
        int[][] kept = [.. Instance.Kept, .. keeps.Select((solution, j) => checks.Known(ground, solution, "solution", j))];
        return checks.Bind<Problem<T>>(() =>
        {
            if (locked.Intersect(banned).ToArray() is { Length: > 0 } both)
                return Failure.Infeasible($"{Sets.Names(both, ground.Name)} cannot be both locked and banned.");
            if (Pinned(locked, banned) is not { } structure)
                return Conflict(locked, banned);
            if (Faults(kept, locked, banned, "Kept solution").ToArray() is { Length: > 0 } faults)
                return new Failure(FailureKind.Infeasible, faults);
            return new Problem<T>(
                Family,
                Distribution,
                Objective,
                _unpinned,
                new(structure, Instance.Model, Instance.Target, [.. kept.Distinct(Sets.Comparer)]),
                locked,
                banned
            );
        });
    }

    private Structure? Pinned(int[] locked, int[] banned) =>
        locked.Length + banned.Length == 0 ? _unpinned
        : _unpinned.Pin(locked, banned) is var pinned && pinned.Best(Instance.Model.Means) is not null ? pinned
        : null;

    // Lets go of each lock and ban that the conflict can do without, so that the message names only those at fault.
    private Failure Conflict(int[] locked, int[] banned)
    {
        foreach (var e in locked.Concat(banned).Take(500).ToArray())
            if (Pinned(locked.Minus([e]), banned.Minus([e])) is null)
                (locked, banned) = (locked.Minus([e]), banned.Minus([e]));
        string[] demands =
        [
            .. locked.Length == 0 ? [] : new[] { $"hold the locked {Sets.Names(locked, Family.Ground.Name)}" },
            .. banned.Length == 0 ? [] : new[] { $"do without the banned {Sets.Names(banned, Family.Ground.Name)}" },
        ];
        return Failure.Infeasible($"No solution can {string.Join(" and ", demands)}.");
    }

    private IEnumerable<Fault> Faults(int[][] sets, IEnumerable<int> locked, IEnumerable<int> banned, string what)
    {
        Func<int, string> name = Family.Ground.Name;
        for (var j = 0; j < sets.Length; j++)
        {
            var reason = _unpinned.Violation(sets[j], name)
                ?? (
                    locked.Except(sets[j]).ToArray() is { Length: > 0 } missing
                        ? $"it lacks the locked {Sets.Names(missing, name)}"
                        : null
                )
                ?? (
                    banned.Intersect(sets[j]).ToArray() is { Length: > 0 } present
                        ? $"it holds the banned {Sets.Names(present, name)}"
                        : null
                );
            if (reason is not null)
                yield return new($"{what} {j + 1} is infeasible: {reason}.", "solution", j);
        }
    }
}
