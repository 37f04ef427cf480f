using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Cells that stand for something other than their digits: truth values, durations and a spreadsheet's errors.</summary>
internal static partial class CellText
{
    /// <summary>What stands in a cell whose formula was saved without its value.</summary>
    public const string Unsaved = "#UNSAVED!";

    private const int LongestDuration = 40;
    private const int SecondsInDay = 86_400;

    // A workbook counts times and dates in days. Larger counts are shown as plain numbers.
    private const double MostDaysInDuration = 1e6;
    private const double MostDaysInDate = 2e6;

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

    /// <summary>The unit after a number, as in 12.5 ms, or null. A letter with no space before it may be a multiple, as in 5k.</summary>
    public static string? Unit(ReadOnlySpan<char> text) =>
        text is [_, .., var last]
        && char.IsLetter(last)
        && text.Length <= LongestDuration
        && Measure().Match(text.ToString()) is { Success: true, Groups: var parts }
        && NumberText.Read(parts["number"].ValueSpan).IsNumber
        && (parts["space"].Length > 0 || IsTime(parts["unit"].Value))
            ? parts["unit"].Value
            : null;

    public static bool IsTime(string? unit) =>
        unit is "ns" or "us" or "\u00B5s" or "\u03BCs" or "ms" or "s" or "sec" or "min" or "h";

    /// <summary>The seconds in a duration such as 1:02:03.5.</summary>
    public static double? Seconds(ReadOnlySpan<char> text)
    {
        if (
            text.Length > LongestDuration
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
        if (format.IsTime && Math.Abs(value) < MostDaysInDuration)
        {
            var seconds = Math.Round((decimal)Math.Abs(value) * SecondsInDay, 6);
            var sign = value < 0 ? "-" : "";
            return string.Create(
                invariant,
                $"{sign}{Math.Floor(seconds / 3600)}:{Math.Floor(seconds / 60) % 60:00}:{seconds % 60:00.######}"
            );
        }
        if (format.IsDate && value is >= 0 and < MostDaysInDate)
        {
            var date = epoch.AddSeconds(Math.Round(value * SecondsInDay));
            return date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", invariant);
        }

        // A decimal multiplies by 100 without rounding, and in this range it holds every digit of a double.
        if (format.IsPercent && Math.Abs(value) is 0 or (> 1e-10 and < 1e15))
        {
            var percent = 100 * decimal.Parse(value.ToString("R", invariant), NumberStyles.Float, invariant);
            return percent.ToString("0.############################", invariant) + "%";
        }

        // An id such as 007 may be a number shown with leading zeros.
        return value.ToString(double.IsInteger(value) && format.Zeros is { } zeros ? zeros : "R", invariant);
    }

    /// <summary>
    /// A date, a time or a duration as a strict workbook stores it (ISO 8601), in the form that any other workbook's is
    /// shown.
    /// </summary>
    public static string OfIso(string value, DateTime epoch)
    {
        const int BuiltInDate = 14;
        const int BuiltInDuration = 46;
        string AsDuration(TimeSpan span) => Shown(span.TotalDays, CellFormat.Of(BuiltInDuration), epoch);
        if (value is ['P', ..] or ['-', 'P', ..])
            return AsDuration(System.Xml.XmlConvert.ToTimeSpan(value));
        var styles = DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AdjustToUniversal;
        if (!DateTime.TryParse(value.TrimStart('T'), CultureInfo.InvariantCulture, styles, out var date))
            return value;

        // A time alone has no year, or is put at the end of 1899.
        return date.Year < 1900
            ? AsDuration(date.TimeOfDay)
            : Shown((date - epoch).TotalDays, CellFormat.Of(BuiltInDate), epoch);
    }

    [GeneratedRegex(@"^(?<number>.*[0-9])(?<space>\s*)(?<unit>\p{L}+(?:/\p{L}+)?)$")]
    private static partial Regex Measure();

    [GeneratedRegex(@"^-?([0-9]+):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]+)?)$")]
    private static partial Regex Duration();
}
