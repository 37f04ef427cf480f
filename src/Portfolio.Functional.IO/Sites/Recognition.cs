namespace Portfolio.Functional.IO;

/// <summary>Which site a table came from, and which of its contests it is for.</summary>
/// <param name="Site">The site, if the headers are one's.</param>
/// <param name="Sport">The sport, if the positions are one's.</param>
/// <param name="Contest">The contest, if it is one that is known.</param>
/// <param name="WhyUnknown">Otherwise, why it is not.</param>
internal sealed record Recognition(Site? Site, string? Sport, SiteContest? Contest, string WhyUnknown)
{
    public static Recognition Of(Sheet sheet, string? chosen, Reading reading)
    {
        var attributes = new Attributes(sheet);
        var site = Array.Find(SiteRules.Sites, site => site.Signature.All(key => sheet.FindByKey(key) is not null));
        if (site is null && chosen is null)
            return new(null, null, null, "it is not an export of DraftKings, FanDuel or Yahoo");
        string[] AllListed(string column) =>
            [.. attributes.Listed(column).SelectMany(own => own).Select(own => own.ToUpperInvariant()).Distinct()];
        var positions = AllListed("position");
        var slots = AllListed("rosterposition");
        var sport = Array
            .Find(SiteRules.Sports, sport => positions.Any(own => Canonical(sport.Sport, own) == sport.TellingPosition))
            .Sport;
        if (chosen is not null)
        {
            var named = Array.Find(SiteRules.Contests, contest =>
                contest.Name.Equals(chosen, StringComparison.OrdinalIgnoreCase)
            );
            if (named is null)
                reading.Add(
                    $"--contest {chosen} is not known.{Faults.Suggestion(chosen, SiteRules.Contests.Select(contest => contest.Name))} For another contest, give --slots and --budget."
                );
            return new(named?.Site, named is { IsSingleGame: false } ? named.Sport : sport, named, "");
        }

        var games = attributes.Games.Distinct().Count();
        var hasMvpSalary = sheet.FindByKey("mvp15xsalary") is not null;
        var hasCaptains = slots.Any(SiteRules.IsCaptainSlot) || hasMvpSalary;
        var contest = Array.Find(SiteRules.Contests, contest =>
            contest.Site == site && contest.Sport == (hasCaptains ? "single" : sport)
        );
        Recognition Unknown(string reason) => new(site, sport, null, reason);

        if (contest is null)
            return Unknown($"its positions are {Faults.Abridged(positions, 8)}");
        if (hasCaptains)
        {
            if (site == SiteRules.FanDuel && !hasMvpSalary)
                return Unknown("it is a single game with no column 'MVP 1.5x Salary'");
            if (
                games > 1
                || attributes.Teams.Distinct().Count() != 2
                || (site == SiteRules.DraftKings && slots.Length != 2)
            )
                return Unknown("its captains are not those of one game between two teams");
        }
        else
        {
            string[] foreign =
            [
                .. positions
                    .Union(slots)
                    .Where(own => Canonical(contest.Sport, own) is null && !contest.Slots.Split(',').Contains(own)),
            ];
            if (foreign.Length > 0)
                return Unknown($"it has {Faults.Abridged(foreign)}, which {contest.Name} has not");
            if (games == 1 && contest.LeastTeams + contest.LeastGames > 0)
                return Unknown("it has one game and no captain");
        }
        return new(site, sport, contest, "");
    }

    /// <summary>A position under the first of its names in this sport; null if the sport has none such.</summary>
    public static string? Canonical(string sport, string position) =>
        Array
            .Find(SiteRules.Sports, known => known.Sport == sport)
            .Positions?.Split(',')
            .Select(names => names.Split('/'))
            .FirstOrDefault(names => names.Contains(position, StringComparer.OrdinalIgnoreCase))
            ?[0];
}
