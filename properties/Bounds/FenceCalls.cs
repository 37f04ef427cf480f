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
        Assert.InRange(work, 1e5, 1.2 * Math.Max(5e6, 1e4 * n * n));
        Assert.Null(FenceBound.Of(instance, 1, 1, 100, Workers.One));
    }

    private sealed class Cloud(Seed seed, int k, double unit)
    {
        private readonly (double[][] All, double[] Means, double[] Variances) _cloud = FenceParts.Cloud(seed, 60);

        public double[][] All => _cloud.All;

        public Distribution<int> Values =>
            Distribution.Normal(Range(4), e => unit * _cloud.Means[e], e => unit * Math.Sqrt(_cloud.Variances[e])).Ok();

        private double Best => field = field != 0 ? field : Plain.BestFence(All, _cloud.Means, _cloud.Variances, k);

        /// <summary>How far the bound is above the best that any centre gives, as a share of that one's gain.</summary>
        public double Looseness(ListedSolver solver, double effort, int calls) =>
            (FenceBound.Of(solver.Under(Values), k, effort, calls, Workers.One)!.Value / unit - Best)
            / (Best - All.Max(x => Plain.Dot(x, _cloud.Means)) + 0.5);
    }
}
