using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>The options that name elements, by id or by name, and the rules on the portfolio.</summary>
internal sealed class Steering(Arguments arguments, Loaded loaded)
{
    private readonly IReadOnlyList<string> _ids = loaded.Problem.Family.Elements;

    public Either<Failure, Problem<string>> Apply(Problem<string> problem)
    {
        var locks = Array.ConvertAll(arguments.All("--lock"), typed => (Typed: typed, Ids: Resolve("--lock", typed)));

        // A list's solution is one choice, so a lock there is on the portfolio. It is kept, unless saved solutions may hold it.
        string[] held = loaded.Kind == ListKind.Kind ? [.. locks.SelectMany(locked => locked.Ids).Distinct()] : [];
        locks = held.Length > 0 ? [] : locks;
        var hasSaved = arguments.Has("--portfolio") || arguments.Has("--keep") || arguments.Has("--repair");

        // Whoever has started is already banned from every open slot, and must stay in the others.
        string[] bans =
        [
            .. arguments
                .All("--ban")
                .SelectMany(typed => Resolve("--ban", typed))
                .Except(loaded.UnderWay?.Closed ?? []),
        ];

        // A person with several roles may be locked into any of them, and is then spared the general limit in each.
        var people = Array.FindAll(locks, locked => locked.Ids.Length > 1);
        (string, double, double?)[] exposures =
        [
            .. people.SelectMany(person => person.Ids).Select(id => (id, 0.0, (double?)1)),
            // No limit can change a slot that the site has locked.
            .. (arguments.Has("--max-exposure") ? loaded.UnderWay?.Closed ?? [] : []).Select(id =>
                (id, 0.0, (double?)1)
            ),
            .. (hasSaved ? held : []).Select(id => (id, 1.0 / Limits.Solutions, (double?)1)),
            .. arguments.All("--exposure").SelectMany(Exposure),
        ];
        var most = arguments.Text("--max-exposure") is { } share ? Share($"--max-exposure {share}", share) : null;
        var different = arguments.Whole("--min-different", least: 0);
        var within = arguments.Excess("--within");
        if (arguments.Fault() is { } fault)
            return fault;
        return from holding in hasSaved || held.Length == 0 ? problem : problem.Keep(held.Select(id => new[] { id }))
            from limited in holding.LimitExposure(most ?? 1)
            from exposed in limited.LimitExposures(exposures)
            from apart in exposed.RequireDifference((int)Math.Min(different ?? 0, int.MaxValue))
            from locked in apart.Lock(locks.Except(people).SelectMany(one => one.Ids))
            from playing in locked.Require(
                people.Select(person => Rule.AtLeast<string>(1, person.Ids.Contains).Named($"--lock {person.Typed}"))
            )
            from steered in playing.Ban(bans)
            from near in within is null ? steered : steered.Within(within.Value)
            select near;
    }

    private string[] Resolve(string flag, string typed)
    {
        typed = typed.Trim();
        if (_ids.Contains(typed))
            return [typed];
        var named = loaded.Wording.Name(typed)
            ?? new(
                [],
                $"there is no such id.{Faults.Suggestion(typed, _ids.Concat(_ids.Select(loaded.Wording.Label)))}"
            );

        // What is not there is as good as banned.
        if (named.Reason is not null && !(named.IsLeftOut && flag == "--ban"))
            arguments.Reject($"{flag} {typed}: {named.Reason}");
        return named.Ids;
    }

    private IEnumerable<(string, double, double?)> Exposure(string text)
    {
        var option = $"--exposure {text}";
        var at = text.LastIndexOf('=');
        if (at <= 0 || text[(at + 1)..].Split(':', StringSplitOptions.TrimEntries) is not [var least, var most])
        {
            arguments.Reject($"{option}: write it as ID=MIN:MAX, such as ash=20%:50% or ash=:0.5.");
            return [];
        }
        var ids = Resolve("--exposure", text[..at]);
        if (ids.Length > 1)
            arguments.Reject(
                $"{option}: each role has its own exposure. Name one, as in {loaded.Wording.Label(ids[^1])} or {text[..at]}@FLEX."
            );
        return
        [
            .. ids.Select(id =>
                (id, least.Length == 0 ? 0 : Share(option, least) ?? 0, most.Length == 0 ? null : Share(option, most))
            ),
        ];
    }

    private double? Share(string option, string text)
    {
        var share = NumberText.Read(text).ByPoint;
        if (share is >= 0 and <= 1)
            return share;
        arguments.Reject($"{option}: a share lies between 0 and 1, or is written like 30%.");
        return null;
    }
}
