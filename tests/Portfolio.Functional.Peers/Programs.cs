using System.Diagnostics;
using Google.OrTools.Sat;

namespace Portfolio.Functional.Peers;

/// <summary>The two usual ways to build a portfolio with an integer solver, here CP-SAT: one program for each entry in turn.</summary>
internal sealed class Programs(Contest contest, int k, double seconds)
{
    private readonly IReadOnlyList<string> _ids = contest.Problem.Family.Elements;

    /// <summary>Each entry has the greatest mean among those that share at most so many elements with every earlier one.</summary>
    public IEnumerable<IEnumerable<string>> WithOverlap(int cap) =>
        Build(
            (model, x, earlier) =>
            {
                foreach (var entry in earlier)
                    model.Add(LinearExpr.Sum(entry.Select(e => x[e])) <= cap);
                model.Maximize(Mean(x));
            }
        );

    /// <summary>Each entry adds most to the mean of the best score, on fresh draws.</summary>
    public IEnumerable<IEnumerable<string>> OnDraws(int draws) =>
        Build(
            (model, x, earlier) =>
            {
                if (earlier.Count == 0)
                {
                    model.Maximize(Mean(x));
                    return;
                }
                for (var e = 0; e < x.Length; e++)
                    model.AddHint(x[e], earlier[0].Contains(e));
                model.Maximize(
                    LinearExpr.Sum(
                        Enumerable
                            .Range(0, draws)
                            .Select(s =>
                            {
                                var values = contest
                                    .Problem.Distribution.Draw(new Seed(7).Split(earlier.Count).Split(s))
                                    .Select(value => (long)Math.Round(10 * value))
                                    .ToArray();
                                var held = earlier.Max(entry => entry.Sum(e => values[e]));
                                var best = model.NewIntVar(
                                    held,
                                    Math.Max(held, values.OrderDescending().Take(contest.Size).Sum()),
                                    ""
                                );
                                model.AddMaxEquality(best, [LinearExpr.WeightedSum(x, values), LinearExpr.Constant(held)]);
                                return best;
                            })
                            .ToArray()
                    )
                );
            }
        );

    private LinearExpr Mean(BoolVar[] x) =>
        LinearExpr.WeightedSum(x, _ids.Select(id => (long)Math.Round(1e4 * contest.Problem.Distribution.Mean(id))));

    // An entry whose program finds nothing in time is left out, and its share of what remains goes to the rest.
    private string[][] Build(Action<CpModel, BoolVar[], List<int[]>> aim)
    {
        var (entries, clock) = (new List<int[]>(), Stopwatch.StartNew());
        for (var j = 0; j < k && clock.Elapsed.TotalSeconds < seconds; j++)
        {
            var model = new CpModel();
            var x = _ids.Select(id => model.NewBoolVar(id)).ToArray();
            model.Add(LinearExpr.Sum(x) == contest.Size);
            foreach (var rule in contest.Rules)
                model.Add(LinearExpr.WeightedSum(x, rule.Coefficients) <= rule.Limit);
            aim(model, x, entries);
            using var solver = new CpSolver
            {
                StringParameters =
                    $"num_workers:2 cp_model_presolve:false max_time_in_seconds:{Math.Max(0.05, (seconds - clock.Elapsed.TotalSeconds) / (k - j)):F3}",
            };
            if (solver.Solve(model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
                entries.Add([.. Enumerable.Range(0, x.Length).Where(e => solver.BooleanValue(x[e]))]);
        }
        return [.. entries.Select(entry => Array.ConvertAll(entry, e => _ids[e]))];
    }
}
