namespace Portfolio.Functional.IO;

/// <summary>Notices about inputs that make line-ups look better than they will be.</summary>
internal static class SlateDoubts
{
    // An average is far above a price if it is this many deviations over the line of its position, and this multiple of the line.
    private const double Deviations = 2;
    private const double Multiple = 1.75;

    // A line through fewer players says little.
    private const int FewestPlayers = 10;

    /// <summary>The players whose mean is far above that of others in their position at their price.</summary>
    public static HashSet<string> FarAbovePrice(Slate slate, Func<string, double> mean)
    {
        var doubtful = new HashSet<string>();
        if (slate.Cost is not { } cost)
            return doubtful;

        // Players who have never scored are left out, or they would drag the line down at the least price.
        var positions = slate
            .People.Ids.Where(id => mean(id) > 0)
            .GroupBy(id => slate.Positions(id).FirstOrDefault(""));
        foreach (var players in positions.Where(players => players.Count() >= FewestPlayers))
        {
            // With equal popularity, the crowd's means are the regression on price alone.
            if (Crowd.Means(players, mean, cost, _ => 1).Value() is not { } line)
                continue;
            var deviation = Math.Sqrt(players.Average(id => Math.Pow(mean(id) - line[id], 2)));
            doubtful.UnionWith(
                players.Where(id => mean(id) > line[id] + Deviations * deviation && mean(id) > Multiple * line[id])
            );
        }
        return doubtful;
    }

    public static IEnumerable<string> OfPortfolio(
        SolutionPortfolio<string> portfolio,
        Slate slate,
        HashSet<string> doubtful
    )
    {
        const int MostNamed = 12;
        string[] held =
        [
            .. portfolio
                .SelectMany(lineup => lineup)
                .Select(slate.Person)
                .Where(doubtful.Contains)
                .Distinct()
                .Select(slate.Name),
        ];
        if (held.Length > 0)
            yield return $"the line-ups hold players whose average is far above their price, which often marks one who will not play: {Faults.Abridged(held, MostNamed)}. Check them, and use --ban or --projections.";
    }

    /// <summary>The games in which no player has any popularity, as when a table is for a smaller slate.</summary>
    public static string? GamesLeftOut(Slate slate, Func<string, double> share, string file)
    {
        var games = slate.Ids.ToLookup(id => slate.People.Attributes.Games[slate.Row(id)]);
        string[] absent =
        [
            .. games.Where(game => game.Key.Length > 0 && game.All(id => share(id) == 0)).Select(game => game.Key),
        ];
        return absent.Length == 0
            ? null
            : $"{file} has no share for anyone in {Faults.Abridged(absent)}. No opponent will pick from {(absent.Length == 1 ? "that game" : "those games")}, which flatters line-ups that do. Is it for another slate?";
    }
}
