using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>A table of places and what each pays, as sites publish it. A row may cover a range of places, such as 4th-6th.</summary>
internal static partial class PrizeSheet
{
    /// <summary>The prize for each place, from first. Null after a fault.</summary>
    public static double[]? Read(Table table, Reading reading)
    {
        // A list copied from a page has no header.
        if (Places(table.Grids[0][0, 0].ToString()) is not null && table.Grids[0].Width(0) == 2)
            table = table.Selecting(["place", "payout"], []);
        var sheet = new Sheet(table, reading, ["place", "payout"]);
        if ((sheet.Require("place"), sheet.Require("payout")) is not ({ } place, { } payout) || sheet.Rows == 0)
            return null;
        var lastPlace = sheet.FindByKey("to", "maxposition", "maxrank", "max", "last");
        List<(int Row, int First, int Last, double Prize)> ranges = [];
        foreach (var row in sheet.AllRows)
        {
            var text = sheet[row, sheet.Use(place)].ToString();
            if (lastPlace is { } column && !sheet[row, sheet.Use(column)].IsEmpty)
                text = $"{text}-{sheet[row, column]}";
            if (Places(text) is (int first, int last))
                ranges.Add((row, first, last, sheet.Number(row, payout)));
            else
                sheet.Fault(
                    row,
                    place,
                    $"{Faults.Quote(text)} is not a place or a range of places up to a million, such as 1st or 4th-6th."
                );
        }
        if (!reading.IsClean)
            return null;
        List<double> prizes = [];
        foreach (var (row, first, last, prize) in ranges.OrderBy(range => range.First))
        {
            if (first != prizes.Count + 1)
                sheet.Fault(
                    row,
                    place,
                    first <= prizes.Count ? $"place {first} is given twice." : $"no row gives place {prizes.Count + 1}."
                );
            else if (prize < 0 || (prizes.Count > 0 && prize > prizes[^1]))
                sheet.Fault(row, payout, "a place cannot pay less than 0, or more than the one above it.");
            prizes.AddRange(Enumerable.Repeat(prize, Math.Max(0, last - prizes.Count)));
        }
        sheet.Contents = $"{Faults.Count(prizes.Count, "place")}, paying {NumberText.Write(prizes.Sum())} in all";
        return reading.IsClean ? [.. prizes] : null;
    }

    private static (int First, int Last)? Places(string text)
    {
        var match = Range().Match(text);
        if (!match.Success)
            return null;
        var ends = match
            .Groups["place"]
            .Captures.Select(end => int.Parse(end.ValueSpan, NumberStyles.AllowThousands, CultureInfo.InvariantCulture))
            .ToArray();
        return 1 <= ends[0] && ends[0] <= ends[^1] && ends[^1] <= Limits.Opponents + 1 ? (ends[0], ends[^1]) : null;
    }

    [GeneratedRegex(
        @"^(?<place>[0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9]{1,9})(?:st|nd|rd|th|\.)?(?:\s*(?:[-\u2013\u2014]|to)\s*(?<place>[0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9]{1,9})(?:st|nd|rd|th|\.)?)?(?: places?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Range();
}
