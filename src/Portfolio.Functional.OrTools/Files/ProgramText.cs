using System.Globalization;

namespace Portfolio.Functional.OrTools;

/// <summary>A program, or the line of the first fault in its file and what that is.</summary>
internal readonly record struct Parsed(LinearProgram? Program, int Line, string? Fault)
{
    /// <summary>Whether the file was understood, and uses something that is not supported.</summary>
    public bool IsUnsupported { get; init; }
}

/// <summary>What the two formats share. A fault is thrown as a <see cref="FormatException"/>, which the parser gives its line.</summary>
internal static class ProgramText
{
    public const string NoOrderedSets =
        "special ordered sets (SOS) are not supported. State each with binary variables.";

    // By the custom of solvers, a bound of this size is no bound.
    private const double Infinite = 1e20;

    private const int LongestQuoted = 40;

    public static string Quote(string text) =>
        $"'{(text.Length > LongestQuoted ? text[..LongestQuoted] + "..." : text)}'";

    public static bool IsInfinity(string word) => word.TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY";

    /// <summary>A number, which may have Fortran's D for its exponent, or null if the text is none.</summary>
    public static double? TryNumber(string text)
    {
        if (IsInfinity(text))
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        var usual = text.Replace('D', 'E').Replace('d', 'e');
        if (
            !double.TryParse(usual, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || double.IsNaN(number)
        )
            return null;
        return Math.Abs(number) >= Infinite ? number * double.PositiveInfinity : number;
    }

    /// <summary>A bound, which may be infinite.</summary>
    public static double Limit(string text) =>
        TryNumber(text) ?? throw new FormatException($"{Quote(text)} is not a number.");

    public static double Coefficient(string text)
    {
        var number = Limit(text);
        return Refusals.IsOrdinary(number) ? number : throw new FormatException($"{Quote(text)} is over 1e15 in size.");
    }
}
