using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>A bookmaker's prices, as decimal odds: the return on a stake of 1.</summary>
internal static class Odds
{
    /// <summary>Odds such as 6/4 and Evens; null for anything else.</summary>
    public static double? Fractional(string text) =>
        Spelling.Fold(text) is "evens" or "evs" or "even" or "ev" ? 2
        : text.Split('/') is [var won, var staked] && Part(won) is > 0 and var gain && Part(staked) is > 0 and var stake
            ? 1 + gain / stake
        : null;

    /// <summary>Whether a cell can only be American odds. A spreadsheet drops the plus sign, so one such cell decides for its table.</summary>
    public static bool IsSigned(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['+' or '-' or '\u2212', ..] && Math.Abs(NumberText.Read(text).ByPoint) >= 100;

    /// <summary>+130 wins 130 on a stake of 100, and −150 wins 100 on a stake of 150.</summary>
    public static double FromAmerican(double price) => 1 + (price > 0 ? price / 100 : 100 / -price);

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
