using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>What a cell means as a number under each decimal mark; NaN where it is not a number that way.</summary>
internal readonly partial record struct NumberText(double ByPoint, double ByComma)
{
    public const char NoMark = '\0';

    // Longer than any double written out in full. It bounds the time that the patterns take.
    private const int LongestNumber = 400;

    private static readonly NumberText NotANumber = new(double.NaN, double.NaN);

    private static readonly SearchValues<char> Plain = SearchValues.Create("0123456789-.");

    public bool IsNumber => !double.IsNaN(ByPoint) || !double.IsNaN(ByComma);

    /// <summary>Whether it is two different numbers, as 1.234 and 1,234 are.</summary>
    public bool IsAmbiguous => !double.IsNaN(ByPoint) && !double.IsNaN(ByComma) && ByPoint != ByComma;

    /// <summary>The only decimal mark under which it is a number, or <see cref="NoMark"/>.</summary>
    public char Mark =>
        (double.IsNaN(ByPoint), double.IsNaN(ByComma)) switch
        {
            (false, true) => '.',
            (true, false) => ',',
            _ => NoMark,
        };

    /// <summary>A number for a message or a cell: up to ten decimals, with no grouping and no exponent.</summary>
    public static string Write(double number) => number.ToString("0.##########", CultureInfo.InvariantCulture);

    /// <summary>Reads digits with any grouping, sign, exponent, currency symbol or percent sign.</summary>
    public static NumberText Read(ReadOnlySpan<char> text, bool percent = false)
    {
        // Nearly every cell is plain digits, so two quick paths come before the patterns.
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
            if (point < 0)
                return new(plain, plain);

            // Under a decimal comma, a point can only mark thousands, as in 1.234.
            var couldBeThousands = point is >= 1 and <= 3 && digits.Length == point + 4 && digits[0] != '0';
            return new(plain, couldBeThousands ? Math.Round(plain * 1000) : double.NaN);
        }
        return text.Length > LongestNumber ? NotANumber : ReadFormatted(text.ToString(), percent);
    }

    private static NumberText ReadFormatted(string text, bool percent)
    {
        // Accountants write a negative number in brackets.
        var bracketed = text is ['(', .., ')'];
        var match = Shape().Match((bracketed ? text[1..^1] : text).Replace('\u2212', '-'));
        var signs = match.Groups["sign"].Captures.Count + (bracketed ? 1 : 0);
        if (!match.Success || signs > 1)
            return NotANumber;
        var written = match.Groups["exponent"];
        var exponent = written.Success ? int.Parse(written.ValueSpan, CultureInfo.InvariantCulture) : 0;

        // Moving the exponent, and not dividing, makes 35% the very same double as 0.35.
        if (percent || match.Groups["percent"].Success)
            exponent -= 2;
        var body = match.Groups["body"].Value;
        var sign = bracketed || match.Groups["sign"].Value == "-" ? -1 : 1;
        return new(sign * ValueWithMark(body, '.', exponent), sign * ValueWithMark(body, ',', exponent));
    }

    private static double ValueWithMark(string body, char mark, int exponent)
    {
        var parts = body.Split(mark);
        var whole = parts[0];
        var fraction = parts.Length > 1 ? parts[1] : "";
        var isWellFormed =
            parts.Length <= 2
            && fraction.All(char.IsAsciiDigit)
            && (whole.All(char.IsAsciiDigit) || Grouped().IsMatch(whole));
        if (!isWellFormed)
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
