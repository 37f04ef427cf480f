namespace Portfolio.Functional.Benchmarks;

/// <summary>A generated problem that is ready to solve.</summary>
/// <param name="Solve">Solves it, and returns a function that values the portfolio and one solution alone on many more draws.</param>
internal sealed record Workload(Func<SolveOptions, Func<(Estimate Value, double Single)>> Solve);

/// <summary>Problems of every kind for the library, each from three generators: 0, 1 and 2.</summary>
internal sealed class Workloads(Seed seed, int generator)
{
    public const int Generators = 3;

    /// <summary>Those of the sizes that people usually bring.</summary>
    public (string Name, Func<Workload> Make)[] Ordinary =>
        [
            ("coins, 300", () => Sum(Subset(300, 10), Coins(300), Pick(8, 20, 5))),
            ("groups", () =>
                Sum(Matroid.Partition(All(240), e => e / 6, _ => 1).OrThrow(), Coins(240), Pick(16, 6, 30))
            ),
            ("tree", () => Sum(Graph(400, 60), Coins(400), Pick(10, 24, 4))),
            ("payoffs", () => Sum(Subset(150, 8), Payoffs(150), Pick(6, 12, 4))),
            ("normals, 300", () => Sum(Subset(300, 10), Normals(300), Pick(10, 4, 20))),
            ("correlated", () => Sum(Subset(100, 8), Correlated(100), Pick(5, 10, 3))),
            ("knapsack", () => Sum(Knapsack(120), Normals(120), Pick(8, 4, 15))),
            ("pool", () => Pool(Pick(12, 13, 14), Pick(16, 40, 8))),
            ("target", () => Target(80, 8, Pick(5, 10, 3))),
            ("routes", () => Routes(Pick(12, 18, 8), Pick(200, 100, 600), Pick(4, 3, 6))),
            ("baskets", () => Sum(Subset(120, 6), Baskets(120, Pick(3000, 1000, 8000)), Pick(4, 8, 3))),
            ("scenarios", () =>
                Sum(generator == 2 ? Knapsack(80) : Subset(80, 8), Days(80, Pick(500, 150, 2000)), Pick(5, 3, 10))
            ),
            ("list", () => List(Pick(600, 2000, 300), Pick(150, 40, 400), Pick(6, 4, 12))),
            ("own score", () => Makespan(Pick(14, 18, 10), Pick(3, 4, 3), Pick(60, 40, 150), Pick(3, 4, 5))),
        ];

    /// <summary>The very small, the very large, and those with a path of their own.</summary>
    public (string Name, Func<Workload> Make)[] Special =>
        [
            ("3 of 50 coins", () => Sum(Subset(50, 3), Coins(50), 3)),
            ("a space of 81", () => Makespan(4, 3, Pick(3, 5, 8), 2)),
            ("list, 20,000 by 300", () => List(20_000, 300, 10)),
            ("5% tail, 200 normals", () => Sum(Subset(200, 10), Normals(200), 5, Objective.Maximize.WithTail(0.05))),
            ("simulated, 3 of 10", () => Simulated(10, 3, 3)),
            ("graphic, 300", () => Sum(Graph(300, 150), Coins(300), 8)),
            ("dual, 300", () => Sum(Graph(300, 150).Dual(), Coins(300), 8)),
            ("graphic, 1,000", () => Sum(Graph(1000, 41), Coins(1000), 8)),
            ("binary, 1,000", () => Sum(Binary(1000, 40), Coins(1000), 8)),
            ("graphic, 3,000", () => Sum(Graph(3000, 31), Coins(3000), 8)),
            ("from independence, 3,000", () => Sum(Tested(3000, 30), Coins(3000), 8)),
            ("a million coins", () => Sum(Subset(1_000_000, 100), Coins(1_000_000), 256)),
            ("30,000 baskets", () => Sum(Subset(Pick(400, 200, 1000), 10), Baskets(Pick(400, 200, 1000), 30_000), 8)),
            ("a million baskets", () => Sum(Subset(1000, 20), Baskets(1000, 1_000_000), 16)),
        ];

    private static int[] All(int count) => [.. Enumerable.Range(0, count)];

    private T Pick<T>(params T[] byGenerator) => byGenerator[generator];

    private double Uniform(int stream, long index) => seed.Split(stream).Uniform(index);

    private int Below(int bound, int stream, long index) => (int)(bound * Uniform(stream, index));

    private double Beta(double b, int e) => 1 - Math.Pow(1 - Uniform(0, e), 1 / b);

    private double Chance(int e) => Pick(Beta(2, e), Beta(60, e), 0.3 + 0.2 * Uniform(0, e));

    private double Mean(int e) => Pick(10 + 5 * Uniform(0, e), 5 + 30 * Beta(4, e), 20 + Uniform(0, e));

    private double Deviation(int e) => Pick(3, Mean(e) * (0.2 + 0.5 * Uniform(1, e)), 1 + 6 * Uniform(1, e));

    private static Matroid<int> Subset(int count, int size) => Matroid.Uniform(All(count), size).OrThrow();

    private Matroid<int> Graph(int edges, int vertices) =>
        Matroid.Graphic(All(edges), e => Below(vertices, 2, e), e => Below(vertices, 3, e)).OrThrow();

    private Matroid<int> Binary(int count, int rank) =>
        Matroid.Linear(All(count), e => All(rank).Select(i => Below(8, 4 + i, e) == 0 ? 1 : 0), prime: 2).OrThrow();

    private static Matroid<int> Tested(int count, int groups) =>
        Matroid.FromIndependence(All(count), set => set.DistinctBy(e => e % groups).Count() == set.Count).OrThrow();

    private Family<int> Knapsack(int count) =>
        Family.Knapsack(All(count), e => Math.Round(Mean(e) * (0.7 + Uniform(2, e))), budget: 150).OrThrow();

    private Distribution<int> Coins(int count) => Distribution.Bernoulli(All(count), Chance).OrThrow();

    private Distribution<int> Payoffs(int count) =>
        Distribution.Bernoulli(All(count), Chance, e => (1 + Uniform(1, e)) / Math.Sqrt(0.01 + Chance(e))).OrThrow();

    private Distribution<int> Normals(int count) => Distribution.Normal(All(count), Mean, Deviation).OrThrow();

    private Distribution<int> Correlated(int count)
    {
        double Correlation(int a, int b) =>
            a == b ? 1 : Pick(a % 7 == b % 7 ? 0.5 : 0, Math.Pow(0.8, Math.Abs(a - b)), 0.3);
        return Distribution
            .CorrelatedNormal(All(count), Mean, (a, b) => Deviation(a) * Deviation(b) * Correlation(a, b))
            .OrThrow();
    }

    // Each element moves with one of eight sectors, and on its own.
    private Distribution<int> Days(int count, int days) =>
        Distribution
            .Scenarios(
                All(count),
                All(days)
                    .Select(day =>
                        All(count)
                            .Select(e => Mean(e) + 2 * Deviation(e) * (Uniform(~day, e % 8) + Uniform(3 + day, e) - 1))
                    )
            )
            .OrThrow();

    // Most of a basket comes from one of twenty themes.
    private Distribution<int> Baskets(int items, int rows)
    {
        int Item(int row, int place) =>
            (
                (place < 4 ? items / 20 * Below(20, 1, row) : 0)
                + (int)(items * Math.Pow(Uniform(2 + place, row), Pick(5, 3, 8)))
            ) % items;
        return Distribution
            .SparseScenarios(
                All(items),
                All(rows).Select(row => All(6).Select(place => (Item(row, place), 1.0)).Distinct())
            )
            .OrThrow();
    }

    private Workload Pool(int matches, int k)
    {
        double Home(int match) => 0.15 + Pick(0.45, 0.55, 0.3) * Uniform(0, match);
        double Odds(int e) => new[] { Home(e / 3), 0.26, 0.74 - Home(e / 3) }[e % 3];
        var outcomes = All(3 * matches);
        return Sum(
            Family.Pool(outcomes, e => e / 3).OrThrow(),
            Distribution.Matches(outcomes, e => e / 3, Odds).OrThrow(),
            k
        );
    }

    private Workload Target(int count, int size, int k)
    {
        var best = All(count).OrderByDescending(Mean).Take(size).ToArray();
        var target = best.Sum(Mean) + 1.5 * Math.Sqrt(best.Sum(e => Deviation(e) * Deviation(e)));
        return Sum(Subset(count, size), Normals(count), k, Objective.Maximize.WithTarget(target));
    }

    // A grid whose times rise together in each of sixteen districts.
    private Workload Routes(int side, int days, int k)
    {
        (int From, int To)[] arcs =
        [
            .. All(side * side).Where(v => v % side < side - 1).Select(v => (v, v + 1)),
            .. All(side * (side - 1)).Select(v => (v, v + side)),
        ];
        double Time(int day, int arc) =>
            (20 + 40 * Uniform(0, arc))
            * (
                0.7
                + 0.6 * Uniform(1 + day, arc)
                + 2
                    * Math.Pow(
                        Uniform(~day, arcs[arc].From % side * 4 / side + arcs[arc].From / side * 4 / side * 4),
                        3
                    )
            );
        var ids = All(arcs.Length);
        return Sum(
            Family.Route(ids, a => arcs[a].From, a => arcs[a].To, 0, side * side - 1, undirected: true).OrThrow(),
            Distribution.Scenarios(ids, All(days).Select(day => ids.Select(a => Time(day, a)))).OrThrow(),
            k,
            Objective.Minimize
        );
    }

    // Distances in a plane, run times with a part for each kind of task, and noise alone.
    private Workload List(int rows, int columns, int k)
    {
        double Cell(int row, int column) =>
            generator switch
            {
                0 => double.Hypot(Uniform(0, row) - Uniform(1, column), Uniform(2, row) - Uniform(3, column)),
                1 => Math.Exp(
                    2 * Uniform(0, row)
                        + 3 * Uniform(1, row % 25 * columns + column)
                        + 2 * Uniform(2, (long)row * columns + column)
                ),
                _ => Uniform(1, column) + 4 * Uniform(0, (long)row * columns + column),
            };
        var ids = All(columns);
        return Sum(
            Family.List(ids.Select(column => new[] { column })).OrThrow(),
            Distribution.Scenarios(ids, All(rows).Select(row => ids.Select(column => Cell(row, column)))).OrThrow(),
            k,
            Objective.Minimize
        );
    }

    // A solution gives each job a machine, as the digits of one number.
    private Workload Makespan(int jobs, int machines, int days, int k)
    {
        var powers = Array.ConvertAll(All(jobs + 1), job => (long)Math.Pow(machines, job));
        long Moved(long plan, int job, long machine) => plan + (machine - plan / powers[job] % machines) * powers[job];
        var space = Space.Searched(
            start => (long)(start.Uniform(0) * powers[jobs]),
            (plan, move) => Moved(plan, (int)(jobs * move.Uniform(0)), (long)(machines * move.Uniform(1)))
        );
        double Longest(long plan, double[] times)
        {
            Span<double> loads = stackalloc double[machines];
            var longest = 0.0;
            for (var job = 0; job < jobs; job++, plan /= machines)
                longest = Math.Max(longest, loads[(int)(plan % machines)] += times[job]);
            return longest;
        }
        var past = All(days)
            .Select(day => Array.ConvertAll(All(jobs), job => Mean(job) * (0.5 + Uniform(2 + day, job))));
        return Scored(Problem.Scored(space, past, Longest, Objective.Minimize).OrThrow(), k);
    }

    private Workload Simulated(int count, int size, int k)
    {
        var (means, deviations) = (Array.ConvertAll(All(count), Mean), Array.ConvertAll(All(count), Deviation));
        return Scored(
            Problem
                .Simulated(
                    Space.Of<int>(Subset(count, size)),
                    draw => Array.ConvertAll(All(count), e => means[e] + 3 * deviations[e] * (draw.Uniform(e) - 0.5)),
                    (set, values) => Math.Sqrt(set.Sum(e => values[e] * values[e]))
                )
                .OrThrow(),
            k
        );
    }

    private Workload Sum(Family<int> family, Distribution<int> values, int k, Objective? objective = null)
    {
        var problem = Problem.Create(family, values, objective).OrThrow();
        return new(options =>
        {
            var result = Solver.Solve(problem, k, seed, options).OrThrow();
            var draws = Math.Clamp(
                1_000_000_000 / result.Portfolio.Sum(solution => solution.Count),
                200_000,
                3_000_000
            );
            return () =>
                (
                    result.Value.Exact
                        ? result.Value
                        : Estimator.Evaluate(problem, result.Portfolio, seed.Split(-1), draws).OrThrow(),
                    result.Single.Mean
                );
        });
    }

    private Workload Scored<TSolution, TScenario>(ScoredProblem<TSolution, TScenario> problem, int k) =>
        new(options =>
        {
            var result = Solver.Solve(problem, k, seed, options).OrThrow();
            return () => (result.Value, result.Single.Mean);
        });
}
