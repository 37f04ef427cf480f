using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>Where the tail lies among a portfolio's best scores.</summary>
/// <param name="Share">The share of the draws in it.</param>
/// <param name="Edge">The least bad score in it.</param>
/// <param name="IsHigh">Whether it lies above that, as it does for costs.</param>
internal sealed record ScoreTail(double Share, double Edge, bool IsHigh)
{
    /// <summary>Null with no tail. Also null with a regret, since the draws of worst regret may have any score.</summary>
    public static ScoreTail? Of(ResultDocument result, Profile profile)
    {
        if (result.Objective is not { Regret: null, Tail: { } share and < 1 })
            return null;
        var isHigh = result.Objective.Sense == Sense.Minimize;

        // The quantiles can miss a rare scenario, but the value is the worst one's score.
        if (share == 0)
            return new(share, result.Value.Mean, isHigh);
        var ascending = profile.BestQuantiles;
        var inTail = Math.Max(1, (int)Math.Round(share * ascending.Count));
        return new(share, isHigh ? ascending[^inTail] : ascending[inTail - 1], isHigh);
    }
}
