using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A user's own family. Its function knows only weights, so fixed elements become weights that it cannot ignore.</summary>
/// <param name="ground">The elements.</param>
/// <param name="best">The user's function.</param>
/// <param name="only">If the function takes no negative weight: whether it finds the heaviest solution or the lightest.</param>
/// <param name="trust">Whether the function is said to be exact. A heuristic's answers rule nothing out.</param>
internal sealed class UserOracle<T>(
    Ground<T> ground,
    Func<Func<T, double>, IEnumerable<T>> best,
    Sense? only,
    Trust trust
) : Oracle(ground.Count)
    where T : notnull
{
    // Several times the 500 that reach 97% of the gain in the properties.
    private const int UsualCalls = 2000;
    private const int UsualCallsEach = 200;

    public override double CallCost => Cost.UserOracle(Count);

    public override Trust Trust => trust;

    public override bool OmitsDominated => only is not null;

    public override bool TakesOnlyCosts => only == Sense.Minimize;

    protected override object?[] Parts => [best, only, trust];

    public override int? CallBudget(int k) => UsualCalls + UsualCallsEach * k;

    public override Either<Failure, Oracle> For(Sense sense, bool nonNegative)
    {
        if (only is null)
            return this;
        if (only != sense)
        {
            var verb = only == Sense.Minimize ? "minimises" : "maximises";
            return Failure.NotApplicable($"This oracle only {verb}, and the objective does the opposite.");
        }
        if (nonNegative)
            return this;
        return Failure.Invalid(
            "This oracle takes no negative weight, and the distribution allows negative values. A log-normal one does not."
        );
    }

    /// <summary>
    /// A function that takes no negative weight can tell less: if it minimises, only whether the set contains a solution, and if
    /// it maximises, only whether a solution contains the set.
    /// </summary>
    public override string? Violation(int[] set, Func<int, string> name) =>
        Preferred(set) is null ? null : "the family does not hold it";

    public override void Confirm(int[] solution, Func<int, string> name)
    {
        if (Preferred(solution) is { } other)
        {
            throw new UserFunctionException(
                $"The oracle answered with {{{Sets.Names(solution, name)}}}, and its own family rejects that: under weights that favour just those elements, it prefers {{{Sets.Names(other, name)}}}.",
                "oracle"
            );
        }
    }

    /// <summary>
    /// Without negative weights, a minimiser can be made to obey only bans, and a maximiser only locks. Branching on those
    /// still reaches every minimal solution of the one, and every maximal solution of the other.
    /// </summary>
    public override IEnumerable<int[]> Enumerate(Meter meter) =>
        only is null ? base.Enumerate(meter) : Undominated(meter);

    protected override Answer Optimize(Query query, Meter meter)
    {
        if (!meter.TryCall())
            return Answer.GaveUp(query.LooseCeiling());
        meter.Charge(CallCost);
        var forced = query.Forced();
        var given = only is null
            ? forced
            : Array.ConvertAll(forced, weight => Math.Max(0, only == Sense.Minimize ? -weight : weight));
        var answer = UserCall.Guard("oracle", () =>
            best(element => given[Position(element, "asked for the weight of")])?.ToArray()!
        );
        var found = Sets.Sorted(answer.Select(element => Position(element, "answered with")).Distinct());
        if (trust == Trust.Heuristic)
            return new(query.Allows(found) ? found : null, query.LooseCeiling());
        if (only is null)
            return query.Allows(found) ? Answer.Optimal(found, query.Weights) : Answer.None;
        if (only == Sense.Minimize ? found.Shared(query.Banned) > 0 : found.Shared(query.Locked) < query.Locked.Length)
            return Answer.None;

        // Weights of the wrong sign were taken as 0, so at most their sum was overlooked.
        var ceiling =
            only == Sense.Minimize
                ? query.LooseCeiling() - found.Total(given)
                : found.Total(given) - query.Locked.Total(given) + query.Locked.Total(query.Weights);
        return new(query.Allows(found) ? found : null, ceiling);
    }

    // What the oracle answers when the weights favour just this set, if that shows the set to be no solution.
    private int[]? Preferred(int[] set)
    {
        if (trust == Trust.Heuristic)
            return null;
        var other = Best(Signs(set, 1)).Solution!;
        var shared = other.Shared(set);
        var goesOutside = only != Sense.Maximize && shared < other.Length;
        var leavesSomeOut = only != Sense.Minimize && shared < set.Length;
        return goesOutside || leavesSomeOut ? other : null;
    }

    private int Position(T element, string how)
    {
        var position = ground.IndexOf(element);
        if (position >= 0)
            return position;
        throw new UserFunctionException(
            $"The oracle {how} {Checks.Name(element)}, which is not one of the elements.",
            "oracle"
        );
    }

    private IEnumerable<int[]> Undominated(Meter meter)
    {
        var open = new Queue<Query>([new(Sets.Filled(Count, only == Sense.Minimize ? -1 : 1))]);
        System.Collections.Generic.HashSet<int[]> seen = new(Sets.Comparer),
            asked = new(Sets.Comparer);
        while (!meter.GaveUp && open.TryDequeue(out var query))
        {
            if (Witness(query, meter) is not { } found)
                continue;
            if (seen.Add(found))
                yield return found;
            var branches =
                only == Sense.Minimize
                    ? found.Select(e => query.Fixing([], [e]))
                    : Sets.All(Count).Minus(found).Select(e => query.Fixing([e], []));
            foreach (var branch in branches.Where(branch => asked.Add(branch.Locked.With(branch.Banned))))
                open.Enqueue(branch);
        }
    }
}
