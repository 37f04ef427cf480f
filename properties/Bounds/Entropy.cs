namespace Portfolio.Functional.Properties;

/// <summary>The entropy bound and Chernoff's, against the limits that information theory gives in closed form.</summary>
public class Entropy
{
    [Theory]
    [InlineData(30, 10, 8)]
    [InlineData(40, 20, 100)]
    public void Entropy_for_like_normals_nears_its_closed_form(int n, int r, int k)
    {
        var problem = Problem
            .Create(Matroid.Uniform(Range(n), r).Ok().Bases(), Distribution.Normal(Range(n), _ => 7, _ => 3).Ok())
            .Ok();
        Assert.InRange(
            (Fitted(problem, k) - 7 * r) / (3 * Math.Sqrt(2.0 * r * (n - r) / n * Math.Log(k))),
            1 - 1e-9,
            1.02
        );
    }

    // By duality the limit is the greatest x·mean + √(2 ln k Σ x(1 − x)σ²) over the polytope, where like elements share one x.
    [Theory]
    [InlineData(9, 6, 4)]
    [InlineData(2, 8, 50)]
    [InlineData(-20, 30, 10)]
    public void Entropy_for_steady_and_risky_normals_nears_its_dual(double riskyMean, double riskyDeviation, int k)
    {
        var values = Distribution
            .Normal(Range(20), e => e < 10 ? 10 : riskyMean, e => e < 10 ? 1 : riskyDeviation)
            .Ok();
        var problem = Problem.Create(Matroid.Uniform(Range(20), 5).Ok().Bases(), values).Ok();
        var dual = Range(5001)
            .Select(i => (Risky: i / 1e4, Steady: 0.5 - i / 1e4))
            .Max(x =>
                10 * (10 * x.Steady + riskyMean * x.Risky)
                + Math.Sqrt(
                    20
                        * Math.Log(k)
                        * (x.Steady * (1 - x.Steady) + x.Risky * (1 - x.Risky) * riskyDeviation * riskyDeviation)
                )
            );
        Assert.InRange((Fitted(problem, k) - 50) / (dual - 50), 1 - 1e-6, 1.02);

        // Fitted to one known solution, the bound is useless until the oracle's answers have joined it.
        var knowing = problem.Instance.Knowing([problem.Instance.Single.Point]);
        Assert.InRange(
            (EntropyBound.FittedToKnown(knowing, Math.Log(k), new(1e9, calls: 30))!.Proved - 50) / (dual - 50),
            1 - 1e-6,
            1.5
        );
    }

    // The winner's elements are active with chance q, at a cost in information that may not pass ln k.
    [Theory]
    [InlineData(40, 10, 0.3, 16)]
    [InlineData(36, 24, 0.6, 4)]
    public void Entropy_for_like_coins_nears_the_information_limit(int n, int r, double p, int k)
    {
        var q = Bisect(p, Math.Min(1, n * p / r), q =>
            r * Divergence(q, p) + (n - r) * Divergence((n * p - r * q) / (n - r), p) <= Math.Log(k)
        );
        Assert.InRange((Fitted(Subsets(Flat(n, p), r), k) - r * p) / (r * q - r * p), 1 - 1e-6, 1.02);
    }

    [Theory]
    [InlineData(4, 3, 9)]
    [InlineData(7, 2, 16)]
    [InlineData(11, 3, 729)]
    public void A_fair_pools_entropy_bound_is_the_rate_distortion_limit(int matches, int outcomes, int k) =>
        Assert.Equal(
            matches * Bisect(1.0 / outcomes, 1, q => matches * Divergence(q, 1.0 / outcomes) <= Math.Log(k)),
            PoolBounds.Entropy([.. Range(matches).Select(_ => Flat(outcomes, 1.0 / outcomes))], k).Bound,
            1e-3
        );

    [Fact]
    public void An_uneven_pools_entropy_bound_is_the_binary_rate_distortion_limit() =>
        Assert.Equal(
            10 * Bisect(0.7, 1, q => 10 * (Divergence(q, 0.5) - Divergence(0.7, 0.5)) <= Math.Log(8)),
            PoolBounds.Entropy([.. Range(10).Select(_ => new[] { 0.7, 0.3 })], 8).Bound,
            1e-3
        );

    [Fact]
    public void Chernoff_for_normals_is_its_closed_form()
    {
        var problem = Problem
            .Create(
                Matroid.Uniform(Range(9), 4).Ok().Bases(),
                Distribution.Normal(Range(9), _ => 5, _ => 10).Ok(),
                Objective.Maximize.WithTarget(80)
            )
            .Ok();
        Assert.InRange(problem.BoundBy("chernoff", 3) / (3 * Math.Exp(-4.5)), 1, 1.001);
    }

    // Only a full house reaches the target, where the inequality is an equality and rounding must err upwards.
    [Fact]
    public void Chernoff_at_the_highest_score_is_just_above_its_chance() =>
        Assert.InRange(
            Subsets(Flat(2, 0.5), 2, Objective.Maximize.WithTarget(2)).BoundBy("chernoff", 1),
            0.25,
            0.25 + 1e-6
        );

    [Law(30)]
    public void A_brackets_entropy_bound_relaxes_the_largest_moment_only_a_little(Small small)
    {
        var (problem, brackets, outcomes) = FourTeams.Of(
            (a, b) => 0.3 + 0.4 * small.Seed.Uniform(4 * a + b),
            Objective.Maximize
        );
        var unrelaxed = Range(400)
            .Select(i => 0.05 * Math.Pow(1.02, i))
            .Min(lambda =>
                lambda
                * Math.Log(
                    2
                        * brackets.Max(picks =>
                            outcomes.Sum(outcome =>
                                outcome.Chance * Math.Exp(picks.Sum(e => outcome.Values[e]) / lambda)
                            )
                        )
                )
            );
        var relaxed = TournamentBound.Of(problem.Instance, (TournamentModel)problem.Instance.Model, 2)!.Value;
        Assert.InRange(relaxed / unrelaxed, 0.999, 1.05);
        problem.BoundBy("entropy", 2).AtMost(relaxed);
        Assert.Equal(problem.BoundBy("entropy", 2), problem.Lock([0]).Ok().BoundBy("entropy", 2));
    }

    // The plain optimiser moves y and λ together, and finds each moment from its definition.
    [Law(10)]
    public void For_payoffs_the_fit_reaches_what_a_plain_optimiser_reaches_within_its_work(Small small)
    {
        var (k, unit) = (1 + small.K, Math.Pow(30, small.Size - 2));
        var p = Array.ConvertAll(Range(6), e => 0.2 + 0.4 * small.Seed.Uniform(e));
        var values = Distribution.Bernoulli(Range(6), e => p[e], _ => unit).Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(6), 3).Ok().Bases(), values).Ok().Instance;
        var best = Plain.Least([.. Flat(6, 0.5), 0.5], 3, y =>
        {
            var lambda = Math.Max(0.03, y[6]);
            double Term(int e, int x) => lambda * Math.Log(1 - p[e] + p[e] * Math.Exp((x - y[e]) / lambda));
            var gains = Range(6).Select(e => Term(e, 1) - Term(e, 0)).OrderDescending().Take(3);
            return lambda * Math.Log(k) + Range(6).Sum(e => y[e] * p[e] + Term(e, 0)) + gains.Sum();
        });
        var (top, meter) = (p.OrderDescending().Take(3).Sum(), Meter.Unlimited);
        var fit = EntropyBound.Fitted(instance, Math.Log(k), 3e5, 10_000, meter)!;
        Assert.InRange((fit.Proved / unit - top) / (best - top), 0.99, 1.02);
        Assert.InRange(meter.Spent, 1.5e5, 3.03e5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void A_solver_that_stops_early_is_asked_once_more_for_a_proof_of_the_best_step(double unproved)
    {
        double[][] all = [.. Range(5).Select(e => new Point([e]).Dense(5))];
        var solver = new ListedSolver(all) { CallCost = 1, Unproved = unproved };
        var instance = solver.Under(Distribution.Normal(Range(5), e => e / 4.0, _ => 2).Ok());
        var meter = Meter.Unlimited;
        var fit = EntropyBound.Fitted(instance, 1, 1e9, steps: 40, meter)!;
        double Term(double[] x) =>
            Plain.Dot(x, instance.Model.Means) + Plain.Variance(x, fit.Y, Flat(5, 4)) / (2 * fit.Lambda);
        Assert.Equal(fit.Lambda + all.Max(Term), fit.Proved, 1e-9);
        Assert.InRange(solver.Calls.Count, 40, 41);
        Assert.InRange(solver.Calls.Count(call => call.Request.Thorough), 0, 1);
        Assert.InRange(meter.Spent / (40 * 5), 20, 200);

        // Beside known solutions, a few thorough calls are enough, each from the best of them.
        solver.Calls.Clear();
        var known = instance.Knowing([.. all[2..].Select(Plain.PointOf)]);
        var beside = EntropyBound.Fitted(known, 1, 1e9, steps: 40, Meter.Unlimited)!.Proved;
        Assert.InRange(beside / fit.Proved, 0.95, 1.1);
        Assert.InRange(solver.Calls.Count, 2, 3);
        Assert.All(solver.Calls, call => Assert.True(call.Request.Thorough));
        var first = solver.Calls[0].Request;
        Assert.Equal(first.Weights[2..].Max(), first.Start!.Total(first.Weights));
    }

    [Fact]
    public void The_first_lambda_suits_a_normal_score_and_a_solver_that_proves_nothing_gives_no_fit()
    {
        var values = Distribution.Normal(Range(2), _ => 0, _ => 3).Ok();
        Instance With(double unproved) =>
            new ListedSolver([
                [1, 0],
                [0, 1],
            ])
            {
                Unproved = unproved,
            }.Under(values);
        Assert.Equal(
            Range(3000).Select(i => 0.001 * (i + 1)).MinBy(lambda => 5 * lambda + 9 / (2 * lambda)),
            EntropyBound.Fitted(With(0), information: 5, 1e9, steps: 1, Meter.Unlimited)!.Lambda,
            0.001
        );
        Assert.Null(EntropyBound.Fitted(With(double.PositiveInfinity), 5, 1e9, 10, new(1e9, calls: 10)));
    }

    [Law(3)]
    public void Beside_known_solutions_more_calls_never_loosen_it_and_units_do_not_matter(Small small)
    {
        double Proved(int calls, double unit)
        {
            var values = Distribution
                .Normal(Range(5), e => unit * (small.Seed.Uniform(e) - 40), e => unit * (1 + e))
                .Ok();
            var instance = new ListedSolver([.. Range(5).Select(e => new Point([e]).Dense(5))]).Under(values);
            return EntropyBound.FittedToKnown(instance.Knowing([instance.Single.Point]), 1, new(1e12, calls))!.Proved
                / unit;
        }
        double[] bounds = [.. Range(4).Select(calls => Proved(calls + 1, 1))];
        Assert.Equal(bounds.OrderDescending(), bounds);
        Assert.True(bounds[^1] < bounds[0]);
        Assert.Equal(bounds[^1], Proved(4, 1.0 / 1024), 1e-9);
    }

    private static double Fitted(Problem<int> problem, int k) =>
        EntropyBound.Fitted(problem.Instance, Math.Log(k), 1e7, EntropyBound.UsualSteps, Meter.Unlimited)!.Proved;

    private static double Divergence(double q, double p) => q * Math.Log(q / p) + (1 - q) * Math.Log((1 - q) / (1 - p));
}
