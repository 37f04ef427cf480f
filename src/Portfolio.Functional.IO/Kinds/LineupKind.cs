namespace Portfolio.Functional.IO;

internal static class LineupKind
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public static Kind Kind { get; } =
        new(
            "lineup",
            "one element in every slot; columns id, position, cost, or a DraftKings or FanDuel export",
            "players.csv --slots G,G,F,F,G/F/C --budget 30000 --spread 0.3 -k 5",
            ["--slots"],
            ["--budget", .. Values.Options],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        if (Elements.Read(table, reading, options.Budget is null ? ["position"] : ["position", "cost"]) is not { } elements)
            return null;
        var (sheet, slots) = (elements.Sheet, options.Slots!.Split(',', Tidy));
        // DraftKings lists the slots that a player fits, such as G and UTIL, in a second column.
        var (position, roster) = (elements.Text("position"), sheet.Find("rosterposition"));
        var positions = elements.Of([
            .. elements.Ids.Select(
                (id, row) =>
                    $"{position(id)}/{(roster is { } column ? sheet[row, sheet.Use(column)] : "")}".Split(['/', ','], Tidy)
            ),
        ]);
        var cost = sheet.Find("cost") is null ? null : elements.Number("cost");
        var name = sheet.Find("name") is { } named
            ? elements.Of([
                .. elements.Ids.Select((id, row) => sheet[row, sheet.Use(named)].IsEmpty ? id : sheet[row, named].ToString()),
            ])
            : id => id;
        bool Fits(string id, string slot) =>
            slot.Split('/', Tidy).Any(wanted => positions(id).Contains(wanted, StringComparer.OrdinalIgnoreCase));

        var known = elements.Ids.SelectMany(positions).Distinct().ToArray();
        var family = Family
            .Lineup(elements.Ids, slots, Fits, cost ?? (_ => 0), options.Budget ?? double.PositiveInfinity)
            .MapLeft(failure =>
                failure.Kind == FailureKind.Infeasible && slots.Any(slot => !elements.Ids.Any(id => Fits(id, slot)))
                    ? new Failure(
                        failure.Kind,
                        [
                            new(
                                $"{failure.Message} The file's positions are {string.Join(", ", known.Take(20))}; a slot for several is written like RB/WR/TE."
                            ),
                        ]
                    )
                    : failure
            );
        return Parts.Of(
            reading.Take(family, sheet.Locate),
            Values.Read(elements, options, reading),
            new("line-up")
            {
                Label = name,
                Describe = lineup =>
                    (cost is null ? "" : $"cost {Wording.Plain(lineup.Sum(cost))}: ")
                    + string.Join(", ", lineup.Select((id, i) => $"{slots[i]} {name(id)}")),
                Columns = ["slot", "name", "cost"],
                Details = (id, i) => [slots[i], name(id), cost is null ? "" : Wording.Plain(cost(id))],
            }
        );
    }
}
