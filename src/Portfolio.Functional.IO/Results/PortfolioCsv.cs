using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>A portfolio as a row for each element. A solution with no elements has one row with no id.</summary>
internal static class PortfolioCsv
{
    // Any of these might be taken for the delimiter.
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;\t|\"\r\n");

    public static string Write(SolutionPortfolio<string> portfolio, Sense sense, Wording wording)
    {
        using var text = new StringWriter();
        using (
            var csv = new CsvWriter(
                text,
                new CsvConfiguration(CultureInfo.InvariantCulture)
                {
                    NewLine = "\n",
                    ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(Quoted),
                }
            )
        )
        {
            void Row(string solution, string id, IEnumerable<string> details, string last)
            {
                foreach (var cell in (string[])[solution, id, .. details, .. sense == Sense.Minimize ? new[] { last } : []])
                    csv.WriteField(cell);
                csv.NextRecord();
            }
            Row("solution", "id", wording.Columns, "sense");
            foreach (var (j, solution) in portfolio.Index())
            {
                var number = (j + 1).ToString(CultureInfo.InvariantCulture);
                if (solution.Count == 0)
                    Row(number, "", wording.Columns.Select(_ => ""), "min");
                foreach (var (i, id) in solution.Index())
                    Row(number, Guard(id), wording.Details(id, i).Select(cell => cell.Length == 0 ? cell : Guard(cell)), "min");
            }
        }
        // Excel takes a file without a byte-order mark for the local code page.
        return Ascii.IsValid(text.ToString()) ? text.ToString() : "\uFEFF" + text;
    }

    public static Either<Failure, SavedPortfolio> Read(Table table)
    {
        var reading = new Reading();
        var sheet = new Sheet(table, reading, ["solution", "id"]);
        if ((sheet.Require("solution"), sheet.Require("id")) is not ({ } number, { } id) || sheet.Rows == 0)
            return reading.Finish<SavedPortfolio>(null);
        var labels = sheet.Texts(number);
        // Solutions may be labelled with words, but one stray word among numbers is a damaged row.
        int[] worded =
        [
            .. Enumerable.Range(0, sheet.Rows).Where(row => labels[row].Length > 0 && !labels[row].All(char.IsAsciiDigit)),
        ];
        foreach (var row in worded.Length < sheet.Rows ? worded : [])
            sheet.Fault(row, number, $"{Faults.Quote(labels[row])} is not a solution's number, as the others are.");
        var solutions = labels
            .Index()
            .GroupBy(row => row.Item, row => row.Index)
            .Select(rows => rows.Where(row => !sheet[row, id].IsEmpty).Select(row => Unguard(sheet[row, id].ToString())));
        var minimize = false;
        if (sheet.Find("sense") is { } sense)
        {
            var word = sheet[0, sense].ToString().ToLowerInvariant();
            if (word is not ("min" or "max" or ""))
                sheet.Fault(0, sense, $"{Faults.Quote(word)} is neither min nor max.");
            minimize = word == "min";
        }
        return reading.Finish(new SavedPortfolio(new(solutions), minimize ? Sense.Minimize : null));
    }

    // An apostrophe keeps a spreadsheet from running a cell as a formula, and a reader from trimming its spaces. Text that
    // already looks guarded gets one more, so that reading is the exact inverse.
    private static string Guard(string text) => (NeedsOpening(text) ? "'" : "") + text + (NeedsClosing(text) ? "'" : "");

    private static string Unguard(string cell)
    {
        if (cell is ['\'', .. var rest] && NeedsOpening(rest))
            cell = rest;
        return cell is [.. var start, '\''] && NeedsClosing(start) ? start : cell;
    }

    private static bool NeedsOpening(string text) =>
        text.TrimStart('\'') is not [var first, ..] || first is '=' or '+' or '-' or '@' || IsTrimmed(first);

    private static bool NeedsClosing(string text) => text.TrimEnd('\'') is [.., var last] && IsTrimmed(last);

    private static bool IsTrimmed(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';
}
