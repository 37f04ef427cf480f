namespace Portfolio.Functional.Properties;

/// <summary>The paper's method through <see cref="Paper.Run"/>, with its own parts and with the user's.</summary>
public class OwnParts
{
    private static readonly PaperParts<int> Parts = new();

    private static Problem<int> Pairs => Subsets([0.9, 0.5, 0.4, 0.3], 2);

    [Law(80)]
    public void With_the_papers_parts_it_is_the_method_and_the_winner_is_the_best(Small small)
    {
        var run = Paper.Run(small.Problem, small.K, small.Seed).Ok();
        var solved = Solver.Solve(small.Problem, small.K, small.Seed, new() { Method = Method.Paper }).Ok();
        Assert.Equal(solved.Portfolio.Select(Mask).Order(), run.Portfolio.Select(Mask).Order());
        Assert.Equal(run.Candidates.Max(each => Value(each.Portfolio, Outcomes(small.P))), run.Winner.Value.Mean, 1e-9);
        Assert.Subset(run.Portfolio.ToHashSet(), run.Winner.Portfolio.ToHashSet());
        Assert.All(run.Candidates, each => 0.25.AtMost(each.Balance ?? 1));
    }

    [Law(60)]
    public void A_prefix_of_any_elements_has_a_point_in_the_polytope(Small small)
    {
        var prefix = Filtering.Prefix(small.Matroid, small.Elements.OrderBy(e => small.Seed.Uniform(e)).Skip(1), 0.5);
        Assert.All(BruteForce.Subsets(small.Elements), set =>
            set.Sum(prefix.Point.Coordinate).AtMost(0.5 * small.Matroid.RankOf(set))
        );
    }

    [Fact]
    public void Each_part_can_be_replaced()
    {
        var parts = Parts
            .WithFilter((matroid, p) => [matroid.Elements.Where(e => p(e) < 0.6)])
            .WithMixer((prefix, k, _) => Enumerable.Repeat(prefix.Elements, k))
            .WithScheme(
                (point, _) => Contention.FromFunction(point, (sample, _) => sample.Skip(1), point.Coordinate(1))
            )
            .WithScale(0.75)
            .WithSelection((portfolios, _) => portfolios.Count - 1);
        var run = Paper.Run(Pairs, 2, default, parts).Ok();
        Assert.Equal(["disjoint", "own"], run.Candidates.Select(each => each.Mixer));
        Assert.Equal(("{1, 2, 3}", "[{2, 3}, {2, 3}]"), ($"{run.Winner.Prefix}", $"{run.Winner.Portfolio}"));
        Assert.Equal(0.4 + 0.3, run.Winner.Value.Mean, 1e-12);
        Assert.Equal(0.75 * 2 / 3, run.Winner.Balance!.Value, 1e-12);
        Assert.Equal(2, run.Portfolio.Distinct().Count());
    }

    [Fact]
    public void Locks_bans_and_kept_solutions_hold()
    {
        var problem = Subsets(Flat(7, 0.4), 3)
            .Lock([0])
            .Ok()
            .Ban([1])
            .Ok()
            .Keep([
                [0, 2, 3],
            ])
            .Ok();
        var run = Paper.Run(problem, 4, default).Ok();
        Assert.Equal(4, run.Portfolio.Distinct().Count());
        Assert.Equal([0, 2, 3], run.Portfolio[0]);
        Assert.All(run.Candidates.SelectMany(each => each.Portfolio), set =>
            Assert.True(set.Contains(0) && !set.Contains(1) && set.Count <= 3)
        );
        Assert.Single(Paper.Run(problem, 1, default).Ok().Portfolio);
    }

    [Fact]
    public void A_part_that_goes_wrong_is_named()
    {
        static string Of(PaperParts<int> parts) => Paper.Run(Pairs, 2, default, parts).Failed().Message;
        var whole = Parts.WithMixer((prefix, k, _) => Enumerable.Repeat(prefix.Elements, k));
        Assert.Matches(
            "filter.*not one of the elements",
            Of(
                Parts.WithFilter(
                    (_, _) =>
                        [
                            [7],
                        ]
                )
            )
        );
        Assert.Matches(
            "mixer.*not one of the elements",
            Of(
                Parts.WithMixer(
                    (_, _, _) =>
                        [
                            [7],
                            [7],
                        ]
                )
            )
        );
        Assert.Contains("mixer gave fewer samples than the 2", Of(Parts.WithMixer((_, _, _) => [])));
        Assert.Contains(
            "scheme kept {0, 1, 2}, which is not independent",
            Of(whole.WithScheme((point, _) => Contention.FromFunction(point, (sample, _) => sample, 1)))
        );
        Assert.Contains("selection gave 5", Of(Parts.WithSelection((portfolios, _) => portfolios.Count)));
        Assert.Contains("scale", Of(Parts.WithScale(0)));
    }
}
