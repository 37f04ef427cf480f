namespace Portfolio.Functional.Properties;

/// <summary>How near the fence comes to the best that its inequality allows, and what it asks of a solver on the way.</summary>
public class FenceCalls
{
    [Law(12)]
    public void A_few_dozen_calls_come_near_the_best_centre_and_level(Small small)
    {
        var cloud = new Cloud(small.Seed, 1 + small.K * small.K, Math.Pow(30, small.Size - 2));
        var solver = new ListedSolver(cloud.All);
        Assert.InRange(cloud.Looseness(solver, effort: 1, calls: 1000), -0.002, 0.05);
        Assert.InRange(solver.Calls.Count, 1, 60);
        Assert.InRange(cloud.Looseness(solver, effort: 25, calls: 1000), -0.002, 0.02);
    }

    [Law(12)]
    public void A_call_starts_from_a_solution_in_its_slice_and_takes_a_part_of_the_work(Small small)
    {
        var cloud = new Cloud(small.Seed, 5, 1);
        var solver = new ListedSolver(cloud.All) { Unproved = small.Size % 2 };
        var instance = solver.Under(cloud.Values);
        FenceBound.Of(instance, 5, effort: 4, calls: 100, Workers.One);
        List<double[]> met = [instance.Single.Point.Dense(4)];
        foreach (var (request, reply) in solver.Calls)
        {
            bool Allows(double[] x) => request.Rules.All(row => ListedSolver.Keeps(x, row));
            Assert.True(request.Start is { } start ? Allows(start.Dense(4)) : !met.Any(Allows));
            Assert.InRange(request.Work!.Value / (4 * 3e9), 0.05, 0.4);
            Assert.InRange(request.Gap / cloud.Gain, 1e-4, 0.01);
            met.AddRange(reply.Point is { } found ? [found.Dense(4)] : []);
        }
    }

    [Theory]
    [InlineData(1e6, 8)]
    [InlineData(1e6, 1000)]
    [InlineData(5e8, 1000)]
    public void It_keeps_to_its_work_and_leaves_a_quarter_of_the_calls(double callCost, int calls)
    {
        var cloud = new Cloud(new(1), 9, 1);
        var solver = new ListedSolver(cloud.All) { CallCost = callCost, RelaxationGap = 50 };
        var (instance, left) = (solver.Under(cloud.Values), 0);
        var work = Plain.Work(workers => left = FenceBound.First(instance, 9, 1, calls, workers).CallsLeft);
        Assert.Equal(calls - solver.Calls.Count, left);
        Assert.InRange(solver.Calls.Count, 4, 0.75 * calls);
        Assert.InRange(work, callCost * (solver.Calls.Count + solver.Relaxations / 10.0), 3e9 + 1.2 * callCost);
    }

    [Fact]
    public void A_tight_relaxation_saves_calls()
    {
        int Calls(double? gap) =>
            Range(6)
                .Sum(seed =>
                {
                    var cloud = new Cloud(new((ulong)seed), 5, 1);
                    var solver = new ListedSolver(cloud.All) { RelaxationGap = gap };
                    Assert.InRange(cloud.Looseness(solver, effort: 1, calls: 1000), -0.002, 0.05);
                    Assert.Equal(gap is null, solver.Relaxations == 0);
                    return solver.Calls.Count;
                });
        Assert.InRange(Calls(gap: 0.05), 6, 0.8 * Calls(gap: null));
    }

    [Theory]
    [InlineData(6, 0.25)]
    [InlineData(12, 0.03)]
    [InlineData(1000, 0.02)]
    public void Too_few_calls_still_finish_a_fence_and_many_are_not_all_spent(int calls, double looseness)
    {
        var solvers = Array.ConvertAll(Range(6), seed => new ListedSolver(FenceParts.Cloud(new((ulong)seed), 60).All));
        double Looseness(int seed) => new Cloud(new((ulong)seed), 5, 1).Looseness(solvers[seed], 1, calls);
        Assert.InRange(Range(6).Average(Looseness), 0, looseness);
        Assert.InRange(solvers.Average(solver => solver.Calls.Count), 1, Math.Min(calls, 15));
    }

    [Theory]
    [InlineData(true, new[] { 1.0, 2, 4 })]
    [InlineData(false, new[] { 1.0 })]
    public void A_call_that_proves_nothing_is_tried_again_with_twice_the_work_only_where_slices_can_narrow(
        bool takesBends,
        double[] works
    )
    {
        double[][] all = [.. Range(5).Select(e => new Point([e]).Dense(5))];
        var solver = new ListedSolver(all) { TakesBends = takesBends, Unproved = 1e3 };
        var instance = solver.Under(Distribution.Normal(Range(5), _ => 7, _ => 3).Ok());
        FenceBound.Of(instance.Knowing([.. all.Select(Plain.PointOf)]), 2, 1, 100, Workers.One);
        Assert.Equal(
            works,
            solver.Calls.Select(call => call.Request.Work!.Value / solver.Calls[0].Request.Work!.Value)
        );
    }

    [Fact]
    public void A_call_starts_from_the_heaviest_known_solution_and_is_exact_there()
    {
        var solver = new ListedSolver([
            [2, 2],
            [4, 0],
            [0, 4],
            [3, 1],
            [1, 3],
        ]);
        var instance = solver.Under(Distribution.Normal(Range(2), _ => 7, _ => 3).Ok());
        Point[] known = [new([0, 1], [2, 2]), new([0, 1], [3, 1]), new([0, 1], [1, 3])];
        FenceBound.Of(instance.Knowing(known), 2, 1, 100, Workers.One);
        var first = solver.Calls[0].Request;
        Assert.Contains(first.Start, known[1..]);
        Assert.Equal(first.Start!.Amounts, first.Bends.Select(bend => bend.At));
    }

    [Law(8)]
    public void It_holds_for_a_solver_that_takes_no_bends(Small small)
    {
        var cloud = new Cloud(small.Seed, 3, 1);
        (-0.002).AtMost(cloud.Looseness(new(cloud.All) { TakesBends = false }, effort: 1, calls: 100));
    }

    // The inequality is an equality here, and a ten-millionth of these means is most of the gain.
    [Theory]
    [InlineData(1e7)]
    [InlineData(-1e7)]
    public void It_allows_for_a_solvers_tolerance_and_no_more_than_rounding_elsewhere(double mean)
    {
        var (values, gain) = (Distribution.Normal(Range(2), _ => mean, _ => 3).Ok(), 3 / Math.Sqrt(Math.PI));
        double Gain(Instance instance) => FenceBound.Of(instance, 2, 1, 100, Workers.One)!.Value - mean;
        Assert.InRange(
            Gain(
                new ListedSolver([
                    [1, 0],
                    [0, 1],
                ])
                {
                    Shortfall = 1e-7,
                }.Under(values)
            ),
            gain,
            50
        );
        var sets = Problem.Create(Matroid.Uniform(Range(2), 1).Ok().Bases(), values).Ok();
        Assert.InRange(Gain(sets.Instance) / gain, 1, 1.008);
    }

    // All the means are equal, so straight rails lose nothing.
    [Law(6)]
    public void With_quick_calls_it_ends_within_a_hundredth_of_the_gain_of_the_best_centre(Small small)
    {
        var (k, variances) = (2 + small.K, Array.ConvertAll(Range(6), e => 1 + 8 * small.Seed.Uniform(e)));
        var values = Distribution.Normal(Range(6), _ => 0, e => Math.Sqrt(variances[e])).Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(6), 2).Ok().Bases(), values).Ok().Instance;
        double[][] all = [.. from a in Range(6) from b in Range(a) select new Point([b, a]).Dense(6)];
        Assert.InRange(
            FenceBound.Of(instance, k, 1, 0, Workers.One)!.Value / Plain.BestFence(all, Flat(6, 0), variances, k),
            0.999,
            1.01
        );
    }

    // By symmetry the best centre is r/n throughout, so every solution has the variance σ² r (1 − r/n).
    [Theory]
    [InlineData(12, 4, 5)]
    [InlineData(40, 10, 20)]
    public void For_like_normals_it_nears_its_closed_form_without_counting_calls(int n, int r, int k)
    {
        var values = Distribution.Normal(Range(n), _ => 7, _ => 3).Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(n), r).Ok().Bases(), values).Ok().Instance;
        var gain = Range(1000).Min(i => i / 20.0 + k * Plain.Excess(-i / 20.0, 9.0 * r * (n - r) / n));
        var work = Plain.Work(workers =>
        {
            var (bound, left) = FenceBound.First(instance, k, 1, calls: 2, workers);
            Assert.InRange((bound!.Value - 7 * r) / gain, 0.999, 1.03);
            Assert.Equal(2, left);
        });
        Assert.InRange(work, 1e5, Math.Max(5e6, 1e4 * n * n));
        Assert.Null(FenceBound.Of(instance, 1, 1, 100, Workers.One));
    }

    // It is far from finished when its work runs out.
    [Theory]
    [InlineData(1e6)]
    [InlineData(3e6)]
    public void Its_work_is_so_much_for_each_pair_of_elements_and_some_dozens_of_calls(double callCost)
    {
        var values = Distribution.Normal(Range(100), _ => 7, _ => 3).Ok();
        var plain = Problem.Create(Matroid.Uniform(Range(100), 2).Ok().Bases(), values).Ok().Instance;
        Instance instance = new(
            new Counted(plain.Oracle, callCost),
            plain.Model,
            plain.Goal,
            Entries.None,
            PortfolioRules.None
        );
        var work = Plain.Work(workers => FenceBound.Of(instance, 50, effort: 0.1, calls: 0, workers));
        Assert.InRange(work / (0.1 * (1e4 * 100 * 100 + 60 * callCost)), 1, 1.3);
    }

    private sealed class Cloud(Seed seed, int k, double unit)
    {
        private static readonly System.Collections.Concurrent.ConcurrentDictionary<(Seed, int), double> Bests = [];

        private readonly (double[][] All, double[] Means, double[] Variances) _cloud = FenceParts.Cloud(seed, 60);

        public double[][] All => _cloud.All;

        public Distribution<int> Values =>
            Distribution.Normal(Range(4), e => unit * _cloud.Means[e], e => unit * Math.Sqrt(_cloud.Variances[e])).Ok();

        public double Gain => Best - All.Max(x => Plain.Dot(x, _cloud.Means)) + 0.5;

        private double Best => Bests.GetOrAdd((seed, k), _ => Plain.BestFence(All, _cloud.Means, _cloud.Variances, k));

        /// <summary>How far the bound is above the best that any centre gives, as a share of that one's gain.</summary>
        public double Looseness(ListedSolver solver, double effort, int calls) =>
            (FenceBound.Of(solver.Under(Values), k, effort, calls, Workers.One)!.Value / unit - Best) / Gain;
    }
}
