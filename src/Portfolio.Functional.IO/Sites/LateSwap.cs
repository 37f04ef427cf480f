namespace Portfolio.Functional.IO;

/// <summary>
/// What a site allows once games have begun: a locked player stays in the same slot of the same entry, and no other entry may take a
/// player whose game has begun.
/// </summary>
internal static class LateSwap
{
    /// <summary>The ids in a list of players whose games have begun, by the site's marks there or in the entries.</summary>
    public static HashSet<string> Begun(Sheet sheet, int id, EntriesFile? entries, Statuses statuses)
    {
        var named = sheet.FindByKey("nameid");
        var game = sheet.Find("game");
        bool HasBegun(string[] cells) =>
            (named is not null && EntrySlot.IsMarkedLocked(cells[named.Value]))
            || (game is not null && statuses.HasBegun(cells[game.Value]));
        var kept = sheet.AllRows.Select(row =>
            sheet.Header.Select((_, column) => sheet[row, column].ToString()).ToArray()
        );

        // Leaving a player's row out must not unlock a slot.
        var leftOut = sheet.LeftOut(cells => HasBegun(cells) ? cells[id] : "").Where(own => own.Length > 0);
        var marked = (entries?.Rows ?? []).SelectMany(entry => entry.Slots).Where(slot => slot.IsLocked);
        return [.. kept.Where(HasBegun).Select(cells => cells[id]), .. leftOut, .. marked.Select(slot => slot.Id)];
    }

    /// <summary>Each entry's locks and bans, or null after a fault.</summary>
    public static EntriesUnderWay? Read(
        EntriesFile file,
        HashSet<string> begun,
        Slate slate,
        string[] slots,
        Reading reading
    )
    {
        if (begun.Count == 0)
            return new(file.Rows.Length, [], []);
        var name = slate.People.Sheet.Name;
        if (file.Slots.Length != slots.Length)
        {
            reading.Add(
                $"{name}, line 1: its entries have {file.Slots.Length} slots, and a line-up has {slots.Length}.",
                1
            );
            return null;
        }

        // A person whose game has begun is closed in every role.
        var people = begun.Select(slate.Person).ToHashSet();
        var closed = Array.FindAll(slate.Ids, id => people.Contains(slate.Person(id)));
        var places = PlacesOf(file.Slots, slots);
        var ids = slate.Ids.ToHashSet();
        (string Element, int Slot)[] Seats(EntryRow entry)
        {
            var locked = entry.Slots.Index().Where(slot => people.Contains(slate.Person(slot.Item.Id))).ToArray();
            foreach (var (_, slot) in locked.Where(slot => !ids.Contains(slot.Item.Id)))
                reading.Add(
                    $"{name}, line {entry.Line}: the locked player {Faults.Quote(slot.Id)} is not among the players. If --where left the row out, use --ban in its place.",
                    entry.Line
                );
            return [.. locked.Select(slot => (slot.Item.Id, places[slot.Index]))];
        }
        var seats = Array.ConvertAll(file.Rows, Seats);
        reading.Notice(
            $"games have begun: {Faults.Count(seats.Sum(own => own.Length), "locked slot")} in {file.Rows.Length} {(file.Rows.Length == 1 ? "entry stay" : "entries stay")} as they are, and no other slot takes a player who is marked as started."
        );
        return new(file.Rows.Length, seats, closed);
    }

    // Each heading's place among the slots: the next of its name, or its own place if the names differ.
    private static int[] PlacesOf(string[] headings, string[] slots)
    {
        int[] InOrder(string[] names) =>
            [.. Enumerable.Range(0, names.Length).OrderBy(i => EntrySlot.Role(names[i]), StringComparer.Ordinal)];
        var (ours, theirs) = (InOrder(slots), InOrder(headings));
        int[] places = [.. Enumerable.Range(0, slots.Length)];
        if (theirs.Select(i => EntrySlot.Role(headings[i])).SequenceEqual(ours.Select(i => EntrySlot.Role(slots[i]))))
            foreach (var (rank, heading) in theirs.Index())
                places[heading] = ours[rank];
        return places;
    }
}
