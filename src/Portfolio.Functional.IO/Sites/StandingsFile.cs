namespace Portfolio.Functional.IO;

/// <summary>
/// A contest's standings as DraftKings exports them: the entries on the left, and the players with their points on the
/// right.
/// </summary>
internal static class StandingsFile
{
    public static bool Is(Table table)
    {
        var keys = table.Grids[0].Row(0).Select(cell => Headers.Key(cell)).ToHashSet();
        return keys.Contains("lineup") && keys.Overlaps(["rank", "entryid", "points"]);
    }

    /// <summary>
    /// The entries that are legal line-ups of the slate's players. The others are left out, with a notice. Null after a
    /// fault.
    /// </summary>
    /// <param name="table">The standings.</param>
    /// <param name="slate">The players.</param>
    /// <param name="slots">The contest's slots.</param>
    /// <param name="fits">Whether a player may fill a slot.</param>
    /// <param name="family">The legal line-ups.</param>
    /// <param name="reading">Where faults go.</param>
    public static string[][]? Rivals(
        Table table,
        Slate slate,
        string[] slots,
        Func<string, string, bool> fits,
        Family<string> family,
        Reading reading
    )
    {
        var sheet = new Sheet(table, reading, ["lineup"]);
        if (sheet.Require("lineup") is not { } column)
            return null;
        sheet.Keep(row => !sheet[row, column].IsEmpty);

        // Of two players with one name who both fit the slot, the dearer is the likelier pick.
        var byName = slate
            .Ids.OrderByDescending(id => slate.Cost?.Invoke(id))
            .ToLookup(id => Spelling.Person(slate.Name(id)));
        List<string[]> rivals = [];
        List<string> reasons = [];
        foreach (var row in sheet.AllRows)
        {
            var picks = Picks(sheet[row, sheet.Use(column)].ToString(), slots);
            var ids = Array.ConvertAll(picks, pick =>
                byName[Spelling.Person(pick.Name)].FirstOrDefault(id => fits(id, pick.Slot))
            );
            var unknown = Array.IndexOf(ids, null);
            if (unknown >= 0)
                reasons.Add(
                    $"line {sheet.Line(row)} has {Faults.Quote(picks[unknown].Name)}, who is not among the players for {picks[unknown].Slot}."
                );
            else if (family.Check(ids.OfType<string>()).Error() is { } illegal)
                reasons.Add($"line {sheet.Line(row)} is not a legal line-up. {illegal.Message}");
            else
                rivals.Add([.. ids.OfType<string>()]);
        }
        sheet.Contents = Faults.Count(rivals.Count, "rival");
        if (rivals.Count == 0)
        {
            sheet.HeaderFault(
                column,
                $"no entry is a line-up of {slate.People.Sheet.Name}. {reasons.Select(reason => $"For one, {reason}").FirstOrDefault()}"
            );
            return null;
        }
        if (reasons.Count > 0)
            reading.Notice(
                $"{sheet.Name}: {reasons.Count} of {sheet.Rows} entries are left out, which flatters yours. For one, {reasons[0]}"
            );
        return [.. rivals];
    }

    /// <summary>
    /// The points that players have scored, by id, from standings or from any table of players and points. Null after a
    /// fault.
    /// </summary>
    public static Dictionary<string, double>? Points(Table table, Slate slate, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["id", "name", "projected"]);
        var found = sheet.FindByKey("fpts", "fantasypoints", "points", "pts", "score", "actual") ?? sheet.Find("value");
        if (found is null)
            sheet.HeaderFault(0, $"there is no column 'points'.{sheet.Missing("value")}");
        if (sheet.Require("id") is not { } id || found is not { } points)
            return null;

        // While games are on, the standings give 0 for a player who has not started.
        var isUnderWay =
            sheet.FindByKey("timeremaining") is { } time
            && sheet.AllRows.Any(row => NumberText.Read(sheet[row, time].ToString()).ByPoint > 0);
        sheet.Keep(row => !sheet[row, id].IsEmpty && !sheet[row, sheet.Use(points, "points")].IsEmpty);
        var rowsOf = new Join(slate.People.Sheet, slate.People.Ids, sheet, reading).AllRowsOfEach();
        var listedSlots = new Attributes(sheet).Positions;
        double Scored(int row) =>
            sheet.Number(row, points)
            / (
                listedSlots[row].Any(Captain.IsSlot)
                    ? slate.Captains.FirstOrDefault()?.Multiple ?? Captain.UsualMultiple
                    : 1
            );
        var scored = new Dictionary<string, double>();
        foreach (var (person, rows) in rowsOf.Index().Where(each => each.Item.Length > 0))
        {
            var own = Scored(rows.MinBy(row => listedSlots[row].Any(Captain.IsSlot)));
            if (own != 0 || !isUnderWay)
                scored[slate.People.Ids[person]] = own;
        }
        if (isUnderWay)
            reading.Notice(
                $"{sheet.Name}: games are still on. Points so far are taken as final, and a player with none as yet to play."
            );
        sheet.Contents = $"the points of {Faults.Count(scored.Count, "player")}";
        return reading.IsClean ? scored : null;
    }

    // A cell runs slots and names together, as in "QB Ann Lee RB Bo Diaz". A slot's word that follows another is the start of a name.
    private static (string Slot, string Name)[] Picks(string cell, string[] slots)
    {
        List<(string Slot, List<string> Words)> picks = [];
        foreach (var word in cell.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (picks.Count == 0 || (slots.Contains(word) && picks[^1].Words.Count > 0))
                picks.Add((word, []));
            else
                picks[^1].Words.Add(word);
        }
        return [.. picks.Select(pick => (pick.Slot, string.Join(' ', pick.Words)))];
    }
}
