using System.Text.Json;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>
/// The fantasy sites and contests that are known: the built-in ones, with a user's own file added to them or in their
/// place.
/// </summary>
public sealed class SiteFile
{
    private const double MostSpread = 1e6;

    private static readonly Lazy<SiteFile> Packaged = new(() =>
    {
        using var stream = typeof(SiteFile).Assembly.GetManifestResourceStream("sites.json")!;
        return new(JsonSerializer.Deserialize(stream, SiteRulesJson.Default.SiteRules)!, null);
    });

    // The user's own come first, so that they win where two could be meant.
    private SiteFile(SiteRules own, SiteFile? builtIn)
    {
        var kept = own.Replace ? null : builtIn;
        var names = StringComparer.OrdinalIgnoreCase;
        Sites = [.. (own.Sites ?? []).UnionBy(kept?.Sites ?? [], site => site.Name, names)];
        Sports = [.. (own.Sports ?? []).UnionBy(kept?.Sports ?? [], sport => sport.Name, names)];
        Contests = [.. (own.Contests ?? []).UnionBy(kept?.Contests ?? [], contest => contest.Name, names)];
        Statuses = new(
            own.Statuses?.Out ?? builtIn?.Statuses.Out,
            own.Statuses?.MayPlay ?? builtIn?.Statuses.MayPlay,
            own.Statuses?.CalledOff ?? builtIn?.Statuses.CalledOff,
            own.Statuses?.Begun ?? builtIn?.Statuses.Begun
        );
    }

    internal static SiteFile BuiltIn => Packaged.Value;

    internal Site[] Sites { get; }

    internal Sport[] Sports { get; }

    internal SiteContest[] Contests { get; }

    internal Statuses Statuses { get; }

    /// <summary>
    /// Reads JSON in the form that the built-in rules have. A site, sport or contest replaces the built-in one of its name.
    /// </summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="name">What messages should call it.</param>
    public static Either<Failure, SiteFile> Read(Stream stream, string name) =>
        TextFile
            .Read(stream, name)
            .Bind(file => file.Json())
            .Bind(text => Parse(text, name))
            .Bind(own => Checked(own, name));

    internal Site? SiteNamed(string name) => Array.Find(Sites, site => Is(site.Name, name));

    internal Sport? SportNamed(string? name) => Array.Find(Sports, sport => Is(sport.Name, name));

    internal SiteContest? ContestNamed(string name) => Array.Find(Contests, contest => Is(contest.Name, name));

    private static bool Is(string name, string? other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static Either<Failure, SiteRules> Parse(string text, string name)
    {
        try
        {
            return JsonSerializer.Deserialize(text, SiteRulesJson.Default.SiteRules) is { } rules
                ? rules
                : Faults.Invalid($"{name}, line 1: the file has no rules.");
        }
        catch (JsonException error)
        {
            var place = error.Path is ['$', '.', .. var path] ? $" ({path})" : "";
            return Faults.Invalid($"{name}, line {error.LineNumber + 1}{place}: {Cause(error)}");
        }
    }

    // The serializer's own messages speak of .NET types, so only their gist is passed on.
    private static string Cause(JsonException error)
    {
        bool Says(string words) => error.Message.Contains(words, StringComparison.Ordinal);
        if (error.InnerException is JsonException)
            return "this is not valid JSON.";
        if (Says("could not be mapped"))
            return "there is no such field.";
        return Says("missing required")
            ? $"a field is missing: {error.Message[(error.Message.LastIndexOf(':') + 1)..].Trim()}"
            : "this is the wrong kind of value.";
    }

    private static Either<Failure, SiteFile> Checked(SiteRules own, string name)
    {
        string[]?[] words = [own.Statuses?.Out, own.Statuses?.MayPlay, own.Statuses?.CalledOff, own.Statuses?.Begun];
        IEnumerable<object?>?[] lists =
        [
            own.Sites,
            own.Sports,
            own.Contests,
            .. words,
            .. (own.Sites ?? []).Select(site => site?.Headers),
            .. (own.Sports ?? []).Select(sport => sport?.SharedSlots?.Values),
        ];
        if (lists.Any(list => list?.Contains(null) == true))
            return Faults.Invalid($"{name}: a list holds null.");
        var file = new SiteFile(own, BuiltIn);
        Fault[] faults = [.. file.Flaws().Select(flaw => new Fault($"{name}: {flaw}"))];
        return faults.Length > 0 ? new Failure(FailureKind.Invalid, faults) : file;
    }

    private IEnumerable<string> Flaws()
    {
        foreach (var site in Sites.Where(site => site.Headers.Length == 0))
            yield return $"the site {Faults.Quote(site.Name)} needs some headers to be known by.";
        foreach (var sport in Sports)
        {
            if (sport is not { Spread: >= 0 and <= MostSpread, SingleGameSpread: null or (>= 0 and <= MostSpread) })
                yield return $"the spread of {Faults.Quote(sport.Name)} must be from 0 to a million.";
            var shared = (sport.SharedSlots?.Values ?? Enumerable.Empty<string>()).SelectMany(names =>
                names.Split('/')
            );
            foreach (
                var stray in shared
                    .Append(sport.Telling)
                    .Where(name => name is not null && sport.Canonical(name) is null)
            )
                yield return $"{Faults.Quote(stray)} is not among the positions of {Faults.Quote(sport.Name)}.";
            if (sport.Model is not (null or Sport.NflModel))
                yield return $"the model of {Faults.Quote(sport.Name)} must be '{Sport.NflModel}', or absent.";
        }
        foreach (var contest in Contests)
            if (Flaw(contest) is { } flaw)
                yield return $"the contest {Faults.Quote(contest.Name)} {flaw}";
    }

    private string? Flaw(SiteContest contest)
    {
        if (SiteNamed(contest.Site) is null)
            return $"is of the site {Faults.Quote(contest.Site)}, which is not among the sites.";
        if (contest.Slots is null == contest.TierPrefix is null || contest.SlotNames.Contains(""))
            return "needs either slots, such as \"G,G,F\", or a tierPrefix.";
        if (contest is not { Budget: null or >= 0, MostPerTeam: >= 0, LeastTeams: >= 0, LeastGames: >= 0 })
            return "has a negative budget or count.";
        if (contest.CaptainMultiple is <= 0 or > MostSpread)
            return "needs a captainMultiple above 0, and no more than a million.";
        if (contest.Sport is null)
            return contest.IsSingleGame || contest.TierPrefix is not null ? null : "needs a sport.";
        if (SportNamed(contest.Sport) is not { } sport)
            return $"is of the sport {Faults.Quote(contest.Sport)}, which is not among the sports.";
        var slots = contest.IsSingleGame
            ? []
            : contest.SlotNames.Where(slot => sport.SharedSlots?.ContainsKey(slot) != true);
        var positions = slots.SelectMany(slot => slot.Split('/')).Append(contest.Uncounted).OfType<string>();
        return positions.FirstOrDefault(name => sport.Canonical(name) is null) is { } stray
            ? $"has {Faults.Quote(stray)}, which is not a position or a shared slot of {Faults.Quote(sport.Name)}."
            : null;
    }
}
