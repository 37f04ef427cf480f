namespace Portfolio.Functional;

/// <summary>The rule that a solution's mean is within a share of the best mean.</summary>
internal sealed class NearBest
{
    // A mean on the limit is within it, however its sum rounds.
    private const double Rounding = 1e-12;

    private readonly Oracle _whole;
    private readonly double _share;
    private readonly double _constant;

    /// <param name="whole">The solutions that are allowed otherwise.</param>
    /// <param name="means">The elements' means.</param>
    /// <param name="share">How far a mean may fall short, as a share of the best one's size.</param>
    /// <param name="constant">What every score has beside its elements, which counts towards that size.</param>
    /// <param name="known">A solution that may be better than the oracle's answer, if that is not exact.</param>
    public NearBest(Oracle whole, double[] means, double share, double constant, Point known)
    {
        (_whole, _share, _constant, Means) = (whole, share, constant, means);
        var best = whole.FirstLook(means);
        Best = best.Point is { } found && found.Total(means) >= known.Total(means) ? found : known;
        Ceiling = best.Ceiling;
        Floor = FloorOf(Best.Total(means), share, constant);
        Family = whole switch
        {
            ListOracle list => new ListOracle(list.Count, list.Points(Meter.Unlimited).Where(Holds).ToArray()),
            SolverOracle program => program.Over(new FlooredSolver(program.Solver, this)),
            _ => new FlooredOracle(whole, this),
        };
    }

    public double[] Means { get; }

    public Oracle Whole => _whole;

    /// <summary>The solution of best mean.</summary>
    public Point Best { get; }

    /// <summary>No mean is greater.</summary>
    public double Ceiling { get; }

    /// <summary>The least mean that is allowed.</summary>
    public double Floor { get; }

    /// <summary>The solutions that keep the rule.</summary>
    public Oracle Family { get; }

    public static double FloorOf(double best, double share, double constant) =>
        best - share * Math.Abs(best + constant) - Rounding * Math.Abs(best);

    public static double Checked(double share, Checks checks)
    {
        checks.Require(
            share >= 0 && double.IsFinite(share),
            $"The share within the best mean is {Checks.Format(share)}: it must be 0 or more.",
            "within"
        );
        return share;
    }

    /// <summary>The same rule under other means.</summary>
    public NearBest Under(double[] means, Point? known = null) => new(_whole, means, _share, _constant, known ?? Best);

    public bool Holds(Point point) => point.Total(Means) >= Floor;

    public string? Violation(Point point) =>
        Holds(point) ? null : $"its mean is not within {Checks.Format(100 * _share)}% of the best";
}
