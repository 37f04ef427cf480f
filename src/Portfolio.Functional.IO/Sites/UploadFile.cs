using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Line-ups as a site takes them: a header of slots, then a line-up a row.</summary>
/// <param name="site">The site.</param>
/// <param name="slots">The slots' names.</param>
/// <param name="slate">The players.</param>
/// <param name="entries">From an entries file, the cells before the slots: the header's, then each entry's.</param>
internal sealed partial class UploadFile(Site site, string[] slots, Slate slate, string[][] entries) : IUpload
{
    private const int EntryColumns = 4;
    private const int MostTitleRows = 10;

    /// <summary>The header and the entries that a DraftKings entries file has to the left of its players.</summary>
    public static string[][] Entries(Grid grid) =>
        IsEntries(grid)
            ?
            [
                .. Enumerable
                    .Range(0, grid.Rows)
                    .Where(row => !grid[row, 0].IsEmpty)
                    .Select(row =>
                        Enumerable.Range(0, EntryColumns).Select(column => grid[row, column].ToString()).ToArray()
                    ),
            ]
            : [];

    /// <summary>The line-ups in an upload or an entries file; null if the table is neither.</summary>
    public static SolutionPortfolio<string>? Read(Grid grid)
    {
        var first = IsEntries(grid) ? EntryColumns : 0;
        if (Slots(grid, first) is not (int top, string[] header))
            return null;
        string Id(string cell, string slot) =>
            (WithName().Match(cell) is { Success: true } match ? match.Groups["id"].Value : CsvText.Unguard(cell))
            + (Role(slot) is "MVP" or "STAR" or "PRO" ? $"@{Role(slot)}" : "");
        return new(
            Enumerable
                .Range(top + 1, grid.Rows - top - 1)
                .Select(row =>
                    header
                        .Select((slot, i) => (Cell: grid[row, first + i].ToString(), Slot: slot))
                        .Where(place => place.Cell.Length > 0)
                        .Select(place => Id(place.Cell, place.Slot))
                        .ToArray()
                )
                .Where(lineup => lineup.Length > 0)
        );
    }

    public string? Refusal(int count)
    {
        if (site.MostUploaded == 0)
            return $"--upload: {site.Name} needs a game id that its export lacks. Save the line-ups with --out, and copy them into its template.";
        if (count > site.MostUploaded)
            return $"--upload: {site.Name} takes at most {site.MostUploaded} line-ups in a file.";
        if (entries.Length > 0 && count >= entries.Length)
            return $"--upload: the entries file has only {entries.Length - 1} entries for {count} line-ups.";
        return null;
    }

    public string Text(SolutionPortfolio<string> portfolio)
    {
        string[] Before(int row) => entries.Length == 0 ? [] : entries[row];
        string Cell(string id)
        {
            if (site != SiteRules.DraftKings)
                return slate.Person(id);

            // A name that looks like a formula would be written with an apostrophe before it, so then the id goes alone.
            var named = $"{slate.Name(id)} ({id})";
            return CsvText.Guard(named) == named ? named : id;
        }
        return CsvText.Write(
            [
                [.. Before(0), .. slots],
                .. portfolio.Select((lineup, j) => (string[])[.. Before(j + 1), .. lineup.Select(Cell)]),
            ],
            markUnicode: false
        );
    }

    private static string Role(string slot) => slot.Split(' ')[0].ToUpperInvariant();

    // A first row of nothing but slots is the header. A known contest's may also have titles above it and notes beside it.
    private static (int Row, string[] Slots)? Slots(Grid grid, int first)
    {
        var known = SiteRules
            .Contests.SelectMany(contest => contest.Slots.Split(',', '/'))
            .Concat(["K", "D", "ANYFLEX", "STAR", "PRO"])
            .ToHashSet();
        for (var row = 0; row < Math.Min(grid.Rows, MostTitleRows); row++)
        {
            string[] cells =
            [
                .. grid.Row(row).Skip(first).TakeWhile(cell => cell.Length > 0 && cell != "Instructions"),
            ];
            string[] slots = [.. cells.TakeWhile(slot => Role(slot).Split('/').All(known.Contains))];
            if (
                (row == 0 && slots.Length == cells.Length && slots.Length > 1)
                || SiteRules.Contests.Any(contest => contest.Slots.Split(',').SequenceEqual(slots.Select(Role)))
            )
                return (row, slots);
        }
        return null;
    }

    private static bool IsEntries(Grid grid) =>
        Spelling.Fold(grid[0, 0]) == "entryid" && Spelling.Fold(grid[0, EntryColumns - 1]) == "entryfee";

    // Name (ID), which DraftKings may follow with (LOCKED), or FanDuel's ID:Name.
    [GeneratedRegex(@"\((?<id>[^()]+)\)(?<!\(LOCKED\))(?: \(LOCKED\))?$|^(?<id>[0-9]+-[0-9]+):")]
    private static partial Regex WithName();
}
