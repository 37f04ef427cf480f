namespace Portfolio.Functional.Properties;

/// <summary>The bound for brackets, against sums over every outcome and every bracket of eight places, one with a play-in.</summary>
public class Knockouts
{
    [Law(25)]
    public void The_largest_moment_is_that_of_the_best_bracket(Small small) => CheckLargest(Eight(small), small.Seed);

    [Fact]
    public void So_it_is_when_a_region_has_two_rounds() => CheckLargest(Tournament(16, new(1), playIn: -1), new(1));

    [Fact]
    public void The_guess_is_a_bracket_and_nearly_the_best()
    {
        var shares = Array.ConvertAll(Range(30), i =>
        {
            var knockout = KnockoutOf(Tournament(8, new((ulong)i), playIn: i % 8));
            var (sums, (plain, picked)) = (new KnockoutSums(knockout), Factors(24, new((ulong)i)));
            var guess = BracketGuess.Of(sums, plain, picked, sums.Outside(plain, sums.Inside(plain)));
            Assert.Contains(Mask(guess), knockout.Outcomes().Select(bracket => Mask(bracket.Slots)));
            return Moment(sums, plain, picked, guess) / Largest(knockout, sums, plain, picked);
        });
        Assert.InRange(shares.Average(), 0.99, 1);
    }

    [Law(4)]
    public void The_bound_is_near_the_least_that_its_argument_allows(Small small)
    {
        var (problem, k) = (Tournament(8, small.Seed, playIn: -1), 1 + small.K);
        var outcomes = KnockoutOf(problem).Outcomes().ToArray();
        var lean = Array.ConvertAll(outcomes, outcome => LateGames(outcome.Slots)
                .Sum(game =>
                {
                    double Chance(Func<(int Round, int Winner, int Loser), bool> test) =>
                        outcomes
                            .Where(other => LateGames(other.Slots).Any(g => g.Round == game.Round && test(g)))
                            .Sum(other => other.Chance);
                    return Math.Log(
                        Chance(g => g == game)
                            * Chance(g => g.Winner >> g.Round == game.Winner >> g.Round)
                            / Chance(g => g.Winner == game.Winner)
                            / Chance(g => g.Loser == game.Loser)
                    );
                }));
        var information = outcomes.Select((outcome, s) => outcome.Chance * lean[s]).Sum();
        Assert.Equal(information, new KnockoutSums(KnockoutOf(problem)).Information, 1e-9);
        var least = LeastBound(
            outcomes,
            [.. outcomes.Select((outcome, s) => outcome.Chance / Math.Exp(lean[s]))],
            Math.Log(k) + information
        );
        Assert.InRange(BracketBound.Of(problem.Instance, k, 120)!.Value / least, 0.995, 1.015);
    }

    [Law(25)]
    public void Separating_the_late_games_keeps_each_slots_chance_and_costs_their_information(Small small)
    {
        var model = (TournamentModel)Eight(small).Instance.Model;
        var (sums, ones) = (new KnockoutSums(model.Knockout), Flat(24, 1));
        var inside = sums.Inside(ones);
        var outside = sums.Outside(ones, inside);
        Assert.All(Range(24), slot =>
            Assert.Equal(
                model.Probabilities[slot],
                Range(9)
                    .Where(e => sums.Places[e] == slot % 8)
                    .Sum(e => inside[slot / 8 + 1][e] * outside[slot / 8 + 1][e]),
                1e-9
            )
        );

        // Donsker and Varadhan: E f ≤ that information + ln E' exp f, with equality at the best f, which slots alone cannot reach.
        var f = Array.ConvertAll(Range(24), e => small.Seed.Uniform(e) - 0.5);
        KnockoutSums
            .Dot(f, model.Probabilities)
            .AtMost(
                sums.Information + Math.Log(KnockoutSums.Dot(sums.Inside([.. f.Select(Math.Exp)])[^1], sums.Crowns))
            );
        Assert.InRange(sums.Information, 1e-9, 1);
    }

    [Law(12)]
    public void The_bound_is_true_and_tighter_than_the_best_with_no_y(Small small)
    {
        var problem = Eight(small);
        var outcomes = KnockoutOf(problem).Outcomes().ToArray();
        var scores = outcomes
            .Select(outcome => Mask(outcome.Slots))
            .Distinct()
            .Select(bracket =>
                Array.ConvertAll(outcomes, outcome => outcome.Slots.Sum(e => (bracket >> e & 1) << e / 8))
            )
            .ToArray();
        var optimum = scores.Max(a =>
            scores.Max(b => Range(outcomes.Length).Sum(s => outcomes[s].Chance * Math.Max(a[s], b[s])))
        );
        var plain = Range(40)
            .Select(i => Math.Pow(1.06, i))
            .Min(lambda =>
                lambda
                * Math.Log(
                    2 * scores.Max(a => Range(outcomes.Length).Sum(s => outcomes[s].Chance * Math.Exp(a[s] / lambda)))
                )
            );
        Assert.InRange(BracketBound.Of(problem.Instance, 2, 120)!.Value, optimum, plain);
    }

    private static void CheckLargest(Problem<int> problem, Seed seed)
    {
        var knockout = KnockoutOf(problem);
        var (sums, (plain, picked)) = (new KnockoutSums(knockout), Factors(problem.Instance.Model.Count, seed));
        Assert.InRange(
            new LargestMoment(sums, plain, picked).Limit() / Largest(knockout, sums, plain, picked),
            1.001,
            1.0061
        );
    }

    private static double Largest(Knockout knockout, KnockoutSums sums, double[] plain, double[] picked) =>
        knockout.Outcomes().Max(bracket => Moment(sums, plain, picked, bracket.Slots));

    private static (double[] Plain, double[] Picked) Factors(int count, Seed seed) =>
        (
            Array.ConvertAll(Range(count), e => 0.5 + seed.Split(1).Uniform(e)),
            Array.ConvertAll(Range(count), e => 4 * seed.Split(2).Uniform(e))
        );

    private static double Moment(KnockoutSums sums, double[] plain, double[] picked, int[] bracket)
    {
        double[] factors = [.. plain];
        foreach (var e in bracket)
            factors[e] = picked[e];
        return KnockoutSums.Dot(sums.Inside(factors)[^1], sums.Crowns);
    }

    // The semi-finals and the final of eight places.
    private static IEnumerable<(int Round, int Winner, int Loser)> LateGames(int[] slots) =>
        from won in slots
        where won >= 8
        let round = won / 8
        select (round, won % 8, slots.Single(e => e / 8 == round - 1 && e % 8 >> round == (won % 8 >> round ^ 1)) % 8);

    // Many plain subgradient steps on λ and y, with every bracket and outcome listed.
    private static double LeastBound((double Chance, int[] Slots)[] outcomes, double[] q, double information)
    {
        var scores = Array.ConvertAll(outcomes, a =>
            Array.ConvertAll(outcomes, b => a.Slots.Intersect(b.Slots).Sum(e => 1 << e / 8))
        );
        var p = Array.ConvertAll(Range(24), e =>
            outcomes.Where(outcome => outcome.Slots.Contains(e)).Sum(outcome => outcome.Chance)
        );
        var (lambda, y, least) = (3.0, new double[24], double.PositiveInfinity);
        for (var step = 0; step < 600; step++)
        {
            var (worth, pace) = (
                Array.ConvertAll(Range(13), score => Math.Exp(score / lambda)),
                0.5 / Math.Sqrt(1 + step)
            );
            var weights = Array.ConvertAll(Range(q.Length), s => q[s] * Math.Exp(-outcomes[s].Slots.Sum(e => y[e])));
            double Sum(int[] row)
            {
                var sum = 0.0;
                for (var s = 0; s < row.Length; s++)
                    sum += weights[s] * worth[row[s]];
                return sum;
            }
            var best = scores.MaxBy(Sum)!;
            var (moment, slopes, mean) = (Sum(best), p.ToArray(), 0.0);
            var bound = lambda * (information + KnockoutSums.Dot(y, p) + Math.Log(moment));
            for (var s = 0; s < q.Length; s++)
            {
                var tilted = weights[s] * worth[best[s]] / moment;
                mean += tilted * best[s];
                foreach (var e in outcomes[s].Slots)
                    slopes[e] -= tilted;
            }
            (least, lambda) = (Math.Min(least, bound), lambda * Math.Exp(pace * (mean - bound) / bound));
            y = [.. y.Select((own, e) => own - pace * slopes[e])];
        }
        return least;
    }

    private static Knockout KnockoutOf(Problem<int> problem) => ((TournamentModel)problem.Instance.Model).Knockout;

    private static Problem<int> Eight(Small small) => Tournament(8, small.Seed, small.Size);

    private static Problem<int> Tournament(int places, Seed seed, int playIn)
    {
        int Pick(int place, int round) => places * (round - 1) + place;
        var values = Distribution
            .TournamentWithPlayIns(
                Range(places),
                place => place == playIn ? [place, places] : new[] { place },
                Pick,
                (a, b) =>
                    0.5 + Math.Sign(b - a) * (0.8 * seed.Uniform((places + 1) * Math.Min(a, b) + Math.Max(a, b)) - 0.4)
            )
            .Ok();
        return Problem.Create(Family.Bracket(Range(places), Pick).Ok(), values).Ok();
    }
}
