namespace Portfolio.Functional.Properties;

/// <summary>What a search does to save time and memory, each against its plain definition.</summary>
public class Savings
{
    // Few distinct weights make ties at the bar between the heavy few and the rest.
    [Law(40)]
    public void A_ranking_is_a_stable_sort(Small small)
    {
        var (count, levels) = (20 + (int)(900 * small.Seed.Uniform(-1)), new[] { 2, 30, 1e9 }[small.SeedValue % 3]);
        var weights = Array.ConvertAll(Range(count), e =>
            Math.Floor(levels * Math.Pow(small.Seed.Uniform(e), small.Size))
        );
        if (small.K == 2)
            (weights[3], weights[7]) = (double.NegativeInfinity, double.PositiveInfinity);
        Assert.Equal(Range(count).OrderByDescending(e => weights[e]), Sets.Descending(weights));
    }

    // Two scores of equal mean whose difference has variance v have an expected best of that mean plus √(v / 2π).
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.6)]
    public void Normals_that_share_a_stream_have_the_right_joint_law(double correlation)
    {
        double Covariance(int a, int b) =>
            (1 + a % 3)
            * (1 + b % 3)
            * (
                a == b ? 1
                : a / 4 == b / 4 ? correlation
                : 0
            );
        var values =
            correlation == 0
                ? Distribution.Normal(Range(40), _ => 5, e => 1 + e % 3)
                : Distribution.CorrelatedNormal(Range(40), _ => 5, Covariance);
        int[] first = [0, 1, 5, 9, 30],
            second = [0, 2, 6, 10, 39];
        int Sign(int e) => first.Count(each => each == e) - second.Count(each => each == e);
        var variance = Range(40).Sum(a => Range(40).Sum(b => Sign(a) * Sign(b) * Covariance(a, b)));

        var sample = values.Ok().Model.DrawForSearch(1 << 18, new(4), Workers.One);

        var (one, other) = (sample.Scores(new(first)), sample.Scores(new(second)));
        Assert.Equal(1, one.Zip(other, (a, b) => (a - b) * (a - b)).Average() / variance, 0.02);
        Assert.Equal(25 + Math.Sqrt(variance / 2 / Math.PI), one.Zip(other, Math.Max).Average(), 0.08);
    }

    // On independent draws, the mean of this sum has a deviation of 0.22.
    [Fact]
    public void The_errors_of_normals_that_share_a_stream_do_not_add_up()
    {
        var model = Distribution.Normal(Range(200), _ => 0, _ => 1).Ok().Model;
        double Error(int seed) =>
            model.DrawForSearch(4096, new((ulong)seed), Workers.One).Scores(new(Range(200))).Average();
        Assert.InRange(Math.Sqrt(Range(40).Average(seed => Math.Pow(Error(seed), 2))), 0.1, 0.35);
    }

    [Law(8)]
    public void A_move_that_gains_is_valued_on_every_draw_and_only_a_loss_on_fewer(Small small)
    {
        var model = Distribution.Normal(Range(30), e => 4 * small.Seed.Uniform(e), _ => 2).Ok().Model;
        var sample = model.Draw(1 << 15, small.Seed, Workers.One);
        Point[] portfolio = [new([0, 1, 2]), new([3, 4, 5]), new([6, 7, 8])];
        var state = new SumState(
            model,
            sample,
            new(0, float.NegativeInfinity, float.PositiveInfinity, 3),
            0,
            portfolio,
            Meter.Unlimited
        );
        Point[] proposals = [.. Range(30)[3..].Select(e => new Point([0, 1, e])), new([0, 1]), new([1, 2])];

        state.Focus(0);
        var gains = state.Gains(proposals);

        var held = sample.BestScores(portfolio).Average();
        foreach (var (gain, proposal) in gains.Zip(proposals))
        {
            var plain = sample.BestScores([proposal, .. portfolio[1..]]).Average() - held;
            if (gain >= 0 || plain > 0.005)
                Assert.Equal(plain, gain, 1e-4);
            else
                Assert.Equal(plain, gain, 0.06);
        }
    }

    [Law(20)]
    public void Pages_remember_what_a_dictionary_does(Small small)
    {
        var (rng, rows) = (new Rng(small.Seed), new[] { 3, 70, 5000 }[small.SeedValue % 3]);
        var space = Space.Listed(Range(40));
        var pages = new ScorePages<int>(rows, EqualityComparer<int>.Default);
        Dictionary<(int Solution, int Row), double> plain = [];
        foreach (var turn in Range(600))
        {
            var (solution, batch) = (rng.Below(40), rng.Choose(Range(Math.Min(rows, 200)), 1 + rng.Below(12)));
            ref var page = ref pages.Open(space.Hold(solution), batch.Length);
            page.IsKept = solution % 2 == 0;
            foreach (var row in batch.Select(row => row * (1 + rows / 250)))
            {
                Assert.Equal(plain.GetValueOrDefault((solution, row), double.NaN), page.At(row));
                plain[(solution, row)] = page.At(row) = rng.Below(rows);
            }
            if (turn != 300)
                continue;
            pages.Trim();
            plain = plain.Where(known => known.Key.Solution % 2 == 0).ToDictionary();
        }
    }

    // Every solution of three of thirty items is tried in each of the two places, beside the other's.
    [Law(3)]
    public void Swaps_on_a_long_table_of_baskets_leave_no_better_response(Small small)
    {
        int[] Basket(int row) =>
            [
                .. Range(2)
                    .Select(place =>
                        (10 * (row % 3) * place + (int)(30 * Math.Pow(small.Seed.Split(row % 400).Uniform(place), 3)))
                        % 30
                    )
                    .Distinct(),
            ];
        var values = Distribution
            .SparseScenarios(Range(30), Range(20_400).Select(row => Basket(row).Select(e => (e, 2.0))))
            .Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(30), 3).Ok(), values).Ok().Instance;
        var kinds = Range(1200).Select(Basket).CountBy(Mask).ToArray();
        double Value(int one, int other) =>
            kinds.Sum(kind => 2.0 * kind.Value * Math.Max(int.PopCount(kind.Key & one), int.PopCount(kind.Key & other)))
            / 1200;

        var last = Searching.Searched(Searching.Context(instance, 2, 3e7, small.Seed));

        var held = Array.ConvertAll(last.Best.Portfolio, solution => Mask(solution.Elements));
        Assert.Equal("swaps", last.Log[^1].Step.Name);
        Assert.Equal(Value(held[0], held[1]), last.Best.Value, 1e-9);
        var triples = from a in Range(30) from b in Range(a) from c in Range(b) select Mask([a, b, c]);
        (0.99 * triples.Max(other => held.Max(one => Value(one, other)))).AtMost(last.Best.Value);
    }

    // Each of the 300 items of the first group is in about 130 baskets. Those of the second are in 10, 30 and none.
    [Fact]
    public void Swaps_on_baskets_reach_a_group_of_rare_items()
    {
        int[] Basket(int row) =>
            row % 21 < 20 ? [row / 21 % 300, (row / 21 + 1 + row % 21) % 300] : [row / 21 % 100 == 0 ? 300 : 301];
        var values = Distribution
            .SparseScenarios(
                Range(303),
                Range(21_000).Select(row => Basket(row).Where(e => e < 301 || row % 2100 < 100).Select(e => (e, 1.0)))
            )
            .Ok();
        var instance = Problem.Create(Matroid.Partition(Range(303), e => e / 300, _ => 1).Ok(), values).Ok().Instance;
        var context = Searching.Context(instance, 2, 3e7, default);

        var last = SumPlans.Search(instance).Improve(context.Hold([new([0, 302]), new([100, 302])]), context).Last();

        Assert.Equal([300, 301], last.Portfolio.Select(solution => solution.Elements[1]).Order());
    }

    // One row in forty is worth nothing, and the rest 10, so hindsight is 9.75 though a few draws may show only tens.
    [Law(10)]
    public void A_pilot_does_not_drop_hindsight_for_missing_rare_bad_rows(Small small)
    {
        var values = Distribution
            .Scenarios(Range(2), Range(40).Select(row => Range(2).Select(e => row > 0 && row % 2 == e ? 10.0 : 0)))
            .Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(2), 1).Ok(), values).Ok().Instance;
        Assert.Equal(9.75, HindsightBound.Of(instance, 1e6, 0, small.Seed, Workers.One, rival: 9.9)!.Value, 1e-9);
        Assert.Null(HindsightBound.Of(instance, 1e6, 0, new(2), Workers.One, rival: 5.1));
    }

    [Fact]
    public void A_solvers_rows_are_checked_before_a_tree_relies_on_them()
    {
        static bool IsTaken(LinearRule row, double most = 1) =>
            SolverFamily
                .Create(
                    Range(2),
                    new ListedSolver([
                        [most, 0],
                        [0, 1],
                    ])
                    {
                        Rows = [row],
                    }
                )
                .IsRight;
        Assert.True(IsTaken(new([0, 1], [1, 1], 1)));
        Assert.False(IsTaken(new([0, 2], [1, 1], 1)));
        Assert.False(IsTaken(new([0, 1], [1], 1)));
        Assert.False(IsTaken(new([0, 1], [1, double.NaN], 1)));
        Assert.False(IsTaken(new([0, 1], [1, 1], 1), most: 2));
    }

    // So many calls would take a while, so one on each element's best value stands in for them.
    [Fact]
    public void A_stopped_hindsight_bound_is_the_best_solution_on_the_highest_values()
    {
        var rows = Array.ConvertAll(Range(1700), row =>
            Array.ConvertAll(Range(400), e => new Seed(1).Split(row).Uniform(e))
        );
        var instance = Problem
            .Create(Matroid.Uniform(Range(400), 390).Ok(), Distribution.Scenarios(Range(400), rows).Ok())
            .Ok()
            .Instance;
        double Best(IEnumerable<double> values) => values.OrderDescending().Take(390).Sum();
        Bound Hindsight(bool stopped) => HindsightBound.Of(instance, 1e6, 0, default, new(1, new(stopped)))!;

        Assert.Equal(rows.Average(Best), Hindsight(stopped: false).Value, 1e-9);
        Assert.Equal(Best(Range(400).Select(e => rows.Max(row => row[e]))), Hindsight(stopped: true).Value, 1e-9);
    }
}
