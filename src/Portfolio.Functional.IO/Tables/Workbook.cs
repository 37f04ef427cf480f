using System.Globalization;
using System.Text;
using ExcelDataReader;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Reads the visible sheets of an Excel workbook.</summary>
internal static class Workbook
{
    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Either<Failure, Grid[]> Read(ArraySegment<byte> bytes, string name)
    {
        // The reader asks for code page 1252 by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        List<Grid> grids = [];
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
            do
            {
                if (reader.VisibleState is not (null or "visible"))
                    continue;
                var grid = new Grid(reader.Name ?? "", '\0', 1024);
                for (var line = 1; reader.Read(); line++)
                {
                    for (var column = 0; column < reader.FieldCount; column++)
                        grid.Add(Text(reader, column), reader.GetValue(column) is double);
                    grid.EndRow(line);
                    if (grid.Cells > Limits.Cells)
                        return Faults.TooLarge(name, Limits.Cells, "cells");
                }
                grids.Add(grid);
            } while (reader.NextResult());
        }
        // A damaged archive surfaces as any of a dozen exception types from three libraries.
        catch (Exception damage) when (damage is not OutOfMemoryException)
        {
            return Faults.Invalid($"{name} cannot be read as an Excel workbook: {damage.Message}");
        }
        return grids.ToArray();
    }

    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            // An id such as 007 may be a number shown with leading zeros.
            double whole
                when double.IsInteger(whole)
                    && reader.GetNumberFormatString(column) is { Length: > 1 } format
                    && !format.AsSpan().ContainsAnyExcept('0') => whole.ToString(format, CultureInfo.InvariantCulture),
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };
}
