using System.Text.Json;
using System.Text.Json.Serialization;

namespace Portfolio.Functional.IO;

/// <summary>The contents of a file like sites.json. Every part may be absent.</summary>
/// <param name="Replace">Whether the built-in sites, sports and contests are dropped.</param>
/// <param name="Sites">The sites.</param>
/// <param name="Sports">The sports.</param>
/// <param name="Contests">The contests.</param>
/// <param name="Statuses">The words for players and games.</param>
internal sealed record SiteRules(
    bool Replace = false,
    Site[]? Sites = null,
    Sport[]? Sports = null,
    SiteContest[]? Contests = null,
    Statuses? Statuses = null
);

/// <summary>A fantasy site.</summary>
/// <param name="Name">What people call it.</param>
/// <param name="Headers">Headers that only its exports have.</param>
/// <param name="StatusColumn">The header of the players' injury status.</param>
/// <param name="Starters">The column that names who will start at a position.</param>
/// <param name="ListsSlots">Whether its column Roster Position lists exactly the slots that each row fits.</param>
/// <param name="MostUploaded">The line-ups in one upload.</param>
/// <param name="UploadsNames">Whether an upload's cells are Name (ID), and not the id alone.</param>
/// <param name="WhyNoUpload">Why an upload cannot be made from the export, if it cannot.</param>
internal sealed record Site(
    string Name,
    string[] Headers,
    string? StatusColumn = null,
    Starters? Starters = null,
    bool ListsSlots = false,
    int MostUploaded = int.MaxValue,
    bool UploadsNames = false,
    string? WhyNoUpload = null
);

/// <summary>A column that is filled for those who will start at a position. The others at that position will not play.</summary>
internal sealed record Starters(string Column, string Position);

/// <summary>A sport's positions, and how its scores vary if the user has not said.</summary>
/// <param name="Name">What contests call it.</param>
/// <param name="Positions">Separated by commas. A slash joins a position's other names.</param>
/// <param name="Telling">A position by which a file is known to be of this sport.</param>
/// <param name="Spread">A score's deviation over its mean.</param>
/// <param name="SingleGameSpread">The same in a single game, if it differs.</param>
/// <param name="Model">The name of a fitted model that replaces the spread. There is one, "nfl".</param>
/// <param name="SharedSlots">The positions that each shared slot takes. Any other slot takes the positions in its name.</param>
internal sealed record Sport(
    string Name,
    string Positions,
    string? Telling = null,
    double Spread = Sport.DefaultSpread,
    double? SingleGameSpread = null,
    string? Model = null,
    Dictionary<string, string>? SharedSlots = null
)
{
    /// <summary>The spread where a sport or a position has no figure of its own.</summary>
    public const double DefaultSpread = 0.5;

    public const string NflModel = "nfl";

    /// <summary>A position under the first of its names; null if the sport has none such.</summary>
    public string? Canonical(string position) =>
        Positions
            .Split(',', StringSplitOptions.TrimEntries)
            .Select(names => names.Split('/'))
            .FirstOrDefault(names => names.Contains(position, StringComparer.OrdinalIgnoreCase))
            ?[0];
}

/// <summary>One of a site's contests.</summary>
/// <param name="Name">What --contest calls it.</param>
/// <param name="Site">The site's name.</param>
/// <param name="Sport">The sport's name. A single game or a contest of tiers may be of any sport.</param>
/// <param name="Slots">The slots, under the names that its upload gives them.</param>
/// <param name="TierPrefix">In place of slots: there is one for each of the file's tiers, which are this text and a number.</param>
/// <param name="Budget">The salary cap, if there is one.</param>
/// <param name="MostPerTeam">The most players from one team; 0 for no limit.</param>
/// <param name="LeastTeams">The fewest teams.</param>
/// <param name="LeastGames">The fewest games.</param>
/// <param name="Uncounted">A position that the limit for each team, or if there is none the count of teams, ignores.</param>
/// <param name="Counted">What the other players are called.</param>
/// <param name="CaptainMultiple">In a single game, what the score in the first slot is multiplied by.</param>
/// <param name="CaptainSalaryColumn">The header of a captain's salary, where captains have no rows of their own.</param>
internal sealed record SiteContest(
    string Name,
    string Site,
    string? Sport = null,
    string? Slots = null,
    string? TierPrefix = null,
    double? Budget = null,
    int MostPerTeam = 0,
    int LeastTeams = 0,
    int LeastGames = 0,
    string? Uncounted = null,
    string Counted = "players",
    double? CaptainMultiple = null,
    string? CaptainSalaryColumn = null
)
{
    [JsonIgnore]
    public bool IsSingleGame => CaptainMultiple is not null;

    [JsonIgnore]
    public string[] SlotNames => Slots?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>A tier's number, or null if the slot is not one of this contest's tiers.</summary>
    public int? Tier(string slot) =>
        TierPrefix is { } prefix
        && slot.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
        && int.TryParse(slot.AsSpan(prefix.Length), System.Globalization.CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}

/// <summary>The words that sites use for the state of a player or a game.</summary>
/// <param name="Out">A player who will not play.</param>
/// <param name="MayPlay">One who may.</param>
/// <param name="CalledOff">A game that will not be played.</param>
/// <param name="Begun">A game that has begun.</param>
internal sealed record Statuses(
    string[]? Out = null,
    string[]? MayPlay = null,
    string[]? CalledOff = null,
    string[]? Begun = null
)
{
    public bool IsOut(string status) => Lists(Out, WithoutDays(status));

    public bool IsKnown(string status) => IsOut(status) || Lists(MayPlay, WithoutDays(status));

    public bool IsCalledOff(string game) => Opens(CalledOff, game);

    public bool HasBegun(string game) => Opens(Begun, game);

    // A status may end in a number of days, as IL-10 does.
    private static string WithoutDays(string status) => status.TrimEnd("0123456789- ".ToCharArray());

    private static bool Lists(string[]? words, string text) =>
        words?.Contains(text, StringComparer.OrdinalIgnoreCase) == true;

    // The words may stand alone, or before or after a game's name and time.
    private static bool Opens(string[]? words, string game) =>
        words?.Any(word => $" {game} ".Contains($" {word} ", StringComparison.OrdinalIgnoreCase)) == true;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    ReadCommentHandling = JsonCommentHandling.Skip,
    AllowTrailingCommas = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(SiteRules))]
internal sealed partial class SiteRulesJson : JsonSerializerContext;
