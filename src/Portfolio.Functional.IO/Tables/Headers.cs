namespace Portfolio.Functional.IO;

/// <summary>The columns that files may have, and the other headers that people give them.</summary>
internal static class Headers
{
    // Earlier synonyms of a name-like column win; two synonyms of any other are ambiguous.
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["id"] = ["playerid", "itemid", "elementid", "identifier", "name", "element", "item", "player", "product"],
        ["edge"] = ["id", "edgeid", "arcid", "arc"],
        ["name"] = ["nickname", "playername", "player"],
        ["team"] = ["teamname", "name", "id"],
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
        ["p"] = ["probability", "prob", "pr"],
        ["value"] = ["payoff"],
        ["mean"] = ["average", "avg", "expected", "projection", "avgpointspergame", "fppg", "freeflowtime"],
        ["sd"] = ["std", "stdev", "stddev", "standarddeviation", "sigma"],
        ["cost"] = ["salary", "price"],
        ["group"] = ["category"],
        ["from"] = ["source", "origin", "start", "initnode", "tail"],
        ["to"] = ["target", "destination", "end", "termnode", "head"],
        ["position"] = ["positions", "pos"],
        ["rosterposition"] = [],
        ["rating"] = ["elo", "strength"],
        ["scenario"] = ["scenarioid", "basket"],
        ["weight"] = [],
        ["solution"] = ["entry"],
        ["sense"] = [],
    };

    /// <summary>The names that a column mapping may use.</summary>
    public static IEnumerable<string> Mappable =>
        Synonyms.Keys.Except(["edge", "choice", "instance", "rosterposition", "solution", "sense"]);

    /// <summary>What users call a column: an edge's id has fewer synonyms than an element's, but the same name.</summary>
    public static string Spoken(string column) =>
        column switch
        {
            "edge" or "choice" => "id",
            "instance" => "scenario",
            _ => column,
        };

    public static string[] Of(string column) => [Spoken(column), .. Synonyms[column].Where(synonym => synonym != Spoken(column))];

    public static bool IsRanked(string column) =>
        column is "id" or "edge" or "name" or "team" or "match" or "choice" or "instance" or "repetition" or "home" or "away";

    /// <summary>A header without its case, spacing, punctuation, or a unit in brackets.</summary>
    public static string Key(ReadOnlySpan<char> header)
    {
        if (header.IndexOfAny('(', '[') is > 0 and var unit)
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
