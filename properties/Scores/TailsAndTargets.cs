namespace Portfolio.Functional.Properties;

/// <summary>Tails and rare targets against closed forms, and at scales that single precision cannot hold.</summary>
public class TailsAndTargets
{
    // The worst twentieth of a normal value averages this many deviations below its mean.
    private const double WorstTwentieth = 2.0627;

    [Fact]
    public void A_sure_thing_beats_better_means_with_worse_tails() =>
        Assert.Equal([2], BestForTail([7, 8, 3], [3, 6, 0]));

    [Law(25)]
    public void The_best_tail_of_a_few_normals_is_the_closed_forms(Small small)
    {
        var means = Array.ConvertAll(Range(4), e => 10 * small.Seed.Uniform(e));
        var deviations = Array.ConvertAll(Range(4), e => Math.Floor(7 * small.Seed.Uniform(4 + e)));
        double Tail(int e) => means[e] - WorstTwentieth * deviations[e];
        Assert.Equal(Range(4).Max(Tail), Tail(BestForTail(means, deviations)[0]), 0.05);
    }

    // A sum reaches the target by its deviations, so the best takes the widest elements and not the highest.
    [Theory]
    [InlineData(85)]
    [InlineData(110)]
    public void A_rare_target_is_reached_by_the_solution_that_needs_fewest_deviations(double target)
    {
        double Mean(int e) => 10 - 0.1 * e;
        double Deviation(int e) => 0.5 + 0.2 * e;
        double Needed(IEnumerable<int> set) =>
            (target - set.Sum(Mean)) / Math.Sqrt(set.Sum(e => Deviation(e) * Deviation(e)));
        var values = Distribution.Normal(Range(30), Mean, Deviation).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(Range(30), 5).Ok().Bases(), values, Objective.Maximize.WithTarget(target))
            .Ok();
        var chosen = Solver.Solve(problem, 1, default, new() { Effort = Effort.Quick }).Ok().Portfolio[0];
        Assert.Equal(Needed([25, 26, 27, 28, 29]), Needed(chosen), 0.05);
    }

    // So far out, a solution that needs a tenth of a deviation more has two thirds of the chance. The best set has dozens of
    // neighbours within 0.3, so a search that goes further has been misled by its draws.
    [Law(4)]
    public void Every_solution_for_a_rare_target_needs_nearly_the_fewest_deviations(Small small)
    {
        double Mean(int e) => 5 + 5 * small.Seed.Uniform(e);
        double Deviation(int e) => 0.5 + 5.5 * small.Seed.Uniform(100 + e);
        double Needed(IEnumerable<int> set) =>
            (125 - set.Sum(Mean)) / Math.Sqrt(set.Sum(e => Deviation(e) * Deviation(e)));
        var values = Distribution.Normal(Range(100), Mean, Deviation).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(Range(100), 8).Ok(), values, Objective.Maximize.WithTarget(125))
            .Ok();

        // The best set is the heaviest under the means plus some multiple of the variances.
        var fewest = Range(100)
            .Min(i =>
                Needed(Range(100).OrderByDescending(e => Mean(e) + i / 200.0 * Deviation(e) * Deviation(e)).Take(8))
            );

        Assert.All(Solver.Solve(problem, 10, small.Seed).Ok().Portfolio, set =>
            Assert.InRange(Needed(set) - fewest, -1e-9, 0.3)
        );
    }

    [Theory]
    [InlineData(1e12)]
    [InlineData(1e15)]
    public void A_closed_road_changes_no_value_in_which_it_plays_no_part(double closed)
    {
        double[][] days =
        [
            [closed, 5, 9],
            [2, 7, closed],
            [closed, closed, 4],
            [3, 6, 8],
        ];
        var (family, times) = (Matroid.Uniform(Range(3), 1).Ok(), Distribution.Scenarios(Range(3), days).Ok());
        var worstHalf = Problem.Create(family, times, Objective.Minimize.WithTail(0.5)).Ok();
        Assert.Equal(
            4.5,
            Estimator
                .Evaluate(
                    worstHalf,
                    [
                        [0],
                        [1],
                        [2],
                    ],
                    default
                )
                .Ok()
                .Mean,
            1e-9
        );
        var pair = Solver.Solve(Problem.Create(family, times, Objective.Minimize).Ok(), 2, default).Ok();
        Assert.Equal((9 + 2 + 4 + 3) / 4.0, pair.Value.Mean, 1e-9);
    }

    [Law(50)]
    public void The_worst_share_by_selection_is_that_by_sorting(Small small)
    {
        var values = Array.ConvertAll(Range(1 + small.SeedValue % 40), i => Math.Floor(9 * small.Seed.Uniform(i)));
        var weights = Array.ConvertAll(Range(values.Length), i =>
            i == 0 ? 1 : Math.Floor(3 * small.Seed.Uniform(50 + i))
        );
        double[] chances = [.. weights.Select(weight => weight / weights.Sum())];
        Assert.All([0.01, 0.25, 0.5, 0.99], share =>
            Assert.Equal(
                Risks.Value([values], [values], chances, Objective.Maximize.WithTail(share)),
                Tails.Mean(values, weights, share),
                1e-9
            )
        );
    }

    // The difference of the two scores is normal, with mean 1 and variance 2, so the first wins with chance Φ(1 / √2).
    [Theory]
    [InlineData(0)]
    [InlineData(1e6)]
    [InlineData(1e9)]
    public void A_contest_is_worth_the_same_at_any_offset(double offset)
    {
        var values = Distribution.Normal(Range(2), e => offset + 0.01 * (1 - e), _ => 0.01).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(Range(2), 1).Ok().Bases(), values)
            .Ok()
            .AgainstRivals([
                [1],
            ])
            .Ok();
        Assert.Equal(
            0.76025,
            Estimator
                .Evaluate(
                    problem,
                    [
                        [0],
                    ],
                    default
                )
                .Ok()
                .Mean,
            0.004
        );
    }

    [Fact]
    public void A_regret_that_was_stopped_short_is_an_interval_around_the_true_one()
    {
        var rows = Array.ConvertAll(Range(50), s =>
            Array.ConvertAll(Range(8), e => 10 * new Seed(1).Split(s).Uniform(e))
        );
        var family = Family.FromOracle(Range(8), weight => Range(8).OrderByDescending(weight).Take(3)).Ok();
        var problem = Problem
            .Create(family, Distribution.Scenarios(Range(8), rows).Ok(), Objective.Maximize.WithRegret(Regret.Absolute))
            .Ok();
        var stopped = Solver.Solve(problem, 2, default, cancellation: new(canceled: true)).Ok();
        var regret = rows.Average(row =>
            row.OrderDescending().Take(3).Sum() - stopped.Portfolio.Max(set => set.Sum(e => row[e]))
        );
        Assert.False(stopped.Value.Exact);
        Assert.InRange(regret, stopped.Value.Low, stopped.Value.High);
    }

    private static int[] BestForTail(double[] means, double[] deviations)
    {
        var elements = Range(means.Length);
        var values = Distribution.Normal(elements, e => means[e], e => deviations[e]).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(elements, 1).Ok().Bases(), values, Objective.Maximize.WithTail(0.05))
            .Ok();
        return [.. Solver.Solve(problem, 1, default, new() { Effort = Effort.Quick }).Ok().Portfolio[0]];
    }
}
