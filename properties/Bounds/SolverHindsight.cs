namespace Portfolio.Functional.Properties;

/// <summary>The hindsight bound where calls are counted, relaxed or have amounts, and for a tail or a regret.</summary>
public class SolverHindsight
{
    private static readonly double[][] Pair =
    [
        [1, 0],
        [0, 1],
    ];
    private static readonly Distribution<int> Normals = Distribution.Normal(Range(2), _ => 100, _ => 1).Ok();

    // The best scores are 3, 5, 90 and 4, and the third row never happens.
    private static readonly Distribution<int> Table = Distribution
        .Scenarios(
            Range(2),
            [
                [3, 1],
                [2, 5],
                [90, 0],
                [4, 4],
            ],
            [2, 5, 0, 1]
        )
        .Ok();

    [Fact]
    public void A_relaxation_is_solved_for_each_row_that_can_happen_without_a_call()
    {
        var solver = new ListedSolver(Pair) { RelaxationGap = 0.25 };
        var bound = HindsightBound.OfRelaxation(solver.Under(Table), default, Workers.One);
        Assert.Equal(new Bound((2 * 3 + 5 * 5 + 4) / 8.0 + 0.25, "relaxation"), bound);
        Assert.Equal((0, 3), (solver.Calls.Count, solver.Relaxations));
        Assert.InRange(
            HindsightBound.OfRelaxation(solver.Under(Normals), default, Workers.One)!.Value,
            100.25 + 1 / Math.Sqrt(Math.PI),
            101.2
        );
        Assert.Empty(solver.Calls);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 0)]
    [InlineData(4, 2)]
    [InlineData(50, 48)]
    public void Draws_get_the_calls_that_are_left_after_two_unless_that_is_one(int calls, int draws)
    {
        var solver = new ListedSolver(Pair) { CallCost = 1 };
        var values = Distribution.LogNormal(Range(2), _ => 100, _ => 1).Ok();
        100.5.AtMost(HindsightBound.Of(solver.Under(values), 0, calls, default, Workers.One)!.Value);
        Assert.InRange(solver.Calls.Count, draws, calls);

        // A relaxation serves in its place when draws would get no calls, and after a stop.
        var relaxed = new ListedSolver(Pair) { RelaxationGap = 1 }.Under(values);
        Assert.Equal(draws == 0, HindsightBound.Of(relaxed, 0, calls, default, Workers.One) is null);
        Assert.Null(HindsightBound.Of(relaxed, 0, calls, default, Plain.Stopped));
    }

    [Fact]
    public void A_table_is_enumerated_if_each_row_can_have_a_call()
    {
        var instance = new ListedSolver(Pair) { CallCost = 1e9 }.Under(Table);
        var rows = instance.Model.Scenarios!.Rows;
        Assert.Equal(35 / 8.0, HindsightBound.Of(instance, 0, rows + 2, default, Workers.One)!.Value, 1e-12);
        (35 / 8.0).AtMost(HindsightBound.Of(instance, 0, rows + 1, default, Workers.One)!.Value);
    }

    // The first solution is certain and always wins, so all above its 100 is margin. The other's deviation is 5 × 3.
    [Fact]
    public void A_margin_allows_for_each_amount_squared()
    {
        var values = Distribution.Normal(Range(2), e => e == 0 ? 100 : -1000, e => 3 * e).Ok();
        var bound = HindsightBound.Of(
            new ListedSolver([
                [1, 0],
                [0, 5],
            ])
            {
                CallCost = 1,
            }.Under(values),
            0,
            64 + 2,
            default,
            Workers.One
        )!;
        Assert.False(bound.Estimated);
        Assert.Equal(4.5 * 15 / Math.Sqrt(64), bound.Value - 100, 1e-9);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void An_uncertain_amount_with_no_limit_leaves_only_an_estimate(int unlimited, bool isEstimated)
    {
        ListedSolver Solver() =>
            new([
                [1, 0],
                [0, 5],
            ])
            {
                SaidMost = [.. Range(2).Select(e => e == unlimited ? double.PositiveInfinity : 5)],
            };
        var normals = Solver().Under(Distribution.Normal(Range(2), _ => 1, e => 3 * e).Ok());
        Assert.Equal(isEstimated, HindsightBound.Of(normals, 0, 50, default, Workers.One)!.Estimated);

        // Such an amount may be negative, and then the highest values do not give the highest score.
        var coins = Solver().Under(Distribution.Bernoulli(Range(2), _ => 0.5).Ok());
        Assert.True(HindsightBound.Of(coins, 0, 5, default, Workers.One)!.Estimated);
    }

    // Its mean score is 40 × 2 × 0.99, and no draw is above 80.
    [Fact]
    public void With_amounts_the_highest_values_cap_it()
    {
        var values = Distribution.Bernoulli(Range(40), _ => 0.99).Ok();
        var bound = HindsightBound.Of(new ListedSolver([Flat(40, 2)]).Under(values), 0, 100, default, Workers.One)!;
        Assert.False(bound.Estimated);
        Assert.InRange(bound.Value, 79.2, 80);
    }

    [Fact]
    public void For_a_tail_it_is_the_tail_of_the_best_scores_and_for_a_regret_it_is_nothing()
    {
        Problem<int> For(Objective objective) =>
            Problem.Create(Matroid.Uniform(Range(2), 1).Ok(), Table, objective).Ok();
        Bound[] Of(Objective objective) => SumBounds.Of(For(objective).Instance, 2, 100, default, Workers.One);
        var tail = Of(Objective.Maximize.WithTail(0.5));
        Assert.Equal((2 * 3 + 4 + 5) / 4.0, tail[0].Value, 1e-9);
        Assert.Contains(tail, bound => bound.Value is >= 35 / 8.0 and < 4.4);
        var instance = For(Objective.Maximize.WithTail(0.5)).Instance;
        Instance dear = new(
            new Counted(instance.Oracle, 1e9),
            instance.Model,
            instance.Goal,
            Entries.None,
            PortfolioRules.None
        );
        Assert.Null(RiskHindsight.Of(dear, (RiskGoal)dear.Goal, Workers.One));
        Assert.Equal([new(0, "hindsight")], Of(Objective.Maximize.WithRegret(Regret.Absolute)));
    }
}
