using System.Diagnostics;
using Google.OrTools.LinearSolver;
using Mip = Google.OrTools.LinearSolver.Solver;

namespace Portfolio.Functional.Peers;

/// <summary>The usual ways to build a portfolio with an integer solver: one program for each entry in turn, under the same rules.</summary>
internal sealed class Programs(Problem<string> problem, int k, string engine, double seconds)
{
    private readonly Instance _instance = problem.Instance;

    /// <summary>Each entry has the greatest mean among those that share at most so many elements with every earlier one.</summary>
    public IEnumerable<IEnumerable<string>> WithOverlap(int cap) =>
        Build(
            (solver, x, earlier) =>
            {
                foreach (var entry in earlier)
                    Add(solver, x, Inequality.AtMost(entry, cap));
                Aim(solver, x, _instance.Model.Means);
            }
        );

    /// <summary>Each entry adds most to the mean of the best score, on fresh draws. Ties go to the greater mean.</summary>
    public IEnumerable<IEnumerable<string>> OnDraws(int draws) =>
        Build(
            (solver, x, earlier) =>
            {
                Aim(solver, x, Array.ConvertAll(_instance.Model.Means, mean => mean / 100));
                for (var s = 0; s < draws && earlier.Count > 0; s++)
                {
                    var values = _instance.Model.DrawOne(new Seed(7).Split(earlier.Count).Split(s));
                    var held = earlier.Max(entry => entry.Total(values));
                    var (most, least) = (
                        _instance.Oracle.Best(values).Ceiling,
                        values.Order().Take(_instance.Size).Sum()
                    );
                    var (gain, wins) = (solver.MakeNumVar(0, Math.Max(0, most - held), ""), solver.MakeBoolVar(""));
                    solver.Add(gain <= Math.Max(0, most - held) * wins);
                    solver.Add(
                        gain + (held - least) * wins + least
                            <= x.Select((element, e) => values[e] * element)
                                .Where((_, e) => values[e] != 0)
                                .ToArray()
                                .Sum()
                    );
                    solver.Objective().SetCoefficient(gain, 1);
                }
            }
        );

    /// <summary>The k best solutions of an MPS file, as a solver's pool gives them.</summary>
    public static IEnumerable<IEnumerable<string>> Best(string path, int k)
    {
        var model = new Google.OrTools.ModelBuilder.Model();
        if (!model.ImportFromMpsString(File.ReadAllText(path)))
            throw new InvalidDataException($"OR-Tools cannot read {path}.");
        var (x, found) = (Array.ConvertAll(Sets.All(model.VariablesCount()), model.VarFromIndex), new List<string[]>());
        while (found.Count < k)
        {
            // One of these solves only once.
            var solver = new Google.OrTools.ModelBuilder.Solver("sat");
            solver.SetSolverSpecificParameters("num_workers:1,linearization_level:2");
            if (solver.Solve(model) != Google.OrTools.ModelBuilder.SolveStatus.OPTIMAL)
                break;
            var signs = Array.ConvertAll(x, variable => solver.Value(variable) > 0.5 ? 1.0 : -1);
            found.Add([.. x.Where((_, j) => signs[j] > 0).Select(variable => variable.Name)]);
            model.Add(Google.OrTools.ModelBuilder.LinearExpr.WeightedSum(x, signs) <= found[^1].Length - 1);
        }
        return found;
    }

    private static void Aim(Mip solver, Variable[] x, double[] weights)
    {
        for (var e = 0; e < x.Length; e++)
            solver.Objective().SetCoefficient(x[e], weights[e]);
        solver.Objective().SetMaximization();
    }

    private static void Add(Mip solver, Variable[] x, Inequality row)
    {
        var constraint = solver.MakeConstraint(double.NegativeInfinity, row.Limit);
        for (var i = 0; i < row.Elements.Length; i++)
            constraint.SetCoefficient(x[row.Elements[i]], row.Coefficients[i]);
    }

    // An entry whose program finds nothing in time is left out, and its share of what remains goes to the rest.
    private SolutionPortfolio<string> Build(Action<Mip, Variable[], List<int[]>> aim)
    {
        var (entries, clock, family, admission) = (
            new List<int[]>(),
            Stopwatch.StartNew(),
            _instance.Oracle,
            new Admission(_instance.Rules, k)
        );
        var (bare, rules) = family is RuledOracle ruled ? (ruled.Inner, ruled.Rules) : (family, []);
        List<Inequality> rows = [.. bare.Inequalities()!, .. rules.SelectMany(rule => rule.Inequalities)];
        for (var j = 0; j < k && clock.Elapsed.TotalSeconds < seconds; j++)
        {
            using var solver = Mip.CreateSolver(engine);
            if (engine == "HIGHS")
                solver.SetSolverSpecificParametersAsString("output_flag=false");
            var x = solver.MakeBoolVarArray(family.Count);
            var uses = Sets.Uses([.. entries], family.Count);
            foreach (
                var row in rows.Append(
                    Inequality.AtMost(Array.FindAll(Sets.All(family.Count), e => uses[e] >= admission.Most(e)), 0)
                )
            )
                Add(solver, x, row);
            aim(solver, x, entries);
            solver.SetTimeLimit((long)Math.Max(300, 1000 * (seconds - clock.Elapsed.TotalSeconds) / (k - j)));
            if (solver.Solve() is not (Mip.ResultStatus.OPTIMAL or Mip.ResultStatus.FEASIBLE))
                continue;
            var entry = Array.FindAll(Sets.All(x.Length), e => x[e].SolutionValue() > 0.5);
            if (family.Violation(entry, _ => "") is null)
                entries.Add(entry);
            else
                (j, rows) = (
                    j - 1,
                    [
                        .. rows,
                        bare.Violation(entry, _ => "") is null
                            ? Inequality.Excluding(entry, x.Length)
                            : bare.Cut(entry),
                    ]
                );
        }
        return problem.ToCaller(entries.Count > 0 ? entries : [_instance.Single.Elements]);
    }
}
