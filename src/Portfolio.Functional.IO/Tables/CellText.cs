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
