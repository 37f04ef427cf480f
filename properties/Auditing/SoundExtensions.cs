using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Properties;

/// <summary>The testing package's laws, on the library's own matroids, families, distributions and schemes.</summary>
public class SoundExtensions
{
    [Law(150)]
    public Property Every_matroid_keeps_the_axioms(Small small) =>
        Laws.Matroid(small.Elements, small.Matroid.IsIndependent);

    [Law(150)]
    public Property Every_matroid_keeps_the_papers_invariants(Small small) =>
        Laws.PrefixMonotonicity(small.Matroid)
            .And(Laws.StochasticDominance(small.Matroid))
            .And(Laws.Submodularity(small.Matroid));

    [Law(150)]
    public Property Greedy_is_an_exact_oracle(SmallMatroid small) =>
        Laws.Oracle(small.Matroid.Elements, small.Matroid.Best, small.Matroid.IsIndependent);

    [Law(30)]
    public Property A_knapsack_too_large_to_list_is_an_exact_oracle()
    {
        static double Cost(int e) => 2 + e % 7;
        return Laws.Oracle(Range(24), Family.Knapsack(Range(24), Cost, 30).Ok().Best, set => set.Sum(Cost) <= 30);
    }

    [Law]
    public Property Every_distribution_is_a_pure_sampler(SmallDistribution small) =>
        Laws.Sampler(small.Distribution.Elements, small.Distribution.Draw);

    [Law]
    public Property A_lazy_sequence_that_can_be_read_once_is_a_pure_sampler() => Laws.Sampler("ab", seed =>
        {
            var position = 0;
            return "ab".Select(_ => seed.Uniform(position++));
        });

    [Law]
    public Property A_makespan_is_a_pure_score() =>
        Laws.Score(ArbMap.Default.ArbFor<bool[]>(), ArbMap.Default.ArbFor<byte>(), (onFirst, hours) =>
            hours * onFirst.Count(first => first)
        );

    // Each of these three raises a false alarm less than once in a million runs.
    [Law(60)]
    public Property The_span_order_is_a_scheme() => Laws.Scheme(point => Contention.SpanOrder(point, default));

    [Law(40)]
    public Property The_mixture_of_orders_is_a_scheme() =>
        Laws.Scheme(point => Contention.MixtureOfOrders(point, default, 200));

    [Law(40)]
    public Property The_optimal_scheme_is_a_scheme_where_it_applies() =>
        Laws.Scheme(
            point => Contention.Optimal(point).Ok(),
            Arbitraries.Points().Filter(small => Contention.Optimal(small.Point).IsRight)
        );

    [Law(40)]
    public Property The_methods_scheme_is_a_scheme() => Laws.Scheme(point => Contention.Balanced(point, default));

    [Law(5)]
    public Property A_large_point_of_ones_own_can_be_audited()
    {
        var forests = Matroid.Graphic(Range(15), e => e % 6, e => (e + 1 + e / 6) % 6).Ok();
        return Laws.Scheme(point => Contention.Balanced(point, default), [Filtering.Prefix(forests, Range(15)).Point]);
    }

    [Law]
    public Property The_papers_filter_is_a_filter() => Laws.Filter(Filtering.Prefixes);

    [Law(30)]
    public Property The_papers_mixers_are_mixers() => Laws.Mixer(Mixing.ByCoins).And(Laws.Mixer(Mixing.ByColumns));

    [Law]
    public Property Turning_a_set_is_a_move() =>
        Laws.Moves(
            Matroid.Uniform(Range(9), 3).Ok(),
            (set, seed) => set.Select(e => (e + (int)(9 * seed.Uniform(0))) % 9),
            set => set.Count <= 3
        );

    [Law(20)]
    public Property Moves_can_start_from_a_family_that_takes_only_costs()
    {
        var routes = Family.Route(Range(8), e => e % 4, e => (e + 1 + 2 * (e / 4)) % 4, 0, 2).Ok();
        return Laws.Moves(routes, (_, seed) => routes.Best(e => -seed.Uniform(e)), set => routes.Check(set).IsRight);
    }

    [Law(20)]
    public Property A_root_and_a_step_are_utilities() =>
        Laws.Utility(Math.Sqrt, Sense.Maximize, 0, 50)
            .And(Laws.Utility(cost => cost < 3 ? 1 : 0, Sense.Minimize, -5, 5));

    [Law]
    public Property The_papers_method_takes_every_problem_in_its_model() =>
        Prop.ForAll(Arbitraries.PaperProblems(), small =>
            Assert.All(Paper.Run(small.Problem, small.K, default).Ok().Candidates, each =>
                Assert.Equal(small.Value(each.Portfolio), each.Value.Mean, 1e-9)
            )
        );

    [Law]
    public void A_solve_reaches_the_brute_force_optimum(SmallProblem small)
    {
        var result = Solver.Solve(small.Problem, small.K, default).Ok();
        Assert.Equal(small.Optimum(), result.Value.Mean, 1e-9);
        Assert.Equal(small.Value(result.Portfolio), result.Value.Mean, 1e-9);
    }

    [Fact]
    public void Brute_force_agrees_with_sums_by_hand()
    {
        var coins = BruteForce.Outcomes([0.5, 0.2], [1, 10]);
        int[][] singles =
        [
            [0],
            [1],
        ];
        Assert.Equal(0.2 * 10 + 0.8 * 0.5, BruteForce.Value(singles, coins), 1e-12);
        Assert.Equal(3 + 0.5 * 0.2, BruteForce.Value(singles, coins, Objective.Minimize.WithConstant(3)), 1e-12);
        Assert.Equal(0.5, BruteForce.Optimum(singles, 1, coins, Objective.Maximize.WithTarget(1)), 1e-12);
        Assert.Throws<ArgumentException>(() => BruteForce.Value(singles, coins, Objective.Maximize.WithTail(0.5)));
    }
}
