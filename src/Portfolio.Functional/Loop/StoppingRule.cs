namespace Portfolio.Functional;

/// <summary>
/// The one rule that makes effort follow progress. Gains come about evenly over the doublings of a search's work. So a search stops
/// once it has been idle for a fair share of the doublings that were left at its last gain, or as soon as it meets a bound.
/// </summary>
/// <param name="Patience">That share. With 1, only a bound ends the search early.</param>
/// <param name="EarliestEnd">The share of its work that a search does in any case, unless it meets a bound.</param>
internal readonly record struct StoppingRule(double Patience, double EarliestEnd = 0)
{
    // With no more than this left to gain, on a scale from 0 to 1, a search waits for nothing.
    private const double NegligibleGap = 1e-4;

    // Nobody notices less work than this.
    private const double NegligibleWork = 1.5e7;

    public static StoppingRule Usual => new(Patience: 0.5);

    public static StoppingRule Never => new(Patience: 1);

    /// <summary>The same rule for a search of so much work, which it lets run for as long as nobody would notice.</summary>
    public StoppingRule For(double work) => this with { EarliestEnd = Math.Max(EarliestEnd, NegligibleWork / work) };

    /// <param name="lastGain">The share of the work that was done at the last gain, above 0.</param>
    /// <param name="done">The share that is done now.</param>
    /// <param name="isConfirmed">Whether chains have reached the best portfolio apart, which makes an idle spell count twice.</param>
    /// <param name="gap">How far that portfolio may be from the optimum, from 0 to 1, if there is a bound.</param>
    public bool Stops(double lastGain, double done, bool isConfirmed = false, double? gap = null)
    {
        // A patience p waits p / (1 − p) doublings for each that is then left. Half as many is a patience of p / (2 − p).
        var patience =
            gap < NegligibleGap ? 0
            : isConfirmed ? Patience / (2 - Patience)
            : Patience;
        return gap == 0 || (done >= EarliestEnd && done > lastGain && done >= Math.Pow(lastGain, 1 - patience));
    }
}
