namespace Portfolio.Functional.Properties;

/// <summary>The bound for brackets, against sums over every outcome and every bracket of eight places, one with a play-in.</summary>
public class Knockouts
{
    [Law(25)]
    public void The_largest_moment_is_that_of_the_best_bracket(Small small)
    {
        var knockout = ((TournamentModel)Eight(small).Instance.Model).Knockout;
        var (plain, picked) = (
            Array.ConvertAll(Range(24), e => 0.5 + small.Seed.Split(1).Uniform(e)),
            Array.ConvertAll(Range(24), e => 4 * small.Seed.Split(2).Uniform(e))
        );
        var sums = new KnockoutSums(knockout);
        var largest = knockout
            .Outcomes()
            .Max(bracket =>
                KnockoutSums.Dot(
                    sums.Inside([.. Range(24).Select(e => bracket.Slots.Contains(e) ? picked[e] : plain[e])])[^1],
                    sums.Crowns
                )
            );
        Assert.InRange(new LargestMoment(sums, plain, picked).Limit() / largest, 1.001, 1.0061);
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
                Range(9).Where(e => sums.Places[e] == slot % 8).Sum(e => inside[slot / 8 + 1][e] * outside[slot / 8 + 1][e]),
                1e-9
            )
        );

        // Donsker and Varadhan: E f ≤ that information + ln E' exp f, with equality at the best f, which slots alone cannot reach.
        var f = Array.ConvertAll(Range(24), e => small.Seed.Uniform(e) - 0.5);
        KnockoutSums
            .Dot(f, model.Probabilities)
            .AtMost(sums.Information + Math.Log(KnockoutSums.Dot(sums.Inside([.. f.Select(Math.Exp)])[^1], sums.Crowns)));
        Assert.InRange(sums.Information, 1e-9, 1);
    }

    [Law(12)]
    public void The_bound_is_true_and_tighter_than_the_best_with_no_y(Small small)
    {
        var problem = Eight(small);
        var outcomes = ((TournamentModel)problem.Instance.Model).Knockout.Outcomes().ToArray();
        var scores = outcomes
            .Select(outcome => Mask(outcome.Slots))
            .Distinct()
            .Select(bracket => Array.ConvertAll(outcomes, outcome => outcome.Slots.Sum(e => (bracket >> e & 1) << e / 8)))
            .ToArray();
        var optimum = scores.Max(a =>
            scores.Max(b => Range(outcomes.Length).Sum(s => outcomes[s].Chance * Math.Max(a[s], b[s])))
        );
        var plain = Range(40)
            .Select(i => Math.Pow(1.06, i))
            .Min(lambda =>
                lambda
                * Math.Log(2 * scores.Max(a => Range(outcomes.Length).Sum(s => outcomes[s].Chance * Math.Exp(a[s] / lambda))))
            );
        Assert.InRange(BracketBound.Of(problem.Instance, 2, 120)!.Value, optimum, plain);
    }

    private static Problem<int> Eight(Small small)
    {
        static int Pick(int place, int round) => 8 * (round - 1) + place;
        var values = Distribution
            .TournamentWithPlayIns(
                Range(8),
                place => place == small.Size ? [place, 8] : new[] { place },
                Pick,
                (a, b) => 0.5 + Math.Sign(b - a) * (0.8 * small.Seed.Uniform(9 * Math.Min(a, b) + Math.Max(a, b)) - 0.4)
            )
            .Ok();
        return Problem.Create(Family.Bracket(Range(8), Pick).Ok(), values).Ok();
    }
}
