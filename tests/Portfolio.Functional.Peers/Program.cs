using System.Diagnostics;
using Portfolio.Functional;
using Portfolio.Functional.Peers;

if (args is not [var folder])
{
    Console.Error.WriteLine("Usage: FOLDER, which holds skewed-1000.csv and dk-nba-salaries.csv");
    return 2;
}

var lineups = Contest.Lineups(Path.Combine(folder, "dk-nba-salaries.csv"));
Console.WriteLine(
    "| Case | Portfolio.Functional | A program per entry, on 250 draws | A program per entry, best overlap cap |\n|---|--:|--:|--:|"
);
foreach (
    var (name, contest, k, caps) in new (string, Contest, int, int[])[]
    {
        ("skewed, k = 32", Contest.Subsets(Path.Combine(folder, "skewed-1000.csv"), 20), 32, [7, 9, 11]),
        ("NBA, k = 20", lineups, 20, [2, 3, 4]),
        ("NBA, k = 150", lineups, 150, [3, 4, 5]),
    }
)
{
    var ours = Run(() => ((SolveResult<string>)Solver.Solve(contest.Problem, k, new Seed(1))).Portfolio);
    // Each cap gets the whole allowance, and the best is chosen on the scoring draws: both favour the peer.
    var programs = new Programs(contest, k, 10 * ours.Seconds);
    var sampled = Run(() => programs.OnDraws(250));
    var capped = caps.Select(cap => (Cap: cap, Result: Run(() => programs.WithOverlap(cap))))
        .MaxBy(tried => tried.Result.Value.Mean);
    Console.WriteLine($"| {name} | {Show(ours)} | {Show(sampled)} | {Show(capped.Result)}, cap {capped.Cap} |");

    (Estimate Value, double Seconds) Run(Func<IEnumerable<IEnumerable<string>>> choose)
    {
        var clock = Stopwatch.StartNew();
        var (portfolio, seconds) = (choose(), clock.Elapsed.TotalSeconds);
        return ((Estimate)Estimator.Evaluate(contest.Problem, portfolio, new Seed(99), 2_000_000), seconds);
    }
}
return 0;

static string Show((Estimate Value, double Seconds) run) =>
    $"{run.Value.Mean:F3} ± {run.Value.High - run.Value.Mean:F3} in {run.Seconds:F0} s";
