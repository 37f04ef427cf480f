namespace Portfolio.Functional.OrTools;

/// <summary>
/// One request to a solver: maximise the weights within these bounds, the program and some further rows. All are by
/// variable.
/// </summary>
internal sealed record Call(double[] Weights, double[] Lower, double[] Upper)
{
    public Row[] Rows { get; init; } = [];

    /// <summary>Variables that may take either sign, and must be at least this far from 0.</summary>
    public (int Column, double Least)[] NonZero { get; init; } = [];

    /// <summary>A solution to start from.</summary>
    public double[]? Start { get; init; }

    /// <summary>The most work, by the solver's own deterministic count.</summary>
    public double Work { get; init; }

    /// <summary>Whether the last digits of the optimum matter.</summary>
    public bool IsThorough { get; init; }

    /// <summary>How far above its solution's weight the ceiling may be left, unless the call is thorough.</summary>
    public double Gap { get; init; }

    /// <summary>A solution's weight, or −∞ for none.</summary>
    public double WeightOf(double[]? values) =>
        values?.Select((value, j) => value * Weights[j]).Sum() ?? double.NegativeInfinity;

    /// <summary>The call with a variable at most one number, and the call with it at least another.</summary>
    public Call[] Split(int j, double below, double above)
    {
        double[] upper = [.. Upper];
        double[] lower = [.. Lower];
        (upper[j], lower[j]) = (Math.Min(upper[j], below), Math.Max(lower[j], above));
        return [this with { Upper = upper }, this with { Lower = lower }];
    }
}

/// <summary>A solver's answer.</summary>
/// <param name="Values">The best solution found, which has been checked against the program.</param>
/// <param name="Ceiling">No solution weighs more. It is −∞ if there is none, and +∞ if nothing is known.</param>
/// <param name="Work">The work that it took.</param>
internal sealed record Solved(double[]? Values, double Ceiling, double Work)
{
    public bool IsOptimal { get; init; }

    public bool IsUnbounded { get; init; }

    /// <summary>Whether the solver broke down, so that it proves nothing.</summary>
    public bool HasFailed { get; init; }

    /// <summary>The nodes of the solver's own branch and bound, if it tells.</summary>
    public long Nodes { get; init; }

    /// <summary>Worse solutions that were met on the way.</summary>
    public double[][] Passed { get; init; } = [];

    /// <summary>A relaxation's, by variable.</summary>
    public double[]? ReducedCosts { get; init; }
}

/// <summary>A solver with a program in it. Several threads may call it at once, and the same call always gets the same answer.</summary>
internal abstract class Engine
{
    // A weight this many times the median is a penalty, beside which a solver would round the others away.
    private const double MostOverMedian = 1e6;

    /// <summary>
    /// Whether the program's bounds and rows are all its constraints, so that a solution can be checked without a solver.
    /// </summary>
    public abstract bool HasOnlyRows { get; }

    /// <summary>
    /// The linear relaxation's answer, whose values need not be whole. Null if this solver has none. It cannot be
    /// cancelled.
    /// </summary>
    public virtual Solved? Relax(Call call) => null;

    /// <summary>The engine for later calls, set to suit the program as its first answer shows it.</summary>
    public virtual Engine After(Solved first) => this;

    /// <summary>The best answer. Where a variable that must not be 0 is, both of its signs are tried.</summary>
    public Solved Solve(Call call, CancellationToken cancellation)
    {
        (Solved, Call[]) SolvePart(Call part)
        {
            var solved = SolveWithPenalties(part, cancellation);
            foreach (
                var (j, least) in part.NonZero.Where(each => part.Lower[each.Column] < 0 && part.Upper[each.Column] > 0)
            )
                if (solved.IsUnbounded || (solved.Values is { } values && Math.Abs(values[j]) < least))
                    return (solved with { Values = null }, part.Split(j, -least, least));
            var passed = Array.FindAll(solved.Passed, values => part.NonZero.All(each => values[each.Column] != 0));
            return (solved with { Passed = passed }, []);
        }
        return Branching.Search(call, SolvePart, cancellation);
    }

    /// <summary>
    /// Solves first with any penalties cut down to size. That can only flatter the solutions that pay them, so an answer that pays none
    /// stands, and so does its ceiling. Only if it pays one is the call made again as it was given.
    /// </summary>
    private Solved SolveWithPenalties(Call call, CancellationToken cancellation)
    {
        var most = MostOverMedian * MedianSize(call.Weights);
        double Preferred(int j) => call.Weights[j] > 0 ? call.Upper[j] : call.Lower[j];
        var penalties = Array.FindAll(Positions.UpTo(call.Weights.Length), j =>
            Math.Abs(call.Weights[j]) > most && double.IsFinite(Preferred(j))
        );
        if (penalties.Length == 0)
            return Run(call, cancellation);
        double[] cut = [.. call.Weights];
        foreach (var j in penalties)
            cut[j] = Math.CopySign(most, cut[j]);
        var solved = Run(call with { Weights = cut }, cancellation);
        if (
            !solved.IsUnbounded
            && Array.TrueForAll(penalties, j => solved.Values is null || solved.Values[j] == Preferred(j))
        )
            return solved with
            {
                Ceiling = solved.Ceiling + penalties.Sum(j => (call.Weights[j] - cut[j]) * Preferred(j)),
            };
        var again = Run(call, cancellation);
        return again with { Work = solved.Work + again.Work };
    }

    /// <summary>The median size of the weights that are not 0, the lower of two, or 1 if there are none.</summary>
    protected static double MedianSize(double[] weights)
    {
        double[] sizes = [.. weights.Where(weight => weight != 0).Select(Math.Abs).Order()];
        return sizes.Length == 0 ? 1 : sizes[(sizes.Length - 1) / 2];
    }

    protected abstract Solved Run(Call call, CancellationToken cancellation);
}
