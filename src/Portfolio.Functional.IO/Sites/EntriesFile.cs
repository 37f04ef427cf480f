using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>One slot of an entry, as the site wrote it.</summary>
/// <param name="Id">The player, or empty if the slot is not filled.</param>
/// <param name="IsLocked">Whether the site has marked it as locked.</param>
internal sealed partial record EntrySlot(string Id, bool IsLocked)
{
    public static bool IsMarkedLocked(ReadOnlySpan<char> cell) =>
        cell.EndsWith("(LOCKED)", StringComparison.OrdinalIgnoreCase);

    /// <summary>A cell under a slot's heading. Where captains have no ids of their own, the role is added to the person's.</summary>
    public static EntrySlot Of(string cell, string slot)
    {
        var isLocked = IsMarkedLocked(cell);
        var text = isLocked ? cell[..cell.LastIndexOf('(')].TrimEnd() : cell;
        var id = WithName().Match(text) is { Success: true } match ? match.Groups["id"].Value : CsvText.Unguard(text);
        var role = Role(slot);
        return new(id.Length > 0 && role is "MVP" or "STAR" or "PRO" ? $"{id}@{role}" : id, isLocked);
    }

    /// <summary>A heading without the multiple that may follow it.</summary>
    public static string Role(string slot) => slot.Split(' ')[0].ToUpperInvariant();

    // Name (ID), or FanDuel's ID:Name.
    [GeneratedRegex(@"\((?<id>[^()]+)\)$|^(?<id>[0-9]+-[0-9]+):")]
    private static partial Regex WithName();
}

/// <summary>One entry: the cells that identify it to the site, and its line-up.</summary>
internal sealed record EntryRow(string[] Identity, EntrySlot[] Slots, int Line);

/// <summary>A site's list of a user's entries. It stands to the left of the players, and an upload must repeat its first columns.</summary>
/// <param name="Headers">The headers of those first columns.</param>
/// <param name="Slots">The headings of the slots.</param>
/// <param name="Rows">The entries.</param>
internal sealed record EntriesFile(string[] Headers, string[] Slots, EntryRow[] Rows)
{
    /// <summary>The entries in a table, or null if it has none.</summary>
    public static EntriesFile? Of(Grid grid)
    {
        var header = grid.Row(0);
        string[] identity =
        [
            .. header.TakeWhile(cell => Spelling.Fold(cell) is "entryid" or "contestname" or "contestid" or "entryfee"),
        ];
        if (identity.Length < 2 || Spelling.Fold(identity[0]) != "entryid")
            return null;
        string[] slots = [.. header.Skip(identity.Length).TakeWhile(cell => cell.Length > 0 && cell != "Instructions")];
        EntryRow Entry(int row) =>
            new(
                [.. identity.Select((_, column) => grid[row, column].ToString())],
                [.. slots.Select((slot, i) => EntrySlot.Of(grid[row, identity.Length + i].ToString(), slot))],
                grid.Line(row)
            );
        return new(
            identity,
            slots,
            [.. Enumerable.Range(1, grid.Rows - 1).Where(row => !grid[row, 0].IsEmpty).Select(Entry)]
        );
    }
}
