using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// Builds rules on a solution, for a matroid, a knapsack, a line-up, a pool, a bracket, a list or a program. The oracle stays exact
/// under them.
/// </summary>
public static class Rule
{
    // Each group, trigger or clashing pair is one inequality, and all are held in memory.
    private const int MostInequalities = 200_000;

    /// <summary>At most so many of the elements that match.</summary>
    public static Rule<T> AtMost<T>(int most, Func<T, bool> matches)
        where T : notnull =>
        new($"the rule of at most {most}", most, (ground, name) =>
            new(name, [Inequality.AtMost(Matching(ground, matches), most)])
        );

    /// <summary>At least so many of the elements that match.</summary>
    public static Rule<T> AtLeast<T>(int least, Func<T, bool> matches)
        where T : notnull =>
        new($"the rule of at least {least}", least, (ground, name) =>
            new(name, [Inequality.AtLeast(Matching(ground, matches), least)])
        );

    /// <summary>At most so many elements from any one group. An element whose group is null is not counted.</summary>
    public static Rule<T> MaxPer<T, TGroup>(int most, Func<T, TGroup?> group)
        where T : notnull =>
        new($"the rule of at most {most} from a group", most, (ground, name) =>
            new(
                name,
                [
                    .. Groups(ground, group)
                        .Where(members => members.Length > most)
                        .Select(members => Inequality.AtMost(members, most)),
                ]
            )
        );

    /// <summary>Elements from at least so many groups. An element whose group is null is not counted.</summary>
    public static Rule<T> MinDistinct<T, TGroup>(int least, Func<T, TGroup?> group)
        where T : notnull => new($"the rule of at least {least} groups", least, (ground, name) =>
        {
            var groupOf = Array.ConvertAll(Sets.All(ground.Count), _ => -1);
            foreach (var (number, members) in Groups(ground, group).Index())
            foreach (var e in members)
                groupOf[e] = number;
            return new(name, [], groupOf, Math.Min(least, ground.Count + 1));
        });

    /// <summary>Each chosen trigger comes with at least so many of its companions. It is never its own companion.</summary>
    /// <param name="trigger">Whether an element is a trigger.</param>
    /// <param name="least">How many companions it needs.</param>
    /// <param name="companion">Whether the second element is a companion of the first.</param>
    public static Rule<T> Implies<T>(Func<T, bool> trigger, int least, Func<T, T, bool> companion)
        where T : notnull =>
        new($"the rule of {least} companions", least, (ground, name) =>
            new(
                name,
                [
                    .. Matching(ground, trigger)
                        .Select(e =>
                            Inequality.Of(Related(ground, e, companion).Select(f => (f, -1.0)).Append((e, least)), 0)
                        ),
                ]
            )
        );

    /// <summary>No chosen trigger comes with an element that it clashes with.</summary>
    /// <param name="trigger">Whether an element is a trigger.</param>
    /// <param name="clashes">Whether the first element, a trigger, shuts out the second.</param>
    public static Rule<T> Excludes<T>(Func<T, bool> trigger, Func<T, T, bool> clashes)
        where T : notnull => new("the rule on clashes", 0, (ground, name) => new(
                name,
                [
                    .. Matching(ground, trigger)
                        .SelectMany(e =>
                            Related(ground, e, clashes).Select(f => Inequality.AtMost(Sets.Sorted([e, f]), 1))
                        )
                        // One over the limit is enough for Require to refuse the rule.
                        .Take(MostInequalities + 1),
                ]
            ));

    /// <summary>A total cost of at least so much.</summary>
    public static Rule<T> MinCost<T>(double least, Func<T, double> cost)
        where T : notnull =>
        new($"the least cost of {Checks.Format(least)}", least, (ground, name) =>
            new(name, [Inequality.Of(ground.Items.Select((element, e) => (e, -cost(element))), Budget.Padded(-least))])
        );

    /// <summary>
    /// The family's solutions that keep these rules. If there is none, the failure names a minimal set of rules that
    /// conflict.
    /// </summary>
    public static Either<Failure, Family<T>> Require<T>(this Family<T> family, IEnumerable<Rule<T>> rules)
        where T : notnull =>
        Constraints(family, rules)
            .Bind<Family<T>>(constraints =>
            {
                var ruled = RuledOracle.Of(family.Oracle, constraints);

                // With weights of 0, the oracle only looks for any solution.
                var answer = ruled.Best(new double[ruled.Count]);
                if (answer.Solution is null)
                    return new Demands([], [], constraints).Failure(family.Oracle, answer, family.Ground.Name);
                return new Family<T>(family.Ground, ruled);
            });

    internal static Either<Failure, Constraint[]> Constraints<T>(Family<T> family, IEnumerable<Rule<T>> rules)
        where T : notnull
    {
        var checks = new Checks();
        List<Constraint> constraints = [];
        foreach (var (i, rule) in rules.Index())
        {
            if (!RuledOracle.Fits(family.Oracle))
                return Failure.NotApplicable(
                    "This family takes no rules, since its oracle knows only weights. Build them into the oracle, or state it as a program."
                );
            if (!checks.Within(family.Ground.Count, RuledOracle.MostElements, "elements under rules"))
                break;
            if (
                rule.On(family.Ground) is { } constraint
                && constraint.Inequalities.All(row => row.Coefficients.All(Checks.IsOrdinary))
            )
                constraints.Add(constraint);
            else
                checks.Add($"The numbers of {rule.Name} must be finite, and its limit cannot be negative.", "rule", i);
        }
        foreach (var constraint in constraints)
            if ((family.Oracle as SolverOracle)?.Uncountable(constraint) is { } e)
                return Failure.NotApplicable(
                    $"A rule counts which elements are held, which is linear only in binary variables, and {constraint.Name} counts {family.Ground.Name(e)}."
                );
        checks.Within(
            constraints.Sum(constraint => (long)constraint.Inequalities.Length),
            MostInequalities,
            "groups, triggers and clashing pairs in the rules"
        );
        return checks.Then(constraints.ToArray);
    }

    private static int[] Matching<T>(Ground<T> ground, Func<T, bool> test)
        where T : notnull => Array.FindAll(Sets.All(ground.Count), e => test(ground[e]));

    private static int[] Related<T>(Ground<T> ground, int e, Func<T, T, bool> related)
        where T : notnull => Matching(ground, other => related(ground[e], other)).Minus([e]);

    private static IEnumerable<int[]> Groups<T, TGroup>(Ground<T> ground, Func<T, TGroup?> group)
        where T : notnull =>
        Sets.All(ground.Count)
            .GroupBy(e => group(ground[e]))
            .Where(members => members.Key is not null)
            .Select(members => members.ToArray());
}

/// <summary>
/// A rule on a solution, for a family's or a problem's <c>Require</c>. Its functions are called once, when it is required.
/// </summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed class Rule<T>
    where T : notnull
{
    private readonly double _limit;
    private readonly Func<Ground<T>, string, Constraint> _build;

    internal Rule(string name, double limit, Func<Ground<T>, string, Constraint> build) =>
        (Name, _limit, _build) = (name, limit, build);

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>The same rule, under a name that its user will know.</summary>
    public Rule<T> Named(string name) => new(name, _limit, _build);

    internal Constraint? On(Ground<T> ground) => _limit >= 0 && Checks.IsOrdinary(_limit) ? _build(ground, Name) : null;
}
