namespace Portfolio.Functional.IO;

/// <summary>Which site a table came from, and which of its contests it is for.</summary>
/// <param name="Site">The site, if the headers are one's.</param>
/// <param name="Sport">The sport, if the positions are one's.</param>
/// <param name="Contest">The contest, if it is one that is known.</param>
/// <param name="WhyUnknown">Otherwise, why it is not.</param>
internal sealed record Recognition(Site? Site, Sport? Sport, SiteContest? Contest, string WhyUnknown)
{
    /// <summary>The site's single game, which says how its captains are scored and paid for.</summary>
    public SiteContest? SingleGame { get; private init; }

    public static Recognition Of(Sheet sheet, SiteFile known, string? chosen, Reading reading)
    {
        var found = chosen is null ? Guess(sheet, known) : Named(sheet, known, chosen, reading);
        var ofSite = known.Contests.Where(contest => known.SiteNamed(contest.Site) == found.Site);
        return found with
        {
            SingleGame = ofSite.Prepend(found.Contest).FirstOrDefault(contest => contest?.IsSingleGame == true),
        };
    }

    private static Recognition Named(Sheet sheet, SiteFile known, string chosen, Reading reading)
    {
        var sport = ToldSport(known, AllListed(sheet, "position"));
        if (known.ContestNamed(chosen) is { } contest)
            return new(known.SiteNamed(contest.Site), known.SportNamed(contest.Sport) ?? sport, contest, "");
        var suggestion = Faults.Suggestion(chosen, known.Contests.Select(other => other.Name));
        reading.Add($"--contest {chosen} is not known.{suggestion} For another contest, give --slots and --budget.");
        return new(null, sport, null, "");
    }

    private static Recognition Guess(Sheet sheet, SiteFile known)
    {
        bool Has(string? header) => header is not null && sheet.FindByKey(Headers.Key(header)) is not null;
        if (Array.Find(known.Sites, site => site.Headers.All(Has)) is not { } site)
        {
            string[] names = [.. known.Sites.Select(other => other.Name)];
            var list =
                names.Length > 1
                    ? $"{string.Join(", ", names[..^1])} or {names[^1]}"
                    : names.FirstOrDefault("a known site");
            return new(null, null, null, $"it is not an export of {list}");
        }
        var positions = AllListed(sheet, "position");
        var slots = AllListed(sheet, "rosterposition");
        var sport = ToldSport(known, positions);
        var contests = Array.FindAll(known.Contests, contest => known.SiteNamed(contest.Site) == site);
        var hasCaptains = slots.Any(Captain.IsSlot) || contests.Any(contest => Has(contest.CaptainSalaryColumn));

        // The slots that a file lists tell most. A file that lacks some of them is still known by its positions.
        bool HasTheseSlots(SiteContest contest) =>
            slots.Length > 0
            && (
                slots.All(slot => contest.Tier(slot) is not null)
                || (
                    slots.ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(contest.SlotNames)
                    && Foreign(positions, contest, known.SportNamed(contest.Sport)).Length == 0
                )
            );
        var found = hasCaptains
            ? Array.Find(contests, contest => contest.IsSingleGame)
            : Array.Find(contests, HasTheseSlots)
                ?? Array.Find(contests, contest => sport is not null && known.SportNamed(contest.Sport) == sport);
        if (found is null)
            return new(site, sport, null, $"its positions are {Faults.Abridged(positions, 8)}");
        var ownSport = known.SportNamed(found.Sport) ?? sport;
        var misfit = found switch
        {
            { CaptainSalaryColumn: { } header } when !Has(header) => $"it is a single game with no column '{header}'",
            { IsSingleGame: true } => MisfitOfSingleGame(sheet, site, slots),
            { TierPrefix: not null } => null,
            _ => Misfit(sheet, found, Foreign([.. positions.Union(slots)], found, ownSport)),
        };
        return misfit is null ? new(site, ownSport, found, "") : new(site, sport, null, misfit);
    }

    private static string? MisfitOfSingleGame(Sheet sheet, Site site, string[] slots)
    {
        var attributes = new Attributes(sheet);
        var isOneGame = attributes.Games.Distinct().Count() <= 1 && attributes.Teams.Distinct().Count() == 2;
        return isOneGame && (!site.ListsSlots || slots.Length == 2)
            ? null
            : "its captains are not those of one game between two teams";
    }

    private static string? Misfit(Sheet sheet, SiteContest contest, string[] foreign)
    {
        if (foreign.Length > 0)
            return $"it has {Faults.Abridged(foreign)}, which {contest.Name} has not";
        var isOneGame = new Attributes(sheet).Games.Distinct().Count() == 1;
        return isOneGame && contest.LeastTeams + contest.LeastGames > 0 ? "it has one game and no captain" : null;
    }

    private static string[] Foreign(string[] names, SiteContest contest, Sport? sport) =>
        Array.FindAll(names, name =>
            sport?.Canonical(name) is null && !contest.SlotNames.Contains(name, StringComparer.OrdinalIgnoreCase)
        );

    private static Sport? ToldSport(SiteFile known, string[] positions) =>
        Array.Find(known.Sports, sport =>
            sport.Telling is { } telling
            && positions.Any(position => sport.Canonical(position) == sport.Canonical(telling))
        );

    private static string[] AllListed(Sheet sheet, string column) =>
        [
            .. new Attributes(sheet)
                .Listed(column)
                .SelectMany(own => own)
                .Select(own => own.ToUpperInvariant())
                .Distinct(),
        ];
}
