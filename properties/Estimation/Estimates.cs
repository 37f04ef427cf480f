namespace Portfolio.Functional.Properties;

/// <summary>Unless a test says otherwise it allows three half-widths, about six standard errors: a false alarm has probability 4e-9.</summary>
public class Estimates
{
    [Law]
    public void Few_elements_are_valued_exactly(Small small) =>
        Assert.All([Objective.Maximize, Objective.Maximize.WithTarget(2)], objective =>
            Assert.Equal(
                Value(small.Portfolio(), Outcomes(small.P, small.Signed), objective),
                small.With(small.Signed, objective).Exactly(small.Portfolio()),
                1e-9
            )
        );

    // Of 600 intervals, Binomial(600, 0.95) cover: a count outside this range has probability under 1e-5.
    [Theory]
    [InlineData(null)]
    [InlineData(6.0)]
    public void Intervals_cover_the_exact_value_95_times_in_100(double? target)
    {
        var problem = Subsets(Flat(48, 0.3), 12, target is null ? null : Objective.Maximize.WithTarget(target.Value));
        var exact = target is null ? BestOfCopies(Flat(12, 0.3), 4) : 1 - Math.Pow(Counts(Flat(12, 0.3))[..6].Sum(), 4);
        var estimates = Range(600)
            .Select(i => Estimator.Evaluate(problem, Range(48).Chunk(12), new((ulong)i), 1001).Ok())
            .ToArray();
        Assert.All(estimates, estimate => Assert.Equal((false, 1001), (estimate.Exact, estimate.Samples)));
        Assert.InRange(estimates.Count(estimate => estimate.Low <= exact && exact <= estimate.High), 543, 592);
    }

    [Fact]
    public void Scores_above_255_are_right() =>
        Near(BestOfCopies(Flat(700, 0.9), 3), Subsets(Flat(2100, 0.9), 700), Range(2100).Chunk(700));

    [Fact]
    public void One_in_a_billion_is_right()
    {
        var tiny = Estimator.Evaluate(Subsets(Flat(100, 1e-9), 50), Range(100).Chunk(50), default).Ok();
        Assert.Equal(1, tiny.Mean / 1e-7, 1e-5);
        Assert.InRange(1e-7 - 2.5e-15, tiny.Low, tiny.High);

        // A jackpot that plain draws would never see is worth as much as everything else.
        var values = Distribution.Bernoulli(Range(61), e => e == 60 ? 1e-9 : 0.5, e => e == 60 ? 2e10 : 1).Ok();
        Near(
            BestOfCopies(Flat(30, 0.5), 2) + 20,
            Problem.Create(Matroid.Uniform(Range(61), 31).Ok(), values).Ok(),
            [Range(30), Range(61)[30..]]
        );
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(0.6, 1e9)]
    [InlineData(-1, 0)]
    public void The_better_of_two_normals_has_Clarks_mean(double correlation, double mean)
    {
        var values =
            correlation == 0
                ? Distribution.Normal(Range(2), _ => mean, _ => 2)
                : Distribution.CorrelatedNormal(Range(2), _ => mean, (a, b) => a == b ? 4 : 4 * correlation);
        var gain = 2 * Math.Sqrt((1 - correlation) / Math.PI);
        Near(
            mean + gain,
            Problem.Create(Matroid.Uniform(Range(2), 1).Ok(), values.Ok()).Ok(),
            [
                [0],
                [1],
            ]
        );
        Near(
            mean - gain,
            Problem.Create(Matroid.Uniform(Range(2), 1).Ok(), values.Ok(), Objective.Minimize).Ok(),
            [
                [0],
                [1],
            ]
        );
    }

    // With log-deviation √2, the larger of two has mean 2 × mean × Φ(1).
    [Fact]
    public void The_better_of_two_log_normals_and_of_two_uniforms_have_their_means()
    {
        var either = Matroid.Uniform(Range(2), 1).Ok();
        Near(
            6 * 0.8413447461,
            Problem
                .Create(either, Distribution.LogNormal(Range(2), _ => 3, _ => 3 * Math.Sqrt(Math.E * Math.E - 1)).Ok())
                .Ok(),
            [
                [0],
                [1],
            ]
        );
        Near(
            2.0 / 3,
            Problem
                .Create(either, Distribution.FromSampler(Range(2), seed => [seed.Uniform(0), seed.Uniform(1)]).Ok())
                .Ok(),
            [
                [0],
                [1],
            ]
        );
    }

    [Law(10)]
    public void Simulated_tournaments_and_matches_agree_with_their_outcomes(Small small)
    {
        var (problem, brackets, outcomes) = FourTeams.Random(small.Seed, Objective.Maximize);
        int[][] pair = [brackets[small.Size], brackets[7]];
        Assert.Equal(Value(pair, outcomes), problem.Exactly(pair), 1e-9);
        Near(
            Value(pair, outcomes),
            new MonteCarlo(problem.Instance.Model, new BestScore(), [pair]).Run(100_000, small.Seed, Workers.One)[0]
        );

        // Tickets that differ in every match: the first scores a binomial, and the second those of the rest that it names.
        var matches = Distribution.Matches(Range(6), e => e / 3, e => new[] { 0.5, 0.2, 0.3 }[e % 3]).Ok();
        Near(
            2 * (0.25 + 0.09) + (1 - 0.25 - 0.09 - 0.04),
            new MonteCarlo(
                matches.Model,
                new BestScore(),
                [
                    [
                        [0, 3],
                        [2, 5],
                    ],
                ]
            ).Run(100_000, small.Seed, Workers.One)[0]
        );
    }

    [Law(30)]
    public void Selection_finds_the_best_candidate_and_a_profile_adds_up(Small small)
    {
        var (candidates, outcomes) = (Array.ConvertAll(Range(5), small.Portfolio), Outcomes(small.P));
        var chosen = Estimator.Select(small.Problem, candidates, small.Seed).Ok();
        Assert.Equal(candidates.Max(candidate => Value(candidate, outcomes)), Value(chosen, outcomes), 1e-9);
        var profile = Estimator.Profile(small.Problem, chosen, small.Seed).Ok();
        Assert.All(Range(chosen.Count), j => Assert.Equal(Value(chosen.Take(j + 1), outcomes), profile.Curve[j], 1e-5));
        Assert.All(Range(chosen.Count), j => Assert.Equal(WinShare(j, chosen, outcomes), profile.WinShares[j], 1e-5));
        Assert.Equal(1, profile.WinShares.Sum(), 1e-5);
        Assert.Equal(profile.Curve[^1], profile.BestQuantiles.Average(), 0.01);
    }

    // The winner leads by more than twenty standard errors in every round.
    [Fact]
    public void Selection_on_draws_finds_a_clear_winner()
    {
        var candidates = Range(9)
            .Select(shift => new[] { Range(20), Range(20).Select(e => e + (shift == 4 ? 20 : shift)) });
        Assert.Equal(
            Range(40),
            Estimator.Select(Subsets(Flat(40, 0.3), 20), candidates, default).Ok().SelectMany(solution => solution)
        );
    }

    private static void Near(double exact, Problem<int> problem, IEnumerable<IEnumerable<int>> portfolio) =>
        Near(exact, Estimator.Evaluate(problem, portfolio, new(1), 200_000).Ok());

    private static void Near(double exact, Estimate estimate)
    {
        Assert.False(estimate.Exact);
        Assert.InRange(estimate.High - estimate.Low, 1e-9, 0.2);
        Assert.Equal(exact, estimate.Mean, 1.5 * (estimate.High - estimate.Low));
    }
}
