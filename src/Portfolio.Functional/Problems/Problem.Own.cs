using LanguageExt;

namespace Portfolio.Functional;

public sealed partial record Problem<T>
{
    /// <summary>
    /// Searches from this portfolio too. Any of it may change, and the result is never clearly worse. The first solutions that fit
    /// are used. One that is no longer allowed is repaired, or else dropped.
    /// </summary>
    public Either<Failure, Problem<T>> StartFrom(IEnumerable<IEnumerable<T>> portfolio)
    {
        var checks = new Checks();
        Given[] given = [.. portfolio.Take(Limits.Solutions + 1).Select(solution => Read(solution))];
        checks.Within(given.Length, Limits.Solutions, "solutions");
        return checks.Then(() => this with { Own = Own with { Warm = new(given) } });
    }

    /// <summary>Searches from the portfolio that a pure function makes of k and a seed, as from a warm start. Its solutions must be the family's.</summary>
    public Either<Failure, Problem<T>> WithStart(Func<int, Seed, IEnumerable<IEnumerable<T>>> build) =>
        this with
        {
            Own = Own with { Start = (k, seed) => build(k, seed).Select(solution => Read(solution, "start")) },
        };

    /// <summary>
    /// Adds moves to the search: a pure function from a solution and a seed to a neighbour. Several threads may call it at once.
    /// A neighbour is one of the family's solutions on your word, and is passed over if it breaks a lock, a ban or a rule.
    /// </summary>
    public Either<Failure, Problem<T>> WithMoves(Func<Solution<T>, Seed, IEnumerable<T>> neighbour) =>
        this with
        {
            Own = Own with
            {
                Move = (from, seed) =>
                    UserCall.Guard("move", () => Read(neighbour(Family.Arrange(from.Point), seed), "move")),
            },
        };

    /// <summary>
    /// Allows only solutions whose mean is worse than the best mean by at most this share of its size, so that each is a fair
    /// choice on its own. For a heuristic or a hard program, that is the best mean that a search finds. Regret is still measured against all the solutions.
    /// </summary>
    public Either<Failure, Problem<T>> Within(double share) =>
        Steer(checks => _steering with { Within = NearBest.Checked(share, checks) });

    /// <summary>The same problem, with its limit on the mean measured from this solution's if that is the better.</summary>
    internal Problem<T> WithBestMean(Point known) =>
        new(Family, Distribution, Objective, _unsteered, _steering, Instance.Under(Instance.Model, known))
        {
            Own = Own,
        };

    internal OwnSearch<Given> Own { get; private init; } = OwnSearch<Given>.None;

    /// <summary>The same problem with no entry given, so that a bound on it holds for every portfolio.</summary>
    internal Either<Failure, Problem<T>> WithoutEntries() => Steer(_ => _steering with { Entries = Entries.None });

    /// <summary>Whether a solution of the family keeps the locks, bans and rules.</summary>
    internal bool KeepsDemands(int[] set) => _steering.Each.Violation(set, _ => "") is null;

    private static Either<Failure, Instance> Floored(Instance whole, double share, Objective objective)
    {
        if (Sets.All(whole.Entries.Count).Any(place => whole.Entries[place].Family is not null))
            return Failure.NotApplicable(
                "An entry that is seated or under repair has solutions of its own, which may all be far from the best mean. Use a warm start."
            );
        var near = new NearBest(
            whole.Oracle,
            whole.Model.Means,
            share,
            objective.Sign * objective.Constant,
            whole.Single.Point
        );
        return Faults(near, whole.Entries.Kept<Point>(), "Kept solution").ToArray() is [_, ..] faults
            ? new Failure(FailureKind.Infeasible, faults)
            : new Instance(
                near.Family,
                whole.Model,
                whole.Goal,
                whole.Entries,
                whole.Rules,
                new(near.Best, near.Ceiling)
            )
            {
                NearBest = near,
            };
    }

    private static IEnumerable<Fault> Faults(NearBest? near, Point[] solutions, string what) =>
        solutions
            .Select(
                (solution, j) =>
                    near?.Violation(solution) is { } reason
                        ? new Fault($"{what} {j + 1} is infeasible: {reason}.", "solution", j)
                        : null
            )
            .OfType<Fault>();

    // A function must give known elements. A warm start may be older than the family.
    private Given Read(IEnumerable<T> solution, string? function = null)
    {
        var (ground, elements) = (Family.Ground, solution.ToArray());
        var positions = Array.ConvertAll(elements, ground.IndexOf);
        if (function is not null && positions.IndexOf(-1) is >= 0 and var unknown)
            throw new UserFunctionException(
                $"The {function} function gave {Checks.Name(elements[unknown])}, which is not one of the elements.",
                function
            );
        var set = Sets.Sorted(positions.Where(e => e >= 0).Distinct());
        var amounts = solution is Solution<T> { HasAmounts: true } measured
            ? Array.ConvertAll(set, e => measured.AmountOf(ground[e]))
            : null;
        return new(new(set, amounts), IsWhole: !positions.Contains(-1));
    }
}

/// <summary>A caller's solution by position. It is not whole if it also held elements that the family does not have.</summary>
internal sealed record Given(Point Point, bool IsWhole = true);
