namespace Portfolio.Functional.IO;

internal static class LineupKind
{
    public static Kind Kind { get; } =
        new(
            "lineup",
            "one element in every slot; a site's export, or columns id, position, cost with --slots",
            "players.csv --slots G,G,F,F,G/F/C --budget 30000 --spread 0.3 -k 5",
            [],
            [
                OptionTable.Slots,
                OptionTable.Budget,
                OptionTable.Contest,
                OptionTable.IncludeOut,
                .. OptionTable.About(OptionTopic.Values, OptionTopic.Rules),
            ],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["id", "position", "cost", "name", "rosterposition", .. Values.Columns]);
        int?[] columns =
        [
            sheet.Require("id"),
            sheet.Require("position"),
            options is { Slots: not null, Budget: null } ? 0 : sheet.Require("cost"),
        ];
        if (columns is not [{ } id, not null, not null] || sheet.Rows == 0)
            return null;
        var entries = UploadFile.Entries(sheet.Grid);
        if (entries.Length > 0)
            sheet.Keep(row => !sheet[row, id].IsEmpty);
        var known = Recognition.Of(sheet, options.Contest, reading);
        if (options.Slots is null && known.Contest is null && reading.IsClean)
            reading.Add(
                $"{sheet.Name} is not for a contest that is known: {known.Doubt}. Give --slots and --budget, as in: portfolio solve lineup {Kind.Example}"
            );
        if (
            !reading.IsClean
            || Slate.Read(sheet, id, known, options is { Slots: null, IncludeOut: false }, options, reading)
                is not { } slate
        )
            return null;

        var site = known.Contest is { } contest ? new ContestRules(contest, known.Sport, slate) : null;
        var own = options.Slots?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var (slots, budget) = (
            own ?? site!.Slots,
            options.Budget ?? (own is null ? known.Contest!.Budget : double.PositiveInfinity)
        );
        Rule<string>[] rules =
        [
            .. own is null ? site!.Rules() : [],
            .. slate.Captains.Length > 0
                ? new[] { Rule.MaxPer<string, string>(1, slate.Person).Named("the rule that a person plays once") }
                : [],
        ];
        if (own is null)
            reading.Notice(
                $"taken as {known.Contest!.Site.Name} {known.Contest.Name}: slots {string.Join(',', slots)}; budget {NumberText.Write(budget)}{string.Concat(rules.Select(rule => $"; {rule.Name[(rule.Name.IndexOf("rule", StringComparison.Ordinal) + 4)..].Split(' ', 3)[2]}"))}."
            );

        var family = reading.Take(
            Lineups(slate, slots, own is null ? site!.Fits : (id, slot) => Fits(slate, id, slot), budget)
                .Bind(lineups => lineups.Require(rules)),
            sheet.Locate
        );
        var values = Values
            .Read(slate.People, options, reading, assumed: own is null ? site!.Assumption() : null)
            ?.WithMultiples(slate.Captains.Select(captain => (captain.Id, captain.Person, captain.Multiple)));
        var wording = Words(slate, slots) with
        {
            Review = own is null || site is null ? _ => [] : site.Broken,
            Upload = known.Site is null ? null : new UploadFile(known.Site, slots, slate, entries),
        };
        return Parts.Of(family, values is null ? null : reading.Take(values.Value), wording) is { } parts
            ? parts with
            {
                Rules = RuleReader.Read(slate.People, options, reading, slate.Cost, slate.Person),
                Elements = slate.People,
                Popularity = picks => Popularity(picks, slate, slots.Length, reading),
            }
            : null;
    }

    // Where no row is a captain's, a person is captain in one of the line-ups that hold them for each slot.
    private static Func<string, double>? Popularity(Table table, Slate slate, int slots, Reading reading)
    {
        if (PopularitySheet.Read(table, slate.People, reading) is not { } rows)
            return null;
        static bool IsCaptain(string[] listed) =>
            listed.Any(slot => slot == "CPT" || slot.StartsWith("MVP", StringComparison.Ordinal));
        var split = slate.Captains.Length > 0 && !slate.People.Ids.SelectMany(rows).Any(row => IsCaptain(row.Slots));
        if (split)
            reading.Notice(
                $"{table.Name} has no rows for captains, so opponents are taken to captain each player 1 time in {slots}."
            );
        return id =>
            Math.Min(
                1,
                rows(slate.Person(id))
                    .Sum(row =>
                        row.Share
                        * (
                            split ? (slate.CaptainOf(id) is null ? slots - 1.0 : 1) / slots
                            : IsCaptain(row.Slots) == slate.CaptainOf(id) is not null ? 1
                            : 0
                        )
                    )
            );
    }

    private static bool Fits(Slate slate, string id, string slot) =>
        Attributes.Split(slot).Intersect(slate.Positions(id), StringComparer.OrdinalIgnoreCase).Any();

    private static LanguageExt.Either<Failure, Family<string>> Lineups(
        Slate slate,
        string[] slots,
        Func<string, string, bool> fits,
        double budget
    ) =>
        Family
            .Lineup(slate.Ids, slots, fits, slate.Cost ?? (_ => 0), budget)
            .MapLeft(failure =>
                failure.Kind == FailureKind.Infeasible && slots.Any(slot => !slate.Ids.Any(id => fits(id, slot)))
                    ? new Failure(
                        failure.Kind,
                        [
                            new(
                                $"{failure.Message} The file's positions are {string.Join(", ", slate.Ids.SelectMany(slate.Positions).Distinct().Take(20))}; a slot for several is written like RB/WR/TE."
                            ),
                        ]
                    )
                    : failure
            );

    private static Wording Words(Slate slate, string[] slots) =>
        new("line-up")
        {
            Label = slate.Label,
            Name = slate.Find,
            Cost = slate.Cost,
            ShowsRanges = true,
            Table = new(Array.ConvertAll(slots, slot => slot.Split(" - ")[0]), lineup =>
                [.. lineup.Select(slate.Name)]
            ),
            Columns = ["slot", "name", "cost"],
            Details = (id, i) => [slots[i], slate.Name(id), slate.Cost is { } cost ? NumberText.Write(cost(id)) : ""],
        };
}
