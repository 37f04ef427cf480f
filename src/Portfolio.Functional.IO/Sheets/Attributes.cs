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
    public string[] Names => field ??= ReadNames();

    public string[] Teams => field ??= sheet.OptionalTexts(sheet.Find("club"));

    /// <summary>Such as A@B, without the time that may follow it.</summary>
    public string[] Games => field ??= ReadGames();

    public string[] Opponents => field ??= ReadOpponents();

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
        var key = Headers.Key(typed);
        if (key == "position" && sheet.Find("position") is not null)
            return PositionsWithSynonyms();
        var texts = key switch
        {
            "team" when HasTeams => Teams,
            "game" when HasOpponents => Games,
            "opponent" when HasOpponents => Opponents,
            "name" when Names.Any(name => name.Length > 0) => Names,
            _ => sheet.Named(typed, option) is { } column ? sheet.OptionalTexts(column) : [],
        };
        return texts.Length == 0 ? null : Array.ConvertAll(texts, text => text.Length == 0 ? [] : new[] { text });
    }

    // Only in football is D a whole defence, which then answers to each of its names.
    private string[][] PositionsWithSynonyms()
    {
        var isFootball = Positions.Any(own => own.Contains("QB"));
        return Array.ConvertAll(Positions, own =>
            isFootball && own.Intersect(Defence).Any() ? [.. own.Union(Defence)] : own
        );
    }

    private string[] ReadNames()
    {
        var name = sheet.Find("name");
        if (
            name is not null
            || sheet.FindByKey("firstname") is not { } first
            || sheet.FindByKey("lastname") is not { } last
        )
            return sheet.OptionalTexts(name);
        return
        [
            .. Enumerable.Zip(sheet.OptionalTexts(first), sheet.OptionalTexts(last), (given, family) =>
                $"{given} {family}".Trim()
            ),
        ];
    }

    private string[] ReadGames()
    {
        static string WithoutTime(string text)
        {
            var firstWord = text.Split(' ')[0];
            return firstWord.Contains('@') ? firstWord : text;
        }

        // In alphabetical order, so that both sides give their game the same name.
        static string Pairing(string team, string opponent) =>
            opponent.Length == 0 ? "" : string.Join(" v ", new[] { team, opponent }.Order(StringComparer.Ordinal));

        if (sheet.Find("game") is { } column)
            return Array.ConvertAll(sheet.OptionalTexts(column), WithoutTime);
        return [.. Teams.Select((team, row) => Pairing(team, Opponents[row]))];
    }

    private string[] ReadOpponents()
    {
        var column = sheet.Find("opponent");
        if (column is null && sheet.Find("game") is not null)
            return OpponentsFromGames();
        return Array.ConvertAll(sheet.OptionalTexts(column), opponent => opponent.TrimStart('@'));
    }

    private string[] OpponentsFromGames()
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
