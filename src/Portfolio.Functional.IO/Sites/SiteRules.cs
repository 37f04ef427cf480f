namespace Portfolio.Functional.IO;

/// <summary>A fantasy site.</summary>
/// <param name="Name">What people call it.</param>
/// <param name="Prefix">How its contests' names start.</param>
/// <param name="Signature">Headers that only its exports have.</param>
/// <param name="MostUploaded">The line-ups in one upload; 0 if it cannot be made from the export.</param>
internal sealed record Site(string Name, string Prefix, string[] Signature, int MostUploaded);

/// <summary>One of a site's contests.</summary>
/// <param name="Site">The site.</param>
/// <param name="Sport">The rest of its name.</param>
/// <param name="Slots">The slots, under the names that its upload gives them.</param>
/// <param name="Budget">The salary cap.</param>
/// <param name="MostPerTeam">The most players from one team; 0 for no limit.</param>
/// <param name="LeastTeams">The fewest teams.</param>
/// <param name="LeastGames">The fewest games.</param>
/// <param name="Uncounted">A position that the limit for each team, or if there is none the count of teams, ignores.</param>
internal sealed record SiteContest(
    Site Site,
    string Sport,
    string Slots,
    double Budget,
    int MostPerTeam = 0,
    int LeastTeams = 0,
    int LeastGames = 0,
    string? Uncounted = null
)
{
    public string Name => $"{Site.Prefix}-{Sport}";

    public bool IsSingleGame => Sport == "single";
}

/// <summary>Everything that is known of the sites. They change their rules, and this is the one place to follow them.</summary>
internal static class SiteRules
{
    /// <summary>What a captain's score is multiplied by.</summary>
    public const double CaptainMultiple = 1.5;

    /// <summary>A score's deviation over its mean, where the sport or position has no figure of its own.</summary>
    public const double DefaultSpread = 0.5;

    public static readonly Site DraftKings = new(
        "DraftKings",
        "dk",
        ["nameid", "rosterposition", "teamabbrev", "gameinfo"],
        500
    );
    public static readonly Site FanDuel = new("FanDuel", "fd", ["nickname", "fppg", "injuryindicator"], 250);
    public static readonly Site Yahoo = new("Yahoo", "yahoo", ["firstname", "lastname", "fppg", "injurystatus"], 0);

    public static readonly Site[] Sites = [DraftKings, FanDuel, Yahoo];

    public static readonly SiteContest[] Contests =
    [
        new(DraftKings, "nfl", "QB,RB,RB,WR,WR,WR,TE,FLEX,DST", 50_000, LeastGames: 2),
        new(DraftKings, "nba", "PG,SG,SF,PF,C,G,F,UTIL", 50_000, LeastGames: 2),
        new(DraftKings, "mlb", "P,P,C,1B,2B,3B,SS,OF,OF,OF", 50_000, MostPerTeam: 5, LeastGames: 2, Uncounted: "P"),
        new(DraftKings, "nhl", "C,C,W,W,W,D,D,G,UTIL", 50_000, LeastTeams: 3, Uncounted: "G"),
        new(DraftKings, "golf", "G,G,G,G,G,G", 50_000),
        new(DraftKings, "single", "CPT,FLEX,FLEX,FLEX,FLEX,FLEX", 50_000, LeastTeams: 2),
        new(FanDuel, "nfl", "QB,RB,RB,WR,WR,WR,TE,FLEX,DEF", 60_000, MostPerTeam: 4, LeastTeams: 3),
        new(FanDuel, "nba", "PG,PG,SG,SG,SF,SF,PF,PF,C", 60_000, MostPerTeam: 4, LeastTeams: 3),
        new(FanDuel, "mlb", "P,C/1B,2B,3B,SS,OF,OF,OF,UTIL", 35_000, MostPerTeam: 4, LeastTeams: 3, Uncounted: "P"),
        new(FanDuel, "nhl", "C,C,W,W,D,D,UTIL,UTIL,G", 55_000, MostPerTeam: 4, LeastTeams: 3),
        new(FanDuel, "golf", "G,G,G,G,G,G", 60_000),
        new(FanDuel, "single", "MVP,UTIL,UTIL,UTIL,UTIL,UTIL", 60_000, LeastTeams: 2),
        new(Yahoo, "nfl", "QB,RB,RB,WR,WR,WR,TE,FLEX,DEF", 200, MostPerTeam: 6, LeastTeams: 3),
        new(Yahoo, "nba", "PG,SG,SF,PF,C,G,F,UTIL", 200, MostPerTeam: 6, LeastTeams: 3),
        new(Yahoo, "mlb", "P,P,C,1B,2B,3B,SS,OF,OF,OF", 200, MostPerTeam: 6, LeastTeams: 3),
        new(Yahoo, "nhl", "G,G,C,C,W,W,W,D,D", 200, MostPerTeam: 6, LeastTeams: 3),
        new(Yahoo, "golf", "G,G,G,G,G,G", 200),
    ];

    /// <summary>Each sport's positions, one that no other sport has, and the spread that is assumed. A slash joins a position's other names.</summary>
    public static readonly (string Sport, string Positions, string TellingPosition, double Spread)[] Sports =
    [
        ("nfl", "QB,RB,WR,TE,DST/DEF/D", "QB", 0.5),
        ("nba", "PG,SG,SF,PF,C", "PG", 0.3),
        ("mlb", "P/SP/RP,C,1B,2B,3B,SS,OF/LF/CF/RF,DH", "OF", 0.8),
        ("nhl", "C,W/LW/RW,D,G", "W", 0.8),
        ("golf", "G", "G", 0.3),
    ];

    /// <summary>The positions that a shared slot takes. Any other slot takes the positions in its name.</summary>
    public static readonly (string Sport, string Slot, string Positions)[] SharedSlots =
    [
        ("nfl", "FLEX", "RB/WR/TE"),
        ("nba", "G", "PG/SG"),
        ("nba", "F", "SF/PF"),
        ("nba", "UTIL", "PG/SG/SF/PF/C"),
        ("mlb", "UTIL", "C/1B/2B/3B/SS/OF/DH"),
        ("nhl", "UTIL", "C/W/D"),
    ];

    /// <summary>The statuses of a player who will not play.</summary>
    public static readonly string[] Out = ["O", "OUT", "IR", "IL", "INJ", "NA", "SUSP"];

    /// <summary>DraftKings writes CPT. FanDuel writes MVP, which it may follow with the multiple.</summary>
    public static bool IsCaptainSlot(string slot) => slot == "CPT" || slot.StartsWith("MVP", StringComparison.Ordinal);
}
