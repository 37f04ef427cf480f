using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>What a cell of features holds, or a column of them.</summary>
internal enum FeatureKind
{
    Blank,
    Number,
    Clock,
    Date,
    Category,
}

/// <summary>Reads one cell of a table of features.</summary>
internal static class FeatureCell
{
    private static readonly string[] Clocks = ["H:mm", "h:mm tt", "h:mm:ss tt"];

    private static readonly string[] Dates =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
    ];

    public static FeatureKind Kind(ReadOnlySpan<char> cell) =>
        IsBlank(cell) ? FeatureKind.Blank
        : IsNumber(cell) ? FeatureKind.Number
        : Clock(cell) is not null ? FeatureKind.Clock
        : Date(cell) is not null ? FeatureKind.Date
        : FeatureKind.Category;

    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell.IsEmpty
        || (
            !char.IsAsciiDigit(cell[^1])
            && cell.ToString().ToUpperInvariant() is "?" or "NA" or "N/A" or "NAN" or "NULL" or "-"
        );

    /// <summary>The seconds since midnight, or in a duration.</summary>
    public static double? Clock(ReadOnlySpan<char> cell) =>
        TimeOnly.TryParseExact(cell, Clocks, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time.ToTimeSpan().TotalSeconds
            : CellText.Seconds(cell);

    /// <summary>The seconds since 1970 of an ISO date, which may have a time.</summary>
    public static double? Date(ReadOnlySpan<char> cell) =>
        DateTime.TryParseExact(
            cell,
            Dates,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var date
        )
            ? (date - DateTime.UnixEpoch).TotalSeconds
            : null;

    // Only a feature's order matters, so it may pass the limit on values, as counts of states and ratios to 0 do.
    public static double? Huge(ReadOnlySpan<char> cell)
    {
        if (cell.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
            return cell[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return
            (cell.Length > 15 || cell.ContainsAny("eEyY"))
            && double.TryParse(
                cell.ToString().Replace(',', '.'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var number
            )
            && Math.Abs(number) > Limits.Magnitude
            ? number
            : null;
    }

    private static bool IsNumber(ReadOnlySpan<char> cell) =>
        NumberText.Read(cell).IsNumber
        || Huge(cell) is not null
        || CellText.Unit(cell) is not null
        || CellText.IsError(cell);
}
