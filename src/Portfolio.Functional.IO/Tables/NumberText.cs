using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>What a cell means as a number under each decimal mark; NaN where it is not a number that way.</summary>
internal readonly partial record struct NumberText(double ByPoint, double ByComma)
{
    public const char NoMark = '\0';

    // Longer than any double written out in full. It bounds the time that the patterns take.
    private const int LongestNumber = 400;

    // So many digits make an exact double, as does the power of ten that divides them. The division then rounds only once.
    private const int MostExactDigits = 15;

    private static readonly NumberText NotANumber = new(double.NaN, double.NaN);

    /// <summary>Whether a deviation follows the number, as in 48.0 ± 0.3 or 48.0 (0.3).</summary>
    public bool HasDeviation { get; init; }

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
        // Nearly every cell is plain, so that is tried before the patterns.
        var couldBeThousands = false;
        var plain = percent ? double.NaN : Plain(text, ref couldBeThousands);
        if (double.IsNaN(plain))
            return text.Length > LongestNumber ? NotANumber : ReadFormatted(text.ToString(), percent);

        // Under a decimal comma, a point can only mark thousands.
        return new(
            plain,
            couldBeThousands ? Math.Round(plain * 1000)
                : text.Contains('.') ? double.NaN
                : plain
        );
    }

    /// <summary>A number as programs write them, such as 12, -0.5 or 1.5e-05, within the limit on size. Anything else is NaN.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="couldBeThousands">Set if it is like 1.234, which is another number under a decimal comma.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Plain(ReadOnlySpan<char> text, ref bool couldBeThousands)
    {
        var size = text is ['-', ..] ? text[1..] : text;
        var (digits, point, at) = (0L, -1, 0);
        for (; at < size.Length; at++)
        {
            if (char.IsAsciiDigit(size[at]))
                digits = unchecked(10 * digits + (size[at] - '0'));
            else if (size[at] == '.' && point < 0 && at > 0)
                point = at;
            else
                break;
        }
        var decimals = point < 0 ? 0 : at - point - 1;
        var isLikeThousands = decimals == 3 && point <= 3 && size[0] != '0';
        if (at == 0 || (at < size.Length && (isLikeThousands || size[at] is not ('e' or 'E'))))
            return double.NaN;
        if (at < size.Length || at > MostExactDigits)
            return Parsed(text);
        couldBeThousands |= isLikeThousands;
        var value = decimals == 0 ? digits : digits / PowersOfTen[decimals];
        return size.Length < text.Length ? -value : value;
    }

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    private static double Parsed(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(value) <= Limits.Magnitude
            ? value
            : double.NaN;

    private static NumberText ReadFormatted(string text, bool percent)
    {
        if (WithDeviation().Match(text) is { Success: true } both)
            return Read(both.Groups["mean"].ValueSpan.Trim(), percent || text.Contains('%')) with
            {
                HasDeviation = true,
            };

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

    [GeneratedRegex(
        @"^(?<mean>[-+\u2212]?[0-9][0-9.,eE+-]*?%?)\s*(?:(?:±|\+/?-)\s*[0-9.,][0-9.,eE+-]*%?|\(\s*(?:±|\+/?-)?\s*[0-9.,][0-9.,eE+-]*%?\s*\))$"
    )]
    private static partial Regex WithDeviation();

    // Thousands, or lakhs and crores.
    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?:(?<mark>[.,'’\s])[0-9]{3}(?:\k<mark>[0-9]{3})*|(?:,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex Grouped();
}
