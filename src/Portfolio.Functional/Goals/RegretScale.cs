namespace Portfolio.Functional;

/// <summary>What regret on one draw is measured against.</summary>
/// <param name="Best">The best score that any solution has there.</param>
/// <param name="Unit">What a shortfall from it is divided by. It is 0 where that means nothing.</param>
internal readonly record struct RegretScale(double Best, double Unit)
{
    /// <param name="regret">The kind.</param>
    /// <param name="best">The best score on the draw.</param>
    /// <param name="worst">The worst, which only regret by range needs.</param>
    /// <param name="constant">What the caller's scores have besides, which only relative regret needs.</param>
    public static RegretScale Of(Regret regret, double best, double worst, double constant) =>
        regret switch
        {
            Regret.Absolute => new(best, 1),
            Regret.Relative => new(best, Math.Abs(best + constant)),
            _ => new(best, best - worst),
        };

    /// <summary>Minus the regret of a score, so that more is better here as everywhere in the core.</summary>
    /// <param name="score">The score.</param>
    /// <param name="draw">Which scenario it is, for a message.</param>
    /// <param name="rounding">A shortfall up to this is none.</param>
    public double Worth(double score, int draw, double rounding = 0)
    {
        var shortfall = Best - score;
        if (shortfall <= rounding + 1e-13 * Math.Abs(Best))
            return 0;
        if (Unit > rounding)
            return -shortfall / Unit;
        throw new UserFunctionException(
            $"Relative regret has no meaning in scenario {draw + 1}, where the best score is 0. Use absolute regret, or regret by range.",
            "regret"
        );
    }
}
