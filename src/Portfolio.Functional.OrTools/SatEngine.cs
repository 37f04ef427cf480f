using Google.OrTools.Sat;

namespace Portfolio.Functional.OrTools;

/// <summary>CP-SAT, on one worker so that it is deterministic. It computes in whole numbers, so its bounds are exact.</summary>
internal sealed class SatEngine(CpModelProto model, int[] binaries, LinearProgram? program = null)
    : Engine(binaries, program)
{
    // Its deterministic seconds, in units of work.
    private const double Second = 2e9;

    private const double Setup = 1e6;
    private const double LargestBound = 1e9;
    private const double LargestTerm = 1e15;

    /// <summary>The program in whole numbers, if it is all integers and a power of ten scales each row exactly.</summary>
    public static SatEngine? Of(LinearProgram program)
    {
        if (
            !program.Columns.All(column =>
                column.IsInteger
                && Math.Max(-column.Lower, column.Upper) <= LargestBound
                && Math.Ceiling(column.Lower) <= column.Upper
            )
        )
            return null;
        var model = new CpModelProto();
        model.Variables.AddRange(
            program.Columns.Select(column => new IntegerVariableProto
            {
                Domain = { (long)Math.Ceiling(column.Lower), (long)Math.Floor(column.Upper) },
            })
        );
        foreach (var row in program.Rows)
        {
            if (ExactScale(row.Coefficients) is not { } scale)
                return null;
            var reach =
                scale
                    * row.Columns.Select(
                            (j, i) =>
                                Math.Abs(row.Coefficients[i])
                                * Math.Max(1, Math.Max(-program.Columns[j].Lower, program.Columns[j].Upper))
                        )
                        .Sum()
                + 1;
            if (reach > LargestTerm)
                return null;
            double Side(double side) =>
                Math.Clamp(side * scale, -reach - 1, reach + 1) is var scaled && IsWhole(scaled)
                    ? Math.Round(scaled)
                    : Math.Clamp(side * scale, -reach - 1, reach + 1);
            model.Constraints.Add(
                Linear(
                    row.Columns,
                    row.Coefficients.Select(a => Math.Round(a * scale)),
                    Math.Ceiling(Side(row.Lower)),
                    Math.Floor(Side(row.Upper))
                )
            );
        }
        return new(model, program.Binaries, program);
    }

    public override Solved Solve(Query query, Inequality[] rows, double work, CancellationToken cancellation)
    {
        // Rounded weights are made up for in the ceiling, so a search can afford few digits.
        var (weights, largest) = (query.Weights, query.Weights.Max(Math.Abs));
        var finest = largest == 0 ? 1 : (query.Thorough ? Math.Min(1e11, LargestTerm / weights.Length) : 1e6) / largest;
        var scale = Math.Min(ExactScale(weights) ?? finest, finest);
        var whole = Array.ConvertAll(weights, weight => (long)Math.Round(weight * scale));

        var proto = new CpModelProto
        {
            Objective = new() { Vars = { Binaries }, Coeffs = { whole.Select(weight => -weight) } },
        };
        proto.Variables.AddRange(model.Variables);
        proto.Constraints.AddRange(model.Constraints);
        proto.Constraints.AddRange(
            rows.Select(row => Linear(Binaries.Pick(row.Elements), row.Coefficients, -LargestTerm, row.Limit))
        );
        if (query.Hint is { } hint && query.Allows(hint))
            proto.SolutionHint = new()
            {
                Vars = { Binaries },
                Values = { Sets.All(Binaries.Length).Select(e => hint.Has(e) ? 1L : 0) },
            };

        using var solver = new SolveWrapper();
        solver.SetStringParameters(
            FormattableString.Invariant(
                $"num_workers:1,linearization_level:2,catch_sigint_signal:false,max_deterministic_time:{work / Second}"
            )
        );
        using var stop = cancellation.Register(solver.StopSearch);
        var response = solver.Solve(proto);
        if (response.Status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            return new(
                response.Status == CpSolverStatus.Infeasible ? Answer.None : Answer.GaveUp(query.LooseCeiling()),
                Setup + Second * response.DeterministicTime
            );
        var found = Checked([.. response.Solution.Select(value => (double)value)]);
        var lost = weights.Select((weight, e) => Math.Max(0, weight - whole[e] / scale)).Sum();
        return new(
            new(
                found,
                Math.Max(-response.BestObjectiveBound / scale + lost, found?.Total(weights) ?? double.NegativeInfinity)
            ),
            Setup + Second * response.DeterministicTime
        );
    }

    private static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) <= 1e-13 * Math.Abs(number);

    private static double? ExactScale(double[] numbers) =>
        Enumerable
            .Range(0, 9)
            .Select(digits => (double?)Math.Pow(10, digits))
            .FirstOrDefault(scale => numbers.All(number => IsWhole(number * scale!.Value)));

    // An empty range is no valid domain, so it is written as 0 = 1.
    private static ConstraintProto Linear(
        int[] columns,
        IEnumerable<double> coefficients,
        double lower,
        double upper
    ) =>
        new()
        {
            Linear =
                lower > upper
                    ? new() { Domain = { 1, 1 } }
                    : new()
                    {
                        Vars = { columns },
                        Coeffs = { coefficients.Select(a => (long)a) },
                        Domain = { (long)lower, (long)upper },
                    },
        };
}
