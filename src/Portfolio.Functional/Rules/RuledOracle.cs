using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// A family's solutions that keep some rules. Its own oracle is tried first; if that breaks one, branch and cut takes over.
/// </summary>
internal sealed class RuledOracle(Oracle inner, Constraint[] rules) : Oracle(inner.Count)
{
    /// <summary>The tableau is dense, so its width is limited.</summary>
    public const int MostElements = 100_000;

    // The work allowed to branch and cut. An ordinary call gets that of so many of the family's own calls, but no less than
    // a floor. A thorough call gets far more.
    private const double OrdinaryCalls = 12;
    private const double LeastOrdinaryWork = 1e6;
    private const double ThoroughWork = 1e10;

    // Each cut is a row of the dense tableau, and the worst few often mend the rest.
    private const int CutsAtOnce = 6;

    // A count of groups this near its limit meets it, so that rounding cannot call for the same cut again.
    private const double GroupTolerance = 1e-4;

    public Oracle Inner => inner;

    public Constraint[] Rules => rules;

    public override Trust Trust => inner.Trust;

    public override double CallCost => 2 * inner.CallCost;

    public override bool BranchesAndCuts => true;

    protected override bool Separates => true;

    protected override object?[] Parts => [inner, rules];

    private InequalityIndex OfRules => field ??= new(rules.SelectMany(rule => rule.Inequalities), Count);

    private InequalityIndex OfFamilyAndRules =>
        field ??= new(inner.Inequalities()!.Concat(rules.SelectMany(rule => rule.Inequalities)), Count);

    /// <summary>Whether a family can be given rules.</summary>
    public static bool Fits(Oracle family) =>
        family is RuledOracle or ListOracle or SolverOracle || family.Inequalities() is not null;

    public static Oracle Of(Oracle family, Constraint[] rules)
    {
        if (rules.Length == 0)
            return family;
        return family switch
        {
            RuledOracle ruled => new RuledOracle(ruled.Inner, [.. ruled.Rules, .. rules]),
            ListOracle list => list.Where(solution => Array.TrueForAll(rules, rule => rule.Holds(solution))),
            SolverOracle solver => solver.Requiring(rules),
            _ => new RuledOracle(family.WithDominated(), rules),
        };
    }

    public override Either<Failure, Oracle> For(Sense sense, bool nonNegative) =>
        inner.For(sense, nonNegative).Map(family => Of(family, rules));

    public override Oracle? Seating(Seat[] seats) =>
        inner.Seating(seats) is { } seated ? new RuledOracle(seated, rules) : null;

    public override int[] Arrange(int[] solution) => inner.Arrange(solution);

    public override string? Violation(int[] set, Func<int, string> name) =>
        inner.Violation(set, name)
        ?? (Keeps(set) ? null : $"it breaks {Array.Find(rules, rule => !rule.Holds(set))?.Name}");

    protected override Answer Optimize(Query query, Meter meter)
    {
        var relaxed = inner.Solve(query with { Apart = null }, meter);
        if (relaxed.IsNone || (relaxed.Solution is { } free && Keeps(free) && query.Allows(free)))
            return relaxed;
        bool IsSolution(int[] set) => query.Allows(set) && Keeps(set) && inner.Violation(set, _ => "") is null;

        // The search has a meter of its own, so that cancelling cannot stop a call that must have an answer.
        var work = query.Thorough ? ThoroughWork : Math.Max(LeastOrdinaryWork, OrdinaryCalls * inner.CallCost);
        var searchMeter = new Meter(work);
        var search = new BranchAndCut(
            query,
            broken: (elements, values) => Broken(query, elements, values),
            refusal: set => IsSolution(set) ? null : inner.Cut(set),
            searchMeter
        );
        var answer = search.Run(query.Start?.Elements is { } hint && IsSolution(hint) ? hint : null);
        meter.Charge(searchMeter.Spent);
        return answer with { Ceiling = Math.Min(answer.Ceiling, relaxed.Ceiling) };
    }

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        bool ChargeAndTest(int[] set)
        {
            meter.Charge(Cost.Lookup * set.Length);
            return Keeps(set);
        }
        return inner.Neighbours(solution, query with { Rules = ChargeAndTest }, wanted, rng, meter);
    }

    public bool Keeps(int[] set) => OfRules.Holds(set) && Array.TrueForAll(rules, rule => rule.HasGroups(set));

    // Cuts for a point. The listed inequalities come first. Those for groups and for distance are too many to list, and are
    // built from the point.
    private IEnumerable<Inequality> Broken(Query query, int[] elements, double[] values)
    {
        var listed = OfFamilyAndRules.Worst(elements, values, CutsAtOnce).ToArray();
        if (listed.Length > 0)
            return listed;
        return rules
            .Select(rule => TooFewGroups(rule, elements, values))
            .Concat(TooNear(query.Apart, elements, values))
            .OfType<Inequality>()
            .Take(CutsAtOnce);
    }

    // A cut if the point meets too few groups. Any g groups count at most g toward the rule, so a solution takes the rest of
    // its count in elements from other groups. The point breaks that most when the g are those where its values sum to 1 or more.
    private Inequality? TooFewGroups(Constraint rule, int[] elements, double[] values)
    {
        if (rule.GroupOf is not { } groupOf)
            return null;
        var shares = new Dictionary<int, double>();
        for (var i = 0; i < elements.Length; i++)
        {
            var group = groupOf[elements[i]];
            if (group >= 0)
                shares[group] = shares.GetValueOrDefault(group) + values[i];
        }
        if (shares.Values.Sum(share => Math.Min(1, share)) > rule.LeastGroups - GroupTolerance)
            return null;
        var fullGroups = shares.Values.Count(share => share >= 1);
        var others = Array.FindAll(Sets.All(Count), e => groupOf[e] >= 0 && shares.GetValueOrDefault(groupOf[e]) < 1);
        return Inequality.AtLeast(others, rule.LeastGroups - fullGroups);
    }

    // For each solution that the answer must differ from: a cut if the point is too like it, and otherwise null.
    private IEnumerable<Inequality?> TooNear(Separation? apart, int[] elements, double[] values)
    {
        if (apart is null)
            yield break;
        var size = values.Sum();
        var point = new double[Count];
        for (var i = 0; i < elements.Length; i++)
            point[elements[i]] = values[i];
        foreach (var other in apart.Others)
            yield return apart.Broken(other, other.Total(point), size, Count);
    }
}
