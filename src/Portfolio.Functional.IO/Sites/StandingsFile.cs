namespace Portfolio.Functional.IO;

/// <summary>
/// A contest's standings as DraftKings exports them: the entries on the left, and the players with their points on the
/// right.
/// </summary>
internal static class StandingsFile
{
    // A site adds points in single precision and rounds them, so its total may be this far from the players' sum.
    private const double Rounding = 0.006;

    public static bool Is(Table table)
    {
        var keys = table.Grids[0].Row(0).Select(cell => Headers.Key(cell)).ToHashSet();
        return keys.Contains("lineup") && keys.Overlaps(["rank", "entryid", "points"]);
    }

    /// <summary>
    /// The entries. After the games they are ranked by their own points, and before, each must be a legal line-up of the
    /// slate's players. Null after a fault.
    /// </summary>
    /// <param name="table">The standings.</param>
    /// <param name="slate">The players.</param>
    /// <param name="slots">The contest's slots.</param>
    /// <param name="fits">Whether a player may fill a slot.</param>
    /// <param name="family">The legal line-ups.</param>
    /// <param name="reading">Where faults go.</param>
    public static Standings? Rivals(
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
        var points = slate.People.Known.Count > 0 ? FinalPoints(sheet) : null;
        sheet.Keep(row => !sheet[row, column].IsEmpty || (points is { } own && IsNonzero(sheet, row, own)));

        // Of two players with one name who both fit the slot, the dearer is the likelier pick.
        var byName = slate
            .Ids.OrderByDescending(id => slate.Cost?.Invoke(id))
            .ToLookup(id => Spelling.Person(slate.Name(id)));
        (string[] Ids, string? Doubt) Entry(int row)
        {
            var picks = Picks(sheet[row, sheet.Use(column)].ToString(), slots);
            var ids = Array.ConvertAll(picks, pick =>
                byName[Spelling.Person(pick.Name)].FirstOrDefault(id => fits(id, pick.Slot))
            );
            string[] found = [.. ids.OfType<string>().Distinct()];
            if (Array.IndexOf(ids, null) is >= 0 and var unknown)
                return (
                    found,
                    $"line {sheet.Line(row)} has {Faults.Quote(picks[unknown].Name)}, who is not among the players for {picks[unknown].Slot}. {slate.Find(picks[unknown].Name)?.Reason}".TrimEnd()
                );
            return (
                found,
                family.Check(ids.OfType<string>()).Error() is { } illegal
                    ? $"line {sheet.Line(row)} is not a legal line-up. {illegal.Message}"
                    : null
            );
        }
        var entries = sheet.AllRows.Select(Entry).ToArray();
        var lineups = Array.ConvertAll(entries, entry => entry.Ids);
        string[] doubts = [.. entries.Select(entry => entry.Doubt).OfType<string>()];
        sheet.Contents = Faults.Count(entries.Length, "rival");
        if (points is { } final && lineups.Any(lineup => lineup.Length > 0))
            return new(
                lineups,
                [.. sheet.AllRows.Select(row => Score(sheet.Number(row, sheet.Use(final)), lineups[row], slate))]
            );
        var players = slate.People.Sheet.Name;
        if (doubts.Length == entries.Length)
            sheet.HeaderFault(
                column,
                $"no entry is a line-up of {players}. {doubts.Select(doubt => $"For one, {doubt}").FirstOrDefault()}"
            );
        else if (doubts.Length > 0)
            sheet.HeaderFault(
                column,
                $"{doubts.Length} of {entries.Length} entries cannot be scored, and leaving them out would flatter yours. For one, {doubts[0]} Add the players to {players}, or remove those rows. After the games, --results ranks every entry by its own points."
            );
        return reading.IsClean ? new(lineups, Points: null) : null;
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

        if (IsUnderWay(sheet))
        {
            reading.Add(
                $"{sheet.Name}: games are still on, so its points are not final. Give --results a table of only the players whose games have finished."
            );
            return null;
        }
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
            scored[slate.People.Ids[person]] = Scored(rows.MinBy(row => listedSlots[row].Any(Captain.IsSlot)));
        sheet.Contents = $"the points of {Faults.Count(scored.Count, "player")}";
        return reading.IsClean ? scored : null;
    }

    private static bool IsNonzero(Sheet sheet, int row, int column) => sheet[row, column].ContainsAnyInRange('1', '9');

    private static bool IsUnderWay(Sheet sheet) =>
        sheet.FindByKey("timeremaining") is { } time && sheet.AllRows.Any(row => IsNonzero(sheet, row, time));

    // The column of the entries' points, if the contest is over.
    private static int? FinalPoints(Sheet sheet) =>
        sheet.FindByKey("points") is { } points
        && !IsUnderWay(sheet)
        && sheet.AllRows.Any(row => IsNonzero(sheet, row, points))
            ? points
            : null;

    // Where the two agree, the players' sum is taken, so that the same line-up of ours ties with it.
    private static double Score(double points, string[] lineup, Slate slate)
    {
        var sum = lineup.Sum(id =>
            (slate.CaptainOf(id)?.Multiple ?? 1) * slate.People.Known.GetValueOrDefault(slate.Person(id), double.NaN)
        );
        return Math.Abs(sum - points) <= Rounding ? sum : Math.Round(points, 3);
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
