namespace Portfolio.Functional.IO;

/// <summary>Line-ups as a site takes them: a header of slots, then a line-up a row.</summary>
/// <param name="site">The site.</param>
/// <param name="slots">The slots' names.</param>
/// <param name="slate">The players.</param>
/// <param name="entries">The entries that the line-ups are for, in order, if the table had them.</param>
internal sealed class UploadFile(Site site, string[] slots, Slate slate, EntriesFile? entries) : IUpload
{
    private const int MostTitleRows = 10;
    private const int LongestSlot = 8;

    /// <summary>The line-ups in an upload or an entries file; null if the table is neither.</summary>
    /// <param name="grid">The table.</param>
    /// <param name="keepsUnfilled">Whether an entry with no line-up yet is an empty solution, and so keeps its place.</param>
    public static SolutionPortfolio<string>? Read(Grid grid, bool keepsUnfilled = false)
    {
        IEnumerable<EntrySlot[]> lineups;
        var file = EntriesFile.Of(grid);
        if (file is not null)
            lineups = file.Rows.Select(entry => entry.Slots);
        else if (Slots(grid) is (int top, string[] header))
            lineups = Enumerable
                .Range(top + 1, grid.Rows - top - 1)
                .Select(row => header.Select((slot, i) => EntrySlot.Of(grid[row, i].ToString(), slot)).ToArray());
        else
            return null;
        return new(
            lineups
                .Select(lineup => lineup.Select(slot => slot.Id).Where(id => id.Length > 0).ToArray())
                .Where(lineup => lineup.Length > 0 || (keepsUnfilled && file is not null))
        );
    }

    public string? Refusal(int count)
    {
        if (site.WhyNoUpload is { } reason)
            return $"--upload: {site.Name} {reason}. Save the line-ups with --out, and copy them into its template.";
        if (count > site.MostUploaded)
            return $"--upload: {site.Name} takes at most {site.MostUploaded} line-ups in a file.";
        if (count > entries?.Rows.Length)
            return $"--upload: the entries file has only {entries.Rows.Length} entries for {count} line-ups.";
        return null;
    }

    public string Text(SolutionPortfolio<string> portfolio)
    {
        string Cell(string id)
        {
            if (!site.UploadsNames)
                return slate.Person(id);

            // A name that looks like a formula would be written with an apostrophe before it, so then the id goes alone.
            var named = $"{slate.Name(id)} ({id})";
            return CsvText.Guard(named) == named ? named : id;
        }
        return CsvText.Write(
            [
                [.. entries?.Headers ?? [], .. slots],
                .. portfolio.Select(
                    (lineup, j) => (string[])[.. entries?.Rows[j].Identity ?? [], .. lineup.Select(Cell)]
                ),
            ],
            markUnicode: false
        );
    }

    // A first row of nothing but slots is the header. A known contest's may also have titles above it and notes beside it.
    private static (int Row, string[] Slots)? Slots(Grid grid)
    {
        if (grid.Row(0).Any(cell => Headers.Of("solution").Contains(Headers.Key(cell))))
            return null;
        var contests = SiteFile.BuiltIn.Contests;
        var known = contests.SelectMany(contest => contest.SlotNames).SelectMany(slot => slot.Split('/')).ToHashSet();

        // Another contest's slots are short words in capitals.
        bool IsSlot(string cell) =>
            EntrySlot.Role(cell).Split('/').All(known.Contains)
            || (
                cell.Split(' ')[0] is [>= 'A' and <= 'Z', ..] and { Length: <= LongestSlot } word
                && word == EntrySlot.Role(cell)
                && word != "ID"
            );
        for (var row = 0; row < Math.Min(grid.Rows, MostTitleRows); row++)
        {
            string[] cells = [.. grid.Row(row).TakeWhile(cell => cell.Length > 0 && cell != "Instructions")];
            string[] slots = [.. cells.TakeWhile(IsSlot)];
            if (row == 0 && slots.Length == cells.Length && slots.Length > 1)
                return (row, slots);
            foreach (var names in contests.Select(contest => contest.SlotNames).Where(names => names.Length > 0))
                if (
                    names.SequenceEqual(
                        slots
                            .TakeWhile(slot => EntrySlot.Role(slot).Split('/').All(known.Contains))
                            .Select(EntrySlot.Role)
                    )
                )
                    return (row, slots[..names.Length]);
        }
        return null;
    }
}
