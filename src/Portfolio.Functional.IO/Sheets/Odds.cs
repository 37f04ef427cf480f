using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>A bookmaker's prices, as decimal odds: the return on a stake of 1.</summary>
internal static class Odds
{
    /// <summary>American odds are quoted against this stake, so none is smaller in size.</summary>
    public const double AmericanStake = 100;

    /// <summary>Odds such as 6/4 and Evens; null for anything else.</summary>
    public static double? Fractional(string text)
    {
        if (Spelling.Fold(text) is "evens" or "evs" or "even" or "ev")
            return 2;
        if (text.Split('/') is not [var won, var staked])
            return null;
        var gain = Part(won);
        var stake = Part(staked);
        return gain > 0 && stake > 0 ? 1 + gain / stake : null;
    }

    /// <summary>Whether a cell can only be American odds. A spreadsheet drops the plus sign, so one such cell decides for its table.</summary>
    public static bool IsSigned(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['+' or '-' or '\u2212', ..]
        && Math.Abs(NumberText.Read(text).ByPoint) >= AmericanStake;

    /// <summary>+130 wins 130 on a stake of 100, and −150 wins 100 on a stake of 150.</summary>
    public static double FromAmerican(double price) => 1 + (price > 0 ? price / AmericanStake : AmericanStake / -price);

    private static double Part(string text) =>
        double.TryParse(
            text.Trim().TrimStart('\''),
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var part
        )
            ? part
            : 0;
}
