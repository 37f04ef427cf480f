using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>What rules and joins know of a sheet's rows: name, team, game, opponent and positions, however the file spells them.</summary>
internal sealed partial class Attributes(Sheet sheet)
{
    /// <summary>Three names of one position.</summary>
    public static readonly string[] Defence = ["DST", "DEF", "D"];

    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    private bool? _isFootball;

    public bool HasTeams => sheet.Find("club") is not null;

    public bool HasOpponents => HasTeams && (sheet.Find("opponent") ?? sheet.Find("game")) is not null;

    /// <summary>Empty where the file has none.</summary>
    public string[] Names => field ??= ReadNames();

    public string[] Teams => field ??= sheet.OptionalTexts(sheet.Find("club"));

    /// <summary>Such as A@B, without the time that may follow it.</summary>
    public string[] Games => field ??= ReadGames();

    /// <summary>When each row's game starts, or the earliest of all times where the file does not say.</summary>
    public DateTime[] Starts => field ??= ReadStarts();

    public string[] Opponents => field ??= ReadOpponents();

    /// <summary>Each row's positions, and any slots that the site lists for it in a second column.</summary>
    public string[][] Positions =>
        field ??= [
            .. Enumerable.Zip(Listed("position"), Listed("rosterposition"), (own, slots) => own.Union(slots).ToArray()),
        ];

    public static string[] Split(string positions) =>
        positions.Replace("D/ST", "DST", StringComparison.OrdinalIgnoreCase).Split(['/', ','], Tidy);

    public string[][] Listed(string column) => Array.ConvertAll(sheet.OptionalTexts(sheet.Find(column)), Split);

    /// <summary>
    /// Each row's values in the column that an option names: several for positions, and none for a blank. Null after a
    /// fault.
    /// </summary>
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

    /// <summary>Whether a row is a team's whole defence. Only in football does D mean that.</summary>
    public bool IsDefence(int row) => Positions[row].Any(own => own is "DST" or "DEF" || (own == "D" && IsFootball));

    private bool IsFootball => _isFootball ??= Positions.Any(own => own.Contains("QB"));

    // A defence answers to each of its names.
    private string[][] PositionsWithSynonyms() =>
        [.. Positions.Select((own, row) => IsFootball && IsDefence(row) ? [.. own.Union(Defence)] : own)];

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
        // In alphabetical order, so that both sides give their game the same name.
        static string Pairing(string team, string opponent) =>
            opponent.Length == 0 ? "" : string.Join(" v ", new[] { team, opponent }.Order(StringComparer.Ordinal));

        if (sheet.Find("game") is { } column)
            return NamedGames(sheet.OptionalTexts(column));
        return [.. Teams.Select((team, row) => Pairing(team, Opponents[row]))];
    }

    // A site writes a game's state, such as In Progress, in place of its name. Such a team's game is then named as other rows name it.
    // Failing that, each team is taken to have a game of its own, unless there are only two.
    private string[] NamedGames(string[] texts)
    {
        var othersHaveSides = texts.Any(text => text.Contains('@'));
        string? NameIn(string text)
        {
            if (Sides().Match(text) is { Success: true } sides)
                return sides.Groups["sides"].Value;
            var statuses = SiteFile.BuiltIn.Statuses;
            return (othersHaveSides && text.Length > 0) || statuses.HasBegun(text) || statuses.IsCalledOff(text)
                ? null
                : text;
        }
        var nameIn = texts.Distinct().ToDictionary(text => text, NameIn);
        string?[] names = [.. texts.Select(text => nameIn[text])];
        if (!names.Contains(null))
            return names!;
        var teams = Teams.Distinct().ToArray();
        var gameOf = teams.ToDictionary(
            team => team,
            team =>
                names
                    .Where((name, row) => Teams[row] == team || name?.Split('@').Contains(team) == true)
                    .OfType<string>()
                    .FirstOrDefault()
                ?? (teams.Length == 2 ? string.Join(" v ", teams) : $"{team}'s game")
        );
        return [.. names.Select((name, row) => name ?? gameOf[Teams[row]])];
    }

    private DateTime[] ReadStarts()
    {
        static DateTime Of(string text) =>
            Time().Match(text) is { Success: true } time
            && DateTime.TryParse(
                time.Value,
                CultureInfo.InvariantCulture,
                DateTimeStyles.NoCurrentDateDefault,
                out var start
            )
                ? start
                : default;
        var texts = sheet.OptionalTexts(sheet.Find("game"));
        var starts = texts.Distinct().ToDictionary(text => text, Of);
        return Array.ConvertAll(texts, text => starts[text]);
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

    // Two sides, whose names may hold spaces, up to the date or the time.
    [GeneratedRegex(@"^(?<sides>[^@]+@.+?)(?:\s+[0-9]+[/:.-][0-9].*)?$", RegexOptions.Singleline)]
    private static partial Regex Sides();

    // Such as 11/12/2023 01:00PM. The date may be absent.
    [GeneratedRegex(@"(?:[0-9]{1,4}[/-][0-9]{1,2}[/-][0-9]{1,4} )?[0-9]{1,2}:[0-9]{2}(?: ?[AaPp][Mm])?")]
    private static partial Regex Time();
}
