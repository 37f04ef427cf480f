using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>What a workbook's number format says of its number.</summary>
internal sealed partial record CellFormat(bool IsDate, bool IsTime, bool IsPercent, string? Zeros)
{
    // Excel allows no longer code.
    private const int LongestCode = 255;

    public static CellFormat Of(string? code)
    {
        if (code is null or { Length: > LongestCode })
            return new(false, false, false, null);
        var parsed = new ExcelNumberFormat.NumberFormat(code);
        var bare = Literal().Replace(code, "").ToUpperInvariant();
        var time =
            parsed.IsTimeSpanFormat
            || (parsed.IsDateTimeFormat && !bare.AsSpan().ContainsAny('Y', 'D') && bare.AsSpan().ContainsAny('H', 'S'));
        return new(
            parsed.IsDateTimeFormat && !time,
            time,
            bare.Contains('%'),
            code.Length > 1 && code.All(c => c == '0') ? code : null
        );
    }

    /// <summary>The formats that a file gives by number alone (ECMA-376, 18.8.30).</summary>
    public static CellFormat Of(int builtIn) =>
        new(
            builtIn is (>= 14 and <= 17) or 22,
            builtIn is (>= 18 and <= 21) or (>= 45 and <= 47),
            builtIn is 9 or 10,
            null
        );

    [GeneratedRegex("""\\.|"[^"]*"|\[[^\]]*\]""")]
    private static partial Regex Literal();
}
