namespace Portfolio.Functional;

/// <summary>
/// Lets a search begin small. It is run first with a small share of its work, and then again from its best portfolio with four
/// times as much, until the <see cref="StoppingRule"/> ends it. A lap counts as progress unless it ends at the value that was
/// already held. So does one that ends lower: its draws were too few to show that nothing is left.
/// </summary>
internal sealed class Laps
{
    private const double Growth = 4;
    private const int MostLaps = 6;

    // Just under the work done after one lap, over that after the next. That is 1/5 for the first two, and rises towards 1/4.
    private const double LapBefore = 1.0 / 6;

    // As a share of the gain. A lap usually adds two or three times what all later ones would.
    private const double UsualTolerance = 0.004;
    private const double MostTolerance = 0.01;

    private readonly int _count;
    private readonly double _tolerance;
    private readonly StoppingRule _rule;
    private int _index;
    private double _lastGain;

    /// <param name="work">The most that all the laps may take.</param>
    /// <param name="least">The least work with which a lap can get anywhere.</param>
    /// <param name="effort">The caller's effort, as a multiple of the normal one.</param>
    /// <param name="rule">When to stop.</param>
    public Laps(double work, double least, double effort, StoppingRule rule)
    {
        _count = 1;
        while (_count < MostLaps && work / Total(_count + 1) >= least)
            _count++;
        (_tolerance, _rule) = (Math.Min(MostTolerance, UsualTolerance / effort), rule);

        // The start stands for a lap before the first.
        _lastGain = Share * LapBefore;
    }

    /// <summary>Short laps have few restarts, and may all miss a better optimum far away. This rule skips only the last lap.</summary>
    public static StoppingRule WithRestarts => StoppingRule.Usual with { EarliestEnd = LapBefore };

    /// <summary>The laps that may follow this one.</summary>
    public int Left => _count - 1 - _index;

    /// <summary>This lap's share of the work.</summary>
    public double Share => Math.Pow(Growth, _index) / Total(_count);

    /// <summary>The share that the earlier laps have taken.</summary>
    public double Done => Total(_index) / Total(_count);

    /// <summary>Ends a lap that is not the last, and says whether another is likely to pay.</summary>
    public bool GoOn(LapEnd end)
    {
        // Noise may pass for idleness only when little is at stake.
        var isIdle = Math.Abs(end.Change) + (Left > 1 ? end.Error : 0) <= _tolerance * end.Gain / Left;
        _index++;
        if (!isIdle)
            _lastGain = Done;
        return !_rule.Stops(_lastGain, Done, end.IsConfirmed, end.HasSeenAll ? 0 : null);
    }

    private static double Total(int laps) => (Math.Pow(Growth, laps) - 1) / (Growth - 1);
}

/// <summary>What a lap made of the portfolio that was held before it.</summary>
/// <param name="Change">The value at which it ended, less that portfolio's.</param>
/// <param name="Error">The standard error of that.</param>
/// <param name="Gain">What the portfolio gains over one solution.</param>
internal sealed record LapEnd(double Change, double Error, double Gain)
{
    /// <summary>Whether, for all the noise of its draws, its chains all ended at that very portfolio.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>Whether it has shown that there is nothing left to find.</summary>
    public bool HasSeenAll { get; init; }
}
