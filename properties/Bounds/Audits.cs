namespace Portfolio.Functional.Properties;

/// <summary>The checks of a user's oracle, on which every bound rests.</summary>
public class Audits
{
    // The oracle is exact during the solve, and afterwards always gives its first elements.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Certifying_with_an_oracle_that_lies_claims_nothing(bool isNormal)
    {
        var (lies, all) = (false, Range(24));
        var family = Family.FromOracle(all, weight => lies ? all.Take(6) : all.OrderByDescending(weight).Take(6)).Ok();
        var values = isNormal
            ? Distribution.Normal(all, e => 10 + e / 20.0, _ => 2)
            : Distribution.Bernoulli(all, e => 0.2 + e / 100.0);
        SolveOptions options = new()
        {
            Certify = 1,
            Effort = Effort.Quick,
            Threads = 1,
        };
        using var results = Solver
            .Steps(Problem.Create(family, values.Ok()).Ok(), 4, default, options)
            .Ok()
            .Last()
            .Conclusions()
            .GetEnumerator();
        Assert.True(results.MoveNext());
        var honest = results.Current;
        Assert.Null(honest.Warning);
        Assert.InRange(honest.CertifiedGain!.Value, 0.1, 0.99);

        lies = true;
        Assert.True(results.MoveNext());
        var caught = results.Current;
        Assert.Contains("not exact", caught.Warning);
        Assert.Equal(
            (null, null, double.PositiveInfinity),
            (caught.CertifiedGain, caught.CertifiedRatio, caught.Bound.Value)
        );
        Assert.Equal(honest.Portfolio, caught.Portfolio);
        Assert.False(results.MoveNext());
    }

    // The oracle gives element 0 where element 1 is better by this share.
    [Theory]
    [InlineData(1e6, 1e-7, true)]
    [InlineData(1e-6, 1e-7, true)]
    [InlineData(1e6, 1.5e-9, false)]
    [InlineData(1e-6, 0, false)]
    [InlineData(0, 0, false)]
    public void An_answer_is_accused_only_beyond_rounding(double unit, double share, bool isAccused)
    {
        var instance = Of(_ => [0], [unit, unit * (1 + share), 0]);
        Assert.Equal(
            isAccused ? "under the elements' means it leads to {0}, although {1} is better" : null,
            Evidence(
                instance,
                [
                    [1],
                    [2],
                ],
                calls: 0,
                Meter.Unlimited
            )
        );
    }

    [Fact]
    public void Huge_weights_excuse_only_their_own_rounding()
    {
        double[] means = [1, 1.001, .. Flat(20, -1e10)];
        Assert.Null(
            Evidence(
                Of(_ => [0], means),
                [
                    [1],
                ],
                0,
                Meter.Unlimited
            )
        );
        Assert.NotNull(
            Evidence(
                Of(_ => [0], means[..3]),
                [
                    [1],
                ],
                0,
                Meter.Unlimited
            )
        );
    }

    // Element 0 is far the best under the means, so only weights that ignore the means show the fault.
    [Fact]
    public void An_oracle_that_ignores_its_weights_is_caught_under_random_ones() =>
        Assert.StartsWith(
            "under some weights it leads to {0}",
            Evidence(
                Of(_ => [0], [100, 1, 1]),
                [
                    [1],
                    [2],
                ],
                16,
                Meter.Unlimited
            )
        );

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void An_audit_asks_near_the_means_and_far_from_them_with_their_sign_and_within_its_budget(int sign)
    {
        double[] means = [100 * sign, 10 * sign, 0];
        List<double[]> asked = [];
        var instance = Of(
            weight =>
            {
                asked.Add([.. Range(3).Select(weight)]);
                return [Range(3).MaxBy(weight)];
            },
            means
        );
        _ = instance.Single;
        asked.Clear();
        Assert.Null(
            Evidence(
                instance,
                [
                    [0],
                    [1],
                    [2],
                ],
                9,
                Meter.Unlimited
            )
        );
        Assert.Equal(9, asked.Count);
        Assert.All(asked, weights => Assert.All(weights, weight => 0.0.AtMost(sign * weight)));
        Assert.Equal(
            5,
            asked.Count(weights => Range(3).All(e => Math.Abs(weights[e] - means[e]) <= Math.Abs(means[e]) / 2))
        );
        asked.Clear();
        Evidence(instance, [], 9, new(2.5 * instance.Oracle.CallCost));
        Assert.Equal(3, asked.Count);
    }

    private static Instance Of(Func<Func<int, double>, IEnumerable<int>> best, double[] means) =>
        Problem
            .Create(
                Family.FromOracle(Range(means.Length), best).Ok(),
                Distribution.Normal(Range(means.Length), e => means[e], _ => 1).Ok()
            )
            .Ok()
            .Instance;

    private static string? Evidence(Instance instance, int[][] inHand, int calls, Meter meter) =>
        OracleAudit.Evidence(instance, inHand, calls, meter, default, e => $"{e}");
}
