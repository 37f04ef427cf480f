namespace Portfolio.Functional.IO;

/// <summary>
/// Scores for American football, fitted to the DraftKings points of 614 games of 2017 to 2019 (RotoGuru's data), on the
/// residuals of a fit to salary. The correlations have standard errors of up to 0.04.
/// </summary>
internal static class NflModel
{
    // A team's players are ranked by mean within each position to fill these roles.
    private static readonly string[] Roles = ["QB", "RB", "RB", "WR", "WR", "WR", "TE", "DST"];

    // In hundredths: each role with those up to itself, on one team and on opposing teams.
    private static readonly int[][] Teammates =
    [
        [100],
        [10, 100],
        [5, -9, 100],
        [40, -1, -5, 100],
        [40, -2, -2, 1, 100],
        [24, -6, -1, 0, 4, 100],
        [31, -4, 0, 0, 2, 3, 100],
        [-11, 9, 4, -9, -6, -7, -11, 100],
    ];

    private static readonly int[][] Opponents =
    [
        [27],
        [1, 1],
        [-5, -4, -7],
        [11, 0, 3, 12],
        [13, -1, 0, 4, 3],
        [10, 3, -5, 4, 9, 5],
        [9, -1, -3, 4, 2, 1, 2],
        [-38, -21, -8, -15, -11, -5, -8, -18],
    ];

    public static double Deviation(string? position, double mean) =>
        mean <= 0
            ? 0
            : position switch
            {
                "QB" => 6.0 + 0.12 * mean,
                "RB" => 4.2 + 0.32 * mean,
                "WR" => 3.6 + 0.40 * mean,
                "TE" => 3.9 + 0.33 * mean,
                "DST" => 3.6 + 0.35 * mean,
                _ => Sport.DefaultSpread * mean,
            };

    /// <summary>
    /// Set from 13 slates of 2019 and 2023, on which 1.04% of scores were three deviations above the mean. A normal score
    /// has 0.15% there.
    /// </summary>
    public static double Skew(string? position) =>
        position switch
        {
            "QB" => 0.4,
            "WR" => 1.05,
            "DST" => 0.85,
            _ => 0.9,
        };

    public static IEnumerable<(string, string, double)> Correlations(
        IEnumerable<(string Id, string? Position, string Team, string Opponent, double Mean)> players
    )
    {
        var teams = players
            .Where(player => player.Team.Length > 0)
            .GroupBy(player => player.Team)
            .ToDictionary(
                team => team.Key,
                team =>
                    (
                        team.First().Opponent,
                        Ids: ByRole(team.Select(player => (player.Id, player.Position, player.Mean)))
                    )
            );
        foreach (var (team, (opponent, ids)) in teams)
        {
            var theirs =
                teams.TryGetValue(opponent, out var other) && other.Opponent == team
                    ? other.Ids
                    : new string?[Roles.Length];
            for (var role = 0; role < Roles.Length; role++)
            {
                for (var earlier = 0; earlier <= role && ids[role] is { } id; earlier++)
                {
                    if (ids[earlier] is { } teammate)
                        yield return (id, teammate, Teammates[role][earlier] / 100.0);
                    if (theirs[earlier] is { } rival)
                        yield return (id, rival, Opponents[role][earlier] / 100.0);
                }
            }
        }
    }

    // The player in each of the roles; null where the team has too few in that position.
    private static string?[] ByRole(IEnumerable<(string Id, string? Position, double Mean)> team)
    {
        var ranked = team.OrderByDescending(player => player.Mean)
            .ToLookup(player => player.Position, player => player.Id);
        int RankInPosition(int role) => role - Array.IndexOf(Roles, Roles[role]);
        return [.. Roles.Select((position, role) => ranked[position].ElementAtOrDefault(RankInPosition(role)))];
    }
}
