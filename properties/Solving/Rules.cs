namespace Portfolio.Functional.Properties;

/// <summary>Rules on a solution, each written a second time as a plain test of a set.</summary>
public class Rules
{
    private static (Rule<int> Rule, Func<int[], bool> Holds)[] Some(Seed seed, int count, int wanted)
    {
        int Digit(int stream, int e, int below) => (int)(below * seed.Split(stream).Uniform(e));
        int? Group(int e) => Digit(0, e, 5) is < 4 and var group ? group : null;
        bool Marked(int e) => Digit(1, e, 3) == 0;
        bool Together(int e, int f) => Digit(2, e, 2) == Digit(2, f, 2);
        double Cost(int e) => Digit(3, e, 10) / 10.0;
        var n = 1 + Digit(4, 0, 2);
        (Rule<int>, Func<int[], bool>)[] all =
        [
            (Rule.AtMost<int>(n - 1, Marked), set => set.Count(Marked) < n),
            (Rule.AtLeast<int>(n, e => !Marked(e)), set => set.Count(e => !Marked(e)) >= n),
            (Rule.MaxPer<int, int?>(n, Group), set => Range(4).All(group => set.Count(e => Group(e) == group) <= n)),
            (Rule.MinDistinct<int, int?>(n + 1, Group), set =>
                Range(4).Count(group => set.Any(e => Group(e) == group)) > n
            ),
            (Rule.Implies<int>(Marked, n, Together), set =>
                set.Where(Marked).All(e => set.Count(f => f != e && Together(e, f)) >= n)
            ),
            (Rule.Excludes<int>(Marked, (e, f) => e + f == count || Group(e) == Group(f)), set =>
                !set.Where(Marked).Any(e => set.Any(f => f != e && (e + f == count || Group(e) == Group(f))))
            ),
            (Rule.MinCost<int>(0.1 + 0.7 * n, Cost), set => set.Sum(e => Digit(3, e, 10)) >= 1 + 7 * n),
        ];
        return
        [
            .. all.Index()
                .OrderBy(rule => seed.Split(5).Uniform(rule.Index))
                .Take(wanted)
                .Select(rule => (rule.Item.Item1.Named($"rule {rule.Index}"), rule.Item.Item2)),
        ];
    }

    [Law(300)]
    public void Under_any_rules_every_oracle_and_move_agrees_with_enumeration(Small small)
    {
        (Family<int> Family, int[] Solutions)[] families =
        [
            (small.Matroid, small.IndependentSets),
            (small.Matroid.Bases(), [.. small.BaseSets.Select(Mask)]),
            .. Listed
                .Of(small)
                .Where(listed => listed.Solutions.Length > 0 && listed.Kind is not ("route" or "oracle"))
                .Select(listed => (listed.Family.Ok(), listed.Solutions)),
        ];
        foreach (var (family, solutions) in families)
            Check(family, solutions.Select(Members), small.Seed, small.K);
    }

    // Sixty elements are more than the first core holds, and weights near the costs make the relaxation weak.
    [Law(25)]
    public void Larger_lineups_agree_with_enumeration(Small small)
    {
        double Cost(int e) => 10 + Math.Floor(90 * small.Seed.Split(9).Uniform(e));
        var family = Family
            .Lineup(Range(60), "ABBC", (e, slot) => slot == "ABBC"[e % 4] || (slot == 'C' && e % 8 == 0), Cost, 200)
            .Ok();
        var solutions =
            from a in Range(60)
            where a % 4 == 0
            from b in Range(60)
            where b % 4 is 1 or 2
            from c in Range(b)
            where c % 4 is 1 or 2
            from d in Range(60)
            where d != a && (d % 4 == 3 || d % 8 == 0) && Cost(a) + Cost(b) + Cost(c) + Cost(d) <= 200
            select new[] { a, b, c, d };
        var rules = Some(small.Seed, 60, small.K + 1);
        var weights = Array.ConvertAll(Range(60), e => Cost(e) + 5 * small.Size * small.Seed.Normal(e));
        double[] totals =
        [
            .. solutions.Where(set => rules.All(rule => rule.Holds(set))).Select(set => set.Sum(e => weights[e])),
        ];
        var ruled = family.Require(rules.Select(rule => rule.Rule));
        Assert.Equal(totals.Length > 0, ruled.IsRight);
        if (totals.Length == 0)
            return;
        Assert.Equal(totals.Max(), ruled.Ok().Best(e => weights[e]).Sum(e => weights[e]), 1e-6);
        totals.Max().AtMost(ruled.Ok().Oracle.Solve(new(weights), Meter.Unlimited).Ceiling, 1e-6);
    }

    [Law(40)]
    public void A_ruled_problem_is_solved_and_bounded(Small small)
    {
        var (rules, outcomes) = (Some(small.Seed, small.Items.Length, 2), Outcomes(small.P));
        int[][] allowed = [.. small.IndependentSets.Select(Members).Where(set => rules.All(rule => rule.Holds(set)))];
        var problem = small.Problem.Require(rules.Select(rule => rule.Rule));
        Assert.Equal(allowed.Length > 0, problem.IsRight);
        if (allowed.Length is 0 or > 40)
            return;
        var optimum = Optimum(allowed, small.K, outcomes);
        Assert.Equal(optimum, Solver.Solve(problem.Ok(), small.K, small.Seed).Ok().Value.Mean, 1e-9);
        Assert.All(Bounds.All(problem.Ok(), small.K, small.Seed).Ok(), bound => optimum.AtMost(bound.Value, 1e-8));
    }

    [Fact]
    public void A_conflict_names_only_what_is_at_fault_and_counts_what_is_left()
    {
        var family = Matroid
            .Uniform(Range(8), 4)
            .Ok()
            .Require([Rule.AtMost<int>(1, e => e >= 6).Named("the house rule")])
            .Ok();
        var problem = Problem
            .Create(family, Subsets(Flat(8, 0.5), 1).Distribution)
            .Ok()
            .Require([
                Rule.Implies<int>(e => e == 0, 2, (_, f) => f <= 3).Named("the stack"),
                Rule.AtLeast<int>(1, _ => true),
            ])
            .Ok();
        Assert.Equal(
            "No solution can hold the locked '0' and do without the banned '1', '2' and keep the stack: the stack needs 2 of '1', '2', '3', and the bans leave 1.",
            problem.Lock([0, 7]).Ok().Ban([1, 2, 5]).Failed().Message
        );
        Assert.Equal(
            "No solution can hold the locked '6', '7' and keep the house rule.",
            problem.Lock([1, 6, 7]).Failed().Message
        );
        Assert.Contains(
            "it breaks the stack",
            problem
                .Keep([
                    [0, 1],
                ])
                .Failed()
                .Message
        );
        Assert.Equal(FailureKind.Invalid, problem.Require([Rule.AtMost<int>(-1, _ => true)]).Failed().Kind);
        Assert.Equal(
            FailureKind.NotApplicable,
            Family.FromOracle(Range(2), _ => [0]).Ok().Require([Rule.AtMost<int>(1, _ => true)]).Failed().Kind
        );
    }

    private static void Check(Family<int> family, IEnumerable<int[]> solutions, Seed seed, int wanted)
    {
        var rules = Some(seed, family.Elements.Count, wanted);
        int[][] allowed =
        [
            .. solutions.Where(set => rules.All(rule => rule.Holds(set))).Select(set => family.Ground.Positions(set)),
        ];
        var ruled = family.Require(rules.Select(rule => rule.Rule));
        if (allowed.Length == 0)
        {
            // The rules that the message names conflict, and none of them can be spared.
            var named = Array.FindAll(rules, rule => ruled.Failed().Message.Contains(rule.Rule.Name));
            Assert.Equal(FailureKind.Infeasible, ruled.Failed().Kind);
            Assert.DoesNotContain(solutions, set => named.All(rule => rule.Holds(set)));
            Assert.All(named, spared =>
                Assert.Contains(solutions, set => named.All(rule => rule == spared || rule.Holds(set)))
            );
            return;
        }
        var (oracle, all) = (ruled.Ok().Oracle, Range(family.Elements.Count));
        var query = new Query(Array.ConvertAll(all, e => Math.Floor(9 * seed.Uniform(e)) / 2 - 1));
        Answers.Agree(oracle, query, allowed);
        var (least, apart) = (wanted - 1, allowed[..1]);
        var limited = (query with { Apart = new(apart, least) }).Fixing([], all[^1..]);
        Answers.Agree(
            oracle,
            limited,
            allowed[1..]
                .Where(set =>
                    !set.Contains(all[^1])
                    && set.Except(apart[0]).Count() >= least
                    && apart[0].Except(set).Count() >= least
                )
        );
        Assert.Equal(allowed.Select(Mask).Order(), oracle.Enumerate(Meter.Unlimited).Select(Mask).Order());
        Assert.Equal(
            allowed.Select(Mask).Order(),
            Range(1 << all.Length).Where(set => oracle.Violation(Members(set), _ => "") is null)
        );
        Assert.All(oracle.Neighbours(allowed[0], query, 16, new(seed), Meter.Unlimited), neighbour =>
            Assert.Contains(Mask(neighbour), allowed.Select(Mask))
        );
    }
}
