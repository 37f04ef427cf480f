using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Reads the visible sheets of an Excel workbook.</summary>
internal static class Workbook
{
    private const int BuiltInDateFormat = 14;

    /// <summary>Whether the bytes start like a zip archive (.xlsx, .xlsb) or a compound file (.xls).</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) =>
        IsArchive(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Either<Failure, Grid[]> Read(ArraySegment<byte> bytes, string name)
    {
        MemoryStream Open() => new(bytes.Array!, bytes.Offset, bytes.Count);
        try
        {
            using var zip = IsArchive(bytes) ? new ZipArchive(Open()) : null;
            BufferedGrid[] grids =
            [
                .. zip is not null && new OpenXmlWorkbook(zip) is { IsWorkbook: true } book
                    ? book.Sheets()
                    : Binary(Open()),
            ];
            return grids.Any(grid => grid.Cells > Limits.Cells) ? Faults.TooLarge(name, Limits.Cells, "cells") : grids;
        }
        // A damaged archive surfaces as any of a dozen exception types from three libraries.
        catch (Exception damage) when (damage is not OutOfMemoryException)
        {
            return Faults.Invalid($"{name} cannot be read as an Excel workbook: {damage.Message}");
        }
    }

    private static bool IsArchive(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..];

    // The .xls and .xlsb formats.
    private static IEnumerable<BufferedGrid> Binary(Stream stream)
    {
        // The reader asks for code page 1252 by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(stream);
        do
        {
            if (reader.VisibleState is not (null or "visible"))
                continue;
            if ((long)reader.RowCount * reader.FieldCount > 2L * Limits.Cells)
                throw new InvalidDataException(
                    $"its formatted cells reach row {reader.RowCount} and column {reader.FieldCount}. Save it as .xlsx."
                );
            var grid = new BufferedGrid(reader.Name ?? "", '\0', BufferedGrid.SmallCapacity) { HidesErrors = true };
            var merged = (reader.MergeCells ?? []).Select(range => new MergedRange(
                range.FromColumn,
                range.FromRow + 1,
                range.ToRow + 1
            ));
            var rows = new WorkbookRows(grid, merged);
            for (var line = 1; rows.HasRoom && reader.Read(); line++)
            {
                var cells = Enumerable
                    .Range(0, reader.FieldCount)
                    .Select(column => (Text(reader, column), reader.GetValue(column) is double));
                rows.Add([.. cells], line, isHidden: reader.RowHeight == 0);
            }
            grid.HiddenColumns.UnionWith(
                Enumerable.Range(0, reader.FieldCount).Where(column => reader.GetColumnWidth(column) == 0)
            );
            yield return rows.Finish();
        } while (reader.NextResult());
    }

    private static string Text(IExcelDataReader reader, int column)
    {
        var epoch = DateTime.FromOADate(0);
        string Shown(double number) =>
            CellText.Shown(number, CellFormat.Of(reader.GetNumberFormatString(column)), epoch);
        return reader.GetValue(column) switch
        {
            double number => Shown(number),
            TimeSpan duration => Shown(duration.TotalDays),

            // A time with no date is put on the last day of 1899.
            DateTime date => date.Year < 1900
                ? Shown(date.TimeOfDay.TotalDays)
                : CellText.Shown(date.ToOADate(), CellFormat.Of(BuiltInDateFormat), epoch),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };
    }
}
