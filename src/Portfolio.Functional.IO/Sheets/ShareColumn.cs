namespace Portfolio.Functional.IO;

/// <summary>A column of shares, which people also write as percentages with no sign.</summary>
internal static class ShareColumn
{
    /// <summary>1, with room for rounding. A larger number shows that a column holds percentages.</summary>
    public const double LargestShare = 1.001;

    public static double[] Read(Sheet sheet, int column, bool percent, Reading reading)
    {
        if (percent)
            reading.Notice($"{sheet.Name}: the shares are taken as percentages, since some are above 1.");
        var shares = sheet
            .AllRows.Select(row =>
                sheet[row, sheet.Use(column)].IsEmpty ? 0 : sheet.Number(row, column) / (percent ? 100 : 1)
            )
            .ToArray();
        foreach (var row in sheet.AllRows.Where(row => shares[row] is < 0 or > LargestShare))
            sheet.Fault(row, column, $"{Faults.Quote(sheet[row, column])} is not a share from 0 to 100%.");
        return shares;
    }

    public static double[] Read(Sheet sheet, int column, Reading reading) =>
        Read(
            sheet,
            column,
            sheet.AllRows.Any(row => !sheet[row, column].IsEmpty && sheet.Number(row, column) > LargestShare),
            reading
        );
}
