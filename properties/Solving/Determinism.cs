namespace Portfolio.Functional.Properties;

public class Determinism
{
    private static readonly double[] P = [.. Range(40).Select(e => new Seed(9).Uniform(e))];

    [Fact]
    public void Concurrent_solves_on_any_threads_give_equal_results()
    {
        var normal = Problem
            .Create(
                Family.Knapsack(Range(40), e => 1 + e % 5, 14).Ok(),
                Distribution.Normal(Range(40), e => P[e], e => P[39 - e]).Ok()
            )
            .Ok();
        var contest = normal.AgainstField(30, e => 0.05 + 0.3 * P[e]).Ok();
        foreach (var problem in new[] { Subsets(P, 12), normal, contest })
        {
            var results = new int?[] { 1, 2, 3, null }
                .AsParallel()
                .Select(threads =>
                    Solver.Solve(problem, 4, new(5), new() { Effort = Effort.Quick, Threads = threads }).Ok()
                )
                .ToArray();
            Assert.Single(results.Distinct());
        }
    }

    [Fact]
    public void A_contest_on_one_thread_picks_its_opponents_on_the_callers()
    {
        var threads = new System.Collections.Concurrent.ConcurrentDictionary<int, bool>();
        var problem = Subsets(P, 3)
            .AgainstSampled(20, seed =>
            {
                threads[Environment.CurrentManagedThreadId] = true;
                return Range(3).Select(i => 10 * i + (int)(10 * seed.Uniform(i)));
            });
        Solver.Solve(problem.Ok(), 2, default, new() { Effort = Effort.Quick, Threads = 1 }).Ok();
        Assert.Equal([Environment.CurrentManagedThreadId], threads.Keys);
    }

    [Fact]
    public void Steps_improve_and_the_last_is_the_solve()
    {
        var (problem, options) = (Subsets(P, 12), new SolveOptions { Effort = Effort.Quick });
        var steps = Solver.Steps(problem, 8, default, options).Ok().ToArray();
        Assert.Equal(steps.Select(step => step.Done).Order(), steps.Select(step => step.Done));
        Assert.Equal(
            steps[..^1].Select(step => step.ProvisionalValue).Order(),
            steps[..^1].Select(step => step.ProvisionalValue)
        );
        var (first, last) = (steps[0].Conclude(), steps[^1].Conclude());
        Assert.Equal((false, true, 8), (first.Finished, last.Finished, first.Portfolio.Distinct().Count()));
        first.Value.Low.AtMost(last.Value.High);
        Assert.Equal(last, Solver.Solve(problem, 8, default, options).Ok());
        Assert.Equal(last.Value, Estimator.Evaluate(problem, last.Portfolio, default).Ok());
    }
}
