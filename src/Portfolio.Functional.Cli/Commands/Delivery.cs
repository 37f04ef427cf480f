using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>Where a result goes: the terminal, and the files that the arguments name.</summary>
internal sealed class Delivery
{
    private static readonly (string Flag, string[] Endings)[] Outputs =
    [
        ("--out", [".json", ".csv"]),
        ("--report", [".html", ".htm"]),
        ("--upload", [".csv"]),
        ("--field-out", [".json", ".csv"]),
    ];

    private readonly Arguments _arguments;
    private readonly Files _files;
    private readonly Host _host;

    public Delivery(Arguments arguments, Files files, Host host)
    {
        (_arguments, _files, _host) = (arguments, files, host);
        foreach (var (flag, endings) in Outputs)
            if (arguments.Text(flag) is { } path && !endings.Any(ending => Ends(path, ending)))
                arguments.Reject(
                    $"{flag} {path}: the name must end in {string.Join(" or ", endings.Except([".htm"]))}."
                );
    }

    /// <summary>Checks the arguments, and finds out before a long solve whether the outputs can be written.</summary>
    public Either<Failure, Unit> Check(Request request)
    {
        if (_arguments.Fault() is { } fault)
            return fault;
        string[] paths = [.. Outputs.Select(output => _arguments.Text(output.Flag)).OfType<string>()];
        foreach (var (i, path) in paths.Index())
        {
            if (_files.Probe(path, request.Inputs).Error() is { } unwritable)
                return unwritable;
            if (paths.Take(i).Any(earlier => _files.AreSame(earlier, path)))
                return Faults.Invalid($"{path} is named for two outputs.");
        }
        return Unit.Default;
    }

    /// <summary>Finds out before a long solve whether the site can take so many line-ups.</summary>
    public Either<Failure, Unit> Check(Loaded loaded, int count) =>
        _arguments.Has("--field-out") && loaded.Problem.Contest is null
            ? Faults.Invalid("--field-out needs --field or --rivals.")
        : _arguments.Has("--upload") && loaded.UploadRefusal(count) is { } refusal ? refusal
        : Unit.Default;

    /// <summary>Saves first, since that is quick and matters most. No output's failure keeps another from being written.</summary>
    public Either<Failure, Unit> Deliver(ResultDocument result, Problem<string> problem, Loaded loaded, Request request)
    {
        result = result.Against(problem, request.Threads);
        var view = new Lazy<View>(() => new(result, loaded.Wording, problem, Path.GetFileName(request.File)));
        List<Fault> faults = [];
        void Write(string flag, Func<string, string> text)
        {
            if (_arguments.Text(flag) is { } path)
                faults.AddRange(_files.Write(path, text(path)).Error()?.Faults ?? []);
        }

        Write("--out", path =>
            Ends(path, ".csv")
                ? PortfolioCsv.Write(result.Portfolio, result.Objective.Sense, loaded.Wording)
                : result.ToJson()
        );
        Write("--upload", _ => loaded.Wording.Upload!.Text(result.Portfolio));
        if (_arguments.Has("--field-out"))
        {
            var field = problem.DrawField(request.Seed);
            faults.AddRange(field.Error()?.Faults ?? []);
            if (field.Value() is { } picks)
                Write("--field-out", path =>
                    Ends(path, ".csv")
                        ? PortfolioCsv.Write(picks, result.Objective.Sense, loaded.Wording)
                        : PortfolioFile.ToJson(new SavedPortfolio(picks, result.Objective.Sense))
                );
        }
        if (problem.Contest is { Prizes.Count: > 1 } && _arguments.Has("--json"))
            _host.Notice("only your best entry's prize is counted.");
        foreach (var notice in loaded.Wording.Review(result.Portfolio))
            _host.Notice(Phrases.Printable(notice));
        if (_arguments.Has("--json"))
            _host.Output.Write(result.ToJson());
        else
            Terminal.Show(view.Value, _host);
        Write("--report", _ => ReportPage.Html(view.Value));
        return faults.Count == 0 ? Unit.Default : new Failure(FailureKind.Invalid, faults);
    }

    private static bool Ends(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
