using LanguageExt;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Generated problems for <see cref="Ablation"/>, of shapes that lead to different plans.</summary>
internal sealed class AblationShapes(Seed seed)
{
    /// <summary>The problems differ in type, so each hands itself to the study.</summary>
    public sealed record Shape(string Name, Action<Ablation> Study);

    public Shape[] All() =>
        [
            Sum("rare coins", 8, Subsets(200, 10), Coins(200, e => 0.1 * Uniform(0, e))),
            Sum("likely coins", 6, Subsets(100, 15), Coins(100, e => Uniform(0, e))),
            Sum(
                "coins on a tree",
                6,
                Matroid.Graphic(Ids(240), e => Below(40, 1, e), e => Below(40, 2, e)).OrThrow(),
                Coins(240, e => Uniform(0, e))
            ),
            Sum("big catalogue", 8, Subsets(4000, 100), Coins(4000, e => 0.28 + 0.04 * Uniform(0, e))),
            Sum("big catalogue, many entries", 64, Subsets(3000, 40), Coins(3000, e => 0.29 + 0.02 * Uniform(0, e))),
            Sum("equal coins", 8, Subsets(400, 10), Coins(400, _ => 0.1)),
            Sum("normals", 6, Subsets(80, 8), Normals(80)),
            Sum(
                "normals in a knapsack",
                4,
                Family.Knapsack(Ids(50), e => 10 + Below(20, 3, e), 120).OrThrow(),
                Normals(50)
            ),
            Sum(
                "normals, under rules",
                6,
                Problem.Create(Subsets(60, 6), Normals(60)).Bind(problem => problem.LimitExposure(0.5))
            ),
            Sum(
                "heavy tails",
                6,
                Subsets(80, 6),
                Distribution
                    .LogNormal(Ids(80), e => 8 + 4 * Uniform(0, e), e => 40 * Math.Pow(Uniform(1, e), 3) + 1)
                    .OrThrow()
            ),
            Sum(
                "jackpots",
                6,
                Subsets(80, 6),
                Distribution.Bernoulli(Ids(80), JackpotChance, e => (1 + Uniform(1, e)) / JackpotChance(e)).OrThrow()
            ),
            Sum("few rows", 4, Subsets(60, 6), Table(60, rows: 16)),
            Sum("uneven rows", 5, Subsets(60, 6), Table(60, rows: 200, row => Math.Pow(row + 1, -1.2))),
            Sum("listed table", 20, Subsets(18, 3), Table(18, rows: 400)),
            Routes("routes", 4, Objective.Minimize),
            Routes("routes, worst tenth", 4, Objective.Minimize.WithTail(0.1)),
            Sum("normals, worst tenth", 4, Subsets(40, 5), Normals(40), Objective.Maximize.WithTail(0.1)),
            Sum("normals, target", 4, Subsets(40, 5), Normals(40), Objective.Maximize.WithTarget(85)),
            Sum(
                "coins, target",
                6,
                Subsets(80, 10),
                Coins(80, e => 0.5 * Uniform(0, e)),
                Objective.Maximize.WithTarget(8)
            ),
            Pool("pool", matches: 10, k: 27, Objective.Maximize),
            Pool("pool, target", matches: 8, k: 81, Objective.Maximize.WithTarget(6)),
            Pool("even pool", matches: 9, k: 27, Objective.Maximize, isEven: true),
            Sum("bracket of 32", 5, Bracket(teams: 32)),
            Sum(
                "against a field",
                3,
                Problem.Create(Subsets(30, 4), Normals(30)).Bind(problem => problem.AgainstField(50, _ => 4.0 / 30))
            ),
            Schedules("a user's score", jobs: 14, machines: 3, k: 3),
        ];

    private static Shape Sum(
        string name,
        int k,
        Family<int> family,
        Distribution<int> values,
        Objective? objective = null
    ) => Sum(name, k, Problem.Create(family, values, objective ?? Objective.Maximize));

    private static Shape Sum(string name, int k, Either<Failure, Problem<int>> problem) =>
        new(name, ablation => ablation.Study(name, problem.OrThrow(), k));

    private static int[] Ids(int count) => [.. Enumerable.Range(0, count)];

    private static Matroid<int> Subsets(int count, int size) => Matroid.Uniform(Ids(count), size).OrThrow();

    private static Distribution<int> Coins(int count, Func<int, double> chance) =>
        Distribution.Bernoulli(Ids(count), chance).OrThrow();

    private Distribution<int> Normals(int count) =>
        Distribution.Normal(Ids(count), e => 8 + 4 * Uniform(0, e), e => 1 + 6 * Uniform(1, e)).OrThrow();

    // A fifth of the elements pay rarely and hugely, with means like the others'.
    private double JackpotChance(int e) => e % 5 == 0 ? 0.002 + 0.02 * Uniform(0, e) : 0.3 + 0.6 * Uniform(0, e);

    // Elements move together in six groups, as real tables' columns do.
    private Distribution<int> Table(int count, int rows, Func<int, double>? weight = null)
    {
        double Cell(int row, int e) =>
            (8 + 4 * Uniform(0, e)) * Math.Exp(0.3 * Noise(row, e) + 0.3 * Noise(row, count + e % 6));
        return Distribution
            .Scenarios(
                Ids(count),
                Ids(rows).Select(row => Ids(count).Select(e => Cell(row, e))),
                weight is null ? null : Ids(rows).Select(weight)
            )
            .OrThrow();
    }

    // Across a square grid, in which each vertex has an arc to the right and an arc down.
    private Shape Routes(string name, int k, Objective objective)
    {
        const int Side = 10;
        (int From, int To)[] arcs =
        [
            .. Ids(Side * Side).Where(vertex => vertex % Side + 1 < Side).Select(vertex => (vertex, vertex + 1)),
            .. Ids(Side * (Side - 1)).Select(vertex => (vertex, vertex + Side)),
        ];
        var routes = Family.Route(Ids(arcs.Length), arc => arcs[arc].From, arc => arcs[arc].To, 0, Side * Side - 1);
        return Sum(name, k, routes.OrThrow(), Table(arcs.Length, rows: 100), objective);
    }

    private Shape Pool(string name, int matches, int k, Objective objective, bool isEven = false)
    {
        var draw = isEven ? 1.0 / 3 : 0.27;
        double Home(int match) => isEven ? draw : 0.2 + 0.35 * Uniform(0, match);
        double Chance(int e) =>
            (e % 3) switch
            {
                0 => Home(e / 3),
                1 => draw,
                _ => 1 - draw - Home(e / 3),
            };
        var outcomes = Ids(3 * matches);
        return Sum(
            name,
            k,
            Family.Pool(outcomes, e => e / 3).OrThrow(),
            Distribution.Matches(outcomes, e => e / 3, Chance).OrThrow(),
            objective
        );
    }

    public Either<Failure, Problem<int>> Bracket(int teams)
    {
        int Pick(int team, int round) => round * teams + team;
        var games = Distribution.RatedTournament(Ids(teams), Pick, team => 1500 + 500 * Uniform(0, team));
        return Problem.Create(Family.Bracket(Ids(teams), Pick).OrThrow(), games.OrThrow());
    }

    // A schedule gives each job a machine, and takes as long as the busiest machine.
    private Shape Schedules(string name, int jobs, int machines, int k)
    {
        const int Days = 60;
        int[] Start(Seed draw) => Array.ConvertAll(Ids(jobs), job => (int)(machines * draw.Uniform(job)));
        int[] Neighbour(int[] schedule, Seed draw)
        {
            int[] next = [.. schedule];
            var (first, second) = ((int)(jobs * draw.Uniform(0)), (int)(jobs * draw.Uniform(1)));
            (next[first], next[second]) = (
                next[second],
                draw.Uniform(2) < 0.5 ? next[first] : (int)(machines * draw.Uniform(3))
            );
            return next;
        }
        double Makespan(int[] schedule, double[] times)
        {
            var loads = new double[machines];
            for (var job = 0; job < jobs; job++)
                loads[schedule[job]] += times[job];
            return loads.Max();
        }
        var days = Ids(Days)
            .Select(day =>
                Array.ConvertAll(Ids(jobs), job => (5 + 25 * Uniform(0, job)) * Math.Exp(0.4 * Noise(day, job)))
            );
        var problem = Problem.Scored(Space.Searched(Start, Neighbour), days, Makespan, Objective.Minimize).OrThrow();
        return new(name, ablation => ablation.Study(name, problem, k));
    }

    // Negative streams keep the problems apart from the draws that solve and value them.
    private double Uniform(int stream, int index) => seed.Split(-1).Split(stream).Uniform(index);

    private double Noise(int row, int index) => seed.Split(-2).Split(row).Normal(index);

    private int Below(int bound, int stream, int index) => (int)(bound * Uniform(stream, index));
}
