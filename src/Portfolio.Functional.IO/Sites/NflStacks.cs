using System.Collections.Frozen;

namespace Portfolio.Functional.IO;

/// <summary>
/// How often real opponents' NFL line-ups hold players from one game, measured on the top 500 of three DraftKings contests
/// of 2019.
/// </summary>
internal sealed class NflStacks(IEnumerable<(string Id, string? Position, string Team, string Opponent)> players)
{
    private const double WithReceiver = 0.74;
    private const double WithTwoReceivers = 0.20;
    private const double WithOpponent = 0.38;
    private const double FacingOwnDefence = 0.07;

    // Fields are drawn by the million, so positions and teams are compared as numbers.
    private readonly FrozenDictionary<string, Player> _players = Numbered([.. players]);

    [Flags]
    private enum Role
    {
        None = 0,
        Quarterback = 1,
        Runner = 2,
        Receiver = 4,
        Defence = 8,
    }

    public static string Notice =>
        "opponents are assumed to stack as real fields do: 74% pair the QB with a WR or TE, 20% with two, 38% with an opponent, and 7% face their own defence.";

    public Feature<string>[] Features =>
        [
            new(lineup => Beside(lineup, Role.Quarterback, Role.Receiver, isTeammate: true) >= 1, WithReceiver),
            new(lineup => Beside(lineup, Role.Quarterback, Role.Receiver, isTeammate: true) >= 2, WithTwoReceivers),
            new(
                lineup => Beside(lineup, Role.Quarterback, Role.Runner | Role.Receiver, isTeammate: false) >= 1,
                WithOpponent
            ),
            new(
                lineup =>
                    Beside(lineup, Role.Defence, Role.Quarterback | Role.Runner | Role.Receiver, isTeammate: false)
                    >= 1,
                FacingOwnDefence
            ),
        ];

    private static FrozenDictionary<string, Player> Numbered(
        (string Id, string? Position, string Team, string Opponent)[] players
    )
    {
        string[] teams = [.. players.Select(player => player.Team).Where(team => team.Length > 0).Distinct()];
        static Role RoleOf(string? position) =>
            position switch
            {
                "QB" => Role.Quarterback,
                "RB" => Role.Runner,
                "WR" or "TE" => Role.Receiver,
                "DST" => Role.Defence,
                _ => Role.None,
            };
        return players.ToFrozenDictionary(
            player => player.Id,
            player => new Player(
                RoleOf(player.Position),
                Array.IndexOf(teams, player.Team),
                Array.IndexOf(teams, player.Opponent)
            )
        );
    }

    // How many players in these roles are on the anchor's team, or on the team that it plays.
    private int Beside(IReadOnlyList<string> lineup, Role anchor, Role roles, bool isTeammate)
    {
        Span<Player> held = stackalloc Player[lineup.Count];
        var team = -1;
        for (var i = 0; i < held.Length; i++)
        {
            held[i] = _players.GetValueOrDefault(lineup[i]);
            if (held[i].Role == anchor)
                team = isTeammate ? held[i].Team : held[i].Opponent;
        }
        var count = 0;
        foreach (var player in held)
            count += team >= 0 && player.Team == team && (player.Role & roles) != 0 ? 1 : 0;
        return count;
    }

    private readonly record struct Player(Role Role, int Team, int Opponent);
}
