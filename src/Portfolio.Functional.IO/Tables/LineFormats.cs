using System.Globalization;
using System.Text.RegularExpressions;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Text that is not delimited in the usual way: ARFF, TNTP, DIMACS, and columns separated by spaces.</summary>
internal static partial class LineFormats
{
    // As far as the free-flow time.
    private const int FewestTntpColumns = 5;

    private static readonly string[] TntpColumns =
    [
        "init_node",
        "term_node",
        "capacity",
        "length",
        "free_flow_time",
        "b",
        "power",
        "speed",
        "toll",
        "link_type",
    ];

    /// <summary>The table in an ARFF, TNTP or DIMACS file; null if the text is none of these.</summary>
    public static Either<Failure, Grid[]>? Read(TextFile file)
    {
        using var reader = file.Open();
        var first = Lines(reader).Select(line => line.Text).FirstOrDefault(text => text[0] != '%') ?? "";
        if (first.StartsWith("@relation", StringComparison.OrdinalIgnoreCase))
            return ArffText.Read(file);
        var statement = IsDimacsComment(first)
            ? Lines(reader).Select(line => line.Text).FirstOrDefault(text => !IsDimacsComment(text))
            : first;
        if (DimacsProblem().IsMatch(statement ?? ""))
            return Dimacs(file);
        return first.StartsWith("<NUMBER OF", StringComparison.OrdinalIgnoreCase) && Metadata().IsMatch(first)
            ? Tntp(file)
            : (Either<Failure, Grid[]>?)null;
    }

    /// <summary>A table of one column, split at its spaces. Lines that start with # or % are comments.</summary>
    public static Grid Spaced(Grid lines)
    {
        var grid = new BufferedGrid("", ' ', BufferedGrid.SmallCapacity) { IsFirstRowQuoted = lines.IsFirstRowQuoted };
        for (var row = 0; row < lines.Rows; row++)
            if (lines[row, 0] is not ['#' or '%', ..])
                grid.AddRow(Word().Matches(lines[row, 0].ToString()).Select(Unquoted), lines.Line(row));
        return grid;
    }

    // Comments start with c. The line "p sp N M" announces M arcs, and each is written "a FROM TO LENGTH".
    private static Either<Failure, Grid[]> Dimacs(TextFile file)
    {
        using var reader = file.Open();
        var grid = new BufferedGrid("", ',', file.Bytes.Count);
        var announced = "";
        foreach (var (line, text) in Lines(reader).Where(line => !IsDimacsComment(line.Text)))
        {
            var words = text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
            if (grid.Rows == 0)
            {
                announced = words[^1];
                grid.AddRow(["from", "to", "mean"], line);
            }
            else if (words is ["a", _, _, _])
                grid.AddRow(words[1..], line);
            else
                return Faults.Invalid($"{file.Name}, line {line}: an arc of a DIMACS file is written like 'a 1 2 30'.");
            if (grid.Cells > Limits.Cells)
                return Faults.TooLarge(file.Name, Limits.Cells, "cells");
        }
        return double.Parse(announced, CultureInfo.InvariantCulture) > grid.Rows - 1
            ? Faults.Invalid($"{file.Name} announces {announced} arcs and has {grid.Rows - 1}: it may be cut short.")
            : new Grid[] { grid };
    }

    private static bool IsDimacsComment(string text) => text is ['c'] or ['c', ' ' or '\t', ..];

    private static Either<Failure, Grid[]> Tntp(TextFile file)
    {
        using var reader = file.Open();
        var grid = new BufferedGrid("", ',', file.Bytes.Count);
        var header = TntpColumns;
        int? links = null;
        foreach (var (line, text) in Lines(reader))
        {
            if (Metadata().Match(text) is { Success: true } fact)
            {
                var known = int.TryParse(fact.Groups[2].ValueSpan, CultureInfo.InvariantCulture, out var number);
                var key = Spelling.Fold(fact.Groups[1].ValueSpan);
                if (!known && key == "firstthrunode")
                    return Faults.Invalid($"{file.Name}, line {line}: the first through node is not a whole number.");
                if (key == "firstthrunode")
                    grid.FirstThroughNode = number;
                else if (known && key == "numberoflinks")
                    links = number;
                continue;
            }
            var cells = text.TrimStart('~')
                .Replace(';', ' ')
                .Split(
                    text[0] == '~' && text.Contains('\t') ? ['\t'] : null,
                    StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                );
            if (text[0] == '~')
            {
                // A tilde starts a comment, and a comment with enough words names the columns.
                if (cells.Length >= FewestTntpColumns)
                    header = cells;
                continue;
            }

            // Names with spaces in them cannot be told apart without tabs, and the format fixes their order.
            if (grid.Rows == 0)
                grid.AddRow(header.Length == cells.Length ? header : TntpColumns.Take(cells.Length), line - 1);
            grid.AddRow(cells, line);
            if (grid.Cells > Limits.Cells)
                return Faults.TooLarge(file.Name, Limits.Cells, "cells");
        }
        return links > grid.Rows - 1 && grid.Rows > 0
            ? Faults.Invalid($"{file.Name} announces {links} links and has {grid.Rows - 1}: it may be cut short.")
            : new Grid[] { grid };
    }

    /// <summary>The lines that are not blank, trimmed.</summary>
    public static IEnumerable<(int Number, string Text)> Lines(StreamReader reader)
    {
        for (var number = 1; reader.ReadLine() is { } line; number++)
            if (line.Trim() is { Length: > 0 } text)
                yield return (number, text);
    }

    private static string Unquoted(Match cell) => cell.Groups["text"].Value.Replace("\\'", "'");

    [GeneratedRegex(@"^<([^>]*)>(.*)$")]
    private static partial Regex Metadata();

    [GeneratedRegex("""'(?<text>[^']*)'(?!\S)|"(?<text>[^"]*)"|(?<text>\S+)""")]
    private static partial Regex Word();

    [GeneratedRegex(@"^p\s+sp\s+[0-9]{1,18}\s+[0-9]{1,18}$")]
    private static partial Regex DimacsProblem();
}
