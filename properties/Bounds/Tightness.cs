namespace Portfolio.Functional.Properties;

/// <summary>A loose bound is still valid, so each is also held to its own formula, worked out independently.</summary>
public class Tightness
{
    [Law(60)]
    public void Independent_copies_is_the_least_over_all_prefixes(Small small)
    {
        var (k, p) = (small.K + 1, small.P);
        var bases = Filtering
            .DisjointBases(small.Matroid, e => p[e])
            .Select(basis => basis.Select(e => p[e]).ToArray())
            .Append(Array.Empty<double>())
            .ToArray();
        Assert.Equal(
            3 * Range(bases.Length).Min(l => bases[..l].Sum(basis => basis.Sum()) + BestOfCopies(bases[l], k)),
            small.With(Flat(7, 3), null).BoundBy("independent-copies", k),
            1e-9
        );
    }

    [Theory]
    [InlineData(400, 0.9, 4)]
    [InlineData(5, 1e-12, 3)]
    public void Independent_copies_is_exact_for_large_ranks_and_tiny_chances(int r, double p, int k) =>
        Assert.Equal(
            1,
            Subsets(Flat(k * r, p), r).BoundBy("independent-copies", k) / (p < 1e-9 ? k * r * p : BestOfCopies(Flat(r, p), k)),
            1e-9
        );

    [Law(40)]
    public void Hindsight_is_the_mean_of_the_best_solution_in_each_outcome(Small small) =>
        Assert.Equal(
            Value(small.IndependentSets.Select(Members), Outcomes(small.P, small.Signed)),
            small.With(small.Signed, null).BoundBy("hindsight", 2),
            1e-9
        );

    // The margin is four standard errors, so these intervals fail with probability under 1e-4.
    [Fact]
    public void Sampled_hindsight_lies_just_above_the_closed_form()
    {
        var (pair, normal) = (Matroid.Uniform(Range(2), 1).Ok().Bases(), Distribution.Normal(Range(2), _ => 100, _ => 1).Ok());
        Assert.InRange(Problem.Create(pair, normal).Ok().BoundBy("hindsight", 2), 100 + 1 / Math.Sqrt(Math.PI), 101.6);
        Assert.InRange(Problem.Create(pair, normal, Objective.Maximize.WithTarget(100)).Ok().BoundBy("hindsight", 2), 0.75, 0.99);
        var counts = Counts(Flat(100, 0.3));
        Assert.InRange(
            Subsets(Flat(100, 0.3), 33).BoundBy("hindsight", 2)
                - counts.Select((mass, count) => mass * Math.Min(33, count)).Sum(),
            0.1,
            0.8
        );
        Assert.Equal(5, Subsets(Flat(100, 0.9), 5).BoundBy("hindsight", 2));
    }

    [Fact]
    public void Sampled_hindsight_counts_gains_too_rare_to_be_drawn()
    {
        double[] p = [.. Flat(38, 0.5), 1e-9, 1 - 1e-9],
            payoffs = [.. Flat(38, 1), 3e9, -5e9];
        var all = Matroid.Uniform(Range(40), 40).Ok();
        double Hindsight(Family<int> family) =>
            Problem
                .Create(family, Distribution.Bernoulli(Range(40), e => p[e], e => payoffs[e]).Ok())
                .Ok()
                .BoundBy("hindsight", 2);
        Assert.InRange(Hindsight(all), 19 + 3, 19 + 3 + 5 + 1);
        Assert.InRange(Hindsight(all.Bases()) + 5e9, 19 + 3 + 5 - 1e-3, 19 + 3 + 5 + 1);
    }

    [Fact]
    public void Hindsight_on_very_many_sparse_rows_keeps_only_the_size_limit()
    {
        var rows = Range(4000)
            .Select(s => new[] { (s, 5.0), (s + 1, 1.0), (s + 2, s % 2 == 0 ? 3.0 : -3), (s + 3, -9) }.Take(1 + s % 4).Reverse());
        var problem = Problem
            .Create(Matroid.Uniform(Range(40_000), 2).Ok(), Distribution.SparseScenarios(Range(40_000), rows).Ok())
            .Ok();
        Assert.Equal((5 + 6 + 8 + 6) / 4.0, HindsightBound.Of(problem.Instance, 0, default, Workers.One), 1e-9);
    }

    [Theory]
    [InlineData(30, 10, 8)]
    [InlineData(40, 20, 100)]
    public void Entropy_for_like_normals_nears_its_closed_form(int n, int r, int k)
    {
        var problem = Problem
            .Create(Matroid.Uniform(Range(n), r).Ok().Bases(), Distribution.Normal(Range(n), _ => 7, _ => 3).Ok())
            .Ok();
        Assert.InRange(
            (problem.BoundBy("entropy", k) - 7 * r) / (3 * Math.Sqrt(2.0 * r * (n - r) / n * Math.Log(k))),
            1 - 1e-9,
            1.02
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
        Assert.InRange((Subsets(Flat(n, p), r).BoundBy("entropy", k) - r * p) / (r * q - r * p), 1 - 1e-6, 1.02);
    }

    [Theory]
    [InlineData(4, 3, 9, 28.0 / 9)]
    [InlineData(7, 2, 16, 6.125)]
    [InlineData(11, 3, 729, 9 + 24.0 / 243)]
    public void A_fair_pools_bounds_are_the_perfect_code_and_the_rate_distortion_limit(
        int matches,
        int outcomes,
        int k,
        double code
    )
    {
        var problem = FairPool(matches, outcomes);
        Assert.Equal(code, problem.BoundBy("covering", k), 1e-9);
        Assert.Equal(
            matches * Bisect(1.0 / outcomes, 1, q => matches * Divergence(q, 1.0 / outcomes) <= Math.Log(k)),
            problem.BoundBy("entropy", k),
            1e-3
        );
    }

    [Fact]
    public void An_uneven_pools_entropy_bound_is_the_binary_rate_distortion_limit()
    {
        var problem = Problem
            .Create(
                Family.Pool(Range(20), e => e / 2).Ok(),
                Distribution.Matches(Range(20), e => e / 2, e => e % 2 == 0 ? 0.7 : 0.3).Ok()
            )
            .Ok();
        Assert.Equal(
            10 * Bisect(0.7, 1, q => 10 * (Divergence(q, 0.5) - Divergence(0.7, 0.5)) <= Math.Log(8)),
            problem.BoundBy("entropy", 8),
            1e-3
        );
    }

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

    [Law(30)]
    public void A_brackets_entropy_bound_relaxes_the_largest_moment_only_a_little(Small small)
    {
        var (problem, brackets, outcomes) = FourTeams.Of((a, b) => 0.3 + 0.4 * small.Seed.Uniform(4 * a + b), Objective.Maximize);
        var unrelaxed = Range(400)
            .Select(i => 0.05 * Math.Pow(1.02, i))
            .Min(lambda =>
                lambda
                * Math.Log(
                    2
                        * brackets.Max(picks =>
                            outcomes.Sum(outcome => outcome.Chance * Math.Exp(picks.Sum(e => outcome.Values[e]) / lambda))
                        )
                )
            );
        Assert.InRange(problem.BoundBy("entropy", 2) / unrelaxed, 0.999, 1.02);
        Assert.Equal(problem.BoundBy("entropy", 2), problem.Lock([0]).Ok().BoundBy("entropy", 2));
    }

    // Outcome s is served by solutions s and s + 1 of a ring of nine, so the linear relaxation covers 2k of them.
    [Fact]
    public void The_Lagrangian_bound_nears_the_linear_relaxation()
    {
        var ring = Distribution
            .Scenarios(Range(9), Range(9).Select(s => Range(9).Select(e => e == s || e == (s + 1) % 9 ? 1.0 : 0)))
            .Ok();
        Assert.InRange(
            Problem.Create(Family.List(Range(9).Select(e => new[] { e })).Ok(), ring).Ok().BoundBy("lagrangian", 4),
            8.0 / 9,
            8.0 / 9 + 1e-6
        );

        // Forty points on a line, served by the nearest of three: here the relaxation has no gap, and the first levels do.
        double[] points = [.. Range(40).Select(e => 100 * Math.Pow(new Seed(3).Uniform(e), 2))];
        var outcomes = Array.ConvertAll(points, at => (1 / 40.0, Array.ConvertAll(points, other => Math.Abs(at - other))));
        var line = Problem
            .Create(
                Family.List(Range(40).Select(e => new[] { e })).Ok(),
                Distribution.Scenarios(Range(40), outcomes.Select(row => row.Item2)).Ok(),
                Objective.Minimize
            )
            .Ok();
        Assert.InRange(
            line.BoundBy("lagrangian", 3) / Optimum(Range(40).Select(e => new[] { e }), 3, outcomes, Objective.Minimize),
            0.999,
            1 + 1e-9
        );
    }

    [Law(60)]
    public void Branch_and_bound_finds_the_optimum_from_a_poor_start(Small small)
    {
        var outcomes = Array.ConvertAll(Range(14), s =>
            (1 / 14.0, Array.ConvertAll(Range(12), e => Math.Floor(9 * small.Seed.Split(s).Uniform(e))))
        );
        var singles = Array.ConvertAll(Range(12), e => new[] { e });
        var problem = Problem
            .Create(Family.List(singles).Ok(), Distribution.Scenarios(Range(12), outcomes.Select(row => row.Item2)).Ok())
            .Ok();
        var relaxation = new MedianRelaxation(Enumeration.Of(problem.Instance, 1e7).Ok(), small.K + 1, 0);
        Assert.Equal(Optimum(singles, small.K + 1, outcomes), Value(relaxation.Optimum(), outcomes), 1e-9);
        var known = Value(relaxation.Known, outcomes);
        Assert.Equal(
            known
                + singles
                    .Select(single => Value([.. relaxation.Known, single], outcomes) - known)
                    .OrderDescending()
                    .Take(small.K + 1)
                    .Sum(),
            relaxation.Bound,
            1e-9
        );
        Assert.True(relaxation.IsProvable(1e5));
        Assert.Equal(relaxation.Bound < known + 1e-9, relaxation.IsProvable(0));
    }

    [Fact]
    public void One_solution_is_bounded_by_the_oracle_and_a_bad_k_is_refused()
    {
        var problem = Subsets([0.5, 0.25, 0.1], 2);
        Assert.Equal([new(0.75, "oracle")], Bounds.All(problem, 1, default).Ok());
        Assert.Equal("k", Assert.Single(Bounds.All(problem, 0, default).Failed().Faults).Field);
        Assert.Equal(FailureKind.TooLarge, Bounds.All(problem, Limits.Solutions + 1, default).Failed().Kind);
        Assert.Equal(FailureKind.TooLarge, Bounds.All(Subsets(Flat(7000, 0.5), 7000), Limits.Solutions, default).Failed().Kind);
        Assert.Contains(
            "2 solutions are kept",
            Bounds
                .All(
                    problem
                        .Keep([
                            [0],
                            [1],
                        ])
                        .Ok(),
                    1,
                    default
                )
                .Failed()
                .Message
        );
    }

    private static double Divergence(double q, double p) => q * Math.Log(q / p) + (1 - q) * Math.Log((1 - q) / (1 - p));
}
