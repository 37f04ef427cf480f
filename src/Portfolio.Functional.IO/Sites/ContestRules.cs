namespace Portfolio.Functional.IO;

/// <summary>A site's contest, applied to a slate.</summary>
internal sealed class ContestRules(SiteContest contest, string? sport, Slate slate)
{
    private readonly Attributes _attributes = slate.People.Attributes;

    // Where a site lists a row's slots, they decide: a pitcher who also bats has a row for each.
    private readonly string[][] _positions =
    [
        .. Enumerable.Zip(
            slate.People.Attributes.Listed("rosterposition"),
            slate.People.Attributes.Listed("position"),
            (slots, own) =>
                Canonical(sport, contest.Site == SiteRules.DraftKings ? slots : []) is { Length: > 0 } listed
                && !contest.IsSingleGame
                    ? listed
                    : Canonical(sport, own)
        ),
    ];

    /// <summary>A single game's slots go by the names in its export.</summary>
    public string[] Slots { get; } = Array.ConvertAll(contest.Slots.Split(','), slot => !contest.IsSingleGame ? slot
            : slot is "CPT" or "MVP" ? slate.Captains.FirstOrDefault()?.Slots[0] ?? slot
            : slate
                .People.Attributes.Listed("rosterposition")[0]
                .Intersect(slate.Positions(slate.Ids[0]))
                .FirstOrDefault(slot));

    public bool Fits(string id, string slot) =>
        contest.IsSingleGame
            ? slate.CaptainOf(id) is not null == (slot == Slots[0])
            : slate.CaptainOf(id) is null
                && _positions[slate.Row(id)]
                    .Intersect(
                        Canonical(
                            sport,
                            (
                                Array
                                    .Find(SiteRules.SharedSlots, shared => (shared.Sport, shared.Slot) == (sport, slot))
                                    .Positions
                                ?? slot
                            ).Split('/')
                        )
                    )
                    .Any();

    /// <summary>Its rules on teams and games.</summary>
    public IEnumerable<Rule<string>> Rules()
    {
        static string? Given(string text) => text.Length > 0 ? text : null;
        string? Team(string id) => Given(_attributes.Teams[slate.Row(id)]);
        string? Counted(string id) => _positions[slate.Row(id)].Contains(contest.Uncounted) ? null : Team(id);
        var (site, who) = (
            $"the {contest.Site.Name} rule of",
            contest.Uncounted switch
            {
                "P" => "hitters",
                "G" => "skaters",
                _ => "players",
            }
        );
        if (contest.MostPerTeam > 0)
            yield return Rule.MaxPer<string, string>(contest.MostPerTeam, Counted)
                .Named($"{site} at most {contest.MostPerTeam} {who} from a team");
        if (contest.LeastTeams > 0)
            yield return Rule.MinDistinct<string, string>(contest.LeastTeams, contest.MostPerTeam > 0 ? Team : Counted)
                .Named(
                    $"{site} {(contest.MostPerTeam > 0 ? "players" : who)} from at least {contest.LeastTeams} teams"
                );
        if (contest.LeastGames > 0)
            yield return Rule.MinDistinct<string, string>(contest.LeastGames, id =>
                    Given(_attributes.Games[slate.Row(id)])
                )
                .Named($"{site} players from at least {contest.LeastGames} games");
    }

    public Assumption Assumption()
    {
        const string Advice = "A column 'sd', --spread or --scenarios replaces this.";
        if (sport != "nfl")
        {
            var spread = Array.Find(SiteRules.Sports, known =>
                known.Sport == sport && (sport != "golf" || !contest.IsSingleGame)
            )
                is { Sport: not null } found
                ? found.Spread
                : 0.5;
            return new(
                $"players are assumed independent, each with an sd of {NumberText.Write(spread)} times the mean. {Advice}",
                (_, mean) => spread * Math.Abs(mean),
                _ => []
            );
        }
        string? Position(string id) => _positions[slate.Row(id)].FirstOrDefault();
        return new(
            $"scores are assumed to follow a model of the NFL, correlated within each game. {Advice}",
            (id, mean) => NflModel.Deviation(Position(id), mean),
            mean =>
                NflModel.Correlations(
                    slate.People.Ids.Select(
                        (id, row) => (id, Position(id), _attributes.Teams[row], _attributes.Opponents[row], mean(id))
                    )
                )
        );
    }

    /// <summary>Which of the contest's rules some line-ups break, when they were chosen under the user's own slots.</summary>
    public IEnumerable<string> Broken(SolutionPortfolio<string> portfolio)
    {
        var site = contest.Site.Name;
        (string Rule, Func<Solution<string>, bool> Holds)[] tests =
        [
            ($"the {site} slots {string.Join(',', Slots)}", lineup =>
                lineup.Count == Slots.Length && Family.Lineup(lineup, Slots, Fits, _ => 0, 0).IsRight
            ),
            ($"the {site} budget of {NumberText.Write(contest.Budget)}", lineup =>
                lineup.Sum(slate.Cost ?? (_ => 0)) <= contest.Budget
            ),
            .. Rules()
                .Select(rule =>
                    (
                        rule.Name,
                        new Func<Solution<string>, bool>(lineup =>
                            Family.List([lineup]).Bind(only => only.Require([rule])).IsRight
                        )
                    )
                ),
        ];
        foreach (var (rule, holds) in tests)
            if (portfolio.Count(lineup => !holds(lineup)) is > 0 and var count)
                yield return $"{count} of {portfolio.Count} line-ups break {rule}. Without --slots, the site's rules are kept.";
        if (
            portfolio.SelectMany(lineup => lineup).Where(slate.IsOut).Select(slate.Name).Distinct().ToArray() is
            { Length: > 0 } absent
        )
            yield return $"the line-ups hold players who are marked out: {Faults.Abridged(absent)}. Without --slots, they are left out.";
    }

    private static string[] Canonical(string? sport, string[] positions) =>
        [.. positions.Select(own => Recognition.Canonical(sport ?? "", own)).OfType<string>()];
}
