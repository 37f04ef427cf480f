namespace Portfolio.Functional.Properties;

/// <summary>
/// Scores are summed in single precision, where terms that cancel leave an error far above their sum's own rounding. Each
/// case is in tenths, and is compared with the same case in whole numbers.
/// </summary>
public class Ties
{
    // Three half-widths are about six standard errors: a false alarm has probability 4e-9 for each estimate.
    [Law(15)]
    public void A_drawn_score_that_meets_the_target_exactly_reaches_it(Small small)
    {
        var (p, payoffs, all) = (
            Flat(6, 0.5),
            Array.ConvertAll(Range(6), e => Math.Floor(15 * small.Seed.Uniform(e)) - 7),
            Range(6)
        );
        var independent = Distribution.Bernoulli(all, e => p[e], e => payoffs[e] / 10).Ok().Model;
        var sampler = Distribution.FromSampler(all, independent.DrawOne).Ok().Model;
        foreach (var (model, target) in new[] { (independent, 0), (sampler, Math.Round(payoffs.Sum() / 2)) })
        {
            var estimate = new MonteCarlo(
                model,
                new TargetStep(target / 10),
                [
                    [all],
                ]
            ).Run(20_000, small.Seed, Workers.One)[0];
            var exact = Value([all], Outcomes(p, payoffs), Objective.Maximize.WithTarget(target));
            Assert.Equal(exact, estimate.Mean, 1.5 * (estimate.High - estimate.Low));
        }
    }

    [Fact]
    public void A_certain_solution_reaches_its_own_total_beside_an_uncertain_one()
    {
        double[] means = [0.1, 0.7, 0];
        var values = Distribution.Normal(Range(3), e => means[e], e => e / 2).Ok();
        var problem = Problem
            .Create(Matroid.Uniform(Range(3), 2).Ok(), values, Objective.Maximize.WithTarget(0.8))
            .Ok();
        Assert.Equal(1, Estimator.Evaluate(problem, Range(3).Chunk(2), default, 1000).Ok().Mean);
    }

    [Law(150)]
    public void A_profile_shares_every_tie_and_counts_every_score_at_the_target(Small small)
    {
        var (portfolio, outcomes) = (small.Portfolio().DistinctBy(Mask).ToArray(), Outcomes(small.P, small.Signed));
        var problem = small.With(
            [.. small.Signed.Select(payoff => payoff / 10)],
            Objective.Maximize.WithTarget(small.Size / 10.0)
        );
        var profile = Estimator.Profile(problem, portfolio, small.Seed).Ok();
        Assert.All(Range(portfolio.Length), j =>
        {
            Assert.Equal(
                Value(portfolio[..(j + 1)], outcomes, Objective.Maximize.WithTarget(small.Size)),
                profile.Curve[j],
                1e-5
            );
            Assert.Equal(WinShare(j, portfolio, outcomes), profile.WinShares[j], 1e-5);
        });
    }

    [Fact]
    public void A_sparse_tables_cancelling_row_ties_with_an_empty_solution()
    {
        var rows = Range(20).Select(s => s == 0 ? [(0, 0.1), (1, 0.7), (2, -0.8)] : Array.Empty<(int, double)>());
        var problem = Problem
            .Create(Matroid.Uniform(Range(3), 3).Ok(), Distribution.SparseScenarios(Range(3), rows).Ok())
            .Ok();
        Assert.Equal(0.5, Estimator.Profile(problem, [Range(3), []], default).Ok().WinShares[0], 1e-6);
    }
}
