using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A family's solutions that keep some rules. Its own oracle is tried first; if that breaks one, branch and cut takes over.</summary>
internal sealed class RuledOracle(Oracle inner, Constraint[] rules) : Oracle(inner.Count)
{
    /// <summary>The tableau is dense, so its width is limited.</summary>
    public const int MostElements = 100_000;

    // The work of branch and cut. A brief call may take this many of the family's own.
    private const double BriefCalls = 12;
    private const double LeastBrief = 1e6;
    private const double Thorough = 1e10;

    private const int CutsAtOnce = 6;

    public Oracle Inner => inner;

    public Constraint[] Rules => rules;

    public override double CallCost => 2 * inner.CallCost;

    protected override bool Separates => true;

    protected override object?[] Parts => [inner, rules];

    private InequalityIndex Own => field ??= new(rules.SelectMany(rule => rule.Inequalities), Count);

    private InequalityIndex All =>
        field ??= new(inner.Inequalities()!.Concat(rules.SelectMany(rule => rule.Inequalities)), Count);

    /// <summary>Whether a family can be given rules.</summary>
    public static bool Fits(Oracle family) => family is RuledOracle or ListOracle || family.Inequalities() is not null;

    public static Oracle Of(Oracle family, Constraint[] rules) =>
        rules.Length == 0 ? family
        : family is RuledOracle ruled ? new RuledOracle(ruled.Inner, [.. ruled.Rules, .. rules])
        : family is ListOracle list ? list.Where(solution => Array.TrueForAll(rules, rule => rule.Holds(solution)))
        : new RuledOracle(family.WithDominated(), rules);

    public override Either<Failure, Oracle> For(Sense sense, bool nonNegative) =>
        inner.For(sense, nonNegative).Map(family => Of(family, rules));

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

        // A call that must have an answer is not cancelled.
        var own = new Meter(query.Thorough ? Thorough : Math.Max(LeastBrief, BriefCalls * inner.CallCost));
        var search = new BranchAndCut(
            query,
            (elements, values) => Broken(query, elements, values),
            set => IsSolution(set) ? null : inner.Cut(set),
            own
        );
        var answer = search.Run(query.Hint is { } hint && IsSolution(hint) ? hint : null);
        meter.Charge(own.Spent);
        return answer with { Ceiling = Math.Min(answer.Ceiling, relaxed.Ceiling) };
    }

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter) =>
        inner.Neighbours(
            solution,
            query with
            {
                Rules = set =>
                {
                    meter.Charge(Cost.Lookup * set.Length);
                    return Keeps(set);
                },
            },
            wanted,
            rng,
            meter
        );

    public bool Keeps(int[] set) => Own.Holds(set) && Array.TrueForAll(rules, rule => rule.HasGroups(set));

    private IEnumerable<Inequality> Broken(Query query, int[] elements, double[] values) =>
        All.Worst(elements, values, CutsAtOnce).ToArray() is { Length: > 0 } worst
            ? worst
            : rules
                .Select(rule => TooFewGroups(rule, elements, values))
                .Concat(TooNear(query.Apart, elements, values))
                .OfType<Inequality>()
                .Take(CutsAtOnce);

    // The groups that have a whole element count once each, and the others must make up the rest.
    private Inequality? TooFewGroups(Constraint rule, int[] elements, double[] values)
    {
        if (rule.GroupOf is not { } groupOf)
            return null;
        var shares = new Dictionary<int, double>();
        for (var i = 0; i < elements.Length; i++)
            if (groupOf[elements[i]] is >= 0 and var group)
                shares[group] = shares.GetValueOrDefault(group) + values[i];
        return shares.Values.Sum(share => Math.Min(1, share)) > rule.LeastGroups - 1e-4
            ? null
            : Inequality.AtLeast(
                Array.FindAll(Sets.All(Count), e => groupOf[e] >= 0 && shares.GetValueOrDefault(groupOf[e]) < 1),
                rule.LeastGroups - shares.Values.Count(share => share >= 1)
            );
    }

    private IEnumerable<Inequality?> TooNear(Separation? apart, int[] elements, double[] values)
    {
        if (apart is null)
            yield break;
        var (point, size) = (new double[Count], values.Sum());
        for (var i = 0; i < elements.Length; i++)
            point[elements[i]] = values[i];
        foreach (var other in apart.Others)
            yield return apart.Broken(other, other.Total(point), size, Count);
    }
}
