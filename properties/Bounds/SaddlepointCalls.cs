namespace Portfolio.Functional.Properties;

/// <summary>How the saddlepoint bound shares its work and its calls between the fit and the integral.</summary>
public class SaddlepointCalls
{
    private static readonly double[] Chances = [.. Range(12).Select(e => 0.2 + e / 40.0)];
    private static readonly Distribution<int> Coins = Distribution.Bernoulli(Range(12), e => Chances[e]).Ok();

    // Each is six neighbours on a ring.
    private static readonly double[][] Arcs =
    [
        .. Range(12).Select(first => Array.ConvertAll(Range(12), e => (e + first) % 12 < 6 ? 1.0 : 0)),
    ];

    [Theory]
    [InlineData(30, 1e9, 1, false)]
    [InlineData(36, 1e9, 1, true)]
    [InlineData(150, 1e9, 1, true)]
    [InlineData(1000, 30e5, 1, false)]
    [InlineData(1000, 150e5, 1, true)]
    [InlineData(1000, 50e5, 3, true)]
    public void The_integral_takes_a_third_of_the_calls_if_that_makes_a_dozen(
        int calls,
        double work,
        double effort,
        bool integrates
    )
    {
        var solver = new ListedSolver(Arcs) { CallCost = 1e5 };
        var (instance, meter, afforded) = (solver.Under(Coins), Meter.Unlimited, Math.Min(calls, effort * work / 1e5));
        var bound = SaddlepointBound.Of(instance, 4, work, calls, effort, meter)!.Value;
        Assert.InRange(solver.Calls.Count, 0.95 * afforded, afforded);
        Assert.InRange(meter.Spent - 1e5 * solver.Calls.Count, 12 * 10 * afforded, 12 * 100 * afforded);

        var entropy = EntropyBound
            .Fitted(instance, Math.Log(4), 1e9, (int)afforded - (calls > afforded ? 1 : 0), Meter.Unlimited)!
            .Proved;
        Assert.Equal(integrates, bound < entropy - 1e-9);
    }

    [Theory]
    [InlineData(9, 1e9, 9)]
    [InlineData(99, 4.5e5, 5)]
    [InlineData(99, 1e9, 19)]
    public void Intervals_go_without_once_the_calls_or_the_work_run_out_and_the_last_needs_none(
        int calls,
        double work,
        int made
    )
    {
        var solver = new ListedSolver(Arcs) { CallCost = 1e5 };
        var (instance, y, meter) = (solver.Under(Coins), Flat(12, 0.5), new Meter(1e12, calls));
        var bound = SaddlepointBound.At(instance, 4, y, 0.5, 20, meter, work);
        Assert.Equal(made, solver.Calls.Count);
        Assert.InRange((meter.Spent - 1e5 * made) / made / 12, 10, 100);
        Assert.InRange(
            bound,
            SaddlepointBound.At(instance, 4, y, 0.5, 20, Meter.Unlimited),
            SaddlepointBound.At(instance, 4, y, 0.5, 1, Meter.Unlimited)
        );
        Assert.Equal(
            double.PositiveInfinity,
            SaddlepointBound.At(instance, 4, y, 0.5, 20, Meter.Unlimited, mostSpent: 0)
        );
    }

    [Fact]
    public void A_searched_program_gets_intervals_only_with_more_effort_and_keeps_to_its_calls()
    {
        var solver = new ListedSolver(Arcs) { CallCost = 1e5 };
        var instance = solver.Under(Coins).Knowing([.. Arcs.Select(Plain.PointOf)]);
        var usual = SaddlepointBound.Tighter(instance, 4, 1, 90, Workers.One)!.Value;
        Assert.Single(solver.Calls);
        Assert.True(SaddlepointBound.Tighter(instance, 4, 3, 90, Workers.One)!.Value < usual);
        Assert.InRange(solver.Calls.Count, 20, 90);
        solver.Calls.Clear();
        Assert.Null(SaddlepointBound.Tighter(instance, 4, 3, 0, Workers.One));
        Assert.Empty(solver.Calls);
    }

    // With so few elements, the integral can be the higher.
    [Fact]
    public void It_is_never_above_the_entropy_bound()
    {
        var instance = Subsets([0.5, 0.5], 1).Instance;
        Assert.All([2, 4, 50], k =>
            SaddlepointBound
                .Of(instance, k, 1e9, 0, 0.1, Meter.Unlimited)!
                .Value.AtMost(
                    EntropyBound
                        .Fitted(instance, Math.Log(k), 1e9, EntropyBound.UsualSteps / 10, Meter.Unlimited)!
                        .Proved
                )
        );
    }

    [Theory]
    [InlineData(10, 3)]
    [InlineData(40, 30)]
    public void A_pools_integral_tightens_with_effort_and_keeps_to_its_work(int matches, int outcomes)
    {
        var all = Range(matches * outcomes);
        var values = Distribution.Matches(all, e => e / outcomes, _ => 1.0 / outcomes).Ok();
        var instance = Problem.Create(Family.Pool(all, e => e / outcomes).Ok(), values).Ok().Instance;
        var (meter, entropy) = (
            Meter.Unlimited,
            PoolBounds.Entropy([.. Range(matches).Select(_ => Flat(outcomes, 1.0 / outcomes))], 8).Bound
        );
        Assert.Equal(entropy, PoolBounds.Saddlepoint(instance, 8, 0.02, meter)!.Value, 1e-9);
        Assert.InRange(
            PoolBounds.Saddlepoint(instance, 8, 0.4, meter)!.Value,
            (double)matches / outcomes,
            0.995 * entropy
        );

        // Each of at least a dozen intervals has a cosine for every pair of a match's outcomes, with one more for none of them.
        Assert.InRange(
            meter.Spent,
            Math.Min(0.9 * 0.4 * 6e7, 100.0 * 30 * matches * (outcomes + 1) * (outcomes + 1)),
            0.4 * 6e7
        );
    }
}
