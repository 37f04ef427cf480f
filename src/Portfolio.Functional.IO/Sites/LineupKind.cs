namespace Portfolio.Functional.IO;

internal static class LineupKind
{
    private const int MostPositionsShown = 20;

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
                OptionTable.Site,
                OptionTable.IncludeOut,
                OptionTable.Results,
                .. OptionTable.About(OptionTopic.Values, OptionTopic.Rules),
            ],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["id", "position", "cost", "name", "rosterposition", .. Values.Columns]);
        var idColumn = sheet.Require("id");
        var hasPositions = sheet.Require("position") is not null;

        // An entries file may have more entries on the left than players on the right.
        var entries = EntriesFile.Of(sheet.Grid);
        if (entries is not null && idColumn is not null)
        {
            sheet.Keep(row => !sheet[row, idColumn.Value].IsEmpty);
            foreach (var column in sheet.Columns.Take(entries.Headers.Length + entries.Slots.Length))
                sheet.Use(column);
        }
        var sites = options.Site ?? SiteFile.BuiltIn;
        var known = Recognition.Of(sheet, sites, options.Contest, reading);
        var needsCosts = options.Budget is not null || (options.Slots is null && known.Contest is not { Budget: null });
        var lacksCosts = needsCosts && sheet.Require("cost") is null;
        if (idColumn is not { } id || !hasPositions || lacksCosts || sheet.Rows == 0)
            return null;
        if (options.Slots is null && known.Contest is null && reading.IsClean)
            reading.Add(
                $"{sheet.Name} is not for a contest that is known: {known.WhyUnknown}. Give --slots and --budget, as in: portfolio solve lineup {Kind.Example}"
            );
        if (!reading.IsClean)
            return null;
        var dropOut = !options.IncludeOut;
        var begun = LateSwap.Begun(sheet, id, entries, sites.Statuses);
        if (entries is null && begun.Count > 0 && dropOut)
            reading.Notice(
                $"{sheet.Name}: the games of {Faults.Count(begun.Count, "player")} have begun, so a solve does not choose them. --include-out lets it. To change entries that are under way, give the site's entries file."
            );
        var entered = (entries?.Rows ?? []).SelectMany(entry => entry.Slots).Select(slot => slot.Id);
        if (
            Slate.Read(sheet, id, known, dropOut, [.. entered.Where(begun.Contains)], options, reading) is not { } slate
        )
            return null;

        var site = known.Contest is { } contest ? new ContestRules(contest, known.Site!, known.Sport, slate) : null;
        if (options.Slots is null && site!.MissingColumn() is { } missing)
        {
            reading.Add(
                $"{sheet.Name}: {missing} Add one, or give --slots and --budget to do without the site's rules."
            );
            return null;
        }
        var roster = options.Slots is { } typed
            ? OwnRoster(typed, slate, options)
            : SiteRoster(known.Contest!, site!, slate, options, reading);
        var family = reading.Take(Lineups(slate, roster).Bind(lineups => lineups.Require(roster.Rules)), sheet.Locate);
        foreach (
            var (person, points) in (
                options.Results is { } results ? StandingsFile.Points(results, slate, reading) : null
            ) ?? []
        )
            slate.People.Known[person] = points;
        var scores = Values.Read(slate.People, options, reading, assumed: roster.Assumption);
        if (scores is null)
            return null;
        var values = reading.Take(
            scores.WithMultiples(slate.Captains.Select(captain => (captain.Id, captain.Person, captain.Multiple)))
        );
        if (family is null || values is null)
            return null;

        // Under the user's own slots, the site's rules are not enforced, so the result is checked against them.
        IEnumerable<string> Broken(SolutionPortfolio<string> portfolio) =>
            options.Slots is not null && site is not null ? site.Broken(portfolio) : [];
        var doubtful = UsesAverages(slate, options, reading) ? SlateDoubts.FarAbovePrice(slate, scores.Mean) : [];
        doubtful.ExceptWith(slate.People.Known.Keys);
        var underWay = entries is null ? null : LateSwap.Read(entries, begun, slate, roster.Slots, reading);
        if (dropOut && Barred(slate, begun, underWay) is [_, ..] barred)
            underWay = (underWay ?? new(0, [], [])) with { Barred = barred };
        var seating = new Seating(roster.Slots, roster.Fits, slate);
        var wording = WordingOf(slate, roster.Slots) with
        {
            Arrange = (lineup, place) => seating.Arrange(lineup, underWay?.SeatsAt(place) ?? []),
            Review = portfolio =>
                [
                    .. Broken(portfolio),
                    .. SlateDoubts.OfPortfolio(portfolio, slate, doubtful),
                    .. WithoutResults(portfolio, slate),
                ],
            Upload = known.Site is null ? null : new UploadFile(known.Site, roster.Slots, slate, entries),
        };
        return new(family, values, wording)
        {
            Rules = RuleReader.Read(slate.People, options, reading, slate.Cost, slate.Person),
            Elements = slate.People,
            UnderWay = underWay,
            Popularity = picks => Popularity(picks, slate, roster.Slots.Length, reading),
            Rivals = standings => StandingsFile.Rivals(standings, slate, roster.Slots, roster.Fits, family, reading),
            Habits = options.Slots is null ? site?.Habits() : null,
            Cost = slate.Cost,
            Role = id => (slate.Person(id), slate.CaptainOf(id)?.Multiple ?? 1),
        };
    }

    // Those who are out or have started, and are still in the slate. Entries have their own locks and bans for the latter.
    private static string[] Barred(Slate slate, HashSet<string> begun, EntriesUnderWay? underWay)
    {
        var started = begun.Select(slate.Person).ToHashSet();
        return
        [
            .. slate
                .Ids.Where(id => slate.IsOut(id) || started.Contains(slate.Person(id)))
                .Except(underWay?.Closed ?? []),
        ];
    }

    // A site's export has each player's average over the season, which knows nothing of this week. It says so if those are the means.
    private static bool UsesAverages(Slate slate, ProblemOptions options, Reading reading)
    {
        var sheet = slate.People.Sheet;
        var hasOwnMeans = options.Scenarios is not null || slate.People.Projected(Projections.MeanColumn) is not null;
        if (
            hasOwnMeans
            || Values.MeanColumn(sheet, options, reading) is not { } column
            || Headers.Key(sheet.Header[column]) is not ("avgpointspergame" or "fppg")
        )
            return false;
        if (options.Results is null)
            reading.Notice(
                $"the means are season averages ({sheet.Header[column]}), which predict less well than prices do. Give --projections before trusting the value."
            );
        return true;
    }

    // Once nearly all of a portfolio's players have results, the few without are likelier missing from the table than yet to play.
    private static IEnumerable<string> WithoutResults(SolutionPortfolio<string> portfolio, Slate slate)
    {
        string[] people = [.. portfolio.SelectMany(lineup => lineup).Select(slate.Person).Distinct()];
        string[] lacking = [.. people.Where(id => !slate.People.Known.ContainsKey(id)).Select(slate.Name)];
        if (lacking.Length > 0 && 2 * lacking.Length < people.Length)
            yield return $"the results have no points for {Faults.Abridged(lacking)}, whose scores are still taken as uncertain.";
    }

    private static Roster OwnRoster(string typed, Slate slate, ProblemOptions options) =>
        new(
            typed.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            (id, slot) => Fits(slate, id, slot),
            options.Budget ?? double.PositiveInfinity,
            PlaysOnce(slate),
            Assumption: null
        );

    private static Roster SiteRoster(
        SiteContest contest,
        ContestRules site,
        Slate slate,
        ProblemOptions options,
        Reading reading
    )
    {
        var budget = options.Budget ?? site.Budget;
        var cap = double.IsFinite(budget) ? $"budget {NumberText.Write(budget)}" : "no budget";
        Rule<string>[] rules = [.. site.Rules(), .. PlaysOnce(slate)];
        reading.Notice(
            $"taken as {contest.Site} {contest.Name}: slots {string.Join(',', site.Slots)}; {cap}{string.Concat(rules.Select(rule => $"; {Requirement(rule)}"))}."
        );
        return new(site.Slots, site.Fits, budget, rules, site.Assumption());
    }

    private static Rule<string>[] PlaysOnce(Slate slate) =>
        slate.Captains.Length == 0
            ? []
            : [Rule.MaxPer<string, string>(1, slate.Person).Named("the rule that a person plays once")];

    // What follows "rule of" or "rule that" in a rule's name.
    private static string Requirement(Rule<string> rule) =>
        rule.Name[rule.Name.IndexOf("rule", StringComparison.Ordinal)..].Split(' ', 3)[2];

    // If the table has no rows for captains, a person's share is spread evenly over the slots, one of which is the captain's.
    private static Func<string, double>? Popularity(Table table, Slate slate, int slots, Reading reading)
    {
        if (PopularitySheet.Read(table, slate.People, reading) is not { } rowsOf)
            return null;
        var spreadsEvenly =
            slate.Captains.Length > 0 && !slate.People.Ids.SelectMany(rowsOf).Any(row => row.Slots.Any(Captain.IsSlot));
        if (spreadsEvenly)
            reading.Notice(
                $"{table.Name} has no rows for captains, so opponents are taken to captain each player 1 time in {slots}."
            );

        // The part of a row's share that goes to the person in this role.
        double Part(string id, string[] rowSlots)
        {
            var isCaptain = slate.CaptainOf(id) is not null;
            if (spreadsEvenly)
                return (isCaptain ? 1 : slots - 1.0) / slots;
            return rowSlots.Any(Captain.IsSlot) == isCaptain ? 1 : 0;
        }
        double Share(string id) => Math.Min(1, rowsOf(slate.Person(id)).Sum(row => row.Share * Part(id, row.Slots)));
        if (SlateDoubts.GamesLeftOut(slate, Share, table.Name) is { } leftOut)
            reading.Notice(leftOut);
        return Share;
    }

    private static bool Fits(Slate slate, string id, string slot) =>
        Attributes.Split(slot).Intersect(slate.Positions(id), StringComparer.OrdinalIgnoreCase).Any();

    private static LanguageExt.Either<Failure, Family<string>> Lineups(Slate slate, Roster roster)
    {
        Failure WithAdvice(Failure failure)
        {
            if (
                failure.Kind != FailureKind.Infeasible
                || roster.Slots.All(slot => slate.Ids.Any(id => roster.Fits(id, slot)))
            )
                return failure;
            var positions = string.Join(
                ", ",
                slate.Ids.SelectMany(slate.Positions).Distinct().Take(MostPositionsShown)
            );
            return new(
                failure.Kind,
                [
                    new(
                        $"{failure.Message} The file's positions are {positions}; a slot for several is written like RB/WR/TE."
                    ),
                ]
            );
        }
        return Family
            .Lineup(slate.Ids, roster.Slots, roster.Fits, slate.Cost ?? (_ => 0), roster.Budget)
            .MapLeft(WithAdvice);
    }

    private static Wording WordingOf(Slate slate, string[] slots) =>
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

    // What a line-up must be, by a site's contest or by the user's own slots, and how scores vary if the user has not said.
    private sealed record Roster(
        string[] Slots,
        Func<string, string, bool> Fits,
        double Budget,
        Rule<string>[] Rules,
        Assumption? Assumption
    );
}
