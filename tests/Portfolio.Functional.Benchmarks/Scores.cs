using System.Diagnostics;
using System.Globalization;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Problems whose score is not a sum, through the library: two reference cases, and generated ones of other sizes.</summary>
internal static class Scores
{
    public static int Run(string reference, int seeds)
    {
        Console.WriteLine("| Case | One solution | Worst value | Best value | Certified | Most calls | Most seconds |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        var days = Numbers(Path.Combine(reference, "cases", "scores", "job-times.csv"));
        Show("4 schedules of 20 jobs on 4 machines", Schedules(days, machines: 4), 4, seeds, new());
        Show("3 routes, by their slowest arc", Routes(reference), 3, seeds, new());
        Show("4 of 100 points, 100,000 calls (optimum 0.0625)", Points(), 4, seeds, new() { ScoreCalls = 100_000 });

        var generated = Schedules(GeneratedDays(jobs: 36, days: 500), machines: 6);
        Show("generated: 6 schedules of 36 jobs on 6 machines", generated, 6, seeds, new());
        Show("the same, quick", generated, 6, seeds, new() { Effort = Effort.Quick });
        return 0;
    }

    private static void Show<TSolution, TScenario>(
        string name,
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        int seeds,
        SolveOptions options
    )
    {
        var runs = Enumerable
            .Range(1, seeds)
            .Select(seed =>
            {
                var clock = Stopwatch.StartNew();
                return (
                    Result: (ScoredResult<TSolution>)Solver.Solve(problem, k, new((ulong)seed), options),
                    clock.Elapsed.TotalSeconds
                );
            })
            .ToArray();
        var worst = runs.MaxBy(run => run.Result.Value.Mean).Result;
        Console.WriteLine(
            $"| {name} | {worst.Single.Mean:F4} | {worst.Value.Mean:F4} | {runs.Min(run => run.Result.Value.Mean):F4} | {worst.CertifiedRatio:P1} "
                + $"| {runs.Max(run => run.Result.ScoreCalls):N0} | {runs.Max(run => run.TotalSeconds):F1} |"
        );
    }

    // A schedule gives each job a machine. A neighbour swaps two jobs, or moves one.
    private static ScoredProblem<int[], double[]> Schedules(double[][] days, int machines)
    {
        var jobs = days[0].Length;
        int[] Start(Seed seed) => [.. Enumerable.Range(0, jobs).Select(job => (int)(machines * seed.Uniform(job)))];
        int[] Neighbour(int[] schedule, Seed seed)
        {
            int[] next = [.. schedule];
            var (first, second) = ((int)(jobs * seed.Uniform(0)), (int)(jobs * seed.Uniform(1)));
            if (seed.Uniform(2) < 0.5)
                (next[first], next[second]) = (next[second], next[first]);
            else
                next[first] = (int)(machines * seed.Uniform(3));
            return next;
        }
        double Makespan(int[] schedule, double[] times)
        {
            var loads = new double[machines];
            for (var job = 0; job < jobs; job++)
                loads[schedule[job]] += times[job];
            return loads.Max();
        }
        return (ScoredProblem<int[], double[]>)
            Problem.Scored(Space.Searched(Start, Neighbour), days, Makespan, Objective.Minimize);
    }

    private static ScoredProblem<Solution<int>, double[]> Routes(string reference)
    {
        var roads = File.ReadAllLines(Path.Combine(reference, "bench", "la-roads.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToArray();
        var times = Path.Combine(reference, "bench", "la-times.csv");
        var columns = File.ReadLines(times).First().Split(',');
        var columnOf = Array.ConvertAll(roads, road => Array.IndexOf(columns, road[0]));
        return (ScoredProblem<Solution<int>, double[]>)
            Family
                .Route(Enumerable.Range(0, roads.Length), arc => roads[arc][1], arc => roads[arc][2], "1253", "1259")
                .Bind(routes =>
                    Problem.Scored(
                        Space.Of(routes),
                        Numbers(times),
                        (route, row) => route.Max(arc => row[columnOf[arc]]),
                        Objective.Minimize
                    )
                );
    }

    private static ScoredProblem<double, double> Points() =>
        (ScoredProblem<double, double>)
            Problem.Simulated(
                Space.Listed(Enumerable.Range(0, 100).Select(i => (i + 0.5) / 100)),
                seed => seed.Uniform(0),
                (point, draw) => Math.Abs(point - draw),
                Objective.Minimize
            );

    private static double[][] GeneratedDays(int jobs, int days)
    {
        var seed = new Seed(2026);
        double Time(int day, int job) =>
            (5 + 25 * seed.Uniform(job)) * Math.Exp(0.5 * seed.Uniform(jobs + job) * seed.Split(day).Normal(job));
        return
        [
            .. Enumerable
                .Range(0, days)
                .Select(day => Enumerable.Range(0, jobs).Select(job => Time(day, job)).ToArray()),
        ];
    }

    // A cell that is no number, such as a row's label, becomes NaN and is never read.
    private static double[][] Numbers(string file) =>
        [
            .. File.ReadLines(file)
                .Skip(1)
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell =>
                        double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
                    )
                ),
        ];
}
