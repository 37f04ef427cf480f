using FsCheck;
using FsCheck.Fluent;
using Portfolio.Functional.IO;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Tests;

/// <summary>The C# examples of the manual, word for word.</summary>
public class Examples
{
    [Fact]
    public void Routes_from_past_data()
    {
        (string From, string To)[] roads = [("Home", "Ford"), ("Ford", "Work"), ("Home", "Work")];
        double[][] minutes =
        [
            [5, 6, 20],
            [5, 30, 18],
            [6, 6, 22],
        ];
        var routes =
            from family in Family.Route(roads, road => road.From, road => road.To, "Home", "Work")
            from past in Distribution.Scenarios(roads, minutes)
            from problem in Problem.Create(family, past, Objective.Minimize)
            from result in Solver.Solve(problem, k: 2, new Seed(1))
            select result.Portfolio;
        var today = routes.Map(portfolio =>
            portfolio[Estimator.Pick(portfolio, road => road.To == "Ford" ? 25 : 10)[0].Index]
        );

        Assert.Equal([("Home", "Work")], today.Ok());
    }

    [Fact]
    public void A_deadline_and_files()
    {
        var path = Path.Combine(Folders.Examples, "items.csv");
        using var file = File.OpenRead(path);
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        var json =
            from table in Table.Read(file, "items.csv")
            from problem in ProblemFile.Read("subset", table, new ProblemOptions { Size = 3 })
            from result in Solver.Solve(problem, k: 4, new Seed(1), SolveOptions.Default, deadline.Token)
            select PortfolioFile.ToJson(result, "subset");

        Assert.Equal(
            4,
            PortfolioFile
                .Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(json.Ok())), "saved")
                .Ok()
                .Portfolio.Count
        );
    }

    [Fact]
    public void A_start_moves_and_a_utility()
    {
        var items = Enumerable.Range(0, 40).ToArray();

        // Your own first portfolio: k disjoint runs of five items.
        IEnumerable<int[]> Runs(int k, Seed seed) => items.Chunk(5).Take(k);

        // Your own move: one item for the next, unless that is held already.
        IEnumerable<int> Shift(Solution<int> set, Seed seed)
        {
            var dropped = set[(int)(set.Count * seed.Uniform(0))];
            var added = (dropped + 1) % items.Length;
            return set.Contains(added) ? set : set.Select(item => item == dropped ? added : item);
        }

        var solved =
            from family in Matroid.Uniform(items, 5)
            from values in Distribution.LogNormal(items, item => 10 + item % 7, item => 2 + item % 5)
            from plain in Problem.Create(family, values, Objective.Maximize.WithUtility(Math.Log))
            from started in plain.WithStart(Runs)
            from problem in started.WithMoves(Shift)
            from result in Solver.Solve(problem, k: 3, new Seed(1), new() { Effort = Effort.Quick })
            select result;

        // The best five means sum to 80, and the logarithm is concave.
        Assert.InRange(solved.Ok().Single.Mean, Math.Log(78), Math.Log(80));
        Assert.Equal("your start", solved.Ok().Plan[0].Name);
    }

    [Fact]
    public void Schedules_for_days_that_differ()
    {
        // Each day's hours for four jobs. A schedule gives each job one of two machines.
        double[][] days =
        [
            [4, 3, 3, 2],
            [2, 6, 2, 2],
            [3, 3, 2, 8],
        ];
        int[] jobs = [0, 1, 2, 3];

        int[] Start(Seed seed) => [.. jobs.Select(job => (int)(2 * seed.Uniform(job)))];

        int[] MoveOne(int[] schedule, Seed seed)
        {
            var moved = (int)(jobs.Length * seed.Uniform(0));
            return [.. jobs.Select(job => job == moved ? 1 - schedule[job] : schedule[job])];
        }

        double Makespan(int[] schedule, double[] hours) =>
            jobs.GroupBy(job => schedule[job]).Max(machine => machine.Sum(job => hours[job]));

        var solved =
            from problem in Problem.Scored(Space.Searched(Start, MoveOne), days, Makespan, Objective.Minimize)
            from result in Solver.Solve(problem, k: 3, new Seed(1), new() { ScoreCalls = 10_000 })
            select result;

        // Each day has a schedule that splits its hours evenly.
        Assert.Equal((6 + 6 + 8) / 3.0, solved.Ok().Value.Mean, 1e-9);
    }

    [Fact]
    public void A_new_family_and_a_new_distribution()
    {
        // An element gives one job to one worker, and a solution gives every worker a different job.
        int[] three = [0, 1, 2];
        (int Worker, int Job)[] pairs = [.. from worker in three from job in three select (worker, job)];

        IEnumerable<(int Worker, int Job)> BestAssignment(
            Func<(int Worker, int Job), double> weight,
            int worker,
            int[] jobs
        ) =>
            jobs.Length == 0
                ? []
                : jobs.Select(job =>
                        BestAssignment(weight, worker + 1, [.. jobs.Except([job])]).Append((worker, job)).ToArray()
                    )
                    .MaxBy(assignment => assignment.Sum(weight))!;

        // Each day one worker is in form, and earns 3 from the job in demand.
        IEnumerable<double> Day(Seed seed)
        {
            var lucky = ((int)(3 * seed.Uniform(0)), (int)(3 * seed.Uniform(1)));
            return pairs.Select(pair => pair == lucky ? 3.0 : 0);
        }

        var solved =
            from family in Family.FromOracle(pairs, weight => BestAssignment(weight, 0, three))
            from values in Distribution.FromSampler(pairs, Day)
            from problem in Problem.Create(family, values)
            from result in Solver.Solve(problem, k: 3, new Seed(1))
            select result;

        // Only a Latin square covers all nine pairs.
        Assert.Equal(9, solved.Ok().Portfolio.SelectMany(assignment => assignment).Distinct().Count());
        Assert.Equal(3, solved.Ok().Value.Mean, 1e-5);
    }

    [Fact]
    public void A_shortest_path_with_a_limit_on_calls_and_a_deadline()
    {
        (int From, int To)[] arcs = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)];

        // Dijkstra's algorithm, from vertex 0 to vertex 3.
        IEnumerable<(int From, int To)> Shortest(Func<(int From, int To), double> cost)
        {
            var open = new PriorityQueue<(int At, (int From, int To)[] Path), double>([((0, []), 0)]);
            var settled = new HashSet<int>();
            while (open.TryDequeue(out var route, out var length))
            {
                if (route.At == 3)
                    return route.Path;
                foreach (var arc in settled.Add(route.At) ? arcs.Where(arc => arc.From == route.At) : [])
                    open.Enqueue((arc.To, [.. route.Path, arc]), length + cost(arc));
            }
            return [];
        }

        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        var solved =
            from family in Family.FromNonNegativeOracle(arcs, Sense.Minimize, Shortest)
            from times in Distribution.LogNormal(arcs, _ => 10, _ => 5)
            from problem in Problem.Create(family, times, Objective.Minimize)
            from result in Solver.Solve(problem, k: 2, new Seed(1), new() { OracleCalls = 200 }, deadline.Token)
            select result;

        // The two paths of two arcs, which share none.
        Assert.Equal([(0, 1), (0, 2), (1, 3), (2, 3)], solved.Ok().Portfolio.SelectMany(path => path).Order());
    }

    [Fact]
    public void The_paper_recomposed()
    {
        int[] edges = [0, 1, 2, 3, 4, 5];

        SolutionPortfolio<int> Sampled(FractionalPoint<int> point)
        {
            var scheme = Contention.MixtureOfOrders(point, new Seed(1));
            Solution<int> Trimmed(Seed seed) => scheme.Resolve(Mixing.Independent(point, seed.Split(0)), seed.Split(1));
            return Mixing.Repeat(4, Trimmed, new Seed(2));
        }

        var chosen =
            from forests in Matroid.Graphic(edges, edge => edge % 4, edge => (edge + 1 + edge / 4) % 4)
            from values in Distribution.Bernoulli(edges, _ => 0.3)
            from problem in Problem.Create(forests, values)
            let candidates = Filtering.BasePrefixes(forests, values.Mean).Select(prefix => Sampled(prefix.Point(1)))
            from best in Estimator.Select(problem, candidates, new Seed(3))
            from value in Estimator.Evaluate(problem, best, new Seed(3))
            select value;

        // The first prefix alone gives a single tree, worth 0.9; all six edges are worth 1.8.
        Assert.InRange(chosen.Ok().Mean, 0.9 - 1e-9, 1.8);
    }

    [Fact]
    public void Auditing_a_matroid()
    {
        // The edges 0 to 5 lie along a path, and a matching holds no two that are neighbours.
        int[] edges = [0, 1, 2, 3, 4, 5];
        bool IsMatching(IReadOnlyList<int> set) => !set.Any(edge => set.Contains(edge + 1));

        Property law = Laws.Matroid(edges, IsMatching);

        Assert.Contains(
            "are independent, but no element of the larger can join the smaller.",
            Assert.ThrowsAny<Exception>(() => law.Check(Seeded)).Message
        );
    }

    // It raises a false alarm less than once in a million runs.
    [Fact]
    public void Auditing_a_scheme()
    {
        // Greedy in a random order. On a partition matroid and a point of scale b, Markov's inequality gives it a balance of 1 − b.
        ContentionScheme<int> Shuffled(FractionalPoint<int> point) =>
            Contention.FromFunction(
                point,
                (sample, seed) => point.Matroid.Greedy(sample.OrderBy(element => seed.Uniform(element))),
                balance: 1 - point.Scale
            );

        // The optimal scheme applies to just those matroids, so it can pick them out.
        var onPartitions = Arbitraries.Points().Filter(small => Contention.Optimal(small.Point).IsRight);
        Property law = Laws.Scheme(Shuffled, onPartitions);

        law.Check(Seeded);
    }

    [Fact]
    public void Auditing_a_method()
    {
        Property law = Prop.ForAll(Arbitraries.Problems(), small =>
        {
            var result = Solver.Solve(small.Problem, small.K, new Seed(1)).OrThrow();
            return small.Value(result.Portfolio) >= small.Optimum() - 1e-9;
        });

        law.Check(Seeded);
    }

    [Fact]
    public void Schedules_and_features()
    {
        // Forty tasks, of which tabu solves the small ones and branch the large ones.
        int[] sizes = [.. Enumerable.Range(1, 40)];
        double[] Times(int size) => size <= 20 ? [45, double.NaN] : [double.NaN, 45];
        FeatureValue[] Features(int size) => [size, size % 2 == 0 ? "even" : "odd"];

        var runs = RunTimes.Create(["tabu", "branch"], sizes.Select(Times), cutoff: 60).OrThrow();
        var features = FeatureTable.Create(sizes.Select(Features)).OrThrow();

        Schedule<string> usual = Scheduler.Solve(runs).OrThrow();
        Policy<Schedule<string>> policy = Policy.Fit(runs, features, new Seed(1)).OrThrow();
        Schedule<string> own = policy.For([35, "odd"], seconds: 2).OrThrow(); // [branch 58 s]
        PolicyValue unseen = Policy.CrossValidate(runs, features, new Seed(1)).OrThrow();

        Assert.Equal(new(322.5, 0.5), Scheduler.Evaluate(runs, usual).OrThrow());
        Assert.Equal("[branch 58 s]", own.ToString());
        Assert.True(unseen.Added.Low > 0);

        var nearby = features.WeighedBy(task => sizes.Select(size => Math.Exp(-Math.Abs(size - task[0].Number ?? 0))));

        Assert.Equal(
            "[tabu 60 s]",
            Policy.Fit(runs, nearby, default).Bind(near => near.For([3, "odd"])).OrThrow().ToString()
        );
    }

    private static Config Seeded => Config.QuickThrowOnFailure.WithReplay(20250107, 12345).WithQuietOnSuccess(true);
}
