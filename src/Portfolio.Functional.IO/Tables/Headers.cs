namespace Portfolio.Functional.IO;

/// <summary>The columns that files may have, and the other headers that people give them.</summary>
internal static class Headers
{
    // Earlier synonyms of a name-like column win; two synonyms of any other are ambiguous.
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["id"] =
        [
            "playerid",
            "itemid",
            "elementid",
            "identifier",
            "name",
            "element",
            "item",
            "player",
            "product",
            "playername",
            "nickname",
            "nameid",
        ],
        ["edge"] = ["id", "edgeid", "arcid", "arc"],
        ["name"] = ["nickname", "playername", "player", "fullname"],
        ["team"] = ["teamname", "name", "id", "school", "teamid"],
        ["slot"] = ["teamslot"],
        ["seed"] = ["teamseed", "seedregion"],
        ["region"] = ["teamregion"],
        ["popularity"] =
        [
            "ownership",
            "drafted",
            "own",
            "owned",
            "pown",
            "projectedownership",
            "rst",
            "rostered",
            "projown",
        ],
        ["match"] = ["game", "fixture", "event", "name", "id"],
        ["home"] = ["hometeam", "team1"],
        ["away"] = ["awayteam", "team2", "visitor"],
        ["choice"] = ["id", "algorithm", "solver", "method", "heuristic", "configuration", "config", "model", "name"],
        ["instance"] =
        [
            "scenario",
            "scenarioid",
            "instance",
            "instanceid",
            "instancename",
            "problem",
            "benchmark",
            "dataset",
            "task",
            "basket",
        ],
        ["repetition"] = ["rep", "repeat", "run", "trial", "seed", "fold"],
        ["status"] = ["runstatus", "solverstatus", "exitstatus"],
        ["p"] = ["probability", "prob", "pr"],
        ["value"] = ["payoff"],
        ["mean"] = ["average", "avg", "expected", "avgpointspergame", "fppg", "freeflowtime"],
        ["projected"] =
        [
            "projected",
            "projection",
            "projections",
            "proj",
            "myproj",
            "myprojection",
            "projectedpoints",
            "projpoints",
            "projpts",
            "projfpts",
            "projectedfpts",
            "fpts",
            "fantasypoints",
        ],
        ["minexposure"] = ["minexp", "minimumexposure"],
        ["maxexposure"] = ["maxexp", "maximumexposure"],
        ["club"] = ["teamabbrev", "teamname", "tm"],
        ["game"] = ["gameinfo", "matchup"],
        ["opponent"] = ["opp"],
        ["first"] = ["id1", "player1", "teama", "team1"],
        ["second"] = ["id2", "player2", "teamb", "team2"],
        ["correlation"] = ["corr", "rho", "r"],
        ["sd"] = ["std", "stdev", "stddev", "standarddeviation", "sigma"],
        ["cost"] = ["salary", "price"],
        ["group"] = ["category"],
        ["from"] = ["source", "origin", "start", "initnode", "tail", "u", "fromnode", "fromnodeid"],
        ["to"] = ["target", "destination", "end", "termnode", "head", "v", "tonode", "tonodeid"],
        ["position"] = ["positions", "pos"],
        ["rosterposition"] = [],
        ["rating"] = ["elo", "strength"],
        ["scenario"] = ["scenarioid", "basket"],
        ["weight"] = [],
        ["solution"] = ["entry"],
        ["sense"] = [],
        ["amount"] = [],
        ["skew"] = ["skewness"],
        ["lineup"] = [],
        ["place"] = ["places", "rank", "position", "finish", "from", "minposition", "minrank", "min", "first"],
        ["payout"] = ["prize", "payouts", "prizes", "winnings", "amount"],
    };

    /// <summary>The names that a column mapping may use.</summary>
    public static IEnumerable<string> Mappable =>
        Synonyms.Keys.Except(["rosterposition", "solution", "sense", "amount", "lineup"]).Select(UserName).Distinct();

    /// <summary>Whether a key names one of a bracket's rounds, as round1 does. Those can be mapped too.</summary>
    public static bool IsRound(string key) =>
        key is ['r', 'o', 'u', 'n', 'd', _, ..] && key[5..].All(char.IsAsciiDigit);

    /// <summary>What users call a column: an edge's id has fewer synonyms than an element's, but the same name.</summary>
    public static string UserName(string column) =>
        column switch
        {
            "edge" or "choice" => "id",
            "instance" => "scenario",
            "projected" => "mean",
            "club" => "team",
            "first" => "a",
            "second" => "b",
            _ => column,
        };

    /// <summary>The headers that a column may have, with its own name first.</summary>
    public static string[] Of(string column) =>
        [UserName(column), .. Synonyms.GetValueOrDefault(column, []).Where(synonym => synonym != UserName(column))];

    /// <summary>Whether the earliest synonym wins when a table has several. Otherwise the user must choose.</summary>
    public static bool IsRanked(string column) =>
        column
            is "id"
                or "edge"
                or "name"
                or "team"
                or "match"
                or "choice"
                or "instance"
                or "repetition"
                or "status"
                or "home"
                or "away"
                or "projected"
                or "club";

    /// <summary>A header without its case, spacing, punctuation, or a unit in brackets.</summary>
    public static string Key(ReadOnlySpan<char> header)
    {
        var unit = header.IndexOfAny('(', '[');
        if (unit > 0)
            header = header[..unit];
        return Spelling.Fold(header);
    }

    /// <summary>Whether a header names a count, a time or a place in a list, which is no value even if it is a number.</summary>
    public static bool IsLabel(string header) =>
        header == "#"
        || Key(header)
            is "no"
                or "nr"
                or "number"
                or "index"
                or "row"
                or "id"
                or "unnamed0"
                or "week"
                or "wk"
                or "round"
                or "matchday"
                or "gameweek"
                or "season"
                or "year"
                or "month"
                or "day"
                or "date"
                or "timestamp"
                or "period"
                or "sample"
                or "case";
}
