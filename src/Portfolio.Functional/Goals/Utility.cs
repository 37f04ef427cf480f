namespace Portfolio.Functional;

/// <summary>A best score is worth what a caller's function says.</summary>
/// <param name="objective">The function, and how the core's scores differ from the caller's.</param>
internal sealed class Utility(Objective objective) : ScoreGoal
{
    private readonly Func<double, double> _utility = objective.Utility!;

    public override double Most => double.PositiveInfinity;

    public override bool Jumps => true;

    // A call to the function costs as much as some dozens of vector operations, so a search takes fewer draws and more work.
    public override double DrawCost => 1000;

    public override double SearchEffort => 3;

    protected override object?[] Parts => [objective];

    public override double Offset(double origin) => 0;

    public override double Of(double score)
    {
        if (double.IsInfinity(score))
            return score;
        var (worth, error) = Try(score);
        return double.IsFinite(worth)
            ? worth
            : throw new UserFunctionException(
                $"The utility function {(error is null ? $"gave {Checks.Format(worth)}" : $"threw {UserCall.Describe(error).TrimEnd('.')}")} at the score {Checks.Format(InCallersTerms(score))}.",
                "utility",
                error
            );
    }

    public override Tally Tally(ReadOnlySpan<float> best, double origin)
    {
        var tally = default(Tally);
        foreach (var score in best)
            tally += Functional.Tally.Of(Of(origin + score + Sample.Rounding * Math.Abs(score)));
        return tally;
    }

    public override Tally Tally(Counters best, double unit, int draws)
    {
        var tally = default(Tally);
        for (var draw = 0; draw < draws; draw++)
            tally += Functional.Tally.Of(Of(unit * best[draw]));
        return tally;
    }

    // Draws that all agree may have missed a rare step. Its size is unknown, and is taken to be that of the value.
    public override (double Low, double High) Interval(Tally tally, double jump) =>
        tally.Interval(Functional.Tally.Z95, tally.Variance > 0 ? 0 : Math.Max(1, Math.Abs(tally.Mean)));

    // A search also looks at scores that no draw has, where the function need not be defined.
    public override StateOpener Open(SearchDraws draws, Workers workers) =>
        (portfolio, meter) => new UtilityState(draws, score => Try(score).Worth, portfolio, meter);

    private double InCallersTerms(double score) => objective.Sign * score + objective.Constant;

    private (double Worth, Exception? Error) Try(double score)
    {
        try
        {
            return (_utility(InCallersTerms(score)), null);
        }
        catch (Exception error)
        {
            return (double.NaN, error);
        }
    }
}
