namespace Portfolio.Functional.Properties;

/// <summary>A user's sampler may be a dear simulation, so its calls are counted.</summary>
public class SamplerCalls
{
    private int _calls;

    // One of eight elements is worth 1, with chances in the ratio 1 : 3 : … : 15. The best two have 28/64.
    private static double[] Draw(Seed seed) =>
        [.. Range(8).Select(e => e == (int)(8 * Math.Sqrt(seed.Uniform(0))) ? 1.0 : 0)];

    [Theory]
    [InlineData(16, false)]
    [InlineData(5000, false)]
    [InlineData(5000, true)]
    public void A_solve_keeps_to_the_limit_and_values_on_fresh_draws(int limit, bool hasTarget)
    {
        var problem = Counted(_ => { }, hasTarget ? Objective.Maximize.WithTarget(1) : null);
        Assert.InRange(_calls, 1, 10);
        _calls = 0;
        var result = Solver.Solve(problem, 2, new(1), new() { SamplerCalls = limit }).Ok();
        Assert.InRange(_calls, limit - 1, limit);
        Assert.Equal(limit - (int)(0.7 * limit), result.Value.Samples);
        Assert.True(result.Bound.Estimated && !result.InSample && !result.Value.Exact);
        Assert.Equal(result, Solver.Solve(problem, 2, new(1), new() { SamplerCalls = limit, Threads = 1 }).Ok());

        // Five standard errors fail about once in a million.
        if (limit > 1000)
            Assert.Equal(28.0 / 64, result.Value.Mean, 5 * 0.5 / Math.Sqrt(result.Value.Samples));
    }

    // The calls are those of the check, the pilot, the search and the valuing in turn.
    [Theory]
    [InlineData(100, null)]
    [InlineData(17_000, null)]
    [InlineData(22_000, null)]
    [InlineData(60_000, null)]
    [InlineData(100, 5000L)]
    public void Few_calls_follow_a_cancellation(int at, long? limit)
    {
        using var source = new CancellationTokenSource();
        var problem = Counted(calls =>
        {
            if (calls == at)
                source.Cancel();
        });
        var result = Solver.Solve(problem, 2, new(1), new() { SamplerCalls = limit, Threads = 1 }, source.Token).Ok();
        Assert.Equal(at + 32, _calls);
        Assert.Equal((false, 32), (result.Finished, result.Value.Samples));
    }

    [Fact]
    public void A_fault_that_the_check_misses_is_a_failure_of_the_solve()
    {
        var values = Distribution.FromSampler(["a"], seed => [seed.Uniform(0) < 0.002 ? double.NaN : 1]).Ok();
        var problem = Problem.Create(Matroid.Uniform(["a"], 1).Ok(), values).Ok();
        Assert.Contains("The sampler gave NaN for", Solver.Solve(problem, 1, default).Failed().Message);
        Assert.Contains("at least 16", Solver.Solve(problem, 1, default, new() { SamplerCalls = 3 }).Failed().Message);
    }

    // The first element alone always reaches the target. With the other, which the first ten draws show as harmless, it may not.
    [Fact]
    public void Bounds_know_of_negative_values_that_the_check_missed()
    {
        var values = Distribution
            .FromSampler("ab", seed => [1, Interlocked.Increment(ref _calls) > 10 && seed.Uniform(0) < 0.3 ? -1 : 0])
            .Ok();
        var problem = Problem.Create(Matroid.Uniform("ab", 2).Ok(), values, Objective.Maximize.WithTarget(1)).Ok();
        Assert.All(Bounds.All(problem, 1, default).Ok(), bound => 1.0.AtMost(bound.Value));
    }

    [Fact]
    public void A_sampler_costs_no_more_calls_to_an_oracle()
    {
        var family = Family.FromOracle(Range(8), weight =>
        {
            Interlocked.Increment(ref _calls);
            return [Range(8).MaxBy(weight)];
        });
        var problem = Problem
            .Create(family.Ok(), Distribution.FromSampler(Range(8), Draw).Ok())
            .Ok()
            .Keep(Range(6).Select(e => new[] { e }))
            .Ok();
        _calls = 0;
        Solver.Solve(problem, 7, default, new() { OracleCalls = 5, SamplerCalls = 100 }).Ok();
        Assert.InRange(_calls, 1, 5);
    }

    private Problem<int> Counted(Action<int> onCall, Objective? objective = null)
    {
        var values = Distribution.FromSampler(Range(8), seed =>
        {
            onCall(Interlocked.Increment(ref _calls));
            return Draw(seed);
        });
        return Problem.Create(Matroid.Uniform(Range(8), 1).Ok(), values.Ok(), objective).Ok();
    }
}
