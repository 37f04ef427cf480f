using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>What a cell means as a number under each decimal mark; NaN where it is not a number that way.</summary>
internal readonly partial record struct NumberText(double ByPoint, double ByComma)
{
    private static readonly SearchValues<char> Plain = SearchValues.Create("0123456789-.");

    public bool IsNumber => !double.IsNaN(ByPoint) || !double.IsNaN(ByComma);

    /// <summary>Whether it is two different numbers, as 1.234 and 1,234 are.</summary>
    public bool IsAmbiguous => !double.IsNaN(ByPoint) && !double.IsNaN(ByComma) && ByPoint != ByComma;

    /// <summary>The only decimal mark under which it is a number, or 0.</summary>
    public char Mark =>
        double.IsNaN(ByPoint) == double.IsNaN(ByComma) ? '\0'
        : double.IsNaN(ByComma) ? '.'
        : ',';

    /// <summary>A number for a message or a cell: up to ten decimals, with no grouping and no exponent.</summary>
    public static string Write(double number) => number.ToString("0.##########", CultureInfo.InvariantCulture);

    /// <summary>Reads digits with any grouping, sign, exponent, currency symbol or percent sign.</summary>
    public static NumberText Read(ReadOnlySpan<char> text, bool percent = false)
    {
        if (
            !percent
            && !text.Contains('\0')
            && uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
        )
            return new(whole, whole);
        if (
            !percent
            && !text.ContainsAnyExcept(Plain)
            && double.TryParse(
                text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var plain
            )
        )
        {
            var digits = text.TrimStart('-');
            var point = digits.IndexOf('.');
            return new(
                plain,
                point < 0 ? plain
                    : point is >= 1 and <= 3 && digits.Length == point + 4 && digits[0] != '0'
                        ? Math.Round(plain * 1000)
                    : double.NaN
            );
        }
        return text.Length > 400 ? new(double.NaN, double.NaN) : Dressed(text.ToString(), percent);
    }

    private static NumberText Dressed(string text, bool percent)
    {
        var negative = text is ['(', .., ')'];
        var match = Shape().Match((negative ? text[1..^1] : text).Replace('\u2212', '-'));
        if (!match.Success || match.Groups["sign"].Captures.Count + (negative ? 1 : 0) > 1)
            return new(double.NaN, double.NaN);
        percent |= match.Groups["percent"].Success;
        // Moving the exponent, and not dividing, makes 35% the very same double as 0.35.
        var exponent =
            (
                match.Groups["exponent"].Success
                    ? int.Parse(match.Groups["exponent"].ValueSpan, CultureInfo.InvariantCulture)
                    : 0
            ) - (percent ? 2 : 0);
        var (body, sign) = (match.Groups["body"].Value, negative || match.Groups["sign"].Value == "-" ? -1 : 1);
        return new(sign * Under(body, '.', exponent), sign * Under(body, ',', exponent));
    }

    private static double Under(string body, char mark, int exponent)
    {
        var parts = body.Split(mark);
        var (whole, fraction) = (parts[0], parts.Length > 1 ? parts[1] : "");
        if (
            parts.Length > 2
            || !fraction.All(char.IsAsciiDigit)
            || !(whole.All(char.IsAsciiDigit) || Grouped().IsMatch(whole))
        )
            return double.NaN;
        var digits = new StringBuilder("0")
            .AppendJoin("", whole.Where(char.IsAsciiDigit))
            .Append(CultureInfo.InvariantCulture, $".{fraction}0e{exponent}");
        return double.Parse(digits.ToString(), CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @"^'?(?<sign>[-+])?\s*(?:(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF)\s*)?(?<sign>[-+])?(?<body>[.,]?[0-9](?:[0-9.,'’\s]*[0-9])?\.?)(?:[eE](?<exponent>[-+]?[0-9]{1,4}))?\s*(?:(?<percent>%)|\p{Sc}|USD|EUR|GBP|CHF)?$"
    )]
    private static partial Regex Shape();

    // Thousands, or lakhs and crores.
    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?:(?<mark>[.,'’\s])[0-9]{3}(?:\k<mark>[0-9]{3})*|(?:,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex Grouped();
}
