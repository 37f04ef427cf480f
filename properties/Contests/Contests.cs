namespace Portfolio.Functional.Properties;

/// <summary>Prizes against enumeration over outcomes and fields. A check on draws allows 2.5 half-widths, which fails by chance once in a million.</summary>
public class Contests
{
    private static readonly double[][] Prizes =
    [
        [1],
        [5, 2],
        [3, 3, 1],
    ];

    [Law(40)]
    public void Against_rivals_the_value_is_exact_monotone_and_submodular(Small small)
    {
        var (plain, brackets, outcomes) = FourTeams.Random(small.Seed, Objective.Maximize);
        var (rivals, prizes) = (
            Array.ConvertAll(small.Items, item => brackets[item.Percent % 8]),
            Prizes[small.Size % 3]
        );
        var problem = plain.AgainstRivals(rivals, prizes).Ok();
        double Worth(int set) => problem.Exactly(Members(set).Select(j => brackets[j]));
        var (few, more, extra) = (1 | (int)small.Seed.Bits(1) & 127, (int)small.Seed.Bits(2) & 127, 128);
        Assert.Equal(Prize([.. Members(few).Select(j => brackets[j])], rivals, outcomes, prizes), Worth(few), 1e-9);
        Worth(few).AtMost(Worth(few | more));
        (Worth(few | more | extra) - Worth(few | more)).AtMost(Worth(few | extra) - Worth(few));

        var best = brackets.Max(a => brackets.Max(b => Prize([a, b], rivals, outcomes, prizes)));
        var result = Solver.Solve(problem, 2, small.Seed).Ok();
        Assert.Equal(best, result.Value.Mean, 1e-9);
        best.AtMost(result.Bound.Value);
    }

    [Law(12)]
    public void Against_a_field_the_value_is_the_mean_over_every_field(Small small)
    {
        var (plain, brackets, outcomes) = FourTeams.Random(small.Seed, Objective.Maximize);
        var (prizes, portfolio) = (Prizes[small.Size % 3], brackets[small.K..(small.K + 2)]);
        var truth = (
            from a in Range(8)
            from b in Range(8)
            from c in Range(8)
            select outcomes[a].Chance
                * outcomes[b].Chance
                * outcomes[c].Chance
                * Prize(portfolio, [brackets[a], brackets[b], brackets[c]], outcomes, prizes)
        ).Sum();
        Near(truth, Estimator.Evaluate(plain.AgainstField(3, null, prizes).Ok(), portfolio, small.Seed, 200_000).Ok());
    }

    // A share F of the opponents score less and q the same: first place is worth ((F + q)^(N+1) − F^(N+1)) / ((N + 1) q).
    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    [InlineData(20_000)]
    public void A_pool_meets_the_closed_form_at_any_size(int opponents)
    {
        var (problem, truth) = Pool(opponents);
        Assert.Equal(truth, problem.Exactly([Favourite]), 1e-9 * truth);
        var trial = new FieldTrial(problem.Instance.Model, (PrizeByPlace)problem.Instance.Goal, [Favourite], false);
        Near(truth, trial.Run(new(1e8, new(1), Workers.One), sum: null)!.Prize);
    }

    // A pick is charged as dear, so a stopped trial plays only small fields. The closed form falls as 1 / opponents, which the guess follows.
    [Theory]
    [InlineData(300, true)]
    [InlineData(1_000_000, false)]
    public void After_a_stop_the_interval_still_covers(int opponents, bool playsWholeFields)
    {
        var (pool, truth) = Pool(opponents);
        var picks = 0;
        IEnumerable<int> Pick(Seed seed)
        {
            Interlocked.Increment(ref picks);
            return Range(8).Select(match => 2 * match + (seed.Uniform(match) < 0.9 ? 0 : 1));
        }
        var problem = Problem.Create(pool.Family, pool.Distribution).Ok().AgainstSampled(opponents, Pick).Ok();
        var found = Estimator
            .Evaluate(problem, [Favourite], new(1), null, 1, new CancellationToken(canceled: true))
            .Ok();
        Assert.InRange(picks, 1, 200_000);
        Assert.InRange(truth, found.Mean - 2 * (found.Mean - found.Low), found.Mean + 2 * (found.High - found.Mean));
        Assert.Equal(playsWholeFields, found.Low > 0);
        Assert.InRange(found.Mean / truth, 0.2, 5);
    }

    // Fewer than 84 of 100 would happen once in 100,000 times at 95%.
    [Fact]
    public void Intervals_from_whole_fields_cover()
    {
        var (problem, truth) = Pool(20);
        var trial = new FieldTrial(problem.Instance.Model, (PrizeByPlace)problem.Instance.Goal, [Favourite], false);
        Assert.InRange(
            Range(100)
                .Select(seed => trial.Run(new(0, new((ulong)seed), Workers.One, 20_000), sum: null)!.Prize)
                .Count(found => found.Low <= truth && truth <= found.High),
            84,
            100
        );
    }

    // 5 deviations of a share among 10,000, for each of about 200 shares: one false alarm in 10,000.
    [Law(20)]
    public void Drawn_brackets_are_legal_and_have_the_shares_asked_for(Small small)
    {
        var (problem, brackets, _) = FourTeams.Random(small.Seed, Objective.Maximize);
        double Share(int e) =>
            FourTeams
                .Random(small.Seed.Split(1), Objective.Maximize)
                .Outcomes.Where(outcome => outcome.Values[e] > 0)
                .Sum(outcome => outcome.Chance);
        var field = problem.AgainstField(10_000, Share).Ok().DrawField(small.Seed).Ok();
        Assert.Subset(brackets.Select(Mask).ToHashSet(), field.Select(Mask).ToHashSet());
        Assert.All(Range(8), e => Assert.Equal(Share(e), field.Count(pick => pick.Contains(e)) / 1e4, 0.025));
    }

    [Fact]
    public void Drawn_lineups_are_legal_and_have_the_shares_of_a_legal_field()
    {
        int[] costs = [.. Range(12).Select(e => 1 + e % 5)];
        bool Legal(int set) =>
            Members(set) is { Length: 3 } three && three.Count(e => e < 4) == 1 && three.Sum(e => costs[e]) <= 8;
        var legal = Array.FindAll(Range(1 << 12), Legal);
        double Share(int e) =>
            legal.Where(set => (set >> e & 1) == 1).Sum(set => 1.0 + set % 7) / legal.Sum(set => 1.0 + set % 7);
        var family = Family.Lineup(Range(12), Range(3), (e, slot) => slot == 0 == e < 4, e => costs[e], 8).Ok();
        var field = Problem
            .Create(family, Distribution.Normal(Range(12), e => e, _ => 1).Ok())
            .Ok()
            .AgainstField(10_000, Share)
            .Ok()
            .DrawField(new(1))
            .Ok();
        Assert.All(field, pick => Assert.True(Legal(Mask(pick))));
        Assert.All(Range(12), e => Assert.Equal(Share(e), field.Count(pick => pick.Contains(e)) / 1e4, 0.03));
    }

    [Law(30)]
    public void Round_chances_and_results_so_far_give_each_pick_its_chance(Small small)
    {
        var (problem, brackets, outcomes) = FourTeams.Random(small.Seed, Objective.Maximize);
        static int Pick(int team, int round) => 4 * (round - 1) + team;
        double Mean(Distribution<int> values, int[] bracket) =>
            Problem.Create(problem.Family, values).Ok().Exactly([bracket]);
        var rounds = Distribution
            .RoundChances(
                Range(4),
                Pick,
                (team, round) => outcomes.Where(o => o.Values[Pick(team, round)] > 0).Sum(o => o.Chance),
                [1, 2]
            )
            .Ok();
        var after = Array.FindAll(outcomes, outcome => outcome.Values[1] > 0);
        foreach (var bracket in brackets)
        {
            Assert.Equal(Value([bracket], outcomes), Mean(rounds, bracket), 1e-9);
            Assert.Equal(
                Value([bracket], after) / after.Sum(outcome => outcome.Chance),
                Mean(problem.Distribution.Assuming([1]).Ok(), bracket),
                1e-9
            );
        }
    }

    private static int[] Favourite => [.. Range(8).Select(match => 2 * match)];

    // Eight matches go 70:30, and the opponents pick the favourite 90% of the time.
    private static (Problem<int> Problem, double Truth) Pool(int opponents)
    {
        var values = Distribution.Matches(Range(16), e => e / 2, e => e % 2 == 0 ? 0.7 : 0.3).Ok();
        var problem = Problem
            .Create(Family.Pool(Range(16), e => e / 2).Ok(), values)
            .Ok()
            .AgainstField(opponents, e => e % 2 == 0 ? 0.9 : 0.1)
            .Ok();
        return (
            problem,
            Counts(Flat(8, 0.7))
                .Select(
                    (chance, right) =>
                    {
                        var scores = Counts([.. Flat(right, 0.9), .. Flat(8 - right, 0.1)]);
                        var (less, same) = (scores[..right].Sum(), scores[right]);
                        return chance
                            * (Math.Pow(less + same, opponents + 1) - Math.Pow(less, opponents + 1))
                            / ((opponents + 1) * same);
                    }
                )
                .Sum()
        );
    }

    private static void Near(double truth, Estimate found) =>
        Assert.Equal(truth, found.Mean, 1.25 * (found.High - found.Low) + 1e-9);

    private static double Prize(
        int[][] portfolio,
        int[][] rivals,
        (double Chance, double[] Values)[] outcomes,
        double[] prizes
    ) =>
        outcomes.Sum(outcome =>
        {
            var best = portfolio.Max(entry => entry.Sum(e => outcome.Values[e]));
            var scores = Array.ConvertAll(rivals, rival => rival.Sum(e => outcome.Values[e]));
            return outcome.Chance
                * Enumerable
                    .Range(scores.Count(score => score > best), 1 + scores.Count(score => score == best))
                    .Average(place => prizes.ElementAtOrDefault(place));
        });
}
