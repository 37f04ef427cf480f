namespace Portfolio.Functional.IO;

/// <summary>What rules and joins know of a sheet's rows: name, team, game, opponent and positions, however the file spells them.</summary>
internal sealed class Attributes(Sheet sheet)
{
    /// <summary>Three names of one position.</summary>
    public static readonly string[] Defence = ["DST", "DEF", "D"];

    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public bool HasTeams => sheet.Find("club") is not null;

    public bool HasOpponents => HasTeams && (sheet.Find("opponent") ?? sheet.Find("game")) is not null;

    /// <summary>Empty where the file has none.</summary>
    public string[] Names =>
        field ??=
            sheet.Find("name") is null
            && (sheet.FindByKey("firstname"), sheet.FindByKey("lastname")) is ({ } first, { } last)
                ?
                [
                    .. Enumerable.Zip(sheet.OptionalTexts(first), sheet.OptionalTexts(last), (given, family) =>
                        $"{given} {family}".Trim()
                    ),
                ]
                : sheet.OptionalTexts(sheet.Find("name"));

    public string[] Teams => field ??= sheet.OptionalTexts(sheet.Find("club"));

    /// <summary>Such as A@B, without the time that may follow it.</summary>
    public string[] Games =>
        field ??= sheet.Find("game") is { } game
            ? Array.ConvertAll(sheet.OptionalTexts(game), text =>
                text.Split(' ')[0] is var teams && teams.Contains('@') ? teams : text
            )
            :
            [
                .. Teams.Select(
                    (team, row) =>
                        Opponents[row].Length == 0
                            ? ""
                            : string.Join(" v ", new[] { team, Opponents[row] }.Order(StringComparer.Ordinal))
                ),
            ];

    public string[] Opponents =>
        field ??=
            sheet.Find("opponent") is { } || sheet.Find("game") is null
                ? Array.ConvertAll(sheet.OptionalTexts(sheet.Find("opponent")), opponent => opponent.TrimStart('@'))
                : FromGames();

    /// <summary>Each row's positions, and any slots that the site lists for it in a second column.</summary>
    public string[][] Positions =>
        field ??= [
            .. Enumerable.Zip(Listed("position"), Listed("rosterposition"), (own, slots) => own.Union(slots).ToArray()),
        ];

    public static string[] Split(string positions) =>
        positions.Replace("D/ST", "DST", StringComparison.OrdinalIgnoreCase).Split(['/', ','], Tidy);

    public string[][] Listed(string column) => Array.ConvertAll(sheet.OptionalTexts(sheet.Find(column)), Split);

    /// <summary>Each row's values in the column that an option names: several for positions, and none for a blank. Null after a fault.</summary>
    public string[][]? Values(string typed, string option)
    {
        var texts = Headers.Key(typed) switch
        {
            "team" when HasTeams => Teams,
            "game" when HasOpponents => Games,
            "opponent" when HasOpponents => Opponents,
            "name" when Names.Any(name => name.Length > 0) => Names,
            "position" when sheet.Find("position") is not null => null,
            _ => sheet.Named(typed, option) is { } column ? sheet.OptionalTexts(column) : [],
        };
        if (texts is not null)
            return texts.Length == 0 ? null : Array.ConvertAll(texts, text => text.Length == 0 ? [] : new[] { text });
        var football = Positions.Any(own => own.Contains("QB"));
        return Array.ConvertAll(Positions, own =>
            football && own.Intersect(Defence).Any() ? [.. own.Union(Defence)] : own
        );
    }

    private string[] FromGames()
    {
        var teams = sheet
            .AllRows.ToLookup(row => Games[row], row => Teams[row])
            .ToDictionary(
                game => game.Key,
                game => game.Union(game.Key.Contains('@') ? game.Key.Split('@') : []).ToArray()
            );
        return
        [
            .. sheet.AllRows.Select(row =>
                teams[Games[row]] is [var first, var second] ? (first == Teams[row] ? second : first) : ""
            ),
        ];
    }
}
