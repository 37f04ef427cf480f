namespace Portfolio.Functional.Properties;

/// <summary>Each comparison has a margin of over ten standard errors, so a false alarm has probability under 1e-20.</summary>
public class Counterexamples
{
    [Fact]
    public void Mixing_beats_disjoint_sets_by_a_ratio_that_grows_with_k()
    {
        var ratios = Array.ConvertAll([8, 32, 128], k =>
        {
            var likely = (int)(k * Math.Log2(k));
            var problem = Subsets([.. Flat(likely, 1.0 / k), .. Flat(k * k - likely, 1.0 / k / k)], k);
            var mixed = Mixing.Repeat(k, seed => Mixing.WithReplacement(Range(likely), k, seed), new(1));
            return Estimate(problem, mixed) / Estimate(problem, Range(k * k).Chunk(k));
        });
        Assert.True(
            ratios[0] + 0.1 < ratios[1] && ratios[1] + 0.1 < ratios[2] && ratios[2] > 1.4,
            string.Join(' ', ratios)
        );
    }

    [Fact]
    public void Filtering_by_probability_fails_on_a_clique_with_a_path()
    {
        const int Clique = 20,
            Vertices = Clique * Clique,
            K = 16;
        (int From, int To)[] edges =
        [
            .. from a in Range(Clique) from b in Range(a) select (a, b),
            .. Range(Vertices)[Clique..].Select(v => (v - 1, v)),
        ];
        double Probability(int e) => 1.0 / Clique - (edges[e].To < Clique ? 0 : 1e-4);
        var forests = Matroid.Graphic(Range(edges.Length), e => edges[e].From, e => edges[e].To).Ok();
        var problem = Problem.Create(forests, Distribution.Bernoulli(forests.Elements, Probability).Ok()).Ok();
        var singleTree = forests.GreedyBase(Probability).Sum(Probability);

        var byProbability = Filtering
            .ElementPrefixes(forests.Elements, Probability)
            .Where(prefix => prefix.Count % 95 == 0)
            .Max(prefix =>
                Estimate(
                    problem,
                    Mixing.Repeat(K, seed => forests.Greedy(Mixing.WithReplacement(prefix, forests.Rank, seed)), new(1))
                )
            );
        Assert.True(byProbability < 0.8 * singleTree, $"{byProbability} against {singleTree}");
        var solved = Solver.Solve(problem, K, new(1), new() { Method = Method.Paper }).Ok();
        (0.99 * singleTree).AtMost(solved.Value.Mean);
        Assert.Equal(K, solved.Portfolio.Distinct().Count());
    }

    private static double Estimate(Problem<int> problem, IEnumerable<IEnumerable<int>> portfolio) =>
        Estimator.Evaluate(problem, portfolio, new(2), 200_000).Ok().Mean;
}
