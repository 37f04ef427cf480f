using Google.OrTools.LinearSolver;
using Status = Google.OrTools.LinearSolver.Solver.ResultStatus;

namespace Portfolio.Functional.OrTools;

/// <summary>SCIP, for what CP-SAT would have to round: continuous or unbounded variables, and long fractions. Its bounds hold within its tolerances.</summary>
internal sealed class ScipEngine(LinearProgram source) : Engine(source.Binaries, source)
{
    private const double Setup = 1e7;

    // The work of a simplex step. A node takes about ten.
    private double Pivot { get; } = 2e4 + 20.0 * source.Rows.Sum(row => row.Columns.Length);

    public override Solved Solve(Query query, Inequality[] rows, double work, CancellationToken cancellation)
    {
        using var solver = Google.OrTools.LinearSolver.Solver.CreateSolver("SCIP");
        var variables = Array.ConvertAll(Program!.Columns, column =>
            solver.MakeVar(column.Lower, column.Upper, column.IsInteger, "")
        );
        foreach (
            var row in Program.Rows.Concat(
                rows.Select(row => new Row(
                    "",
                    double.NegativeInfinity,
                    row.Limit,
                    Binaries.Pick(row.Elements),
                    row.Coefficients
                ))
            )
        )
        {
            var constraint = solver.MakeConstraint(row.Lower, row.Upper);
            for (var i = 0; i < row.Columns.Length; i++)
                constraint.SetCoefficient(variables[row.Columns[i]], row.Coefficients[i]);
        }
        var (objective, scale) = (
            solver.Objective(),
            query.Weights.Max(Math.Abs) is > 0 and var largest ? 1000 / largest : 1
        );
        for (var e = 0; e < Binaries.Length; e++)
            objective.SetCoefficient(variables[Binaries[e]], scale * query.Weights[e]);
        objective.SetMaximization();
        if (query.Hint is { } hint && query.Allows(hint))
            solver.SetHint(
                new MPVariableVector(Array.ConvertAll(Binaries, j => variables[j])),
                [.. Sets.All(Binaries.Length).Select(e => hint.Has(e) ? 1.0 : 0)]
            );
        solver.SetSolverSpecificParametersAsString(
            FormattableString.Invariant($"misc/catchctrlc = FALSE\nlimits/totalnodes = {1 + (long)(work / Pivot / 10)}")
        );

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        using var stop = cancellation.Register(() => solver.InterruptSolve());
        var status = cancellation.IsCancellationRequested ? Status.NOT_SOLVED : solver.Solve(parameters);
        if (status is not (Status.OPTIMAL or Status.FEASIBLE))
            return new(status == Status.INFEASIBLE ? Answer.None : Answer.GaveUp(query.LooseCeiling()), Setup);
        var found = Checked([
            .. variables.Select(
                (variable, j) =>
                    Program.Columns[j].IsInteger ? Math.Round(variable.SolutionValue()) : variable.SolutionValue()
            ),
        ]);
        var (ceiling, worth) = (
            Math.Min(objective.BestBound() / scale, query.LooseCeiling()),
            found?.Total(query.Weights) ?? double.NegativeInfinity
        );
        return new(new(found, Math.Max(ceiling, worth)), Setup + Pivot * solver.Iterations());
    }
}
