using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>The options that name elements, each by its id or by the name of just one.</summary>
internal sealed class Steering(Arguments arguments, Wording wording)
{
    public Either<Failure, Problem<string>> Apply(Problem<string> problem)
    {
        var ids = problem.Family.Elements;
        string[] Named(string flag) => Array.ConvertAll(arguments.All(flag), typed => Resolve(ids, flag, typed.Trim()));
        var (locks, bans) = (Named("--lock"), Named("--ban"));
        return arguments.Fault() is { } fault
            ? fault
            : problem.Lock(locks).Bind(locked => locked.Ban(bans)).MapLeft(failure => Labelled(failure, locks.Union(bans)));
    }

    private string Resolve(IReadOnlyList<string> ids, string flag, string typed)
    {
        if (ids.Contains(typed))
            return typed;
        var named = ids.Where(id => wording.Label(id) == typed).ToArray();
        if (named.Length > 1)
            arguments.Reject($"{flag} {typed}: several have that name. Use one of the ids {string.Join(", ", named)}.");
        else if (named.Length == 0)
            arguments.Reject(
                $"{flag} {typed}: there is no such id.{Faults.Nearest(typed, ids.Concat(ids.Select(wording.Label)))}"
            );
        return named.FirstOrDefault(typed);
    }

    private Failure Labelled(Failure failure, IEnumerable<string> ids) =>
        new(
            failure.Kind,
            failure.Faults.Select(fault => new Fault(
                ids.Where(id => wording.Label(id) != id)
                    .Aggregate(fault.Message, (text, id) => text.Replace($"'{id}'", $"'{id}' ({wording.Label(id)})"))
            ))
        );
}
