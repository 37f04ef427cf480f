using System.Text;
using System.Text.Json;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>
/// Whether a solve's output may take the place of the portfolio that it starts from. It may only if the new file will
/// have a place for everything in the old one.
/// </summary>
internal static class Succession
{
    /// <summary>What would be lost if a result of so many solutions replaced the file as JSON; null if nothing.</summary>
    public static string? LostToJson(Stream old, int count)
    {
        try
        {
            var root = JsonElement.Parse(new StreamReader(old).ReadToEnd());
            if (
                root.EnumerateObject().Select(field => field.Name).Except(ResultFields.Names).FirstOrDefault() is
                { } own
            )
                return $"its field {Faults.Quote(own)}";
            return root.GetProperty("solutions").GetArrayLength() > count ? "some of its solutions" : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return "all that is not plain JSON";
        }
    }

    /// <summary>The same for a table with a row for each element.</summary>
    public static string? LostToCsv(Grid old, int count, Wording wording)
    {
        string[] written = ["solution", "id", "amount", "sense", .. wording.Columns];
        var header = old.Row(0);
        if (
            Cells(old).FirstOrDefault(cell => !written.Contains(header.ElementAtOrDefault(cell.Column))).Text is { } own
        )
            return Faults.Quote(own);
        var column = Array.IndexOf(header, "solution");
        string[] labels =
        [
            .. Cells(old).Where(cell => cell.Row > 0 && cell.Column == column).Select(cell => cell.Text).Distinct(),
        ];
        if (Array.Find(labels, label => !label.All(char.IsAsciiDigit)) is { } named)
            return Faults.Quote(named);
        return labels.Length > count ? "some of its solutions" : null;
    }

    /// <summary>The same for an upload, whose header and entry ids must stay where they are.</summary>
    public static string? LostToUpload(Grid old, int count, IUpload upload)
    {
        var blank = upload.Text(new(Enumerable.Repeat<IEnumerable<string>>([], count)));
        using var text = new MemoryStream(Encoding.UTF8.GetBytes(blank));
        var frame = Table.Read(text, "the upload").OrThrow().Grids[0];
        bool Stays(int row, int column, string cell) =>
            row <= count
            && column < frame.Width(0)
            && (
                row >= frame.Rows
                || column >= frame.Width(row)
                || frame[row, column].IsEmpty
                || frame[row, column].SequenceEqual(cell)
            );
        return Cells(old).FirstOrDefault(cell => !Stays(cell.Row, cell.Column, cell.Text)).Text is { } lost
            ? Faults.Quote(lost)
            : null;
    }

    private static IEnumerable<(int Row, int Column, string Text)> Cells(Grid grid) =>
        from row in Enumerable.Range(0, grid.Rows)
        from cell in grid.Row(row).Index()
        where cell.Item.Length > 0
        select (row, cell.Index, cell.Item);
}
