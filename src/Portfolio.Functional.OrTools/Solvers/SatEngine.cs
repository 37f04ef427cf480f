using Google.OrTools.Sat;

namespace Portfolio.Functional.OrTools;

/// <summary>
/// CP-SAT, for a model of its own, whose constraints need not be linear. It runs on one worker so that it is deterministic. It computes in
/// whole numbers, so its bounds are exact.
/// </summary>
internal sealed class SatEngine(CpModelProto model) : Engine
{
    // One of its deterministic seconds, and setting it up, in units of work.
    private const double Second = 2e9;
    private const double Setup = 2e6;

    // The objective stays within this size, so that it is exact in a double.
    private const double LargestObjective = 1e15;

    // The median weight is scaled to about this, or in a thorough call to the second.
    private const double BriefResolution = 1e5;
    private const double ThoroughResolution = 1e10;

    // Weights with up to this many decimals are scaled exactly.
    private const int MostDecimals = 8;

    public override bool HasOnlyRows => false;

    protected override Solved Run(Call call, CancellationToken cancellation)
    {
        var weights = call.Weights;
        if (call.Lower.Where((lower, j) => lower > call.Upper[j]).Any())
            return new(null, double.NegativeInfinity, Setup);
        var extents = Array.ConvertAll(Positions.UpTo(weights.Length), j =>
            Math.Max(1, Math.Max(-call.Lower[j], call.Upper[j]))
        );
        var scale = Scale(call, extents);
        var whole = Array.ConvertAll(weights, weight => (long)Math.Round(weight * scale));

        using var solver = new SolveWrapper();
        solver.SetStringParameters(
            FormattableString.Invariant(
                $"num_workers:1,linearization_level:2,catch_sigint_signal:false,max_deterministic_time:{call.Work / Second}"
            )
        );
        using var stop = cancellation.Register(solver.StopSearch);
        var response = solver.Solve(Request(call, whole));
        var work = Setup + Second * response.DeterministicTime;
        if (response.Status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            return new(
                null,
                response.Status == CpSolverStatus.Infeasible ? double.NegativeInfinity : double.PositiveInfinity,
                work
            );

        // The ceiling makes up for the most that rounding the weights can have hidden.
        var errors = weights.Select((weight, j) => weight - whole[j] / scale);
        var hidden = errors.Select((error, j) => error * (error > 0 ? call.Upper[j] : call.Lower[j])).Sum();
        return new(
            [.. response.Solution.Select(value => (double)value)],
            -response.BestObjectiveBound / scale + hidden,
            work
        );
    }

    private static double Scale(Call call, double[] extents)
    {
        var size = call.Weights.Select((weight, j) => Math.Abs(weight) * extents[j]).Sum();
        var resolution = call.IsThorough ? ThoroughResolution : BriefResolution;
        var finest = Math.Min(resolution / MedianSize(call.Weights), LargestObjective / size);
        static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) <= 1e-13 * Math.Abs(number);
        var exact = Enumerable
            .Range(0, MostDecimals + 1)
            .Select(digits => Math.Pow(10, digits))
            .FirstOrDefault(scale => call.Weights.All(weight => IsWhole(weight * scale)), finest);
        return Math.Min(exact, finest);
    }

    private CpModelProto Request(Call call, long[] weights)
    {
        var priced = Array.FindAll(Positions.UpTo(weights.Length), j => weights[j] != 0);
        var request = new CpModelProto
        {
            Objective = new() { Vars = { priced }, Coeffs = { priced.Select(j => -weights[j]) } },
        };
        request.Variables.AddRange(model.Variables);
        request.Constraints.AddRange(model.Constraints);

        // A domain may have holes, so a tighter bound is added as a constraint.
        foreach (var (j, variable) in model.Variables.Index())
            if (call.Lower[j] > variable.Domain[0] || call.Upper[j] < variable.Domain[^1])
                request.Constraints.Add(Linear(new("", call.Lower[j], call.Upper[j], [j], [1])));
        request.Constraints.AddRange(call.Rows.Select(Linear));
        if (call.Start is { } start)
            request.SolutionHint = new()
            {
                Vars = { Positions.UpTo(start.Length) },
                Values = { start.Select(value => (long)value) },
            };
        return request;
    }

    // CP-SAT takes whole coefficients. Others are scaled and rounded down, so that on binary variables the row loses no solution.
    private static ConstraintProto Linear(Row row)
    {
        const double Precision = 1L << 40;
        var scale = row.Coefficients.All(double.IsInteger) ? 1 : Precision / row.Coefficients.Max(Math.Abs);
        return new()
        {
            Linear = new()
            {
                Vars = { row.Columns },
                Coeffs = { row.Coefficients.Select(coefficient => (long)Math.Floor(scale * coefficient)) },
                Domain =
                {
                    (long)Math.Max(row.Lower, -LargestObjective),
                    (long)Math.Floor(Math.Clamp(scale * row.Upper, -LargestObjective, LargestObjective)),
                },
            },
        };
    }
}
