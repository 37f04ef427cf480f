using System.Text;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Reads Weka's ARFF: a line for each attribute, and then the rows. A missing value, ?, is an empty cell.</summary>
internal static class ArffText
{
    public static Either<Failure, Grid[]> Read(TextFile file)
    {
        var hasWeights = HasWeights(file);
        using var reader = file.Open();
        var grid = new BufferedGrid("", ',', file.Bytes.Count);
        List<string> header = [];
        var inData = false;
        foreach (var (line, text) in LineFormats.Lines(reader).Where(line => line.Text[0] != '%'))
        {
            if (inData)
            {
                if (text[0] == '{')
                    return Faults.Invalid(
                        $"{file.Name}, line {line}: sparse ARFF is not read. Save it dense, or as CSV."
                    );
                var cells = Cells(text, header.Count);
                var weight = cells.Count == header.Count + 1 ? Weight(cells[^1]) : null;
                if (weight is not null)
                    cells[^1] = weight;
                else if (hasWeights && cells.Count <= header.Count)
                    cells.AddRange([.. Enumerable.Repeat("", header.Count - cells.Count), "1"]);
                grid.AddRow(cells, line);
            }
            else if (Opens(text, "@data"))
            {
                inData = true;
                grid.AddRow(hasWeights ? header.Append("weight") : header, line);
            }
            else if (Opens(text, "@attribute"))
                header.Add(Split(text, atSpaces: true).ElementAtOrDefault(1) ?? "");
            else if (header.Count > 0 && text[0] == '@')
                return Faults.Invalid($"{file.Name}, line {line}: this is neither @ATTRIBUTE nor @DATA.");
            if (grid.Cells > Limits.Cells)
                return Faults.TooLarge(file.Name, Limits.Cells, "cells");
        }
        return inData ? new Grid[] { grid } : Faults.Invalid($"{file.Name}: this ARFF file has no @DATA line.");
    }

    private static bool Opens(string text, string keyword) =>
        text.StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    // A row may end in its weight, such as {2}. The weights become a column.
    private static bool HasWeights(TextFile file)
    {
        using var reader = file.Open();
        return LineFormats
            .Lines(reader)
            .Select(line => line.Text)
            .SkipWhile(text => !Opens(text, "@data"))
            .Any(text =>
                text[0] != '%'
                && text.Contains('{')
                && Weight(Split(text, atSpaces: true).LastOrDefault("")) is not null
            );
    }

    private static string? Weight(string cell) =>
        cell is ['{', .. var inner, '}'] && NumberText.Read(inner.Trim()).IsNumber ? inner : null;

    // Spaces separate cells too, but people leave them unquoted in names. So they count only if commas and tabs give too few cells.
    private static List<string> Cells(string text, int attributes)
    {
        var cells = Split(text, atSpaces: false);
        var mayHaveWeight = cells is [.., [_, .., '}'] last] && last[0] != '{';
        if (cells.Count >= attributes && !mayHaveWeight)
            return cells;
        var words = Split(text, atSpaces: true);
        var fits = words.Count == attributes || (words.Count == attributes + 1 && Weight(words[^1]) is not null);
        return fits ? words : cells;
    }

    private static List<string> Split(string text, bool atSpaces)
    {
        bool Separates(char c) => c is ',' or '\t' || (atSpaces && char.IsWhiteSpace(c));

        // A percent sign starts a comment, unless it ends a number.
        bool StartsComment(int i) =>
            text[i] == '%'
            && !(i > 0 && char.IsAsciiDigit(text[i - 1]) && (i + 1 == text.Length || text[i + 1] is ',' or '\t'));
        List<string> cells = [];
        var at = 0;
        void SkipBlanks()
        {
            while (at < text.Length && char.IsWhiteSpace(text[at]))
                at++;
        }
        while (at < text.Length && !StartsComment(at))
        {
            var start = at;
            if (Quoted(text, ref at) is { } quoted)
                cells.Add(quoted);
            else
            {
                while (at < text.Length && !Separates(text[at]) && !StartsComment(at))
                    at++;
                cells.Add(text.AsSpan(start, at - start).Trim() is "?" ? "" : text[start..at].Trim());
            }
            SkipBlanks();
            if (at < text.Length && text[at] == ',')
                at++;
            SkipBlanks();
        }
        return cells;
    }

    // The text in the quotes that open here, which it then passes. It is null if none opens, or none closes.
    private static string? Quoted(string text, ref int at)
    {
        if (text[at] is not ('\'' or '"'))
            return null;
        var content = new StringBuilder();
        for (var i = at + 1; i < text.Length; i++)
        {
            if (text[i] == text[at])
            {
                at = i + 1;
                return content.ToString();
            }
            if (text[i] == '\\' && i + 1 < text.Length && text[i + 1] is '\'' or '"' or '\\' or '%')
                i++;
            content.Append(text[i]);
        }
        return null;
    }
}
