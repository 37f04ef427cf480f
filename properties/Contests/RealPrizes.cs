namespace Portfolio.Functional.Properties;

/// <summary>
/// Shares of ties and total winnings, against enumeration. A check on draws allows 2.5 half-widths, which fails by chance
/// once in a million.
/// </summary>
public class RealPrizes
{
    private static readonly int[] Fields = [10, 300, 5000, 100_000];
    private static readonly double[][] PrizeLists =
    [
        [1],
        [5, 2, 1],
        [2, 2, 2, 2],
        [9, 1, 1, 1, 1, 1, 1],
    ];

    [Law(36)]
    public void Without_proofs_the_search_against_a_field_reaches_the_enumerated_optimum(Small small)
    {
        var contest = SmallContest.Of(small.Size, small.Seed);
        var opponents = Fields[small.Seed.Bits(99) % 4];
        var worths = contest.FirstPlace(opponents);
        double Value(params int[] chosen) =>
            Range(contest.Outcomes.Length).Sum(outcome => chosen.Max(j => worths[j][outcome]));
        var all = Range(worths.Length);
        var optimum = all.Max(a => all.Max(b => Value(a, b)));
        var problem = contest.Plain.AgainstField(opponents, contest.Share).Ok();
        var searched = Searching.Searched(problem.Instance, 2, 2e7, small.Seed);
        (0.99 * optimum).AtMost(Value([.. searched.Select(contest.IndexOf)]), rounding: 0);

        // A line-up's field is fitted to the shares, and so is near the one written out. The others are the same.
        var result = Solver.Solve(problem, 2, small.Seed).Ok();
        Assert.Equal(optimum, result.Value.Mean, (small.Size % 3 == 2 ? 0.05 : 1e-8) * optimum);
        Assert.Equal((true, 1.0), (result.Value.Exact, result.CertifiedRatio));
    }

    [Law(20)]
    public void The_states_that_count_ties_give_the_true_gains(Small small)
    {
        var contest = SmallContest.Pool(small.Seed, 4);
        var opponents = Fields[small.Size % 4];
        var problem = contest.Plain.AgainstField(opponents, contest.Share, PrizeLists[small.K % 4]).Ok();
        var tickets = new Rng(small.Seed).Choose(contest.Solutions, 7);
        int[] nearby = [tickets[1][0] / 3 * 3 + (tickets[1][0] + 1) % 3, .. tickets[1][1..]];
        foreach (
            var (counted, isTickets) in new[]
            {
                (problem, true),
                (problem, false),
                (problem.Counting(Counting.All).Ok(), false),
            }
        )
        {
            var (goal, model) = ((PrizeByPlace)counted.Instance.Goal, counted.Instance.Model);
            var open = isTickets ? goal.OpenTickets(model, 4) : goal.OpenOnAllOutcomes(model, 1, Workers.One)!;
            var state = open(tickets[..3].AsPoints(), Meter.Unlimited);
            double Value(int[] second, int[] third) => counted.Exactly([tickets[0], second, third]);

            // Prizes are interpolated, and own entries that tie are spread evenly through the tied opponents.
            var slack = (goal.CountsAll ? 0.04 : 0.002) * Value(tickets[1], tickets[2]);
            Assert.Equal(Value(tickets[1], tickets[2]), state.Value(), slack);
            state.Replace(2, new(tickets[3]));
            state.Focus(1);
            int[][] proposals = [nearby, .. tickets[4..]];
            Assert.All(state.Gains(proposals.AsPoints()).Index(), gain =>
                Assert.Equal(Value(proposals[gain.Index], tickets[3]) - Value(tickets[1], tickets[3]), gain.Item, slack)
            );
            Assert.Equal(Value(tickets[1], tickets[3]), state.DraftValue(), slack);
        }
    }

    [Law(30)]
    public void Against_rivals_all_the_winnings_are_exact_and_the_best_are_found(Small small)
    {
        var contest = SmallContest.Of(small.Size, small.Seed);
        var prizes = PrizeLists[small.K % 4];
        var rivals = Array.ConvertAll(small.Items, item => contest.Solutions[item.Percent % contest.Solutions.Length]);
        var problem = contest.Plain.AgainstRivals(rivals, prizes).Bind(against => against.Counting(Counting.All)).Ok();
        var pairs = contest.Solutions.SelectMany(
            (first, j) => contest.Solutions[..j].Select(second => new[] { first, second })
        );
        var optimum = pairs.Max(pair => contest.Winnings(pair, rivals, prizes).Total);
        var result = Solver.Solve(problem, 2, small.Seed).Ok();
        Assert.Equal(optimum, result.Value.Mean, 1e-9);
        Assert.All(Bounds.All(problem, 2, small.Seed).Ok(), bound => optimum.AtMost(bound.Value));
        var searched = Searching.Searched(problem.Instance, 2, 2e7, small.Seed);
        Assert.Equal(2, searched.Distinct(Sets.Comparer).Count());
        (0.99 * optimum).AtMost(contest.Winnings(searched, rivals, prizes).Total);

        var truth = contest.Winnings(searched, rivals, prizes, fees: 2);
        var payout = Payouts.Of(problem, searched, small.Seed, entryFee: 1).Ok();
        Assert.Equal(truth.Total - 2, payout.Profit!.Mean, 1e-9);
        Assert.Equal(truth.Paid, payout.Paid, 1e-9);
        Assert.Equal(truth.Profit, payout.ChanceOfProfit!.Value, 1e-9);
    }

    [Law(12)]
    public void Against_a_field_all_the_winnings_are_the_mean_over_every_field(Small small)
    {
        var contest = small.Size % 2 == 0 ? SmallContest.Pool(small.Seed, 2) : SmallContest.Bracket(small.Seed);
        var (prizes, portfolio, all) = (
            PrizeLists[small.K % 4],
            contest.Solutions[1..4],
            Range(contest.Solutions.Length)
        );
        var fields = (
            from a in all
            from b in all
            from c in all
            select (
                Chance: contest.Picks[a] * contest.Picks[b] * contest.Picks[c],
                Won: contest.Winnings(
                    portfolio,
                    [contest.Solutions[a], contest.Solutions[b], contest.Solutions[c]],
                    prizes,
                    fees: 3
                )
            )
        ).ToArray();
        var total = fields.Sum(field => field.Chance * field.Won.Total);
        var problem = contest.Plain.AgainstField(3, contest.Share, prizes).Ok();
        var payout = Payouts.Of(problem, portfolio, small.Seed, entryFee: 1).Ok();
        Assert.Equal(total, payout.Winnings.Mean, 1e-9);
        Assert.Equal(fields.Sum(field => field.Chance * field.Won.Paid), payout.Paid, 1e-9);

        // The same from whole fields. Some hundreds of fields give the chance of a profit to within about 0.02.
        var played = new FieldTrial(
            problem.Instance.Model,
            (PrizeByPlace)problem.Instance.Goal,
            portfolio,
            countsAll: true
        ).Run(new(0, small.Seed, Workers.One, 2_000_000), 3)!;
        Assert.Equal(total, played.Prize.Mean, 1.25 * (played.Prize.High - played.Prize.Low) + 1e-9);
        Assert.Equal(fields.Sum(field => field.Chance * field.Won.Profit), played.ChanceOfMore!.Mean, 0.1);
        Assert.Equal(
            fields.Sum(field => field.Chance * field.Won.Profit),
            played.ChanceOfMore.Mean,
            1.25 * (played.ChanceOfMore.High - played.ChanceOfMore.Low) + 1e-9
        );
    }

    [Law(6)]
    public void A_pools_closed_form_on_random_outcomes_agrees_with_the_sum_over_all(Small small)
    {
        var contest = SmallContest.Pool(small.Seed, 5);
        var problem = contest.Plain.AgainstField(200, contest.Share, PrizeLists[small.K % 4]).Ok();
        var goal = (PrizeByPlace)problem.Instance.Goal;
        var portfolio = contest.Solutions[..3];
        var (blocks, _) = TicketPool
            .For(goal.Picker, problem.Instance.Model)!
            .Drawn(portfolio, goal.Placing, false, new(0, small.Seed, Workers.One, 200_000))!
            .Value;
        var tally = blocks.Aggregate(default(Tally), (sum, block) => sum + Tally.Of(block.Best));
        Assert.Equal(problem.Exactly(portfolio), tally.Mean, 5.5 * Math.Sqrt(tally.Variance / tally.Count));
    }

    // Five deviations of a share among 10,000 are 0.025, and the fit itself is good to about 0.01.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_field_meets_the_shares_of_features_and_of_elements_together(bool asLineups)
    {
        var family = asLineups
            ? Family.Lineup(Range(9), Range(3), (e, slot) => e / 3 == slot, _ => 1, 3).Ok()
            : Family.Pool(Range(9), e => e / 3).Ok();
        static bool IsPaired(IReadOnlyList<int> solution) => solution.Any(e => e < 3 && solution.Contains(e + 3));
        static double Share(int e) => e % 3 == 0 ? 0.5 : 0.25;
        var problem = Problem.Create(family, Distribution.Normal(Range(9), e => e, _ => 1).Ok()).Ok();
        var field = problem.AgainstField(10_000, Share, features: [new(IsPaired, 0.8)]).Ok().DrawField(new(1)).Ok();
        Assert.Equal(0.8, field.Count(IsPaired) / 1e4, 0.035);
        Assert.All(Range(9), e => Assert.Equal(Share(e), field.Count(pick => pick.Contains(e)) / 1e4, 0.035));
    }

    [Fact]
    public void The_crowds_means_are_the_regression_within_each_group()
    {
        double Popularity(int e) => e == 0 ? 0 : 0.01 * (1 + e * e % 7);
        double Line(int e) => (e < 8 ? 2 : 5) + 0.5 * e + 1.5 * Math.Log(Popularity(e) + 0.003);
        var means = Crowd.Means(Range(16), e => e == 0 ? 50 : Line(e), e => e, Popularity, e => $"{e / 8}").Ok();
        Assert.All(Range(16), e => Assert.Equal(Math.Max(0, Line(e)), means[e], 1e-9));
    }

    // There are ten equal prizes and one rival, so every distinct solution wins one, however poor it is.
    [Fact]
    public void Where_every_prize_counts_a_solution_that_never_leads_still_helps()
    {
        var problem = Subsets([0.5, 0.4, 0.3], 2)
            .AgainstRivals(
                [
                    [0, 1],
                ],
                Enumerable.Repeat(1.0, 10)
            )
            .Ok();
        Assert.Equal(7, Solver.Solve(problem.Counting(Counting.All).Ok(), 8, default).Ok().Value.Mean, 1e-9);
    }

    [Fact]
    public void Entries_that_must_repeat_a_solution_stay_within_the_bound()
    {
        var problem = Subsets([1, 0], 1)
            .AgainstRivals(
                [
                    [1],
                    [1],
                ],
                [10, 10]
            )
            .Ok()
            .Counting(Counting.All)
            .Ok();
        var result = Solver.Solve(problem.WithEntries([new([0]), new([0])]).Ok(), 2, default).Ok();
        Assert.Equal(20, result.Value.Mean, 1e-9);
        result.Value.Mean.AtMost(result.Bound.Value);
    }

    [Fact]
    public void An_entry_below_the_whole_field_takes_the_last_prize_whatever_the_rounding() =>
        Assert.Equal(5, new RandomPlacing(new([10, 5]), 1).Prize(new(1 + 4e-16, 0), 0, 1, Meter.Unlimited), 1e-9);

    [Fact]
    public void Rivals_who_hold_nothing_can_be_played()
    {
        var family = Family.Knapsack(Range(3), _ => 1, 2).Ok();
        var plain = Problem.Create(family, Distribution.Normal(Range(3), _ => 50, _ => 1).Ok()).Ok();
        Assert.Equal(
            1,
            Solver
                .Solve(
                    plain
                        .AgainstRivals([
                            [],
                        ])
                        .Ok(),
                    2,
                    default
                )
                .Ok()
                .Value.Mean,
            1e-3
        );
    }

    [Fact]
    public void Kept_tickets_of_a_large_pool_have_a_provisional_value()
    {
        var pool = Family.Pool(Range(42), e => e / 3).Ok();
        var plain = Problem.Create(pool, Distribution.Matches(Range(42), e => e / 3, _ => 1.0 / 3).Ok()).Ok();
        var problem = plain.AgainstField(10).Ok().Keep([Range(14).Select(match => 3 * match)]).Ok();
        Assert.InRange(Solver.Steps(problem, 1, default).Ok().First().ProvisionalValue, 0, 1);
    }
}
