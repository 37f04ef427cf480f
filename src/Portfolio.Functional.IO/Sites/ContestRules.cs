namespace Portfolio.Functional.IO;

/// <summary>A site's contest, applied to a slate.</summary>
internal sealed class ContestRules(SiteContest contest, Site site, Sport? sport, Slate slate)
{
    private readonly Attributes _attributes = slate.People.Attributes;

    private readonly string[][] _positions = PositionsByRow(
        site.ListsSlots && !contest.IsSingleGame,
        sport,
        slate.People.Attributes
    );

    private readonly string[][] _listedSlots = slate.People.Attributes.Listed("rosterposition");

    /// <summary>A single game's slots go by the names in its export, and tiers come from there.</summary>
    public string[] Slots =>
        field ??= contest.TierPrefix is null
            ? Array.ConvertAll(contest.SlotNames, slot => contest.IsSingleGame ? NameInExport(slot, slate) : slot)
            :
            [
                .. _listedSlots
                    .SelectMany(own => own)
                    .Distinct()
                    .Where(slot => contest.Tier(slot) is not null)
                    .OrderBy(contest.Tier),
            ];

    public double Budget => contest.Budget ?? double.PositiveInfinity;

    public bool Fits(string id, string slot)
    {
        var isCaptain = slate.CaptainOf(id) is not null;
        if (contest.IsSingleGame)
            return isCaptain == (slot == Slots[0]);
        if (isCaptain)
            return false;
        if (contest.TierPrefix is not null)
            return _listedSlots[slate.Row(id)].Contains(slot);
        var accepted = Canonical(sport, (sport?.SharedSlots?.GetValueOrDefault(slot) ?? slot).Split('/'));
        return _positions[slate.Row(id)].Intersect(accepted).Any();
    }

    /// <summary>A sentence on the column that its rules need and the table lacks; null if there is none.</summary>
    public string? MissingColumn()
    {
        if (contest.MostPerTeam + contest.LeastTeams > 0 && _attributes.Teams.All(team => team.Length == 0))
            return $"{contest.Name} has rules on teams, and no column 'team' names any.";
        return contest.LeastGames > 0 && _attributes.Games.All(game => game.Length == 0)
            ? $"{contest.Name} needs players from {contest.LeastGames} games, and no column 'game' names any."
            : null;
    }

    /// <summary>Its rules on teams and games.</summary>
    public IEnumerable<Rule<string>> Rules()
    {
        static string? NullIfEmpty(string text) => text.Length > 0 ? text : null;
        string? Team(string id) => NullIfEmpty(_attributes.Teams[slate.Row(id)]);
        string? TeamIfCounted(string id) =>
            _positions[slate.Row(id)].Contains(sport?.Canonical(contest.Uncounted ?? "")) ? null : Team(id);
        var lead = $"the {site.Name} rule of";
        var who = contest.Counted;
        if (contest.MostPerTeam > 0)
            yield return Rule.MaxPer<string, string>(contest.MostPerTeam, TeamIfCounted)
                .Named($"{lead} at most {contest.MostPerTeam} {who} from a team");
        if (contest.LeastTeams > 0)
            yield return Rule.MinDistinct<string, string>(
                    contest.LeastTeams,
                    contest.MostPerTeam > 0 ? Team : TeamIfCounted
                )
                .Named(
                    $"{lead} {(contest.MostPerTeam > 0 ? "players" : who)} from at least {contest.LeastTeams} teams"
                );
        if (contest.LeastGames > 0)
            yield return Rule.MinDistinct<string, string>(contest.LeastGames, id =>
                    NullIfEmpty(_attributes.Games[slate.Row(id)])
                )
                .Named($"{lead} players from at least {contest.LeastGames} games");
    }

    /// <summary>How scores vary if the user has not said.</summary>
    public Assumption Assumption()
    {
        const string Advice = "A column 'sd', --spread or --scenarios replaces this.";
        if (sport?.Model != Sport.NflModel)
        {
            var spread = (contest.IsSingleGame ? sport?.SingleGameSpread : null)
                ?? sport?.Spread
                ?? Sport.DefaultSpread;
            return new(
                $"players are assumed independent, each with an sd of {NumberText.Write(spread)} times the mean. {Advice}",
                (_, mean) => spread * Math.Abs(mean),
                _ => []
            );
        }
        return new(
            $"scores are assumed to follow a model of the NFL, correlated within each game. {Advice}",
            (id, mean) => NflModel.Deviation(Position(id), mean),
            mean =>
                NflModel.Correlations(
                    slate.People.Ids.Select(
                        (id, row) => (id, Position(id), _attributes.Teams[row], _attributes.Opponents[row], mean(id))
                    )
                )
        )
        {
            Skew = id => NflModel.Skew(Position(id)),
        };
    }

    /// <summary>How opponents combine players, where that has been measured.</summary>
    public FieldHabits? Habits()
    {
        if (sport?.Model != Sport.NflModel || contest.Sport is null || !_attributes.HasOpponents)
            return null;
        var players = slate.People.Ids.Select(
            (id, row) => (id, Position(id), _attributes.Teams[row], _attributes.Opponents[row])
        );
        return new(new NflStacks(players).Features, NflStacks.Notice);
    }

    /// <summary>Which of the contest's rules some line-ups break, when they were chosen under the user's own slots.</summary>
    public IEnumerable<string> Broken(SolutionPortfolio<string> portfolio)
    {
        (string Rule, Func<Solution<string>, bool> Holds)[] tests =
        [
            ($"the {site.Name} slots {string.Join(',', Slots)}", lineup =>
                lineup.Count == Slots.Length && Family.Lineup(lineup, Slots, Fits, _ => 0, 0).IsRight
            ),
            ($"the {site.Name} budget of {NumberText.Write(Budget)}", lineup =>
                lineup.Sum(slate.Cost ?? (_ => 0)) <= Budget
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
        {
            var broken = portfolio.Count(lineup => !holds(lineup));
            if (broken > 0)
                yield return $"{broken} of {portfolio.Count} line-ups break {rule}. Without --slots, the site's rules are kept.";
        }
    }

    // Where a site lists a row's slots, they decide: a pitcher who also bats has a row for each.
    private static string[][] PositionsByRow(bool slotsDecide, Sport? sport, Attributes attributes)
    {
        string[] Positions(string[] slots, string[] own)
        {
            var listed = slotsDecide ? Canonical(sport, slots) : [];
            return listed.Length > 0 ? listed : Canonical(sport, own);
        }
        return [.. Enumerable.Zip(attributes.Listed("rosterposition"), attributes.Listed("position"), Positions)];
    }

    private string? Position(string id) => _positions[slate.Row(id)].FirstOrDefault();

    private static string NameInExport(string slot, Slate slate)
    {
        if (Captain.IsSlot(slot))
            return slate.Captains.FirstOrDefault()?.Slots[0] ?? slot;

        // Every player fits the ordinary slot, so the first row shows what it is called.
        var listed = slate.People.Attributes.Listed("rosterposition")[0];
        return listed.Intersect(slate.Positions(slate.Ids[0])).FirstOrDefault(slot);
    }

    private static string[] Canonical(Sport? sport, string[] positions) =>
        [.. positions.Select(own => sport?.Canonical(own)).OfType<string>()];
}
