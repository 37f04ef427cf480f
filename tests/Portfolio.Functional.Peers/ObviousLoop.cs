using System.Diagnostics;
using Google.OrTools.ModelBuilder;

namespace Portfolio.Functional.Peers;

/// <summary>
/// The short loop that anyone with a solver would write, on HiGHS with its default settings. Pick an entry. Solve for the
/// mean costs moved 30% to 100% of the way to a random draw. Twice, solve again for the mean of the draws on which that
/// solution beats the other entries. Keep every solution, and choose the best k of them by swaps.
/// </summary>
internal sealed class ObviousLoop
{
    private const int Draws = 10_000;

    private readonly Model _model = new();
    private readonly Problem<string> _problem;
    private readonly Dictionary<string, Variable> _variables;
    private readonly double[][] _draws;
    private readonly int _sign;
    private readonly Dictionary<Solution<string>, double[]> _scores = [];

    public ObviousLoop(string path, Problem<string> problem)
    {
        if (!_model.ImportFromMpsString(File.ReadAllText(path)))
            throw new InvalidDataException($"OR-Tools cannot read {path}.");
        _problem = problem;
        _variables = Sets.All(_model.VariablesCount())
            .Select(_model.VarFromIndex)
            .ToDictionary(variable => variable.Name);
        _draws = Array.ConvertAll(Sets.All(Draws), s => problem.Distribution.Draw(new Seed(7).Split(s)).ToArray());
        _sign = problem.Objective.Sense == Sense.Maximize ? 1 : -1;
    }

    private IReadOnlyList<string> Ids => _problem.Distribution.Elements;

    public IEnumerable<IEnumerable<string>> Run(int k, double seconds)
    {
        var clock = Stopwatch.StartNew();
        var rng = new Rng(new Seed(1));
        double[] means = [.. Ids.Select(_problem.Distribution.Mean)];
        Solution<string>[] portfolio = [.. Enumerable.Repeat(Solve(means), k)];
        while (clock.Elapsed.TotalSeconds < seconds)
        {
            var others = BestWithout(portfolio, rng.Below(k));
            var draw = _draws[rng.Below(Draws)];
            var share = 0.3 + 0.7 * rng.Uniform();
            var solution = Solve([.. means.Select((mean, e) => double.Lerp(mean, draw[e], share))]);
            for (var again = 0; again < 2; again++)
            {
                var won = _draws.Where((_, s) => _scores[solution][s] >= others[s]).ToArray();
                if (won.Length > 0)
                    solution = Solve([.. means.Select((_, e) => won.Average(costs => costs[e]))]);
            }
            for (var place = 0; place < 2 * k; place++)
            {
                var rest = BestWithout(portfolio, place % k);
                portfolio[place % k] = _scores
                    .MaxBy(known => known.Value.Select((score, s) => Math.Max(score, rest[s])).Sum())
                    .Key;
            }
        }
        return portfolio;
    }

    private double[] BestWithout(Solution<string>[] portfolio, int place)
    {
        var others = portfolio.Where((_, j) => j != place).Select(solution => _scores[solution]).ToArray();
        return Array.ConvertAll(Sets.All(Draws), s => others.Max(scores => scores[s]));
    }

    private Solution<string> Solve(double[] costs)
    {
        _model.Optimize(LinearExpr.WeightedSum(Ids.Select(id => _variables[id]), costs), _sign > 0);
        var solver = new Google.OrTools.ModelBuilder.Solver("highs");
        solver.SetSolverSpecificParameters("output_flag=false");
        solver.Solve(_model);
        double Amount(string id) =>
            Math.Round(solver.Value(_variables[id]), _model.Helper.VarIsIntegral(_variables[id].Index) ? 0 : 7);
        var solution = new Solution<string>(Ids).WithAmounts(Amount);
        (int Element, double Amount)[] terms =
        [
            .. Ids.Select((id, e) => (e, Amount(id))).Where(term => term.Item2 != 0),
        ];
        _scores[solution] = Array.ConvertAll(_draws, draw =>
            _sign * terms.Sum(term => term.Amount * draw[term.Element])
        );
        return solution;
    }
}
