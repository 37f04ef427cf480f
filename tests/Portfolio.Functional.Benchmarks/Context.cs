using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Benchmarks;

/// <summary>
/// Schedules and features on public scenarios of run times. A figure is the share of the gap that is closed on held-out tasks, from the
/// best single solver to each task's best, where a task that is not solved costs ten times the cut-off.
/// </summary>
internal static class Context
{
    private const int Folds = 10;

    private static readonly (string Name, Func<Scenario, int[], Seed, Func<int, double>> Fit)[] Methods =
    [
        ("shared-pair", (scenario, past, _) => scenario.Playing(ContextBaselines.SharedPair(scenario.Runs(past)))),
        ("greedy-schedule", (scenario, past, _) =>
            scenario.Playing(ContextBaselines.GreedySchedule(scenario.Runs(past)))
        ),
        ("static", (scenario, past, _) => scenario.Playing(Scheduler.Solve(scenario.Runs(past)).OrThrow())),
        ("guided", Guided),
        ("useless", (scenario, past, seed) => Guided(scenario.Shuffled(), past, seed)),
        ("greedy-pair", (scenario, past, _) => scenario.SideBySide(ContextBaselines.GreedyPair(scenario.Runs(past)))),
        ("pair", Pair),
    ];

    /// <param name="folder">The scenarios.</param>
    /// <param name="only">Those to run.</param>
    /// <param name="methods">The columns to give.</param>
    /// <param name="byFamily">Whether to hold out whole clusters of tasks with like features, in place of the scenario's own folds.</param>
    /// <param name="seed">The trees.</param>
    public static int Run(string folder, string only, string methods, bool byFamily, Seed seed)
    {
        var chosen = Array.FindAll(Methods, method => Regex.IsMatch(method.Name, methods));
        void Print(string name, IEnumerable<string> cells) =>
            Console.WriteLine($"{name, -24}{string.Concat(cells.Select(cell => $"{cell, 16}"))}");
        Print("", chosen.Select(method => method.Name));
        List<double[]> figures = [];
        foreach (var row in Rows(Path.Combine(folder, "scenarios.csv")).Where(row => Regex.IsMatch(row[0], only)))
        {
            var scenario = Scenario.Read(folder, row[0], Number(row[1]));
            scenario = byFamily ? scenario.InFamilies() : scenario;
            figures.Add(
                Array.ConvertAll(chosen, method => GapClosed(scenario, past => method.Fit(scenario, past, seed)))
            );
            Print(row[0], figures[^1].Select(figure => $"{figure:F1}"));
        }
        void Mean(string name, Func<int, bool> counts) =>
            Print(
                name,
                chosen.Select(
                    (_, m) =>
                        $"{figures.Where((_, i) => counts(i)).Select(row => row[m]).DefaultIfEmpty(double.NaN).Average():F1}"
                )
            );
        Mean("1st, 3rd, ...", i => i % 2 == 0);
        Mean("2nd, 4th, ...", i => i % 2 == 1);
        Mean("mean", _ => true);
        return 0;
    }

    /// <summary>The time to fit a policy of schedules with its check, and to make one schedule, on generated tasks of 100 features.</summary>
    public static int Time()
    {
        const int Features = 100;
        const int Solvers = 20;
        double Measure(int tasks)
        {
            var seed = new Seed(1);
            double[] FeaturesOf(int task) => [.. Enumerable.Range(0, Features).Select(f => seed.Split(task).Normal(f))];
            double[][] known = [.. Enumerable.Range(0, tasks).Select(FeaturesOf)];
            var times = known.Select(
                (own, task) =>
                    Enumerable
                        .Range(0, Solvers)
                        .Select(s =>
                            300 * Math.Exp(2 * own[^1] + 2 * own[s % 7] * (s % 2 - 0.5) + seed.Split(~task).Normal(s))
                        )
            );
            var runs = RunTimes.Create(Enumerable.Range(0, Solvers), times, cutoff: 1000).OrThrow();
            var features = FeatureTable.OfNumbers(known).OrThrow();
            FeatureValue[][] fresh =
            [
                .. Enumerable
                    .Range(tasks, 1000)
                    .Select(task => Array.ConvertAll(FeaturesOf(task), FeatureValue.FromDouble)),
            ];

            // Processor time says as much on a busy machine as on a quiet one.
            static double Work(Action act)
            {
                var before = Environment.CpuUsage.TotalTime;
                act();
                return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            }
            var clock = Stopwatch.StartNew();
            var policy = Policy.Fit(runs, features, seed).OrThrow();
            var first = clock.Elapsed.TotalSeconds;
            var fitting = Enumerable
                .Range(0, tasks > 1000 ? 1 : 3)
                .Min(_ => Work(() => Policy.Fit(runs, features, seed, threads: 1)));
            var each = Work(() => Array.ForEach(fresh, task => policy.For(task).OrThrow())) * 1000 / fresh.Length;
            Console.WriteLine(
                $"{tasks, 6} tasks: the first fit takes {first:F2} s on all cores, and a fit {fitting:F2} s of processor time. A schedule takes {each:F2} ms. Features are used: {policy.UsesFeatures}."
            );
            return fitting;
        }
        var small = Measure(1000);
        Console.WriteLine($"Ten times the tasks cost {Measure(10_000) / small:F1} times as much.");
        return 0;
    }

    private static double GapClosed(Scenario scenario, Func<int[], Func<int, double>> fit)
    {
        int[] tasks = [.. Enumerable.Range(0, scenario.Times.Length)];
        var (single, ours) = (0.0, 0.0);
        foreach (var fold in tasks.GroupBy(task => scenario.Fold[task]))
        {
            int[] past = [.. tasks.Except(fold)];
            single += fold.Sum(scenario.Playing(Scheduler.BestSingle(scenario.Runs(past))));
            ours += fold.Sum(fit(past));
        }
        return 100 * (single - ours) / (single - scenario.Times.Sum(times => scenario.Cost(times.Min())));
    }

    private static Func<int, double> Guided(Scenario scenario, int[] past, Seed seed)
    {
        var features = scenario.Known(past).WithSeconds(past.Select(task => scenario.Seconds[task])).OrThrow();
        var policy = Policy.Fit(scenario.Runs(past), features, seed).OrThrow();
        return task =>
        {
            var seconds = policy.UsesFeatures ? scenario.Seconds[task] : 0;
            return scenario.Playing(policy.For(scenario.Features[task], seconds).OrThrow(), seconds)(task);
        };
    }

    private static Func<int, double> Pair(Scenario scenario, int[] past, Seed seed)
    {
        var solvers = scenario.Solvers;
        var policy = (
            from family in Family.List(solvers.Select(solver => new[] { solver }))
            from costs in Distribution.Scenarios(
                solvers,
                past.Select(task => scenario.Times[task].Select(scenario.Cost))
            )
            from grouped in costs.GroupedBy(past.Select(task => scenario.Group[task]))
            from problem in Problem.Create(family, grouped, Objective.Minimize)
            from fitted in Policy.Fit(problem, 2, scenario.Known(past), seed)
            select fitted
        ).OrThrow();
        return task =>
            scenario.SideBySide([.. policy.For(scenario.Features[task]).OrThrow().Select(solution => solution[0])])(
                task
            );
    }

    private static string[][] Rows(string path) => [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];

    private static double Number(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private sealed record Scenario(
        double Cutoff,
        double[][] Times,
        FeatureValue[][] Features,
        double[] Seconds,
        int[] Fold,
        int[] Group
    )
    {
        public int[] Solvers => [.. Enumerable.Range(0, Times[0].Length)];

        public static Scenario Read(string folder, string name, double cutoff)
        {
            double[][] Table(string part) =>
                [.. Rows(Path.Combine(folder, $"{name}-{part}.csv")).Select(row => Array.ConvertAll(row[1..], Number))];
            var features = Table("features");
            return new(
                cutoff,
                [
                    .. Table("runs")
                        .Select(row =>
                            Array.ConvertAll(row, time => double.IsNaN(time) ? double.PositiveInfinity : time)
                        ),
                ],
                [.. features.Select(row => Array.ConvertAll(row[1..], FeatureValue.FromDouble))],
                [.. features.Select(row => row[0])],
                [.. Table("folds").Select(row => (int)row[0])],
                [.. Enumerable.Range(0, features.Length)]
            );
        }

        public double Cost(double time) => time <= Cutoff * (1 + 1e-6) ? time : 10 * Cutoff;

        public RunTimes<int> Runs(int[] tasks) =>
            RunTimes
                .Create(Solvers, tasks.Select(task => Times[task]), Cutoff)
                .Bind(runs => runs.GroupedBy(tasks.Select(task => Group[task])))
                .OrThrow();

        public FeatureTable Known(int[] tasks) => FeatureTable.Create(tasks.Select(task => Features[task])).OrThrow();

        public Func<int, double> Playing(Schedule<int> schedule, double start = 0) =>
            task => Cost(start + schedule.Play(solver => Times[task][solver])?.Seconds ?? double.PositiveInfinity);

        public Func<int, double> SideBySide(int[] solvers) => task => Cost(solvers.Min(solver => Times[task][solver]));

        public Scenario Shuffled() =>
            this with
            {
                Features = [.. Features.Index().OrderBy(row => new Seed(1).Bits(row.Index)).Select(row => row.Item)],
                Seconds = new double[Seconds.Length],
            };

        // The tasks have lost their names, so a family is those nearest to one of 30 tasks drawn at random, by the ranks of their features.
        public Scenario InFamilies()
        {
            double[] Ranks(int feature)
            {
                double[] sorted = [.. Features.Select(row => row[feature].Number ?? 0).Order()];
                return [.. Features.Select(row => (double)Array.BinarySearch(sorted, row[feature].Number ?? 0))];
            }
            double[][] ranks = [.. Features[0].Select((_, feature) => Ranks(feature))];
            int[] centres = [.. Group.OrderBy(task => new Seed(2).Bits(task)).Take(3 * Folds)];
            var families = Array.ConvertAll(Group, task =>
                centres.Index().MinBy(centre => ranks.Sum(rank => Math.Abs(rank[task] - rank[centre.Item]))).Index
            );
            return this with { Group = families, Fold = Array.ConvertAll(families, family => family % Folds) };
        }
    }
}
