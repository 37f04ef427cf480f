using System.Buffers;
using System.Text;

namespace Portfolio.Functional.IO;

/// <summary>Writes CSV in which users' text stays text.</summary>
internal static class CsvText
{
    // Any of these might be taken for the delimiter.
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;\t|\"\r\n");

    /// <param name="rows">The cells, where null is one with no text at all.</param>
    /// <param name="markUnicode">
    /// Whether to start with a byte-order mark if there is need: Excel takes a file without one for the local code page.
    /// </param>
    /// <param name="numberColumn">A column of our own numbers, whose minus signs need no guard.</param>
    public static string Write(IEnumerable<IEnumerable<string?>> rows, bool markUnicode, int? numberColumn = null)
    {
        var text = new StringBuilder();
        foreach (var row in rows)
            text.AppendJoin(
                    ',',
                    row.Select(
                        (cell, column) => Field(cell is null || column == numberColumn ? cell ?? "" : Guard(cell))
                    )
                )
                .Append('\n');
        return markUnicode && !Ascii.IsValid(text.ToString()) ? "\uFEFF" + text : text.ToString();
    }

    // An apostrophe keeps a spreadsheet from running a cell as a formula, and a reader from trimming its spaces. Text that
    // already looks guarded gets one more, so that reading is the exact inverse.
    public static string Guard(string text) => (NeedsOpening(text) ? "'" : "") + text + (NeedsClosing(text) ? "'" : "");

    public static string Unguard(string cell)
    {
        if (cell is ['\'', .. var rest] && NeedsOpening(rest))
            cell = rest;
        return cell is [.. var start, '\''] && NeedsClosing(start) ? start : cell;
    }

    private static string Field(string cell) =>
        cell.AsSpan().ContainsAny(Quoted) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;

    private static bool NeedsOpening(string text) =>
        text.TrimStart('\'') is not [var first, ..] || first is '=' or '+' or '-' or '@' || IsTrimmed(first);

    private static bool NeedsClosing(string text) => text.TrimEnd('\'') is [.., var last] && IsTrimmed(last);

    private static bool IsTrimmed(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';
}
