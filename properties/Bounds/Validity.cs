namespace Portfolio.Functional.Properties;

/// <summary>Every bound is on the far side of the exact optimum.</summary>
public class Validity
{
    [Law(120)]
    public void On_every_matroid(Small small)
    {
        var locked = small.SeedValue % 3 == 0 ? small.Portfolio()[0].Take(1).ToArray() : [];
        foreach (
            var (payoffs, objective) in new[]
            {
                (Flat(7, 2.5), Objective.Maximize),
                (Flat(7, 2), Objective.Maximize.WithTarget(3)),
                (small.Signed, Objective.Maximize),
                (small.Signed, Objective.Maximize.WithTarget(3)),
                (small.Signed, Objective.Minimize),
                (Flat(7, 1), Objective.Minimize.WithTarget(1)),
            }
        )
        {
            var family =
                objective.Sense == Sense.Minimize || payoffs.Min() > 0
                    ? small.BaseSets
                    : small.IndependentSets.Select(Members);
            var k = family.Count() > 25 ? Math.Min(2, small.K) : small.K;
            Holds(
                small.With(payoffs, objective).Lock(locked).Ok(),
                k,
                Optimum(family.Where(set => locked.All(set.Contains)), k, Outcomes(small.P, payoffs), objective)
            );
        }
    }

    [Law(40)]
    public void On_every_other_family_with_scenarios(Small small)
    {
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 0 and < 40))
        {
            int[][] kept = small.K > 1 && small.Size > 2 ? [Members(listed.Solutions[0])] : [];
            foreach (var objective in listed.Objectives)
                Holds(
                    listed.Problem(small.Seed, objective).Keep(kept).Ok(),
                    small.K,
                    Optimum(listed.Solutions.Select(Members), small.K, listed.Scenarios(small.Seed), objective, kept)
                );
        }
    }

    [Law(40)]
    public void On_every_other_family_with_independent_payoffs(Small small)
    {
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 0 and < 20))
        {
            var p = Array.ConvertAll(Range(listed.Count), e => small.P[e % small.P.Length]);
            var payoffs = listed.Scenarios(small.Seed)[0].Values;
            var values = Distribution.Bernoulli(Range(listed.Count), e => p[e], e => payoffs[e]).Ok();
            foreach (var objective in listed.Objectives)
                Holds(
                    Problem.Create(listed.Family.Ok(), values, objective).Ok(),
                    2,
                    Optimum(listed.Solutions.Select(Members), 2, Outcomes(p, payoffs), objective)
                );
        }
    }

    // Deviations span four orders of magnitude. A false alarm has probability under 4e-5 for each bound, and 0.002 in all.
    [Law(25)]
    public void On_normals_whose_best_pair_has_Clarks_mean(Small small)
    {
        var deviations = Array.ConvertAll(small.Items, item => Math.Pow(20, item.B - 1));
        var means = Array.ConvertAll(small.Elements, e => (1 - small.Signed[e]) * deviations[e]);
        double Better(int first, int second) =>
            Clark(
                Members(first).Sum(e => means[e]),
                Members(second).Sum(e => means[e]),
                Math.Sqrt(Members(first ^ second).Sum(e => deviations[e] * deviations[e]))
            );
        var sets = small.IndependentSets;
        foreach (
            var values in new[]
            {
                Distribution.Normal(small.Elements, e => means[e], e => deviations[e]),
                Distribution.CorrelatedNormal(
                    small.Elements,
                    e => means[e],
                    (e, f) => e == f ? deviations[e] * deviations[e] : 0
                ),
            }
        )
            Holds(
                Problem.Create(small.Matroid, values.Ok()).Ok(),
                2,
                sets.Max(first => sets.Max(second => Better(first, second)))
            );
    }

    [Law(60)]
    public void On_pools(Small small)
    {
        var matches = small.Elements.GroupBy(e => small.Items[e].A % 3).ToArray();
        double Probability(int e) =>
            (small.Items[e].Percent + 1.0)
            / matches.Single(match => match.Contains(e)).Sum(f => small.Items[f].Percent + 1);
        var tickets = matches.Aggregate(new int[][] { [] }, (partial, match) =>
            [.. partial.SelectMany(ticket => match.Select(e => ticket.Append(e).ToArray()))]
        );
        var outcomes = Array.ConvertAll(tickets, ticket =>
            (
                ticket.Aggregate(1.0, (chance, e) => chance * Probability(e)),
                Array.ConvertAll(small.Elements, e => ticket.Contains(e) ? 1.0 : 0)
            )
        );
        var values = Distribution.Matches(small.Elements, e => small.Items[e].A % 3, Probability).Ok();
        int[] locked = small.Size > 2 ? [0] : [];
        foreach (var objective in new[] { Objective.Maximize, Objective.Maximize.WithTarget(2) })
        {
            Holds(
                Problem
                    .Create(Family.Pool(small.Elements, e => small.Items[e].A % 3).Ok(), values, objective)
                    .Ok()
                    .Lock(locked)
                    .Ok(),
                small.K,
                Optimum(tickets.Where(ticket => locked.All(ticket.Contains)), small.K, outcomes, objective)
            );
            // A solution that may name two outcomes of a match is no ticket, and the pool's bounds must not be used for it.
            Holds(
                Problem.Create(small.Matroid, values, objective).Ok(),
                small.K,
                Optimum(small.BaseSets, small.K, outcomes, objective)
            );
        }
    }

    [Law(40)]
    public void On_brackets(Small small)
    {
        var (problem, brackets, outcomes) = FourTeams.Random(
            small.Seed,
            small.Size % 2 == 0 ? Objective.Maximize : Objective.Minimize
        );
        Holds(problem, small.K, Optimum(brackets, small.K, outcomes, problem.Objective));
    }

    private static void Holds(Problem<int> problem, int k, double optimum)
    {
        var limits = Bounds
            .All(problem, k, default, 1)
            .Ok()
            .Select(bound => Sign(problem.Objective) * bound.Value)
            .ToArray();
        Assert.Equal(limits.Order(), limits);
        (Sign(problem.Objective) * optimum).AtMost(limits[0], 1e-8);
    }
}
