namespace Portfolio.Functional.Tests;

/// <summary>The C# examples of the README, word for word.</summary>
public class ReadmeExamples
{
    [Fact]
    public void The_first_portfolio()
    {
        (string Id, double P)[] plants = [("ash", 0.6), ("birch", 0.5), ("cedar", 0.5), ("elm", 0.4)];
        var solved =
            from family in Matroid.Uniform(plants, size: 2)
            from values in Distribution.Bernoulli(plants, plant => plant.P)
            from problem in Problem.Create(family, values)
            from result in Solver.Solve(problem, k: 2, new Seed(1))
            select result;
        Console.WriteLine(
            solved.Match(result => $"{result.Portfolio} is worth {result.Value.Mean:F2}", error => error.Message)
        );

        Assert.Equal((1 - 0.2 * 0.3) + (1 - 0.7 * 0.8), solved.Ok().Value.Mean, 1e-9);
    }

    [Fact]
    public void The_certificate()
    {
        var links = Enumerable.Range(0, 300).ToArray();
        var sets = Matroid.Uniform(links, size: 10).OrThrow();
        var working = Distribution.Bernoulli(links, link => 0.5 - link / 1000.0).OrThrow();
        var best = Solver.Solve(Problem.Create(sets, working).OrThrow(), k: 8, new Seed(1)).OrThrow();

        Console.WriteLine($"One set: {best.Single.Mean:F2}. The best of eight: {best.Value.Mean:F2}.");
        Console.WriteLine($"No eight beat {best.Bound.Value:F2}, so this is {best.CertifiedGain:P0} of the gain.");

        // The ten likeliest links, and the README's claim.
        Assert.Equal(5 - 0.045, best.Single.Mean, 1e-9);
        Assert.InRange(best.CertifiedGain!.Value, 0.8, 1);
    }

    [Fact]
    public void Routes()
    {
        (string From, string To, double Minutes)[] roads =
        [
            ("Home", "Ford", 10),
            ("Ford", "Work", 10),
            ("Ford", "Mill", 6),
            ("Home", "Mill", 14),
            ("Mill", "Work", 7),
        ];
        var routes =
            from family in Family.Route(roads, road => road.From, road => road.To, "Home", "Work")
            from traffic in Distribution.LogNormal(roads, road => road.Minutes, road => road.Minutes / 2)
            from problem in Problem.Create(family, traffic, Objective.Minimize)
            from result in Solver.Solve(problem, k: 2, new Seed(1))
            select result.Portfolio;

        // The two routes of two roads are the quickest, and share none.
        Assert.Equal([20, 21], routes.Ok().Select(route => route.Sum(road => road.Minutes)).Order());
    }

    [Fact]
    public void Solvers()
    {
        string[] solvers = ["tabu", "anneal", "branch"];
        double[][] seconds =
        [
            [12, 30, 4],
            [20, 8, 60],
            [18, 11, 60],
            [15, 35, 2],
        ];
        var pair =
            from family in Matroid.Uniform(solvers, size: 1)
            from past in Distribution.Scenarios(solvers, seconds)
            from problem in Problem.Create(family, past, Objective.Minimize)
            from result in Solver.Solve(problem, k: 2, new Seed(1))
            select result;

        Assert.Equal(["anneal", "branch"], pair.Ok().Portfolio.Select(solution => solution[0]).Order());
        Assert.Equal((4 + 8 + 11 + 2) / 4.0, pair.Ok().Value.Mean, 1e-9);
        Assert.Equal((12 + 20 + 18 + 15) / 4.0, pair.Ok().Single.Mean, 1e-9);
    }
}
