namespace Portfolio.Functional.Properties;

/// <summary>How the bounds divide their work and calls, and that they keep to them.</summary>
public class Budgets
{
    [Fact]
    public void The_work_grows_with_the_pairs_of_elements_up_to_a_limit_and_affords_dozens_of_calls()
    {
        static BoundsBudget For(int count, double callCost = 0) =>
            BoundsBudget.For(Choice(count, new() { CallCost = callCost }), 100, 1, cancelled: false);
        Assert.Equal(4, For(20).EntropyWork / For(10).EntropyWork, 1e-9);
        Assert.Equal(For(200), For(400));
        Assert.InRange(For(2, callCost: 1e9).EntropyWork / 1e9, 24, 100);
        Assert.Equal((false, true), (For(10).IsWorthThreads, For(200).IsWorthThreads));
        Assert.All([For(4), For(200)], budget =>
        {
            Assert.InRange(budget.HindsightWork / budget.EntropyWork, 0.1, 1);
            Assert.InRange(budget.QuadraticWork, budget.EntropyWork, 1e9);
        });
    }

    [Fact]
    public void Effort_multiplies_the_quadratic_bounds_work_and_a_stop_cuts_all_work()
    {
        var dear = Choice(4, new() { CallCost = 1e8 });
        var (usual, stopped) = (BoundsBudget.For(dear, 100, 1, false), BoundsBudget.For(dear, 100, 1, true));
        Assert.Equal(3 * usual.QuadraticWork, BoundsBudget.For(dear, 100, 3, false).QuadraticWork);
        Assert.InRange(stopped.EntropyWork, 1e8, usual.EntropyWork / 4);
        Assert.InRange(stopped.QuadraticWork, 1, usual.QuadraticWork / 4);
        Assert.InRange(BoundsBudget.RelaxedDraws(1e7, true), 2, BoundsBudget.RelaxedDraws(1e7, false) / 2);
        Assert.InRange(BoundsBudget.RelaxedDraws(1e7, false) * 1e7, 1e8, 1e9);
        Assert.Equal(
            (true, false),
            (BoundsBudget.AffordsRelaxedRows(1e7, 200, false), BoundsBudget.AffordsRelaxedRows(1e7, 1000, false))
        );
        Assert.Equal(
            (true, false),
            (
                BoundsBudget.HasDearCalls(dear.Oracle),
                BoundsBudget.HasDearCalls(Subsets(Flat(9, 0.5), 3).Instance.Oracle)
            )
        );
    }

    [Theory]
    [InlineData(10, null)]
    [InlineData(10, 1.0)]
    [InlineData(100, null)]
    [InlineData(100, 1.0)]
    public void Calls_go_only_to_the_bounds_that_can_use_them(int calls, double? relaxationGap)
    {
        (int, int) Split(Instance instance) =>
            BoundsBudget.For(instance, calls, 1, false) is var budget
                ? (budget.EntropyCalls, budget.HindsightCalls)
                : default;
        var (entropy, hindsight) = Split(Choice(3, new() { RelaxationGap = relaxationGap }));
        Assert.Equal(calls, entropy + hindsight);
        Assert.InRange(entropy, calls / 2, calls);
        Assert.Equal(calls == 10 && relaxationGap is not null, hindsight == 0);
        Assert.Equal(
            (0, calls),
            Split(
                new ListedSolver([
                    [2, 0],
                    [0, 1],
                ]).Under(Normals(2))
            )
        );
        Assert.Equal(
            (0, calls),
            Split(
                new ListedSolver([
                    [1, 0],
                    [0, 1],
                ]).Under(
                    Distribution
                        .Scenarios(
                            Range(2),
                            [
                                [1, 0],
                                [0, 1],
                            ]
                        )
                        .Ok()
                )
            )
        );
    }

    [Theory]
    [InlineData(true, 1e7, 1, true, false)]
    [InlineData(false, 1e7, 1, true, true)]
    [InlineData(true, 1e5, 1, true, true)]
    [InlineData(true, 1e7, 0, true, true)]
    [InlineData(true, 1e7, 1, false, true)]
    public void A_stopped_solve_skips_dear_hindsight_only_if_it_has_another_bound(
        bool isStopped,
        double callCost,
        double deviation,
        bool isScore,
        bool hasHindsight
    )
    {
        var values = Distribution.Normal(Range(2), _ => 1, _ => deviation).Ok();
        var plain = Problem
            .Create(Matroid.Uniform(Range(2), 1).Ok(), values, isScore ? null : Objective.Maximize.WithTarget(1))
            .Ok()
            .Instance;
        Instance dear = new(
            new Counted(plain.Oracle, callCost),
            plain.Model,
            plain.Goal,
            Entries.None,
            PortfolioRules.None
        );
        var bounds = SumBounds.Of(dear, 2, 100, default, isStopped ? Plain.Stopped : Workers.One, effort: 1e-3);
        Assert.Equal(hasHindsight, bounds.Any(bound => bound.By == "hindsight"));
        Assert.True(hasHindsight || bounds.Any(bound => bound.By == "saddlepoint"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void A_solver_gets_no_more_calls_than_are_allowed(int calls) =>
        Assert.All([Objective.Maximize, Objective.Maximize.WithTarget(1)], objective =>
        {
            var solver = new ListedSolver([
                [1, 0],
                [0, 1],
            ]);
            SumBounds.Of(solver.Under(Normals(2), objective), 2, calls, default, Workers.One);
            Assert.InRange(solver.Calls.Count, calls / 2, calls);
        });

    [Fact]
    public void Tightening_multiplies_the_calls_by_the_effort()
    {
        var solver = new ListedSolver([
            [1, 0],
            [0, 1],
        ])
        {
            CallCost = 1,
        };
        SumBounds.ByExcess(solver.Under(Distribution.Bernoulli(Range(2), _ => 0.5).Ok()), 2, calls: 10, Workers.One)(3);
        Assert.InRange(solver.Calls.Count, 20, 30);
    }

    private static Distribution<int> Normals(int count) => Distribution.Normal(Range(count), _ => 0, _ => 1).Ok();

    private static Instance Choice(int count, Prices prices) =>
        new ListedSolver([Flat(count, 1)]) { CallCost = prices.CallCost, RelaxationGap = prices.RelaxationGap }.Under(
            Normals(count)
        );

    private sealed record Prices(double CallCost = 1e6, double? RelaxationGap = null);
}
