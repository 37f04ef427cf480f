using System.Globalization;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional.IO;

/// <summary>
/// A number as programs write them, such as 12, -0.5 or 1e-05, read straight from a file's bytes. It is the very double
/// that <see cref="NumberText"/> gives under a decimal point.
/// </summary>
/// <param name="Value">NaN if there is no such number, or it is past the limit.</param>
/// <param name="Length">The bytes that it takes.</param>
/// <param name="CouldBeThousands">Whether it is like 1.234, which is another number under a decimal comma.</param>
internal readonly record struct PlainNumber(double Value, int Length, bool CouldBeThousands)
{
    // So many digits make an exact double, as does the power of ten that divides them. The division then rounds only once.
    private const int MostExactDigits = 15;
    private const int MostDigits = 40;
    private const int MostExponentDigits = 3;

    private static PlainNumber None => new(double.NaN, 0, false);

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber AtStartOf(ReadOnlySpan<byte> text)
    {
        var at = 0;
        while (at < text.Length && text[at] == ' ')
            at++;
        var isNegative = at < text.Length && text[at] == '-';
        var first = isNegative ? at + 1 : at;
        var digits = 0L;
        at = ReadDigits(text, first, ref digits);
        var wholeDigits = at - first;
        if (wholeDigits == 0)
            return None;

        var decimals = 0;
        if (at < text.Length && text[at] == '.')
        {
            var point = at;
            at = ReadDigits(text, point + 1, ref digits);
            decimals = at - point - 1;
        }
        var couldBeThousands = decimals == 3 && wholeDigits <= 3 && text[first] != '0';
        var hasExponent = at < text.Length && text[at] is (byte)'e' or (byte)'E';
        if (hasExponent || wholeDigits + decimals > MostExactDigits)
            return wholeDigits + decimals > MostDigits ? None : Parse(text, at, hasExponent, couldBeThousands);
        var size = decimals == 0 ? digits : digits / PowersOfTen[decimals];
        return new(isNegative ? -size : size, at, couldBeThousands);
    }

    // Appends the digits at a place to a number, and gives the place after them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> text, int at, ref long number)
    {
        for (; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
            number = unchecked(10 * number + (text[at] - '0'));
        return at;
    }

    private static PlainNumber Parse(ReadOnlySpan<byte> text, int endOfDigits, bool hasExponent, bool couldBeThousands)
    {
        var end = endOfDigits;
        if (hasExponent)
        {
            var first = text[(end + 1)..] is [(byte)'-' or (byte)'+', ..] ? end + 2 : end + 1;
            var exponent = 0L;
            end = ReadDigits(text, first, ref exponent);
            if (end == first || end - first > MostExponentDigits)
                return None;
        }
        var value = double.Parse(text[..end], NumberStyles.Float, CultureInfo.InvariantCulture);
        return Math.Abs(value) <= Limits.Magnitude ? new(value, end, couldBeThousands) : None;
    }
}
