using System.Numerics;

namespace Portfolio.Functional.Properties;

/// <summary>The saddlepoint bound, against enumerated optima, closed forms and plain quadrature.</summary>
public class Saddlepoint
{
    // The quadrature uses the midpoints of the bound's own intervals, so that it can never be above the bound.
    private const int Points = 4000;

    private static readonly double[] Lambdas = [0.1, 0.4, 1, 3];

    [Law(40)]
    public void For_payoffs_it_holds_at_any_level(Small small)
    {
        var locked = small.SeedValue % 3 == 0 ? small.Portfolio()[0].Take(1).ToArray() : [];
        var family = small.IndependentSets.Select(Members).Where(set => locked.All(set.Contains)).ToArray();
        var k = family.Length > 25 ? 2 : Math.Max(2, small.K);
        var instance = small.With(small.Signed, Objective.Maximize).Lock(locked).Ok().Instance;
        var optimum = Optimum(family, k, Outcomes(small.P, small.Signed));
        foreach (var (i, lambda) in Lambdas.Index())
        {
            var y = Array.ConvertAll(small.Elements, e => 1.4 * small.Seed.Uniform(10 * i + e) - 0.2);
            foreach (var intervals in new[] { 1, 5, 64 })
                optimum.AtMost(SaddlepointBound.At(instance, k, y, lambda, intervals, Meter.Unlimited));

            // The calls run out part of the way through.
            optimum.AtMost(SaddlepointBound.At(instance, k, y, lambda, 64, new(1e9, calls: 9)));
        }
    }

    [Law(12)]
    public void For_payoffs_it_is_just_above_its_integral(Small small)
    {
        var (p, payoffs, sets) = (small.P, small.Signed, Array.ConvertAll(small.BaseSets, Mask));
        var values = Distribution.Bernoulli(small.Elements, e => p[e], e => payoffs[e]).Ok();
        var instance = Problem.Create(small.Matroid.Bases(), values).Ok().Instance;
        var y = Array.ConvertAll(small.Elements, e => small.Seed.Uniform(e));
        var integral = Integral(3, 2, rate =>
        {
            double Modulus(int e, int x) => (1 - p[e] + p[e] * Complex.Exp(rate * (x - y[e]) * payoffs[e])).Magnitude;
            var moduli = Array.ConvertAll(Range(p.Length), e => new[] { Modulus(e, 0), Modulus(e, 1) });
            return sets.Max(set => Range(p.Length).Aggregate(1.0, (product, e) => product * moduli[e][set >> e & 1]));
        });
        var level = small.Elements.Sum(e => y[e] * p[e] * payoffs[e]);
        Assert.InRange(SaddlepointBound.At(instance, 3, y, 2, Points, Meter.Unlimited) - level - integral, 0, 0.03);
    }

    [Law(8)]
    public void For_pools_it_is_just_above_its_integral_and_so_holds_at_any_level(Small small)
    {
        // Tickets name one of the first two outcomes of each match, and the third pays nothing.
        var chances = Array.ConvertAll(Range(3), m =>
            new[] { small.Seed.Uniform(m) / 2, small.Seed.Uniform(m + 3) / 2 }
        );
        var y = Array.ConvertAll(Range(3), m => new[] { small.Seed.Uniform(m + 6), small.Seed.Uniform(m + 9) });
        var tickets = Array.ConvertAll(Range(8), picks => Array.ConvertAll(Range(3), m => 2 * m + (picks >> m & 1)));
        var outcomes = Array.ConvertAll(Range(27), code =>
        {
            int[] results = [code % 3, code / 3 % 3, code / 9];
            return (
                Chance: Range(3)
                    .Aggregate(1.0, (all, m) => all * (results[m] < 2 ? chances[m][results[m]] : 1 - chances[m].Sum())),
                Values: Array.ConvertAll(Range(6), e => results[e / 2] == e % 2 ? 1.0 : 0)
            );
        });
        var levels = Array.ConvertAll(outcomes, outcome => Range(6).Sum(e => y[e / 2][e % 2] * outcome.Values[e]));
        var (k, lambda) = (Math.Max(2, small.K), Lambdas[1 + small.Size % 3]);
        var integral = Integral(k, lambda, rate =>
            tickets.Max(ticket =>
                outcomes
                    .Select(
                        (outcome, i) =>
                            outcome.Chance * Complex.Exp(rate * (ticket.Sum(e => outcome.Values[e]) - levels[i]))
                    )
                    .Aggregate(Complex.Add)
                    .Magnitude
            )
        );
        var exact = integral + outcomes.Select((outcome, i) => outcome.Chance * levels[i]).Sum();
        Optimum(tickets, k, outcomes).AtMost(exact);
        exact.AtMost(PoolBounds.At(chances, k, y, lambda, 7, Meter.Unlimited));
        Assert.InRange(PoolBounds.At(chances, k, y, lambda, Points, Meter.Unlimited) - exact, 0, 0.02 * lambda);
    }

    // Like matches share one y, and only the difference between a match's two outcomes matters.
    [Fact]
    public void For_an_uneven_pool_it_is_near_the_best_level()
    {
        var (all, chances) = (Range(40), Array.ConvertAll(Range(20), _ => new[] { 0.7, 0.3 }));
        var values = Distribution.Matches(all, e => e / 2, e => chances[0][e % 2]).Ok();
        var instance = Problem.Create(Family.Pool(all, e => e / 2).Ok(), values).Ok().Instance;
        double At(double y, double lambda) =>
            PoolBounds.At(chances, 64, [.. chances.Select(_ => new[] { y, 0 })], lambda, 96, Meter.Unlimited);
        var best = Range(24).Min(i => At(0.36 + i % 8 * 0.02, 0.45 + i / 8 * 0.05));
        var bound = PoolBounds.Saddlepoint(instance, 64, 0.25, Meter.Unlimited)!.Value;
        Assert.InRange((bound - 14) / (best - 14), 0.98, 1.02);
        Assert.True(bound < PoolBounds.Entropy(chances, 64).Bound);
    }

    // Two halves that share nothing are the best pair, and the difference of their scores is a centred binomial.
    [Fact]
    public void For_the_better_of_two_halves_of_fair_coins_it_is_nearly_the_optimum()
    {
        var gain = 25 * Range(50).Aggregate(1.0, (central, i) => central * (2 * i + 1) / (2 * i + 2));
        Assert.InRange((Subsets(Flat(100, 0.5), 50).BoundBy("saddlepoint", 2) - 25) / gain, 1, 1.08);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.6)]
    public void For_the_better_of_two_like_normals_it_is_the_optimum(double correlation)
    {
        var values =
            correlation == 0
                ? Distribution.Normal(Range(2), _ => 0, _ => 1)
                : Distribution.CorrelatedNormal(Range(2), _ => 0, (e, f) => e == f ? 1 : correlation);
        var problem = Problem.Create(Matroid.Uniform(Range(2), 1).Ok().Bases(), values.Ok()).Ok();
        var bound = SaddlepointBound.Of(problem.Instance, 2, 1e7, 0, 1, Meter.Unlimited)!.Value;
        Assert.InRange(bound / Clark(0, 0, Math.Sqrt(2 - 2 * correlation)), 1, 1.005);
    }

    // With λ = 1 and a ceiling of 0, a score of deviation s has a mean of at most −s²/2.
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(20)]
    [InlineData(10_000)]
    public void For_normals_it_is_the_worst_excess_over_the_best_level(int k)
    {
        double BoundAt(double level) =>
            level + k * Range(1200).Select(i => i / 250.0).Max(s => Clark(-s * s / 2, level, s) - level);
        var best = Bisect(-1, 12, level => BoundAt(level + 1e-4) < BoundAt(level - 1e-4));
        Assert.Equal(BoundAt(best), NormalInformation.Of(k), 1e-3);
    }

    // The quantiles are tabulated, and the mean above one is k times the density there.
    [Theory]
    [InlineData(2, 0)]
    [InlineData(4, 0.6744897501960817)]
    [InlineData(1000, 3.090232306167813)]
    public void For_normals_the_information_is_just_above_half_the_squared_mean_of_the_tail(int k, double quantile) =>
        Assert.InRange(NormalInformation.Of(k) - k * k * Math.Exp(-quantile * quantile) / (4 * Math.PI), 1e-12, 1e-8);

    [Law(40)]
    public void An_intervals_greatest_cosine_is_that_of_a_fine_grid(Small small)
    {
        var (rate, from) = (small.Signed[0] / 2, 9 * small.Seed.Uniform(0));
        var to = from + 5 * small.Seed.Uniform(1);
        var grid = Range(1001).Max(i => Math.Cos(rate * (from + (to - from) * i / 1000)));
        Assert.InRange(Contour.GreatestCosine(rate, from, to) - grid, -1e-12, 1e-4);
    }

    [Fact]
    public void The_intervals_cover_the_contour_and_their_mean_does_not_overflow()
    {
        List<(double From, double To)> asked = [];
        var logMean = Contour.LogMean(6, 3, (from, to) =>
        {
            asked.Add((from, to));
            return from == 0 ? 2000 : 0;
        });
        Assert.Equal(2001, logMean, 1e-9);
        Assert.Equal(
            [0, .. asked.Select(each => each.To)],
            [.. asked.Select(each => each.From), double.PositiveInfinity]
        );
    }

    // This bound is least at 0.85 of the λ that is given, and narrower intervals lower it.
    [Theory]
    [InlineData(24, 2.0)]
    [InlineData(400, 1.7)]
    public void Many_intervals_try_other_lambdas_first_and_no_more_are_used_than_are_afforded(
        int intervals,
        double best
    )
    {
        List<(double Lambda, int Count)> asked = [];
        static double BoundAt(double lambda, int count) => Math.Abs(lambda - 1.7) + 1.0 / count;
        var least = Contour.Least(2, intervals, (lambda, count) =>
        {
            asked.Add((lambda, count));
            return BoundAt(lambda, count);
        });
        Assert.Equal(intervals, asked.Sum(each => each.Count));
        Assert.Equal(BoundAt(best, asked.Max(each => each.Count)), least, 1e-12);
    }

    [Fact]
    public void More_effort_tightens_it_and_a_cancelled_call_proves_nothing_false()
    {
        var problem = Subsets([.. Range(24).Select(e => 0.1 + e / 60.0)], 6);
        SaddlepointBound
            .Tighter(problem.Instance, 8, 3, 0, Workers.One)!
            .Value.AtMost(problem.BoundBy("saddlepoint", 8));
        Meter Cancelled() => new(1e9, cancellation: new(canceled: true));
        Assert.Null(SaddlepointBound.Of(problem.Instance, 8, 1e7, 0, 1, Cancelled()));
        Assert.Equal(
            PoolBounds.Entropy([.. Range(6).Select(_ => Flat(2, 0.5))], 4).Bound,
            PoolBounds.Saddlepoint(FairPool(6, 2).Instance, 4, 1, Cancelled())
        );
    }

    // λ (1 + ln(k·A/2)), where A is the mean modulus at the midpoints of equal intervals.
    private static double Integral(int k, double lambda, Func<Complex, double> modulus)
    {
        var mean = Range(Points)
            .Average(i => modulus(new Complex(1, Math.Tan(Math.PI / 2 * (i + 0.5) / Points)) / lambda));
        return lambda * (1 + Math.Log(k * mean / 2));
    }
}
