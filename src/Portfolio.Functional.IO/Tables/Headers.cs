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
        ["p"] = ["probability", "prob", "pr"],
        ["value"] = ["payoff"],
        ["mean"] = ["average", "avg", "expected", "projection", "avgpointspergame", "fppg"],
        ["sd"] = ["std", "stdev", "stddev", "standarddeviation", "sigma"],
        ["cost"] = ["salary", "price"],
        ["group"] = ["category"],
        ["from"] = ["source", "origin", "start"],
        ["to"] = ["target", "destination", "end"],
        ["position"] = ["positions", "pos"],
        ["rosterposition"] = [],
        ["rating"] = ["elo", "strength"],
        ["scenario"] = ["scenarioid", "basket"],
        ["weight"] = [],
        ["solution"] = ["entry"],
        ["sense"] = [],
    };

    /// <summary>The names that a column mapping may use.</summary>
    public static IEnumerable<string> Mappable => Synonyms.Keys.Except(["edge", "rosterposition", "solution", "sense"]);

    /// <summary>What users call a column: an edge's id has fewer synonyms than an element's, but the same name.</summary>
    public static string Spoken(string column) => column == "edge" ? "id" : column;

    public static string[] Of(string column) => [Spoken(column), .. Synonyms[column].Where(synonym => synonym != Spoken(column))];

    public static bool IsRanked(string column) => column is "id" or "edge" or "name" or "team" or "match";

    /// <summary>A header without its case, spacing, punctuation, or a unit in brackets.</summary>
    public static string Key(ReadOnlySpan<char> header)
    {
        if (header.IndexOfAny('(', '[') is > 0 and var unit)
            header = header[..unit];
        return Fold(header);
    }

    /// <summary>Text without its case, spacing or punctuation.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var (key, length) = (new char[text.Length], 0);
        foreach (var c in text)
            if (char.IsLetterOrDigit(c))
                key[length++] = char.ToLowerInvariant(c);
        return new(key, 0, length);
    }
}
