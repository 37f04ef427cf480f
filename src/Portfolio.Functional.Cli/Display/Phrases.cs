using System.Globalization;

namespace Portfolio.Functional.Cli;

/// <summary>Numbers and users' text, made fit to read.</summary>
internal static class Phrases
{
    /// <summary>About five significant figures, or fewer decimals if the margin of error makes them meaningless.</summary>
    public static string Number(double value, double margin = 0)
    {
        if (value != 0 && Math.Abs(value) is < 1e-4 or >= 1e12)
            return value.ToString("0.####e0", CultureInfo.InvariantCulture);
        var decimals = value == 0 ? 0 : Math.Max(2, 4 - (int)Math.Floor(Math.Log10(Math.Abs(value))));
        if (margin > 0)
            decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(margin)), 0, decimals + 1);
        return value.ToString("#,0." + new string(margin > 0 ? '0' : '#', decimals), CultureInfo.InvariantCulture);
    }

    public static string Percent(double share) => (100 * share).ToString("0.0", CultureInfo.InvariantCulture) + "%";

    public static string Count(long count, string noun) => IO.Faults.Count(count, noun);

    /// <summary>Control characters in an id must not drive the terminal or break a page.</summary>
    public static string Printable(string text) => string.Concat(text.Select(Printable));

    public static string Shorten(string text, int length)
    {
        if (text.Length <= length)
            return text;

        // A surrogate pair must not be cut in two.
        var kept = length - "...".Length;
        if (char.IsHighSurrogate(text[kept - 1]))
            kept--;
        return text[..kept] + "...";
    }

    private static char Printable(char c)
    {
        if (!char.IsControl(c) && c is not ('\uFFFE' or '\uFFFF'))
            return c;
        return char.IsWhiteSpace(c) ? ' ' : '\uFFFD';
    }
}
