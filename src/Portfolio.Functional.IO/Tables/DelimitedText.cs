using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Reads text whose cells are separated by commas, semicolons, tabs or bars.</summary>
internal static class DelimitedText
{
    /// <summary>The delimiter of a file that has only one column.</summary>
    public const char None = '\u001F';

    // In order of preference: a comma may be a decimal mark, and the others are seldom anything but delimiters.
    public const string Delimiters = "\t;,|";

    public static Either<Failure, Grid[]> Read(ArraySegment<byte> bytes, string name)
    {
        if (TextFile.GarbledLine(bytes) is { } garbled)
            return Faults.Invalid(
                $"{name}, line {garbled}: this line is not UTF-8, and the file is not Windows-1252. Save it again as UTF-8."
            );
        if (LineFormats.Read(bytes, name) is { } other)
            return other;
        var head = new char[Math.Min(bytes.Count, 1 << 23)];
        using (var start = TextFile.Open(bytes))
            head = head[..start.ReadBlock(head)];
        var declared =
            head.AsSpan().TrimStart('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && head.Length > 5;
        var delimiter =
            declared && head.AsSpan().TrimStart('"')[4] is var named && Delimiters.Contains(named)
                ? named
                : Detect(head);
        var cells = bytes.AsSpan().Count((byte)delimiter) + bytes.AsSpan().Count((byte)'\n') + 1;
        var grid = new Grid("", delimiter, bytes.Count + 1 - cells, Math.Min(cells, Limits.Cells));
        var broken = false;
        using var parser = new CsvParser(
            TextFile.Open(bytes),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                // A quote inside a cell is just a character. One that opens a cell and never closes swallows the rows below.
                BadDataFound = bad =>
                    broken |=
                        bad.Field.AsSpan().TrimStart().StartsWith('"')
                        && (bad.Field.AsSpan().ContainsAny('\r', '\n') || bad.Field.Count('"') % 2 == 1),
            }
        );
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            for (var column = 0; column < parser.Count && !(declared && line == 1); column++)
            {
                var cell = parser[column];
                if (cell.Contains('\0'))
                    return Faults.Invalid($"{name}, line {line}: this is not a text file or a workbook.");
                if (broken)
                    return Faults.Invalid(
                        $"{name}, line {line}, column {column + 1}: a quotation mark opens this cell and is not closed at its end."
                    );
                grid.Add(cell);
                if (grid.Cells > Limits.Cells)
                    return Faults.TooLarge(name, Limits.Cells, "cells");
            }
            grid.EndRow(line);
        }
        return new[] { grid };
    }

    // The delimiter that gives the most of the first lines one width.
    private static char Detect(ReadOnlySpan<char> text)
    {
        List<int[]> lines = [];
        var (counts, quoted, blank, atStart) = (new int[Delimiters.Length], false, true, true);
        for (var i = 0; i <= text.Length && lines.Count < 60; i++)
        {
            var c = i < text.Length ? text[i] : '\n';
            if (c == '"' && (quoted || atStart))
                quoted = !quoted;
            else if (quoted)
                continue;
            var which = Delimiters.IndexOf(c);
            if (which >= 0)
                counts[which]++;
            (atStart, blank) = (
                which >= 0 || c is '\r' or '\n' or '"' || (atStart && c == ' '),
                blank && char.IsWhiteSpace(c)
            );
            if (c is not ('\r' or '\n'))
                continue;
            if (!blank)
                lines.Add(counts);
            (counts, blank) = (new int[Delimiters.Length], true);
        }
        var (best, agreeing) = (0, 0);
        for (var d = 0; d < Delimiters.Length; d++)
        {
            var tally = new Dictionary<int, int>();
            foreach (var line in lines)
                if (line[d] > 0 && (tally[line[d]] = tally.GetValueOrDefault(line[d]) + 1) > agreeing)
                    (best, agreeing) = (d, tally[line[d]]);
        }
        return
            agreeing == 0
            || (2 * agreeing < lines.Count && lines[0][best] == 0 && (agreeing < 2 || lines[^1][best] == 0))
            ? None
            : Delimiters[best];
    }
}
