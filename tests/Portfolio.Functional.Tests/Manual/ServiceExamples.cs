using System.Text.Json;

namespace Portfolio.Functional.Tests;

/// <summary>The C# examples of the page on services, word for word.</summary>
public class ServiceExamples
{
    [Fact]
    public void Solve_save_load_pick_and_refresh()
    {
        string[] mirrors = ["east", "west", "north"];
        double[][][] latencies =
        [
            [
                [10, 30, 25],
                [30, 10, 25],
            ],
            [
                [40, 12, 9],
                [40, 8, 20],
            ],
        ];
        var family = Matroid.Uniform(mirrors, size: 1).OrThrow();
        var seed = new Seed(1);

        var results = ParallelEnumerable
            .Range(0, latencies.Length)
            .AsOrdered()
            .Select(customer =>
                from past in Distribution.Scenarios(mirrors, latencies[customer])
                from problem in Problem.Create(family, past, Objective.Minimize)
                from result in Solver.Solve(problem, k: 2, seed.Split(customer), new() { Threads = 1 })
                select result.ToSaved()
            )
            .ToArray();

        Assert.Equal([10, 8.5], results.Select(result => result.Ok().Value.Mean));

        var json = JsonSerializer.Serialize(results[0].OrThrow());
        var saved = JsonSerializer.Deserialize<SavedResult<string>>(json)!;

        Assert.Equal(results[0].Ok(), saved);

        var ranker = Ranker.Create(saved.Portfolio, mirror => Array.IndexOf(mirrors, mirror));

        double[] now = [28, 14, 5];
        var quickest = saved.Portfolio[ranker.Best(now).Index];
        var ranking = Estimator.Pick(saved.Portfolio, mirror => now[Array.IndexOf(mirrors, mirror)]);

        Assert.Equal(["west"], quickest);
        Assert.Equal([14, 28], ranking.Select(ranked => ranked.Score));

        var refreshed =
            from past in Distribution.Scenarios(mirrors, [latencies[0][0], now])
            from problem in Problem.Create(family, past, Objective.Minimize)
            from started in problem.StartFrom(saved.Portfolio)
            from result in Solver.Solve(started, k: 2, seed.Split(0))
            select result.ToSaved();

        Assert.Equal(["east", "north"], refreshed.Ok().Portfolio.Select(solution => solution[0]).Order());
    }

    [Fact]
    public void Progress_and_cancellation()
    {
        SolveResult<int> Solve(Problem<int> problem, Action<double> report, CancellationToken stop)
        {
            SolveStep<int>? last = null;
            foreach (var step in Solver.Steps(problem, k: 8, new Seed(1), cancellation: stop).OrThrow())
            {
                report(step.Done);
                last = step;
            }
            return last!.Conclude();
        }

        var links = Enumerable.Range(0, 300).ToArray();
        var usual = Problem
            .Create(Matroid.Uniform(links, 10).Ok(), Distribution.Normal(links, link => link % 7, _ => 3).Ok())
            .Ok();
        List<double> shares = [];
        Assert.Equal(Solver.Solve(usual, k: 8, new Seed(1)).Ok(), Solve(usual, shares.Add, default));
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);

        using var leaving = new CancellationTokenSource();
        var stopped = Solve(usual, _ => leaving.Cancel(), leaving.Token);
        Assert.Equal((false, 8), (stopped.Finished, stopped.Portfolio.Count));
    }
}
