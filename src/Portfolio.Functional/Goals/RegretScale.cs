namespace Portfolio.Functional;

/// <summary>What regret on one draw is measured against.</summary>
/// <param name="Best">The best score that any solution has there.</param>
/// <param name="Unit">What a shortfall from it is divided by. It is 0 where that means nothing.</param>
/// <param name="Rounding">A shortfall up to this is none.</param>
internal readonly record struct RegretScale(double Best, double Unit, double Rounding)
{
    /// <summary>If <see cref="Best"/> is only a ceiling, the best score that the oracle did find.</summary>
    public double? Found { get; init; }

    /// <summary>A draw on which no score has any regret.</summary>
    public static RegretScale None => new(0, 0, double.PositiveInfinity);

    /// <param name="regret">The kind.</param>
    /// <param name="best">The best score on the draw.</param>
    /// <param name="worst">The worst, which only regret by range needs.</param>
    /// <param name="constant">What the caller's scores have besides, which only relative regret needs.</param>
    /// <param name="rounding">The error that a score may have.</param>
    public static RegretScale Of(Regret regret, double best, double worst, double constant, double rounding = 0)
    {
        var size = Math.Abs(best + constant);
        return regret switch
        {
            Regret.Absolute => new(best, 1, rounding),
            Regret.Relative => new(best, size > rounding ? size : 0, rounding),
            _ => best - worst > rounding ? new(best, best - worst, rounding) : None with { Best = best },
        };
    }

    /// <summary>Minus the regret of a score, so that more is better here as everywhere in the core.</summary>
    /// <param name="score">The score.</param>
    /// <param name="draw">Which scenario it is, for a message.</param>
    public double Worth(double score, int draw)
    {
        var shortfall = Best - score;
        if (shortfall <= Rounding + 1e-13 * Math.Abs(Best))
            return 0;
        if (Unit > 0)
            return -shortfall / Unit;
        throw new UserFunctionException(
            $"Relative regret has no meaning in scenario {draw + 1}, where the best score is 0. Use absolute regret, or regret by range.",
            "regret"
        );
    }
}
