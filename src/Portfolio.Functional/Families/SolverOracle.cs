namespace Portfolio.Functional;

/// <summary>An outside solver's family. Locks, bans, rules and differences all reach the solver as bounds and rows.</summary>
/// <param name="solver">The solver.</param>
/// <param name="pins">The elements that every solution holds, or does without.</param>
/// <param name="rules">The rules that every solution keeps. They name only binary elements.</param>
internal sealed class SolverOracle(ISolver solver, Query pins, Constraint[] rules)
    : Oracle(solver.Traits.IsBinary.Length)
{
    // A search is limited by its work. These calls for each solution end it sooner where calls are very quick.
    private const int CallsEach = 400;

    // A rule on distinct groups has too many rows to list, so one is added each time that an answer breaks it.
    private const int MostCuts = 200;

    // A dense tableau for more elements is too slow, and a tree recurses once for each.
    private const int MostInTree = 1000;

    public ISolver Solver => solver;

    /// <summary>Whether a tree of our own can search it, on its <see cref="Rows"/>.</summary>
    public bool HasRows => solver.Traits.Rows is not null && Count <= MostInTree;

    public override double CallCost => solver.Traits.CallCost;

    public override double[]? MostAmounts => solver.Traits.MostAmounts;

    public override double? RelaxationCost => solver.Traits.RelaxationCost;

    public override bool IsHard => solver.Traits.IsHard;

    // Rows can keep sets apart only if every element is binary.
    protected override bool Separates => !HasAmounts;

    protected override object?[] Parts => [solver, pins.Locked, pins.Banned, rules];

    public override int? CallBudget(int k) => CallsEach * k;

    public override Oracle Pin(int[] locked, int[] banned) =>
        new SolverOracle(solver, pins.Fixing(locked, banned), rules);

    public SolverOracle Over(ISolver other) => new(other, pins, rules);

    public SolverOracle Requiring(Constraint[] more) => new(solver, pins, [.. rules, .. more]);

    /// <summary>An element of the rule that is not binary, if there is one. Whether that is held is not linear in its amount.</summary>
    public int? Uncountable(Constraint rule) =>
        rule
            .Inequalities.SelectMany(row => row.Elements)
            .Concat(Sets.All(Count).Where(e => rule.GroupOf?[e] >= 0))
            .Cast<int?>()
            .FirstOrDefault(e => !solver.Traits.IsBinary[e!.Value]);

    /// <summary>Why these elements cannot be locked, or null.</summary>
    public Failure? Unlockable(int[] locked, Func<int, string> name) =>
        locked.Intersect(solver.Traits.Continuous).ToArray() is [var e, ..]
            ? Failure.Invalid(
                $"{name(e)} is continuous, so the least trace of it would keep a lock. Give it a bound in the program instead."
            )
            : null;

    /// <summary>Whether one of the solver's own solutions keeps the pins and the rules.</summary>
    public bool Keeps(Point point) => pins.Allows(point.Elements) && Broken(point.Elements) is null;

    public override string? Violation(int[] set, Func<int, string> name) => Violation(new Point(set), name);

    public override string? Violation(Point point, Func<int, string> name) =>
        solver.Violation(point) ?? (Broken(point.Elements) is { } rule ? $"it breaks {rule.Name}" : null);

    /// <summary>Solutions with amounts are not sets, so they cannot be listed as such.</summary>
    public override IEnumerable<int[]> Enumerate(Meter meter)
    {
        if (!HasAmounts)
            return base.Enumerate(meter);
        meter.GiveUp();
        return [];
    }

    /// <summary>The solver's <see cref="SolverTraits.Rows"/>, which it must have, and those of the pins and the rules.</summary>
    public Inequality[] Rows() =>
        [
            .. solver.Traits.Rows!.Select(row =>
                Inequality.Of(row.Elements.Select((e, at) => (e, row.Coefficients[at])), row.Limit)
            ),
            .. rules.SelectMany(rule => rule.Inequalities),
            Inequality.AtLeast(pins.Locked, pins.Locked.Length),
            Inequality.AtMost(pins.Banned, 0),
        ];

    /// <summary>The given sets that are solutions, as points that the solver can start from.</summary>
    public IEnumerable<Point> Solutions(IEnumerable<int[]> sets) =>
        sets.Select(set => new Point(set) { Variables = Array.ConvertAll(Sets.All(Count), e => set.Has(e) ? 1.0 : 0) })
            .Where(point => Keeps(point) && solver.Violation(point) is null);

    public Request RequestFor(Query query)
    {
        var pinned = query.Fixing(pins.Locked, pins.Banned);
        var apart = Separates ? query.Apart?.Inequalities(Count) : null;
        return new(query.Weights)
        {
            Locked = pinned.Locked,
            Banned = pinned.Banned,
            Rules = [.. rules.SelectMany(rule => rule.Inequalities).Concat(apart ?? []).Select(AsRule)],
            Start = query.Start is { } start && query.Allows(start.Elements) && Keeps(start) ? start : null,
            Thorough = query.Thorough,
            Work = query.Work,
        };
    }

    protected override Answer Optimize(Query query, Meter meter) => Solve(query, request => request, meter);

    /// <summary>A call whose request has terms that a query cannot express.</summary>
    public Answer Solve(Query query, Func<Request, Request> amend, Meter meter)
    {
        var request = amend(RequestFor(query));
        if (request.Locked.Shared(request.Banned) > 0)
            return Answer.None;
        for (var cuts = 0; ; cuts++)
        {
            var reply = solver.Solve(request, meter);
            if (reply.Point is not { } point)
                return reply.IsUnbounded ? Answer.Unbounded : Answer.GaveUp(reply.Ceiling);
            if (Broken(point.Elements) is not { } rule)
                return Answer.Of(point, reply.Ceiling);
            if (cuts == MostCuts)
                return Answer.GaveUp(reply.Ceiling);
            var cut = rule.HasGroups(point.Elements) ? Cut(point.Elements) : rule.BeyondGroups(point.Elements);
            request = request with { Rules = [.. request.Rules, AsRule(cut)] };
        }
    }

    // The solver's tolerance may let a row be broken by a hair. This rules out that choice of the binary elements.
    public override Inequality Cut(int[] set) =>
        Inequality.Of(
            Sets.All(Count).Where(e => solver.Traits.IsBinary[e]).Select(e => (e, set.Has(e) ? 1.0 : -1)),
            set.Count(e => solver.Traits.IsBinary[e]) - 1
        );

    private static LinearRule AsRule(Inequality row) => new(row.Elements, row.Coefficients, row.Limit);

    private Constraint? Broken(int[] set) => Array.Find(rules, rule => !rule.Holds(set));
}
