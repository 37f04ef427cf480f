using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using LanguageExt;
using Sylvan.Data.Csv;

namespace Portfolio.Functional.IO;

/// <summary>Reads text whose cells are separated by commas, semicolons, tabs or bars.</summary>
internal static class DelimitedText
{
    /// <summary>The delimiter of a file that has only one column.</summary>
    public const char None = '\u001F';

    // In order of preference: a comma may be a decimal mark, and the others are seldom anything but delimiters.
    public const string Delimiters = "\t;,|";

    private const string QuotedCell = "\"(?>[^\"]+|\"\")*\"";

    // How much of a file is looked at to find its delimiter.
    private const int MostCharactersSampled = 1 << 21;
    private const int MostLinesSampled = 60;

    // A record with none of these is one line of cells without quotes, as nearly all of a long table's are.
    private static readonly SearchValues<char> NeedCare = SearchValues.Create("\"\r\n\0");

    public static Either<Failure, Grid[]> Read(TextFile file)
    {
        if (LineFormats.Read(file) is { } other)
            return other;
        var head = Head(file);

        // Excel lets a first line such as sep=; declare the delimiter. That line is not data.
        const string Declaration = "sep=";
        var unquoted = head.AsSpan().TrimStart('"');
        var declared =
            unquoted.Length > Declaration.Length
            && head.Length > Declaration.Length + 1
            && unquoted.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase);
        var delimiter =
            declared && Delimiters.Contains(unquoted[Declaration.Length]) ? unquoted[Declaration.Length] : Detect(head);
        using var text = file.Open();
        if (declared)
            text.ReadLine();
        var firstLine = declared ? 2 : 1;
        if (!head.AsSpan().Contains(" \"", StringComparison.Ordinal))
            return Parse(text, file, delimiter, firstLine);

        // People type a space before an opening quote, and the parser would then take the quote for text.
        using var tidied = new StringReader(
            Regex.Replace(text.ReadToEnd(), $@"(?<=^|[\r\n{delimiter}]) *({QuotedCell})", "$1")
        );
        return Parse(tidied, file, delimiter, firstLine);
    }

    private static Either<Failure, Grid[]> Parse(TextReader text, TextFile file, char delimiter, int line)
    {
        var bytes = file.Bytes.AsSpan();
        var rows = bytes.Count((byte)'\n') + 1;
        var cells = bytes.Count((byte)delimiter) + rows;
        var grid = new BufferedGrid(
            "",
            delimiter,
            bytes.Length + 1 - cells,
            Math.Min(cells, Limits.Cells),
            Math.Min(rows, Limits.Cells)
        );
        using var csv = CsvDataReader.Create(
            text,
            new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = delimiter,

                // A quote inside a cell is just a character, and no line is a comment: an id may start with #.
                CsvStyle = CsvStyle.Lax,
                Comment = char.MaxValue,
                MaxBufferSize = Array.MaxLength,
            }
        );
        while (csv.Read())
        {
            var record = csv.GetRawRecordSpan().TrimEnd("\r\n");
            var isPlain = !record.ContainsAny(NeedCare);

            // UTF-16 without a byte-order mark passes for UTF-8, with a zero beside each letter.
            if (!isPlain && record.Contains('\0'))
                return file.NotText(line);
            var breaks = isPlain ? 0 : record.Count('\n') + record.Count('\r') - record.Count("\r\n");
            if (!isPlain && (breaks > 0 || record.Count('"') % 2 == 1) && UnclosedCell(record, delimiter) is { } column)
                return Faults.Invalid(
                    $"{file.Name}, line {line}, column {column + 1}: a quotation mark opens this cell and is not closed at its end."
                );
            if (grid.Rows == 0)
                grid.IsFirstRowQuoted = record is ['"', .., '"'];

            // Several quoted words on a line are left whole, to be split at their spaces.
            if (delimiter == None && record is ['"', ..] && UnclosedCell(record, delimiter) is not null)
                grid.Add(record);
            else
                AddCells(csv, grid);
            if (grid.Cells > Limits.Cells)
                return Faults.TooLarge(file.Name, Limits.Cells, "cells");
            grid.EndRow(line);
            line += 1 + breaks;
        }
        return new Grid[] { grid };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCells(CsvDataReader csv, BufferedGrid grid)
    {
        for (int column = 0, count = csv.RowFieldCount; column < count; column++)
            grid.Add(csv.GetFieldSpan(column));
    }

    // The parser lets such a cell swallow the rows below it.
    private static int? UnclosedCell(ReadOnlySpan<char> record, char delimiter)
    {
        var (cells, end) = (0, 0);
        foreach (
            var cell in Regex.EnumerateMatches(
                record,
                $@"\G(?:{QuotedCell} *|(?!"")[^{delimiter}]*)(?:[{delimiter}]|\z)"
            )
        )
            (cells, end) = (cells + 1, cell.Index + cell.Length);
        return end < record.Length ? cells : null;
    }

    private static char[] Head(TextFile file)
    {
        using var reader = file.Open();
        var head = new char[Math.Min(file.Bytes.Count, MostCharactersSampled)];
        var length = reader.ReadBlock(head);
        return head[..length];
    }

    // The delimiter that gives the most of the first lines one width.
    private static char Detect(ReadOnlySpan<char> text)
    {
        var lines = DelimitersByLine(text);
        var best = 0;
        var agreeing = 0;
        for (var candidate = 0; candidate < Delimiters.Length; candidate++)
        {
            var linesByCount = new Dictionary<int, int>();
            foreach (var line in lines)
            {
                var count = line[candidate];
                linesByCount[count] = linesByCount.GetValueOrDefault(count) + 1;
                if (count > 0 && linesByCount[count] > agreeing)
                {
                    best = candidate;
                    agreeing = linesByCount[count];
                }
            }
        }
        if (agreeing == 0)
            return None;

        // A mark in a minority of lines is just text, unless the header has it or it could be a short table under long titles.
        var isInHeader = lines[0][best] > 0;
        var isUnderTitles = agreeing >= 2 && lines[^1][best] > 0;
        return 2 * agreeing >= lines.Count || isInHeader || isUnderTitles ? Delimiters[best] : None;
    }

    // For each of the first lines that are not blank, how often each delimiter occurs outside quotes.
    private static List<int[]> DelimitersByLine(ReadOnlySpan<char> text)
    {
        List<int[]> lines = [];
        var counts = new int[Delimiters.Length];
        var inQuotes = false;
        var isBlank = true;
        var mayOpenQuote = true;
        for (var i = 0; i <= text.Length && lines.Count < MostLinesSampled; i++)
        {
            var c = i < text.Length ? text[i] : '\n';
            if (c == '"' && (inQuotes || mayOpenQuote))
                inQuotes = !inQuotes;
            else if (inQuotes)
                continue;
            var delimiter = Delimiters.IndexOf(c);
            if (delimiter >= 0)
                counts[delimiter]++;

            // A quote opens at the start of a cell, or straight after another, which is how one is escaped.
            mayOpenQuote = delimiter >= 0 || c is '\r' or '\n' or '"' || (mayOpenQuote && c == ' ');
            isBlank = isBlank && char.IsWhiteSpace(c);
            if (c is not ('\r' or '\n'))
                continue;
            if (!isBlank)
                lines.Add(counts);
            counts = new int[Delimiters.Length];
            isBlank = true;
        }
        return lines;
    }
}
