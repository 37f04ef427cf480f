using System.Runtime.InteropServices;

namespace Portfolio.Functional.OrTools;

/// <summary>What one run of HiGHS gave, as it gave it. It minimises.</summary>
/// <param name="Status">One of the statuses in <see cref="Highs"/>, or another if it was stopped.</param>
/// <param name="Values">The best solution, if it has one.</param>
/// <param name="ReducedCosts">Meaningful only for a linear program.</param>
/// <param name="Bound">No solution costs less.</param>
/// <param name="Iterations">The steps of the simplex method.</param>
/// <param name="Improving">Each solution that was the best when it was found.</param>
internal sealed record HighsRun(
    int Status,
    double[]? Values,
    double[] ReducedCosts,
    double Bound,
    long Iterations,
    List<double[]> Improving
)
{
    /// <summary>The nodes of branch and bound.</summary>
    public long Nodes { get; private init; }

    private static HighsRun Failure => new(Highs.Failed, null, [], double.NegativeInfinity, 0, []);

    /// <summary>Runs a fresh solver, so that no answer depends on an earlier one.</summary>
    /// <param name="call">The bounds, and the solution to start from.</param>
    /// <param name="costs">What to minimise.</param>
    /// <param name="rows">All the rows.</param>
    /// <param name="integrality">1 for each integer variable and 0 for the others, or null for a linear program.</param>
    /// <param name="options">HiGHS's names and values.</param>
    /// <param name="shouldStop">Asked now and then, with the iterations so far.</param>
    public static HighsRun Of(
        Call call,
        double[] costs,
        HighsRows rows,
        int[]? integrality,
        IEnumerable<(string Name, string Value)> options,
        Func<long, bool> shouldStop
    )
    {
        var improving = new List<double[]>();
        Highs.Callback callback = (occasion, _, output, input, _) =>
        {
            if (occasion == Highs.ImprovingSolution)
            {
                improving.Add(new double[costs.Length]);
                Marshal.Copy(Highs.CallbackItem(output, "mip_solution"), improving[^1], 0, costs.Length);
                return;
            }
            var iterations =
                occasion == Highs.MipInterrupt
                    ? Marshal.ReadInt64(Highs.CallbackItem(output, "mip_total_lp_iterations"))
                    : Marshal.ReadInt32(Highs.CallbackItem(output, "simplex_iteration_count"));
            Marshal.WriteInt32(input, shouldStop(iterations) ? 1 : 0);
        };

        // HiGHS fails if the user's own solve on this thread asked for another count of threads.
        Highs.ResetScheduler(blocking: 1);
        var highs = Highs.Create();
        try
        {
            foreach (var (name, value) in options.Prepend(("threads", "1")).Prepend(("output_flag", "false")))
                if (Highs.SetOption(highs, name, value) != Highs.Ok)
                    throw new InvalidOperationException($"This version of HiGHS has no option {name}.");
            var passed = Highs.PassModel(
                highs,
                costs.Length,
                rows.Lower.Length,
                rows.Indices.Length,
                Highs.RowWise,
                Highs.Minimize,
                0,
                costs,
                call.Lower,
                call.Upper,
                rows.Lower,
                rows.Upper,
                rows.Starts,
                rows.Indices,
                rows.Coefficients,
                integrality
            );

            // A warning here means that the solver changed the program.
            if (passed != Highs.Ok)
                return Failure;
            int[] occasions = integrality is null
                ? [Highs.SimplexInterrupt]
                : [Highs.MipInterrupt, Highs.ImprovingSolution];
            if (
                Highs.SetCallback(highs, Marshal.GetFunctionPointerForDelegate(callback), 0) != Highs.Ok
                || Array.Exists(occasions, occasion => Highs.StartCallback(highs, occasion) != Highs.Ok)
            )
                return Failure;

            // A start that is refused only goes unused. A run's warning means that it stopped early, as its status then says.
            if (call.Start is { } start && integrality is not null)
                _ = Highs.SetSolution(highs, start, 0, 0, 0);
            if (Highs.Run(highs) == Highs.Error)
                return Failure;
            return Read(highs, costs.Length, isMip: integrality is not null, improving);
        }
        finally
        {
            Highs.Destroy(highs);
            GC.KeepAlive(callback);
        }
    }

    private static HighsRun Read(nint highs, int columns, bool isMip, List<double[]> improving)
    {
        var status = Highs.ModelStatus(highs);
        var values = new double[columns];
        var reducedCosts = new double[columns];
        var hasSolution =
            Highs.GetInfo(highs, "primal_solution_status", out int solution) == Highs.Ok
            && (solution == Highs.FeasibleSolution || status == Highs.Optimal)
            && Highs.GetSolution(highs, values, reducedCosts, 0, 0) == Highs.Ok;
        var hasBound =
            Highs.GetInfo(highs, isMip ? "mip_dual_bound" : "objective_function_value", out double bound) == Highs.Ok
            && (isMip ? hasSolution : status == Highs.Optimal);
        var hasCount = Highs.GetInfo(highs, "simplex_iteration_count", out int iterations) == Highs.Ok;
        return new(
            status,
            hasSolution ? values : null,
            reducedCosts,
            hasBound ? bound : double.NegativeInfinity,
            hasCount ? Math.Max(0, iterations) : 0,
            improving
        )
        {
            Nodes = isMip && Highs.GetInfo(highs, "mip_node_count", out long nodes) == Highs.Ok ? nodes : 0,
        };
    }
}
