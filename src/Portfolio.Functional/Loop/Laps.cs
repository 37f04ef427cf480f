namespace Portfolio.Functional;

/// <summary>
/// Makes effort follow progress. A search is run first with a small share of its work, and then again from its best portfolio with
/// four times as much. A lap is quiet if it ends at the value that was already held. One that ends lower is not: its draws were too
/// few to find anything. The search stops once it has been quiet for as many laps as are left.
/// </summary>
internal sealed class Laps
{
    private const double Growth = 4;
    private const int MostLaps = 6;

    // As a share of the gain. A lap usually adds two or three times what all later ones would.
    private const double UsualTolerance = 0.004;
    private const double MostTolerance = 0.01;

    private readonly int _count;
    private readonly double _tolerance;
    private int _index;
    private int _quiet;

    /// <param name="work">The most that all the laps may take.</param>
    /// <param name="least">The least work with which a lap can get anywhere.</param>
    /// <param name="effort">The caller's effort, as a multiple of the normal one.</param>
    public Laps(double work, double least, double effort)
    {
        _count = 1;
        while (_count < MostLaps && work / Total(_count + 1) >= least)
            _count++;
        _tolerance = Math.Min(MostTolerance, UsualTolerance / effort);
    }

    /// <summary>The laps that may follow this one.</summary>
    public int Left => _count - 1 - _index;

    /// <summary>This lap's share of the work.</summary>
    public double Share => Math.Pow(Growth, _index) / Total(_count);

    /// <summary>The share that the earlier laps have taken.</summary>
    public double Done => Total(_index) / Total(_count);

    /// <summary>Ends a lap that is not the last, and says whether another is likely to pay.</summary>
    public bool GoOn(LapEnd end)
    {
        // Noise may pass for quiet only when little is at stake.
        var isQuiet = Math.Abs(end.Change) + (Left > 1 ? end.Error : 0) <= _tolerance * end.Gain / Left;
        _quiet = isQuiet ? _quiet + (end.IsConfirmed ? 2 : 1) : 0;

        // Short laps have few restarts, and may all miss a better optimum far away. On fixed rows, gains come only by such luck.
        var goesOn = _quiet < Left || !end.IsOnDraws || (end.HasRestarts && Left > 1);

        // There, a short lap serves only to show that a space is small, so the longest of them is left out.
        _index += !end.IsOnDraws && Left == 2 ? 2 : 1;
        return goesOn;
    }

    private static double Total(int laps) => (Math.Pow(Growth, laps) - 1) / (Growth - 1);
}

/// <summary>What a lap made of the portfolio that was held before it.</summary>
/// <param name="Change">The value at which it ended, less that portfolio's.</param>
/// <param name="Error">The standard error of that.</param>
/// <param name="Gain">What the portfolio gains over one solution.</param>
/// <param name="IsOnDraws">Whether a longer lap would have larger samples.</param>
/// <param name="HasRestarts">Whether it would also start more chains afresh.</param>
/// <param name="IsConfirmed">Whether, for all the noise of its draws, its chains all ended at that very portfolio. That counts twice.</param>
internal sealed record LapEnd(
    double Change,
    double Error,
    double Gain,
    bool IsOnDraws,
    bool HasRestarts,
    bool IsConfirmed
);
