namespace Portfolio.Functional.Properties;

public class Oracles
{
    [Law(200)]
    public void Every_oracle_and_move_agrees_with_enumeration(Small small)
    {
        foreach (var listed in Listed.Of(small))
        {
            if (listed.Solutions.Length == 0)
            {
                Assert.Equal(FailureKind.Infeasible, listed.Family.Failed().Kind);
                continue;
            }
            var family = listed.Family.Ok();
            var weights = Array.ConvertAll(Range(listed.Count), e =>
                Math.Floor(9 * small.Seed.Uniform(e)) / 2 - (listed.IsRoute ? 4 : 1)
            );
            Assert.Equal(
                listed.Solutions.Max(set => Members(set).Sum(e => weights[e])),
                family.Best(e => weights[e]).Sum(e => weights[e])
            );
            Assert.Equal(
                listed.Solutions.Order(),
                Range(1 << listed.Count).Where(set => family.Check(Members(set)).IsRight)
            );

            var (locked, banned) = (
                small.Subset(3) & small.Subset(4) & small.Subset(5),
                small.Subset(6) & small.Subset(7) & ~small.Subset(3)
            );
            var allowed = Array.FindAll(listed.Solutions, set => Within(locked, set) && (set & banned) == 0);
            var steered = listed
                .Problem(small.Seed, listed.Objectives[0])
                .Lock(Members(locked))
                .Bind(problem => problem.Ban(Members(banned)));
            int[] Positions(int set) => family.Ground.Positions(Members(set));
            Answers.Agree(
                family.Oracle,
                new Query([.. family.Elements.Select(e => weights[e])]).Fixing(Positions(locked), Positions(banned)),
                allowed.Select(Positions)
            );
            Assert.Equal(allowed.Length > 0, steered.IsRight);
            if (allowed.Length == 0)
                continue;
            var oracle = steered.Ok().Instance.Oracle;
            int Named(int[] positions) => Mask(positions.Select(e => family.Elements[e]));
            var aligned = family.Elements.Select(e => weights[e]).ToArray();
            Assert.Equal(allowed.Order(), oracle.Enumerate(Meter.Unlimited).Select(Named).Order());
            Assert.Equal(allowed.Max(set => Members(set).Sum(e => weights[e])), oracle.Best(aligned).Ceiling, 1e-6);
            Assert.All(
                oracle.Neighbours(
                    oracle.Enumerate(Meter.Unlimited).Last(),
                    new(aligned),
                    16,
                    new(small.Seed),
                    Meter.Unlimited
                ),
                neighbour => Assert.Contains(Named(neighbour), allowed)
            );
        }
    }

    // Weights close to costs are the hard case for both oracles.
    [Law(30)]
    public void Larger_knapsacks_and_lineups_agree_with_dynamic_programming(Small small)
    {
        const int Budget = 400,
            Count = 40;
        var costs = Array.ConvertAll(Range(Count), e => 10 + (int)(90 * small.Seed.Uniform(e)));
        var weights = Array.ConvertAll(Range(Count), e => costs[e] + 10 + small.Size * small.Seed.Normal(e));
        // The best weight for each cost, and each number of guards and of forwards taken.
        var best = new Dictionary<(int Cost, int Guards, int Forwards), double> { [default] = 0 };
        foreach (var e in Range(Count))
        {
            foreach (
                var ((cost, guards, forwards), weight) in best.Where(state => state.Key.Cost + costs[e] <= Budget)
                    .ToArray()
            )
            {
                var next = (cost + costs[e], Math.Min(5, guards + 1 - e % 2), Math.Min(5, forwards + e % 2));
                best[next] = Math.Max(best.GetValueOrDefault(next), weight + weights[e]);
            }
        }
        Assert.Equal(
            best.Values.Max(),
            Family.Knapsack(Range(Count), e => costs[e], Budget).Ok().Best(e => weights[e]).Sum(e => weights[e]),
            1e-9
        );
        var lineups = Family
            .Lineup(Range(Count), "GGFFUU", (e, slot) => slot == 'U' || slot == "GF"[e % 2], e => costs[e], Budget)
            .Ok();
        Assert.Equal(
            best.Where(state =>
                    state.Key is { Guards: >= 2, Forwards: >= 2 } && state.Key.Guards + state.Key.Forwards == 6
                )
                .Max(state => state.Value),
            lineups.Best(e => weights[e]).Sum(e => weights[e]),
            1e-9
        );
    }

    // A grid has many ways to nearly get through, which a search along one path at a time drowns in.
    [Law(40)]
    public void A_route_through_locked_arcs_of_a_grid_is_the_shortest_simple_one(Small small)
    {
        const int Side = 4;
        (int From, int To)[] arcs =
        [
            .. from v in Range(Side * Side)
            from u in new[] { v % Side + 1 < Side ? v + 1 : -1, v + Side }
            where u is >= 0 and < Side * Side
            select (v, u),
        ];
        IEnumerable<int> Paths(int at, int seen, int taken) =>
            at == Side * Side - 1
                ? [taken]
                : from e in Range(arcs.Length)
                where arcs[e].From == at || arcs[e].To == at
                let next = arcs[e].From + arcs[e].To - at
                where (seen >> next & 1) == 0
                from path in Paths(next, seen | (1 << next), taken | (1 << e))
                select path;
        var locked = Mask(Range(1 + small.Size).Select(i => (int)(arcs.Length * small.Seed.Uniform(i))));
        var family = Family
            .Route(Range(arcs.Length), e => arcs[e].From, e => arcs[e].To, 0, Side * Side - 1, undirected: true)
            .Ok();
        var weights = Array.ConvertAll(Range(arcs.Length), e => -Math.Floor(9 * small.Seed.Split(1).Uniform(e)));
        Answers.Agree(
            family.Oracle,
            new Query(weights).Fixing(Members(locked), []),
            Paths(0, 1, 0).Where(path => Within(locked, path)).Select(Members).ToArray()
        );
    }

    // Thirty pairs of arcs lead cheaply to a gate that the way back from the locked arc needs too.
    [Fact]
    public void A_locked_arc_behind_a_gate_is_reached_the_long_way()
    {
        (int From, int To, double Time)[] arcs =
        [
            .. Range(60).Select(e => (e / 2, e / 2 + 1, 1.0)),
            (30, 31, 1),
            (31, 32, 2),
            (32, 30, 3),
            (30, 33, 4),
            (0, 31, 500),
        ];
        var all = Range(arcs.Length);
        var problem = Problem
            .Create(
                Family.Route(all, e => arcs[e].From, e => arcs[e].To, 0, 33).Ok(),
                Distribution.LogNormal(all, e => arcs[e].Time, _ => 0).Ok(),
                Objective.Minimize
            )
            .Ok();
        Assert.Equal(509, Solver.Solve(problem.Lock([61]).Ok(), 1, default).Ok().Value.Mean);
        Assert.Equal(FailureKind.Infeasible, problem.Lock([61]).Ok().Ban([64]).Failed().Kind);
    }

    // An oracle of costs cannot be forced to take the dear element, so it can only give up.
    [Fact]
    public void Giving_up_is_not_infeasible_and_a_kept_solution_is_a_witness()
    {
        int[][] listed =
        [
            [0],
            [1, 2],
        ];
        var family = Family
            .FromNonNegativeOracle(Range(3), Sense.Minimize, cost => listed.MinBy(set => set.Sum(cost))!)
            .Ok();
        var problem = Problem
            .Create(family, Distribution.LogNormal(Range(3), e => 1 + e, _ => 1).Ok(), Objective.Minimize)
            .Ok();
        Assert.Equal(FailureKind.GaveUp, problem.Lock([1]).Failed().Kind);
        Assert.Equal(
            5,
            Solver
                .Solve(
                    problem
                        .Keep([
                            [1, 2],
                        ])
                        .Ok()
                        .Lock([1])
                        .Ok(),
                    1,
                    default
                )
                .Ok()
                .Value.Mean
        );
    }
}
