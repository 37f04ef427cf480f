namespace Portfolio.Functional.Properties;

/// <summary>Normals in blocks, and elements that share a draw.</summary>
public class Correlations
{
    // Estimates are allowed three half-widths, and the bound its stated risk: a false alarm is under 1e-4 in each case.
    [Law(25)]
    public void Pairs_of_solutions_have_Clarks_mean_and_the_bounds_hold(Small small)
    {
        // Elements 0 to 2 and 3 to 4 are blocks, 5 stands alone, and 6 is one and a half times element 0.
        var seed = small.Seed;
        (int, int, double)[] pairs =
        [
            (1, 0, 0.9 * seed.Uniform(0) - 0.45),
            (1, 2, 0.9 * seed.Uniform(1) - 0.45),
            (3, 4, 2 * seed.Uniform(2) - 1),
        ];
        double Mean(int e) => e == 6 ? 1.5 * Mean(0) : 3 * seed.Split(1).Uniform(e);
        double Deviation(int e) => 0.5 + 3 * seed.Split(2).Uniform(e);
        double Covariance(int e, int f) =>
            e == 6 ? 1.5 * Covariance(0, f)
            : f == 6 ? Covariance(f, e)
            : Deviation(e)
                * Deviation(f)
                * (
                    e == f
                        ? 1
                        : pairs.Where(pair => Mask([pair.Item1, pair.Item2]) == Mask([e, f])).Sum(pair => pair.Item3)
                );
        double Better(int[] a, int[] b)
        {
            int Amount(int e) => (a.Contains(e) ? 1 : 0) - (b.Contains(e) ? 1 : 0);
            return Clark(
                a.Sum(Mean),
                b.Sum(Mean),
                Math.Sqrt(Range(7).Sum(e => Range(7).Sum(f => Amount(e) * Amount(f) * Covariance(e, f))))
            );
        }

        var values = Distribution.BlockNormal(Range(6), Mean, Deviation, pairs).Ok().WithMultiples([(6, 0, 1.5)]).Ok();
        var problem = Problem.Create(Matroid.Uniform(Range(7), 2).Ok().Bases(), values).Ok();
        int[][] sets = [.. from e in Range(7) from f in Range(e) select new[] { f, e }];
        var (first, second) = (sets[small.SeedValue % 21], sets[small.SeedValue / 21 % 21]);
        var estimate = Estimator.Evaluate(problem, [first, second], seed, 100_000).Ok();
        Assert.Equal(Better(first, second), estimate.Mean, 1.5 * (estimate.High - estimate.Low));
        Assert.Equal(
            Better(first, second),
            Range(5000)
                .Select(s => values.Draw(seed.Split(s)))
                .Average(draw => Math.Max(first.Sum(e => draw[e]), second.Sum(e => draw[e]))),
            0.7
        );

        var optimum = sets.Max(a => sets.Max(b => Better(a, b)));
        var solved = Solver.Solve(problem, 2, seed).Ok();
        (0.98 * optimum).AtMost(Better([.. solved.Portfolio[0]], [.. solved.Portfolio[1]]));
        optimum.AtMost(solved.Bound.Value);

        double[] amounts = [.. Range(7).Select(e => e % 3 - 1.0)],
            weights = new double[7];
        values.Model.AddCovariances(amounts, weights);
        Assert.All(Range(7), e =>
            Assert.Equal(Range(7).Where(f => f != e).Sum(f => amounts[f] * Covariance(e, f)), weights[e], 1e-9)
        );
    }

    [Law(30)]
    public void A_multiple_of_a_payoff_or_of_a_scenario_follows_its_source(Small small)
    {
        var (n, all) = (small.Items.Length, Range(small.Items.Length + 1));
        var outcomes = Outcomes(small.P);
        var copied = Array.ConvertAll(outcomes, outcome =>
            (outcome.Chance, (double[])[.. outcome.Values, 2.5 * outcome.Values[0]])
        );
        int[][] portfolio =
        [
            [n],
            Members(small.Subset(0)),
        ];
        foreach (
            var values in new[]
            {
                small.Problem.Distribution,
                Distribution
                    .Scenarios(small.Elements, outcomes.Select(row => row.Values), outcomes.Select(row => row.Chance))
                    .Ok(),
            }
        )
        {
            var problem = Problem.Create(Matroid.Uniform(all, n).Ok(), values.WithMultiples([(n, 0, 2.5)]).Ok()).Ok();
            Assert.Equal(Value(portfolio, copied), problem.Exactly(portfolio), 1e-9);

            // Three half-widths: a false alarm is under 1e-8 in each case.
            var drawn = new MonteCarlo(problem.Instance.Model, new BestScore(), [portfolio]).Run(
                5 * MonteCarlo.Block,
                small.Seed,
                Workers.One
            )[0];
            Assert.Equal(Value(portfolio, copied), drawn.Mean, 1e-3 + 1.5 * (drawn.High - drawn.Low));
        }
    }

    [Fact]
    public void Impossible_correlations_name_their_group_and_small_groups_have_no_limit_in_number()
    {
        string Refusal(params (int, int, double)[] pairs) =>
            Distribution.BlockNormal(Range(6), _ => 0, _ => 1, pairs).Failed().Message;
        Assert.Contains("group of '2', '4', '5',", Refusal((0, 1, 0.9), (2, 4, 0.9), (4, 5, 0.9)));
        Assert.Contains("given twice", Refusal((0, 1, 0.2), (1, 0, 0.3)));
        Assert.Contains("between -1 and 1", Refusal((0, 1, 1.2)));
        Assert.True(
            Distribution
                .BlockNormal(Range(50_000), _ => 0, _ => 1, Range(25_000).Select(i => (2 * i, 2 * i + 1, 0.5)))
                .IsRight
        );
        Assert.Equal(
            FailureKind.TooLarge,
            Distribution
                .BlockNormal(Range(2001), _ => 0, _ => 1, Range(2000).Select(i => (i, i + 1, 0.1)))
                .Failed()
                .Kind
        );
    }

    // The standard error is under 0.04, so a false alarm is under 1e-9.
    [Fact]
    public void A_solutions_quantiles_are_the_normals_own_whichever_way_is_better() =>
        Assert.All([Objective.Maximize, Objective.Minimize], objective =>
        {
            var problem = Problem
                .Create(
                    Matroid.Uniform(Range(2), 1).Ok(),
                    Distribution.Normal(Range(2), e => 10 + e, e => 1 + e).Ok(),
                    objective
                )
                .Ok();
            Assert.All(
                Estimator
                    .Quantiles(
                        problem,
                        [
                            [0],
                            [1],
                        ],
                        0.9,
                        default
                    )
                    .Ok(),
                (score, e) => Assert.Equal(10 + e + 1.28155 * (1 + e), score, 0.25)
            );
        });
}
