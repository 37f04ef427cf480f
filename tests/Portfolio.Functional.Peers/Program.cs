using System.Diagnostics;
using System.Globalization;
using Portfolio.Functional;
using Portfolio.Functional.IO;
using Portfolio.Functional.OrTools;
using Portfolio.Functional.Peers;

if (args is not [var folder, var allowed, .. var only])
{
    Console.Error.WriteLine(
        "Usage: FOLDER SECONDS [CASE...]. The folder holds bench, real and cases, and each way of each peer may take so long."
    );
    return 2;
}

var seconds = double.Parse(allowed, CultureInfo.InvariantCulture);
var skewed = Read("subset", "bench/skewed-1000.csv", new() { Size = 20 });
var nba = Read(
    "lineup",
    "bench/dk-nba-salaries.csv",
    new()
    {
        Slots = "PG,SG,SF,PF,C,G,F,UTIL",
        Budget = 50_000,
        Spread = 0.3,
    }
);
var nfl =
    (Problem<string>)
        Read("lineup", "real/dk-nfl-2025w16.csv", new ProblemOptions().WithRule("--stack", "QB:WR/TE:1"))
            .LimitExposure(0.4);

Console.WriteLine("| Case | Ours | Peer | Its value | Our time to that value, over its time |\n|---|--:|---|--:|--:|");
Compare(
    "skewed, k = 32",
    skewed,
    32,
    [
        .. from engine in (string[])["HIGHS", "SCIP"]
        from draws in (int[])[60, 250]
        select Way($"{engine}, on {draws} draws", () => new Programs(skewed, 32, engine, seconds).OnDraws(draws)),
    ]
);
Compare("skewed, k = 32", skewed, 32, Capped(skewed, 32, [7, 9]));
Compare("NBA, k = 20", nba, 20, Capped(nba, 20, [3, 4]));
Compare("NFL, k = 150, stacked and capped", nfl, 150, Capped(nfl, 150, [4, 6]));
CompareOnProgram("real/p0033.mps", 5, "the k best solutions", (path, _) => Programs.Best(path, 5));
foreach (
    var path in (string[])["real/p0548.mps", "real/p0282.mps", "cases/programs/khb05250.mps", "cases/programs/gt2.mps"]
)
    CompareOnProgram(path, 4, "a loop around HiGHS", (file, problem) => new ObviousLoop(file, problem).Run(4, seconds));
return 0;

static (string, Func<IEnumerable<IEnumerable<string>>>) Way(
    string name,
    Func<IEnumerable<IEnumerable<string>>> choose
) => (name, choose);

(string, Func<IEnumerable<IEnumerable<string>>>)[] Capped(Problem<string> problem, int k, int[] caps) =>
    [
        .. caps.Select(cap =>
            Way($"SCIP, overlap at most {cap}", () => new Programs(problem, k, "SCIP", seconds).WithOverlap(cap))
        ),
    ];

// Every cost is normal, with a deviation of 0.3 times its size.
void CompareOnProgram(
    string path,
    int k,
    string peer,
    Func<string, Problem<string>, IEnumerable<IEnumerable<string>>> choose
)
{
    var file = Path.Combine(folder, path);
    using var model = File.OpenRead(file);
    var program = IntegerProgram.Read(model, path).OrThrow();
    var problem = Distribution
        .Normal(program.Family.Elements, program.Coefficient, id => 0.3 * Math.Abs(program.Coefficient(id)))
        .Bind(costs => Problem.Create(program.Family, costs, program.Objective))
        .OrThrow();
    Compare($"{Path.GetFileNameWithoutExtension(path)}, k = {k}", problem, k, [Way(peer, () => choose(file, problem))]);
}

Problem<string> Read(string kind, string path, ProblemOptions options)
{
    using var file = File.OpenRead(Path.Combine(folder, path));
    return (Problem<string>)Table.Read(file, path).Bind(table => ProblemFile.Read(kind, table, options));
}

// The best of the peer's ways is chosen on the scoring draws, and only its own time counts: both favour the peer.
void Compare(
    string name,
    Problem<string> problem,
    int k,
    (string Name, Func<IEnumerable<IEnumerable<string>>> Choose)[] ways
)
{
    if (only.Length > 0 && !only.Any(start => name.StartsWith(start, StringComparison.Ordinal)))
        return;
    var (sign, uncapped) = (
        problem.Objective.Sense == Sense.Maximize ? 1 : -1,
        (Problem<string>)problem.LimitExposure(1)
    );
    (double Value, double Seconds, int Count) Run(Func<IEnumerable<IEnumerable<string>>> choose)
    {
        var clock = Stopwatch.StartNew();
        var (portfolio, seconds) = (choose(), clock.Elapsed.TotalSeconds);
        return Estimator
            .Evaluate(uncapped, portfolio, new Seed(99), 2_000_000)
            .Match(
                Right: value => (value.Mean, seconds, portfolio.Count()),
                Left: failure => throw new InvalidOperationException(failure.Message)
            );
    }
    var ours = Run(() => ((SolveResult<string>)Solver.Solve(problem, k, new Seed(1))).Portfolio);
    var peer = ways.Select(way => (way.Name, Result: Run(way.Choose))).MaxBy(tried => sign * tried.Result.Value);

    double Reach(Effort effort)
    {
        var clock = Stopwatch.StartNew();
        foreach (
            var step in Solver
                .Steps(problem, k, new Seed(1), new() { Effort = effort })
                .Match(Right: steps => steps, Left: _ => [])
        )
        {
            clock.Stop();
            if (sign * (step.Conclude().Value.Mean - peer.Result.Value) >= 0)
                return clock.Elapsed.TotalSeconds;
            clock.Start();
        }
        return double.NaN;
    }
    var reached = Reach(Effort.Quick) is var quick && double.IsNaN(quick) ? Reach(Effort.Normal) : quick;
    Console.WriteLine(
        $"| {name} | {ours.Value:F2} in {ours.Seconds:F1} s | {peer.Name}{(peer.Result.Count < k ? $", {peer.Result.Count} entries" : "")} | {peer.Result.Value:F2} in {peer.Result.Seconds:F1} s | {reached / peer.Result.Seconds:G2} |"
    );
}
