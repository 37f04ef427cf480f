// A program outside the checkout, built on the packages. It adds a start, moves and a utility to a sum, a score and an
// integer program, and must get steps, folds and a certificate for each.
using Portfolio.Functional;
using Portfolio.Functional.OrTools;

const int K = 3;
var (seed, quick) = (new Seed(1), new SolveOptions { Effort = Effort.Quick });
var cautious = Objective.Maximize.WithUtility(Math.Sqrt);
string[] items = [.. Enumerable.Range(0, 30).Select(e => $"x{e}")];
double[][] days =
[
    .. Enumerable.Range(0, 40).Select(day => items.Select((_, e) => 1 + 9 * seed.Split(day).Uniform(e)).ToArray()),
];
var values = Distribution.Scenarios(items, days).OrThrow();
var (starts, moves) = (0, 0);

IEnumerable<Solution<string>> Start(int k, Seed _)
{
    Interlocked.Increment(ref starts);
    return items.Chunk(5).Take(k).Select(set => new Solution<string>(set));
}

Solution<string> Swap(Solution<string> set, Seed draw)
{
    Interlocked.Increment(ref moves);
    var added = items[(int)(items.Length * draw.Uniform(0))];
    return set.Contains(added) ? set : new([.. set.Where((_, i) => i != (int)(5 * draw.Uniform(1))), added]);
}

void Report<TResult>(string kind, IEnumerable<PortfolioStep<TResult>> lazySteps, NewData folds)
    where TResult : PortfolioResult
{
    var steps = lazySteps.ToArray();
    var result = steps[^1].Conclude();
    if (starts == 0 || moves == 0 || steps.Length < 2 || folds.Value.Mean <= 0 || result.CertifiedRatio is not > 0.8)
        throw new InvalidOperationException($"{kind}: {starts} starts, {moves} moves, {steps.Length} steps, {result}");
    Console.WriteLine($"Extended a {kind}: {result}, and {folds.Value.Mean:F2} on new data");
    (starts, moves) = (0, 0);
}

void Sum(string kind, Family<string> family)
{
    var problem = Problem
        .Create(family, values, cautious)
        .Bind(plain => plain.WithStart(Start))
        .Bind(started => started.WithMoves(Swap))
        .OrThrow();
    var folds = CrossValidation.Run(problem, K, seed, options: quick).OrThrow();
    Report(kind, Solver.Steps(problem, K, seed, quick).OrThrow(), folds);
}

var anyFive = Matroid.Uniform(items, 5).OrThrow().Bases();
Sum("sum", anyFive);

var total = string.Join(" + ", items);
var text = $"Maximize\n {total}\nSubject To\n five: {total} = 5\nBinary\n {string.Join(" ", items)}\nEnd\n";
using var file = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text));
Sum("program", IntegerProgram.Read(file, "five.lp").OrThrow().Family);

double ValueOf(string item, double[] day) => day[Array.IndexOf(items, item)];
Solution<string> Best(IReadOnlyList<(double[] Day, double Weight)> rows) =>
    new(items.OrderByDescending(item => rows.Sum(row => row.Weight * ValueOf(item, row.Day))).Take(5));
var scored = Problem
    .Scored(Space.Of(anyFive), days, (set, day) => set.Sum(item => ValueOf(item, day)), cautious)
    .Bind(plain => plain.WithStart(Start))
    .Bind(started => started.WithMoves(Swap))
    .OrThrow()
    .WithBestResponse(Best, exact: true);
var scoredFolds = CrossValidation.Run(scored, K, seed, options: quick).OrThrow();
Report("score", Solver.Steps(scored, K, seed, quick).OrThrow(), scoredFolds);
