using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>
/// The entries that a solve starts from: those that are kept, those to be repaired, those under way in an entries file, and a
/// warm start.
/// </summary>
internal sealed class GivenEntries
{
    private readonly Request _request;
    private readonly Files _files;
    private readonly Host _host;
    private readonly int? _k;
    private readonly string? _keep;
    private readonly string? _repair;
    private readonly string? _start;
    private readonly bool _asksForHigh;

    // The solutions to be repaired, once they have been read.
    private SolutionPortfolio<string>? _old;

    public GivenEntries(Arguments arguments, Request request, Files files, Host host)
    {
        _request = request;
        _files = files;
        _host = host;
        var counts = arguments.Counts("-k");
        (LeastK, _k) = (counts?.Least, counts?.Most);
        _start = arguments.Text("--start");
        _keep = arguments.Text("--keep");
        _repair = arguments.Text("--repair");
        _asksForHigh = arguments.Has(OptionTable.Maximize.Flag);
        if (_keep is not null && _repair is not null)
            arguments.Reject("--keep and --repair both give the first solutions. Use one.");

        // Only a line-up's table can list entries.
        if (_repair is null && !LineupKind.Kind.Name.Equals(arguments.Text("KIND"), StringComparison.OrdinalIgnoreCase))
            arguments.Required("-k");
    }

    /// <summary>Where the range of k begins, if one is asked for.</summary>
    public int? LeastK { get; }

    /// <summary>The number of solutions to choose. It reads those to be repaired, so it comes first.</summary>
    public Either<Failure, int> Count(Loaded loaded)
    {
        if (_repair is not null)
        {
            var saved = Read(_repair, loaded.Problem, keepsUnfilled: true);
            if (saved.Error() is { } failure)
                return failure;
            _old = Request.ByIds(saved.Value()!.Portfolio, loaded);
            if (loaded.UnderWay is { Count: 0 } && WithoutBarred(_old, _repair, loaded).Error() is { } started)
                return started;
        }
        var listed = loaded.UnderWay is { Count: > 0 } entries ? entries.Count : (int?)null;
        if ((_k ?? _old?.Count ?? listed) is { } k)
            return k;
        return Faults.Invalid("solve needs -k. See portfolio solve --help.");
    }

    /// <summary>Adds the kept solutions. They come before the locks, since one that holds those shows that they can be met.</summary>
    public Either<Failure, Problem<string>> Keep(Problem<string> problem, Loaded loaded)
    {
        if (_keep is null)
            return problem;
        if (loaded.UnderWay is { HaveBegun: true })
            return Faults.Invalid(
                "--keep does not apply to entries that are under way. --repair keeps those that are still allowed."
            );
        return Read(_keep, problem)
            .Bind(saved => _request.Known(saved, _keep, loaded))
            .Bind(kept => WithoutBarred(kept, _keep, loaded))
            .Bind(problem.Keep);
    }

    /// <summary>Bans those who cannot be chosen, and adds the entries that the solve must complete or repair.</summary>
    public Either<Failure, Problem<string>> Complete(Problem<string> problem, Loaded loaded, int k) =>
        loaded.UnderWay is { Barred: [_, ..] barred }
            ? problem.Ban(barred).Bind(open => WithEntries(open, loaded, k))
            : WithEntries(problem, loaded, k);

    /// <summary>Adds the warm start.</summary>
    public Either<Failure, Problem<string>> Start(Problem<string> problem, Loaded loaded) =>
        _start is null
            ? problem
            : Read(_start, problem, keepsUnfilled: true)
                .Bind(saved => Recognised(Request.ByIds(saved.Portfolio, loaded), _start, loaded, "start from"))
                .Bind(problem.StartFrom);

    // Old solutions may hold ids that are gone, but with none left they are another problem's.
    private Either<Failure, SolutionPortfolio<string>> Recognised(
        SolutionPortfolio<string> old,
        string path,
        Loaded loaded,
        string purpose
    )
    {
        var ids = old.SelectMany(solution => solution).Distinct().ToArray();
        var gone = ids.Except(loaded.Problem.Family.Elements).ToArray();
        if (gone.Length > 0 && gone.Length == ids.Length)
            return Faults.Invalid($"{path}: none of its ids is in {_request.File}, so there is nothing to {purpose}.");
        var unknown = Array.FindAll(gone, id => loaded.Wording.Name(id) is not { IsLeftOut: true });
        if (unknown.Length > 0)
            _host.Notice(
                Phrases.Printable(
                    $"{path}: {_request.File} has no {Faults.Abridged(unknown.Select(id => Faults.Quote(id)))}, which will be replaced."
                )
            );
        return old;
    }

    // Only a site's entries file says which slots are locked.
    private static Either<Failure, SolutionPortfolio<string>> WithoutBarred(
        SolutionPortfolio<string> given,
        string path,
        Loaded loaded
    ) =>
        given.SelectMany(solution => solution).Intersect(loaded.UnderWay?.Barred ?? []).FirstOrDefault() is { } id
            ? Faults.Invalid(
                $"{path} holds {Faults.Quote(id)}, who has started or is out. To change entries that are under way, solve the site's entries file. --include-out lets any player be chosen."
            )
            : given;

    private Either<Failure, Problem<string>> WithEntries(Problem<string> problem, Loaded loaded, int k)
    {
        var underWay = loaded.UnderWay is { HaveBegun: true } begun ? begun : null;
        if (underWay is not null && k < underWay.Count)
            _host.Notice($"only the first {k} of the {underWay.Count} entries are chosen. Without -k, all are.");
        if (underWay is not null || _old is not null)
            _host.Notice(
                "the best single solution and the bound are those of a fresh start, free of what the entries already hold."
            );
        if (_old is null)
            return underWay is null
                ? problem
                : problem.WithEntries(Enumerable.Range(0, Math.Min(k, Limits.Solutions + 1)).Select(underWay.At));

        if (Recognised(_old, _repair!, loaded, "repair").Error() is { } foreign)
            return foreign;
        if (underWay is null)
            return problem.Repair(_old);
        Entry<string> At(int place) =>
            place < _old.Count ? underWay.At(place).Repairing(_old[place]) : underWay.At(place);
        return problem.WithEntries(
            Enumerable.Range(0, Math.Clamp(k, _old.Count, Math.Max(_old.Count, Limits.Solutions + 1))).Select(At)
        );
    }

    /// <summary>What a repair has changed.</summary>
    public IEnumerable<string> Notices(SolutionPortfolio<string> portfolio)
    {
        if (_old is null)
            yield break;
        int[] dropped = [.. _old.Zip(portfolio, (before, after) => before.Except(after).Count())];
        var changed = _old.Zip(portfolio, (before, after) => before.ToHashSet().SetEquals(after)).Count(same => !same);
        yield return changed == 0
            ? $"every solution of {_repair} is still allowed, and is kept."
            : $"{changed} of the {_old.Count} solutions of {_repair} had to change, and {Faults.Count(dropped.Sum(), "element")} went in all.";
    }

    private Either<Failure, SavedPortfolio> Read(string path, Problem<string> problem, bool keepsUnfilled = false) =>
        _files
            .ReadSaved(path, keepsUnfilled)
            .Bind<SavedPortfolio>(file =>
            {
                var sense = file.Saved.Sense;
                if (sense == Sense.Minimize && problem.Objective.Sense == Sense.Maximize && !_asksForHigh)
                    return Faults.Invalid(
                        $"{path} was chosen for low scores. Say which this solve is for: --minimize or --maximize."
                    );
                if (sense == Sense.Maximize && problem.Objective.Sense == Sense.Minimize)
                    _host.Notice($"{path} was chosen for high scores, and this solve is for low ones.");
                return file.Saved;
            });
}
