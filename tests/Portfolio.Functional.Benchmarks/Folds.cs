using System.Diagnostics;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Fits portfolios to small samples of the grocery baskets, and compares their estimated worth with that on all of them.</summary>
internal static class Folds
{
    private const int Tables = 30;

    public static int Run(string folder)
    {
        string[][] baskets =
        [
            .. File.ReadLines(Path.Combine(folder, "groceries-baskets.csv"))
                .Skip(1)
                .Select(line => line.Split(',', 2))
                .GroupBy(cells => cells[0], cells => cells[1])
                .Select(items => items.ToArray()),
        ];
        string[] ids = [.. baskets.SelectMany(basket => basket).Distinct()];
        Problem<string> On(IEnumerable<string[]> rows) =>
            (Problem<string>)(
                from family in Matroid.Uniform(ids, 8)
                from values in Distribution.SparseScenarios(ids, rows.Select(basket => basket.Select(id => (id, 1.0))))
                from problem in Problem.Create(family, values)
                select problem
            );
        var all = On(baskets);
        var runs = Array.ConvertAll(Sets.All(Tables), table =>
        {
            var (seed, clock) = (new Seed((ulong)table), Stopwatch.StartNew());
            var problem = On(Sets.All(150).Select(row => baskets[(int)(baskets.Length * seed.Uniform(row))]));
            var (solved, solving) = ((SolveResult<string>)Solver.Solve(problem, 6, seed), clock.Elapsed.TotalSeconds);
            var (unseen, both) = (((NewData)CrossValidation.Run(problem, 6, seed)).Value, clock.Elapsed.TotalSeconds);
            return (
                Fitted: solved.Value.Mean,
                Unseen: unseen,
                Truth: ((Estimate)Estimator.Evaluate(all, solved.Portfolio, seed)).Mean,
                Added: both / solving - 1
            );
        });
        Console.WriteLine(
            $"Mean error: in-sample {runs.Average(run => Math.Abs(run.Fitted - run.Truth)):F3}, cross-validated {runs.Average(run => Math.Abs(run.Unseen.Mean - run.Truth)):F3}."
        );
        Console.WriteLine(
            $"The interval covers in {runs.Count(run => run.Unseen.Low <= run.Truth && run.Truth <= run.Unseen.High)} of {Tables}. It adds {runs.Average(run => run.Added):P0} to a solve."
        );
        return 0;
    }
}
