using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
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

    // How much of a file is looked at to find its delimiter.
    private const int MostCharactersSampled = 1 << 23;
    private const int MostLinesSampled = 60;

    public static Either<Failure, Grid[]> Read(ArraySegment<byte> bytes, string name)
    {
        if (TextFile.GarbledLine(bytes) is { } garbled)
            return Faults.Invalid(
                $"{name}, line {garbled}: this line is not UTF-8, and the file is not Windows-1252. Save it again as UTF-8."
            );
        if (LineFormats.Read(bytes, name) is { } other)
            return other;
        var head = Head(bytes);

        // Excel lets a first line such as sep=; declare the delimiter. That line is not data.
        const string Declaration = "sep=";
        var unquoted = head.AsSpan().TrimStart('"');
        var declared =
            unquoted.Length > Declaration.Length
            && head.Length > Declaration.Length + 1
            && unquoted.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase);
        var delimiter =
            declared && Delimiters.Contains(unquoted[Declaration.Length]) ? unquoted[Declaration.Length] : Detect(head);
        if (!declared && PlainGrid.Index(bytes, delimiter) is { } plain)
            return plain.Cells > Limits.Cells ? Faults.TooLarge(name, Limits.Cells, "cells") : new Grid[] { plain };
        return Parse(bytes, name, delimiter, declared);
    }

    private static Either<Failure, Grid[]> Parse(ArraySegment<byte> bytes, string name, char delimiter, bool declared)
    {
        var cells = bytes.AsSpan().Count((byte)delimiter) + bytes.AsSpan().Count((byte)'\n') + 1;
        var grid = new BufferedGrid("", delimiter, bytes.Count + 1 - cells, Math.Min(cells, Limits.Cells));
        if (!declared && cells <= Limits.Cells && IsUnquotedAscii(bytes))
            return new Grid[] { SplitLines(bytes, delimiter, grid) };
        var hasOpenQuote = false;
        using var parser = new CsvParser(
            TextFile.Open(bytes),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                // A quote inside a cell is just a character. One that opens a cell and never closes swallows the rows below.
                BadDataFound = bad =>
                    hasOpenQuote |=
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
                if (hasOpenQuote)
                    return Faults.Invalid(
                        $"{name}, line {line}, column {column + 1}: a quotation mark opens this cell and is not closed at its end."
                    );
                grid.Add(cell);
                if (grid.Cells > Limits.Cells)
                    return Faults.TooLarge(name, Limits.Cells, "cells");
            }
            grid.EndRow(line);
        }
        return new Grid[] { grid };
    }

    // The general parser makes a string of every cell, which is most of the work on millions of short rows.
    private static bool IsUnquotedAscii(ReadOnlySpan<byte> text) =>
        Ascii.IsValid(text) && !text.ContainsAny((byte)'"', (byte)0) && text.Count((byte)'\r') == text.Count("\r\n"u8);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BufferedGrid SplitLines(ReadOnlySpan<byte> text, char delimiter, BufferedGrid grid)
    {
        var cell = new char[BufferedGrid.SmallCapacity];
        var length = 0;
        var line = 1;
        for (var at = 0; at <= text.Length; at++)
        {
            var character = at < text.Length ? (char)text[at] : '\n';
            if (character != delimiter && character != '\n')
            {
                if (length == cell.Length)
                    Array.Resize(ref cell, 2 * length);
                cell[length++] = character;
                continue;
            }

            // Cells are trimmed, which takes off a carriage return.
            grid.Add(cell.AsSpan(0, length));
            length = 0;
            if (character == '\n')
                grid.EndRow(line++);
        }
        return grid;
    }

    private static char[] Head(ArraySegment<byte> bytes)
    {
        using var reader = TextFile.Open(bytes);
        var head = new char[Math.Min(bytes.Count, MostCharactersSampled)];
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
