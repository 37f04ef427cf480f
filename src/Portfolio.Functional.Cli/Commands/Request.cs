using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>What solve and evaluate share: the problem that the arguments describe, and where the result goes.</summary>
internal sealed class Request
{
    private readonly Arguments _arguments;
    private readonly Files _files;
    private readonly string _kind;
    private readonly string _file;
    private readonly ProblemOptions _options;

    public Request(Arguments arguments, Files files)
    {
        (_arguments, _files, _kind, _file) = (arguments, files, arguments.Required("KIND"), arguments.Required("FILE"));
        (Seed, Threads) = (arguments.Seed(), arguments.Count("--threads"));
        _options = arguments
            .All("--column")
            .Aggregate(
                new ProblemOptions
                {
                    Size = arguments.Count("--size"),
                    PerGroup = arguments.Count("--per-group"),
                    Budget = arguments.Number("--budget"),
                    Slots = arguments.Text("--slots"),
                    From = arguments.Text("--from"),
                    To = arguments.Text("--to"),
                    Undirected = arguments.Has("--undirected"),
                    Odds = arguments.Has("--odds"),
                    RatingScale = arguments.Number("--rating-scale"),
                    Points = arguments.Text("--points"),
                    Spread = arguments.Number("--spread"),
                    Minimize = arguments.Has("--minimize"),
                    Target = arguments.Number("--target"),
                    DecimalMark = arguments.DecimalMark(),
                },
                (options, mapping) => options.WithMapping(mapping)
            );
        if (Out is not null && !Ends(Out, ".json") && !Ends(Out, ".csv"))
            arguments.Reject($"--out {Out}: the name must end in .json or .csv.");
        if (Report is not null && !Ends(Report, ".html") && !Ends(Report, ".htm"))
            arguments.Reject($"--report {Report}: the name must end in .html.");
    }

    public Seed Seed { get; }

    public int? Threads { get; }

    private string? Out => _arguments.Text("--out");

    private string? Report => _arguments.Text("--report");

    /// <summary>Checks the arguments and the output paths, then reads the problem.</summary>
    public Either<Failure, Loaded> Load()
    {
        if (_arguments.Fault() is { } fault)
            return fault;
        var scenarios = _arguments.Text("--scenarios");
        foreach (var output in new[] { Out, Report }.OfType<string>())
            if (_files.Probe(output, [_file, scenarios ?? ""]).Error() is { } unwritable)
                return unwritable;
        return ProblemFile
            .Find(_kind)
            .Bind(kind =>
                _files
                    .Read(_file, Table.Read)
                    .Bind(table =>
                        scenarios is null
                            ? ProblemFile.Load(kind, table, _options)
                            : _files
                                .Read(scenarios, Table.Read)
                                .Bind(values => ProblemFile.Load(kind, table, _options with { Scenarios = values }))
                    )
            );
    }

    /// <summary>Applies the locks and bans, each of which is an id or the name of just one element.</summary>
    public Either<Failure, Problem<string>> Steer(Problem<string> problem, Wording wording)
    {
        if (!_arguments.Has("--lock") && !_arguments.Has("--ban"))
            return problem;
        var ids = problem.Family.Elements;
        string Resolve(string flag, string typed)
        {
            if (ids.Contains(typed))
                return typed;
            var named = ids.Where(id => wording.Label(id) == typed).ToArray();
            if (named.Length > 1)
                _arguments.Reject($"{flag} {typed}: several have that name. Use one of the ids {string.Join(", ", named)}.");
            else if (named.Length == 0)
                _arguments.Reject(
                    $"{flag} {typed}: there is no such id.{Faults.Nearest(typed, ids.Concat(ids.Select(wording.Label)))}"
                );
            return named.FirstOrDefault(typed);
        }
        string[] Named(string flag) => Array.ConvertAll(_arguments.All(flag), typed => Resolve(flag, typed.Trim()));
        var (locks, bans) = (Named("--lock"), Named("--ban"));
        return _arguments.Fault() is { } fault
            ? fault
            : problem
                .Lock(locks)
                .Bind(locked => locked.Ban(bans))
                .MapLeft(failure => new Failure(
                    failure.Kind,
                    failure.Faults.Select(conflict => new Fault(
                        locks
                            .Union(bans)
                            .Where(id => wording.Label(id) != id)
                            .Aggregate(conflict.Message, (text, id) => text.Replace($"'{id}'", $"'{id}' ({wording.Label(id)})"))
                    ))
                ));
    }

    /// <summary>A saved portfolio whose ids are all the problem's.</summary>
    public Either<Failure, SolutionPortfolio<string>> Saved(string path, Problem<string> problem) =>
        _files
            .Read(path, PortfolioFile.Read)
            .Bind<SolutionPortfolio<string>>(saved =>
            {
                var known = problem.Family.Elements.ToHashSet();
                Fault[] strangers =
                [
                    .. saved
                        .Portfolio.SelectMany(
                            (solution, j) =>
                                solution
                                    .Where(id => !known.Contains(id))
                                    .Select(id => new Fault(
                                        $"{path}, solution {j + 1}: {Faults.Quote(id)} is not an id in {_file}.{Faults.Nearest(id, known)}"
                                    ))
                        )
                        .Take(21),
                ];
                return strangers.Length > 0 ? new Failure(FailureKind.Invalid, strangers) : saved.Portfolio;
            });

    /// <summary>Prints the result first, so that it is not lost if a file then cannot be written.</summary>
    public Either<Failure, Unit> Deliver(ResultDocument result, Problem<string> problem, Wording wording, Host host)
    {
        var view = new Lazy<View>(() =>
            new(result, wording, (Profile)Estimator.Profile(problem, result.Portfolio, Seed), Path.GetFileName(_file))
        );
        if (_arguments.Has("--json"))
            host.Output.Write(result.ToJson());
        else
            Terminal.Show(view.Value, host);
        var saved = Out is null
            ? Unit.Default
            : _files.Write(
                Out,
                Ends(Out, ".csv") ? PortfolioCsv.Write(result.Portfolio, result.Objective.Sense, wording) : result.ToJson()
            );
        return Report is null ? saved : saved.Bind(_ => _files.Write(Report, ReportPage.Html(view.Value)));
    }

    private static bool Ends(string path, string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
