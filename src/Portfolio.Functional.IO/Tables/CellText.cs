using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Cells that stand for something other than their digits: truth values, durations and a spreadsheet's errors.</summary>
internal static partial class CellText
{
    /// <summary>What stands in a cell whose formula was saved without its value.</summary>
    public const string Unsaved = "#UNSAVED!";

    public static bool IsError(ReadOnlySpan<char> text) =>
        text
            is "#N/A"
                or "#DIV/0!"
                or "#VALUE!"
                or "#REF!"
                or "#NAME?"
                or "#NUM!"
                or "#NULL!"
                or "#SPILL!"
                or "#CALC!"
                or Unsaved;

    public static double? Truth(ReadOnlySpan<char> text) => bool.TryParse(text, out var truth) ? (truth ? 1 : 0) : null;

    /// <summary>The seconds in a duration such as 1:02:03.5.</summary>
    public static double? Seconds(ReadOnlySpan<char> text)
    {
        if (
            text.Length > 40
            || !text.Contains(':')
            || Duration().Match(text.ToString()) is not { Success: true, Groups: var parts }
        )
            return null;
        double Part(int i) => double.Parse(parts[i].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        return (text[0] == '-' ? -1 : 1) * (3600 * Part(1) + 60 * Part(2) + Part(3));
    }

    /// <summary>A workbook's number as its cell shows it, but with every digit.</summary>
    /// <param name="value">What the cell holds.</param>
    /// <param name="format">How it is shown.</param>
    /// <param name="epoch">The workbook's day 0.</param>
    public static string Shown(double value, CellFormat format, DateTime epoch)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (format.IsTime && Math.Abs(value) < 1e6 && Math.Round((decimal)Math.Abs(value) * 86_400, 6) is var seconds)
            return string.Create(
                invariant,
                $"{(value < 0 ? "-" : "")}{Math.Floor(seconds / 3600)}:{Math.Floor(seconds / 60) % 60:00}:{seconds % 60:00.######}"
            );
        if (format.IsDate && value is >= 0 and < 2e6 && epoch.AddSeconds(Math.Round(value * 86_400)) is var date)
            return date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", invariant);
        if (format.IsPercent && Math.Abs(value) is 0 or (> 1e-10 and < 1e15))
            return (100 * decimal.Parse(value.ToString("R", invariant), NumberStyles.Float, invariant)).ToString(
                    "0.############################",
                    invariant
                ) + "%";

        // An id such as 007 may be a number shown with leading zeros.
        return value.ToString(double.IsInteger(value) && format.Zeros is { } zeros ? zeros : "R", invariant);
    }

    [GeneratedRegex(@"^-?([0-9]+):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]+)?)$")]
    private static partial Regex Duration();
}

/// <summary>What a workbook's number format says of its number.</summary>
internal sealed partial record CellFormat(bool IsDate, bool IsTime, bool IsPercent, string? Zeros)
{
    public static CellFormat Of(string? code)
    {
        if (code is null or { Length: > 255 })
            return new(false, false, false, null);
        var (parsed, bare) = (new ExcelNumberFormat.NumberFormat(code), Literal().Replace(code, "").ToUpperInvariant());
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
