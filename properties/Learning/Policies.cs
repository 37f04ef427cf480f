using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Properties;

public class Policies
{
    private const int Tasks = 120;
    private const int Choices = 4;

    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Law(4)]
    public void A_planted_rule_is_found(Small small)
    {
        var (seed, features) = (small.Seed, Table(small.Seed));
        double[][] costs = [.. Range(Tasks).Select(task => Costs(seed, task, Planted(seed, task)))];
        var portfolios = Policy.Fit(List(costs), 1, features, seed).Ok();
        var schedules = Policy.Fit(Runs(costs), features, seed).Ok();
        var scored = Policy
            .Fit(
                Problem
                    .Scored(Space.Listed(Range(Choices)), costs, (choice, row) => row[choice], Objective.Minimize)
                    .Ok(),
                1,
                features,
                seed
            )
            .Ok();

        // A guess is right a quarter of the time. Only a task at the rule's edge should be missed.
        void Finds(Func<FeatureValue[], int> choose) =>
            Assert.InRange(
                Range(100).Count(fresh => choose(Known(seed, Tasks + fresh)) == Planted(seed, Tasks + fresh)),
                88,
                100
            );
        Finds(known => portfolios.For(known).Ok()[0][0]);
        Finds(known => schedules.For(known).Ok().MaxBy(turn => turn.Seconds).Solver);
        Finds(known => scored.For(known).Ok()[0]);
    }

    // Choice 0 is the best on average by a little, and plans that follow noise leave it. The regret is exact, since the chances are known.
    [Fact]
    public void Useless_features_cost_little()
    {
        double[] chances = [0.6, 0.4, 0.4, 0.4];
        double Regret(int table)
        {
            var seed = new Seed((ulong)table);
            double[][] costs =
            [
                .. Range(Tasks)
                    .Select(task => chances.Select((p, c) => seed.Split(~task).Uniform(c) < p ? 0.0 : 1).ToArray()),
            ];
            var policy = Policy.Fit(List(costs), 1, Table(seed), seed).Ok();
            return Range(40).Average(fresh => chances[0] - chances[policy.For(Known(seed, Tasks + fresh)).Ok()[0][0]]);
        }
        Assert.InRange(Range(20).Average(Regret), 0, 0.03);
    }

    [Law(4)]
    public void A_row_without_weight_affects_no_weights_and_no_plan(Small small)
    {
        var seed = small.Seed;
        Policy<Schedule<int>> Fit(Seed ofFirst)
        {
            Seed Of(int task) => task == 0 ? ofFirst : seed;
            var runs = Runs([.. Range(Tasks).Select(task => Costs(Of(task), task, Planted(Of(task), task)))]);
            var features = FeatureTable.Create(Range(Tasks).Select(task => Known(Of(task), task))).Ok();
            return Policy
                .Fit(runs.WithWeights(Range(Tasks).Select(task => task == 0 ? 0 : 1.0 + task % 3)).Ok(), features, seed)
                .Ok();
        }
        var (policy, other, own) = (Fit(seed), Fit(seed.Split(1)), Known(seed, 0));

        Assert.True(policy.UsesFeatures);
        Assert.Equal(0, policy.Weights(own).Ok()[0]);
        Assert.Equal(policy.Weights(own).Ok(), other.Weights(own).Ok());
        Assert.Equal(policy.For(own).Ok(), other.For(own).Ok());
    }

    // A task's copies know its best choice, and nothing else does. So any gain shows that a held-out row, or its group, was seen.
    [Law(3)]
    public void No_held_out_row_affects_its_own_weights(Small small)
    {
        const int Copies = 4;
        var seed = small.Seed;
        int[] families = [.. Range(Tasks).Select(task => task / Copies)];
        double[][] costs =
        [
            .. families.Select(family => Costs(seed, family, (int)(Choices * seed.Split(-1).Uniform(family)))),
        ];
        var features = FeatureTable.Create(families.Select(family => Known(seed, family))).Ok();
        var onItsFamily = features.WeighedBy(known =>
            Range(Tasks).Select(task => features[task].SequenceEqual(known) ? 1.0 : 0)
        );
        double Added(FeatureTable table, int[]? groups) =>
            Policy.CrossValidate(List(costs, groups), 1, table, seed).Ok().Added.Mean;

        Assert.Equal(0, Added(onItsFamily, families));
        Assert.InRange(Added(features, families), -20, 12);
        Assert.InRange(Added(features, groups: null), 20, 50);
    }

    [Fact]
    public void The_check_of_the_features_holds_out_whole_groups()
    {
        int Uses(bool isGrouped) =>
            Range(10)
                .Count(table =>
                {
                    var seed = new Seed((ulong)table);
                    int[] families = [.. Range(Tasks).Select(task => task / 6)];
                    double[][] costs =
                    [
                        .. families.Select(family => Costs(seed, family, family % 2 == 0 ? 0 : 1 + family % 3)),
                    ];
                    var features = FeatureTable.Create(families.Select(family => Known(seed, family))).Ok();
                    return Policy.Fit(List(costs, isGrouped ? families : null), 1, features, seed).Ok().UsesFeatures;
                });
        Assert.Equal(10, Uses(isGrouped: false));
        Assert.InRange(Uses(isGrouped: true), 0, 3);
    }

    [Law(2)]
    public void Threads_change_nothing(Small small)
    {
        var runs = Runs([.. Range(Tasks).Select(task => Costs(small.Seed, task, Planted(small.Seed, task)))]);
        PolicyValue On(int threads) =>
            Policy.CrossValidate(runs, Table(small.Seed), small.Seed, folds: 2, threads: threads).Ok();
        Assert.Equal(On(1), On(3));
    }

    // Pairs from six elements, under each objective and each kind of steering, against every portfolio of two.
    [Law(40)]
    public void A_tasks_portfolio_is_allowed_and_is_the_best_for_its_weights(Small small)
    {
        const int Rows = 12;
        var (seed, elements) = (small.Seed, Range(6));
        double[][] rows = [.. Range(Rows).Select(row => Array.ConvertAll(elements, e => seed.Split(row).Uniform(e)))];
        double[] own = [.. Range(Rows).Select(row => 1.0 + row % 2)],
            factors = [.. Range(Rows).Select(row => (double)(seed.Bits(row) % 3 + (row == 0 ? 1UL : 0)))];
        Objective[] objectives =
        [
            Objective.Maximize,
            Objective.Minimize,
            Objective.Maximize.WithTarget(1.4),
            Objective.Maximize.WithTail(0.4),
            Objective.Minimize.WithRegret(Regret.Absolute),
        ];
        Problem<int> Under(IEnumerable<double> weights)
        {
            var problem = Problem
                .Create(
                    Matroid.Uniform(elements, 2).Ok(),
                    Distribution.Scenarios(elements, rows, weights).Ok(),
                    objectives[seed.Bits(-1) % 5]
                )
                .Ok();
            return (seed.Bits(-2) % 4) switch
            {
                0 => problem,
                1 => problem.Lock([0]).Bind(locked => locked.Ban([1])).Ok(),
                2 => problem
                    .Keep([
                        [2, 3],
                    ])
                    .Ok(),
                _ => problem.RequireDifference(2).Ok(),
            };
        }
        var features = FeatureTable.OfNumbers(rows).Ok().WeighedBy(_ => factors);
        var chosen = Policy.Fit(Under(own), 2, features, seed, OneThread).Bind(policy => policy.For(features[0])).Ok();

        var weighed = Under(own.Select((weight, row) => weight * factors[row]));
        var best = Solver.Solve(weighed, 2, seed, new() { Method = Method.Exact, Threads = 1 }).Ok();
        Assert.Equal(best.Value.Mean, Estimator.Evaluate(weighed, chosen, seed).Ok().Mean, 1e-6);
    }

    // Each half of the rows pays on its own five of 30 elements. Neither space can be listed.
    [Fact]
    public void Large_spaces_follow_the_features_too()
    {
        var (seed, elements) = (new Seed(1), Range(30));
        double[][] rows =
        [
            .. Range(24)
                .Select(row =>
                    Array.ConvertAll(elements, e => seed.Split(row).Uniform(e) + (e / 5 == row % 2 ? 2 : 0))
                ),
        ];
        var features = FeatureTable
            .Create(Range(24).Select(row => new FeatureValue[] { row % 2 == 0 ? "dry" : "wet" }))
            .Ok();
        var family = Matroid.Uniform(elements, 5).Ok();
        var sums = Problem
            .Create(family, Distribution.Scenarios(elements, rows).Ok())
            .Bind(problem => problem.Ban([9]))
            .Ok();
        var tuned = Space.Searched(_ => 0, (level, step) => level + (step.Uniform(0) < 0.5 ? -1 : 1));
        var scored = Problem.Scored(tuned, Range(24), (level, row) => -Math.Abs(level - (row % 2 == 0 ? -4 : 6))).Ok();
        var quick = new SolveOptions { Effort = Effort.Quick };

        var sets = Policy.Fit(sums, 1, features, seed, quick).Ok();
        Assert.Equal(Range(5), sets.For(["dry"]).Ok()[0].Order());
        Assert.Equal([5, 6, 7, 8], sets.For(["wet"]).Ok()[0].Intersect([5, 6, 7, 8, 9]).Order());
        var levels = Policy.Fit(scored, 1, features, seed, quick).Ok();
        Assert.Equal((-4, 6), (levels.For(["dry"]).Ok()[0], levels.For(["wet"]).Ok()[0]));
    }

    // The knapsack is too large for one brief search to finish, so a second one gains by itself.
    [Theory]
    [InlineData(100, false)]
    [InlineData(300, true)]
    public void Constant_features_get_no_credit_for_a_second_search(int rows, bool isQuick)
    {
        var (seed, items) = (new Seed(1), Range(100));
        var problem = Problem
            .Create(
                Family.Knapsack(items, item => 1 + item % 7, 80).Ok(),
                Distribution
                    .Scenarios(
                        items,
                        Range(rows).Select(row => items.Select(item => seed.Split(row).Normal(item) + 1 + item % 7))
                    )
                    .Ok()
            )
            .Ok();
        var constant = FeatureTable.OfNumbers(Range(rows).Select(_ => new[] { 1.0 })).Ok();
        var options = isQuick ? new SolveOptions { Effort = Effort.Quick } : SolveOptions.Default;
        Assert.Equal(0, Policy.CrossValidate(problem, 5, constant, seed, folds: 3, options).Ok().Added.Mean, 1e-9);
        Assert.False(Policy.Fit(problem, 5, constant, seed, options).Ok().UsesFeatures);
    }

    [Fact]
    public void Seconds_that_were_spent_on_unused_features_come_off_the_schedule()
    {
        var runs = Runs([.. Range(Tasks).Select(task => Costs(new(1), task, task % Choices))]);
        var policy = runs.GroupedBy(Range(Tasks).Select(_ => 0))
            .Bind(kin => Policy.Fit(kin, Table(new(1)), new Seed(1)))
            .Ok();
        Assert.False(policy.UsesFeatures);
        Assert.Contains("one group", policy.WhyUntested);
        Assert.Equal(policy.Usual, policy.For(Known(new(1), 0)).Ok());
        Assert.Equal(45, policy.For(Known(new(1), 0), seconds: 15).Ok().Sum(turn => turn.Seconds), 1e-9);
    }

    [Fact]
    public void Bad_features_and_a_stop_are_failures()
    {
        var (seed, problem) = (
            new Seed(1),
            List([.. Range(Tasks).Select(task => Costs(new(1), task, Planted(new(1), task)))])
        );
        var policy = Policy.Fit(problem, 1, Table(seed), seed).Ok();
        string Weighed(Func<IReadOnlyList<FeatureValue>, IEnumerable<double>> weigh) =>
            Policy
                .Fit(problem, 1, Table(seed).WeighedBy(weigh), seed)
                .Bind(own => own.For(Known(seed, 0)))
                .Failed()
                .Message;

        Assert.Contains(
            "has a category for feature 1",
            FeatureTable
                .Create([
                    [1],
                    ["a"],
                ])
                .Failed()
                .Message
        );
        Assert.Contains(
            "1 rows of features for 120",
            Policy
                .Fit(
                    problem,
                    1,
                    FeatureTable
                        .Create([
                            [1],
                        ])
                        .Ok(),
                    seed
                )
                .Failed()
                .Message
        );
        Assert.Contains("has 1 values", policy.For([1]).Failed().Message);
        Assert.Contains("one number for each", Weighed(_ => [1]));
        Assert.Contains("threw InvalidOperationException", Weighed(_ => throw new InvalidOperationException()));
        Assert.Equal(
            FailureKind.GaveUp,
            Policy.Fit(problem, 1, Table(seed), seed, cancellation: new(canceled: true)).Failed().Kind
        );
        Assert.Equal(policy.Usual, policy.For(new FeatureValue[6]).Ok());
    }

    // A number and a category that matter, and four that do not, some with blanks.
    private static FeatureValue[] Known(Seed seed, int task)
    {
        var own = seed.Split(task);
        return
        [
            Math.Exp(20 * own.Uniform(0)),
            own.Uniform(1) < 0.5 ? "dry" : "wet",
            own.Normal(2),
            own.Uniform(3) < 0.2 ? double.NaN : own.Normal(3),
            $"c{own.Bits(4) % 5}",
            own.Uniform(5),
        ];
    }

    private static int Planted(Seed seed, int task) =>
        (seed.Split(task).Uniform(0) < 0.5 ? 0 : 2) + (seed.Split(task).Uniform(1) < 0.5 ? 0 : 1);

    private static FeatureTable Table(Seed seed) =>
        FeatureTable.Create(Range(Tasks).Select(task => Known(seed, task))).Ok();

    private static double[] Costs(Seed seed, int task, int best) =>
        [.. Range(Choices).Select(choice => (choice == best ? 30 : 80) + 20 * seed.Split(~task).Uniform(choice))];

    private static RunTimes<int> Runs(double[][] costs) => RunTimes.Create(Range(Choices), costs, cutoff: 60).Ok();

    private static Problem<int> List(double[][] costs, int[]? groups = null) =>
        Problem
            .Create(
                Family.List(Range(Choices).Select(choice => new[] { choice })).Ok(),
                Distribution
                    .Scenarios(Range(Choices), costs)
                    .Bind(table => table.GroupedBy(groups ?? Range(costs.Length)))
                    .Ok(),
                Objective.Minimize
            )
            .Ok();
}
