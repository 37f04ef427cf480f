namespace Portfolio.Functional.Properties;

/// <summary>Each step gives a maximum that stochastically dominates the one before, so whole distributions are compared.</summary>
public class Lemma4
{
    [Law]
    public void The_best_of_k_binomials_of_the_next_probability_is_half_the_optimum(Small small)
    {
        var (critical, r, k) = (Critical.Enumerated(small), small.Size, small.K);
        var binomials = Subsets(Flat(1 + r * k, critical.Next), r)
            .Exactly(Range(k).Select(j => Range(r).Select(i => r * j + i)));
        Assert.Equal(BestOfCopies(Flat(r, critical.Next), k), binomials, 1e-9);
        (critical.Opt / 2).AtMost(binomials);
    }

    [Law(50)]
    public void More_trials_dominate(Small small) =>
        Dominates(
            small.P,
            small.Portfolio(),
            small.P,
            [.. small.Portfolio().Select((solution, j) => Members(Mask(solution) | small.Subset(j)))]
        );

    [Law(50)]
    public void Independent_copies_dominate(Small small)
    {
        var (portfolio, next) = (small.Portfolio(), 0);
        Dominates(
            small.P,
            portfolio,
            [.. portfolio.SelectMany(solution => solution).Select(e => small.P[e]), 0],
            Array.ConvertAll(portfolio, solution => Array.ConvertAll(solution, _ => next++))
        );
    }

    [Law(50)]
    public void Higher_probabilities_dominate(Small small) =>
        Dominates(
            small.P,
            small.Portfolio(),
            [.. small.P.Select((p, e) => p + (1 - p) * small.Seed.Uniform(e))],
            small.Portfolio()
        );

    private static void Dominates(double[] p, int[][] before, double[] q, int[][] after) =>
        Assert.All(Range(8), t =>
            Subsets(p, 99, Objective.Maximize.WithTarget(t))
                .Exactly(before)
                .AtMost(Subsets(q, 99, Objective.Maximize.WithTarget(t)).Exactly(after))
        );
}
