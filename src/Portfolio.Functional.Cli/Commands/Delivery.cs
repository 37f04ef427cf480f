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
        _arguments = arguments;
        _files = files;
        _host = host;
        foreach (var (flag, endings) in Outputs)
            if (arguments.Text(flag) is { } path && !endings.Any(ending => Ends(path, ending)))
                arguments.Reject(
                    $"{flag} {path}: the name must end in {string.Join(" or ", endings.Except([".htm"]))}."
                );
    }

    // The portfolio that a solve starts from.
    private string? Predecessor => _arguments.Text("--keep") ?? _arguments.Text("--repair") ?? Start;

    private string? Start => _arguments.Text("--start");

    /// <summary>Checks the arguments, and finds out before a long solve whether the outputs can be written.</summary>
    public Either<Failure, Unit> Check(Request request)
    {
        if (_arguments.Fault() is { } fault)
            return fault;
        List<string> paths = [];
        foreach (var (flag, _) in Outputs)
        {
            if (_arguments.Text(flag) is not { } path)
                continue;

            // Whether a successor loses anything is known only once the problem is loaded.
            var maySucceed = flag is "--out" or "--upload" && Predecessor != "-";
            var inputs = request
                .Inputs.Append(_arguments.Text("--portfolio"))
                .Append(maySucceed ? null : Predecessor)
                .Append(Start == Predecessor ? null : Start);
            if (
                _files.Probe(path, inputs.OfType<string>().Select(input => _files.Split(input).File)).Error() is
                { } unwritable
            )
                return unwritable;
            if (paths.Any(earlier => _files.AreSame(earlier, path)))
                return Faults.Invalid($"{path} is named for two outputs.");
            paths.Add(path);
        }
        return Unit.Default;
    }

    /// <summary>Finds out before a long solve whether the outputs can take so many solutions.</summary>
    public Either<Failure, Unit> Check(Loaded loaded, int count)
    {
        if (_arguments.Has("--field-out") && loaded.Problem.Contest is null)
            return Faults.Invalid("--field-out needs --field or --rivals.");
        if (_arguments.Has("--upload") && loaded.UploadRefusal(count) is { } refusal)
            return refusal;
        if ((Loss("--out", loaded.Wording, count) ?? Loss("--upload", loaded.Wording, count)) is { } loss)
            return loss;
        return Unit.Default;
    }

    /// <summary>Saves first, since that matters most. No output's failure keeps another from being written.</summary>
    public Either<Failure, Unit> Deliver(
        ResultDocument result,
        Problem<string> problem,
        Loaded loaded,
        Request request,
        CancellationToken cancellation = default
    )
    {
        var wording = loaded.Wording;
        SolutionPortfolio<string> Arranged(SolutionPortfolio<string> portfolio) =>
            new(portfolio.Select(wording.Arrange));
        result = result with
        {
            Portfolio = Arranged(result.Portfolio),
            Curve = result.Curve?.Select(point => point with { Portfolio = Arranged(point.Portfolio) }).ToArray(),
        };
        result = result.WithScore(problem, loaded.Terms, request.Threads, cancellation);
        if (
            cancellation.IsCancellationRequested
            && result.Contest?.Payout.Winnings is { Exact: false, Low: 0, Mean: > 0 }
        )
            _host.Notice(
                "there was no time to simulate the contest well, so its figures are rough. 'portfolio evaluate' gives better ones."
            );
        List<Fault> faults = [];
        IReadOnlyDictionary<string, double>[]? AmountsOf(SolutionPortfolio<string> portfolio)
        {
            var amounts = portfolio.Select(wording.Amounts!).ToArray();
            if (amounts.Select(each => each.Error()).OfType<Failure>().FirstOrDefault() is not { } failure)
                return [.. amounts.Select(each => each.Value()!)];
            _host.Notice($"only the variables with costs are given. {failure.Message}");
            return null;
        }
        if (wording.Amounts is not null)
            result = result with
            {
                Amounts = AmountsOf(result.Portfolio),
                Curve = result.Curve?.Select(point => point with { Amounts = AmountsOf(point.Portfolio) }).ToArray(),
            };

        var asJson = _arguments.Has("--json");
        var savesJson = _arguments.Text("--out") is { } saved && Ends(saved, ".json");
        if ((asJson || savesJson) && problem.Contest is { Prizes.Count: > 1, Counting: Counting.Best })
            _host.Notice("only your best entry's prize is counted. --count all counts every one.");
        foreach (var notice in wording.Review(result.Portfolio).Concat(ContestWording.Notices(result, loaded)))
            _host.Notice(Phrases.Printable(notice));
        result = result.WithMembers(problem) with { Notices = [.. _host.Notices] };

        // A solve may have found fewer solutions than were checked for.
        var count = result.Portfolio.Count;
        faults.AddRange(
            Loss("--out", wording, count)?.Faults
                ?? Write("--out", path =>
                    Ends(path, ".csv")
                        ? PortfolioCsv.Write(
                            new(result.Portfolio),
                            result.Guidance.For,
                            result.Objective.Sense,
                            wording
                        )
                        : result.ToJson()
                )
        );
        var refusal = _arguments.Has("--upload")
            ? loaded.LockRefusal(result.Portfolio) ?? Loss("--upload", wording, count)
            : null;
        faults.AddRange(refusal?.Faults ?? Write("--upload", _ => wording.Upload!.Text(result.Portfolio)));
        if (_arguments.Has("--field-out"))
            faults.AddRange(SaveField(problem, wording, request.Seed));

        if (asJson)
            _host.Output.Write(result.ToJson());

        var withReport = _arguments.Has("--report");
        if (!asJson || withReport)
        {
            var measured = Measurements.Take(problem, result, wording.ShowsRanges, withField: withReport);
            var view = new View(result, wording, measured, Path.GetFileName(request.File));
            if (!asJson)
                Terminal.Show(view, _host);
            faults.AddRange(Write("--report", _ => ReportPage.Html(view)));
        }
        return faults.Count == 0 ? Unit.Default : new Failure(FailureKind.Invalid, faults);
    }

    /// <summary>The same for a schedule.</summary>
    public Either<Failure, Unit> Deliver(ScheduleDocument result, Request request)
    {
        result = result with { Notices = [.. _host.Notices] };
        var view = new ScheduleView(result, Path.GetFileName(request.File));
        List<Fault> faults = [.. Write("--out", path => Ends(path, ".csv") ? result.ToCsv() : result.ToJson())];
        if (_arguments.Has("--json"))
            _host.Output.Write(result.ToJson());
        else
            Terminal.Show(view, _host);
        faults.AddRange(Write("--report", _ => ReportPage.Html(view)));
        return faults.Count == 0 ? Unit.Default : new Failure(FailureKind.Invalid, faults);
    }

    // Why an output may not replace the portfolio that the solve starts from; null if it may, or is another file.
    private Failure? Loss(string flag, Wording wording, int count)
    {
        if (
            _arguments.Text(flag) is not { } path
            || Predecessor is null or "-"
            || !_files.AreSame(_files.Split(Predecessor).File, path)
        )
            return null;
        string? OfTable(Table table)
        {
            if (table.Grids is not [var grid])
                return "its other sheets";
            return flag == "--upload"
                ? Succession.LostToUpload(grid, count, wording.Upload!)
                : Succession.LostToCsv(grid, count, wording);
        }
        var lost = Ends(path, ".json")
            ? _files.Read<string>(path, (stream, _) => Succession.LostToJson(stream, count) ?? "")
            : _files.ReadTable(path).Map(table => OfTable(table) ?? "");
        var what = lost.IfLeft("what it holds");
        return what.Length == 0
            ? null
            : Faults.Invalid($"{flag} {path}: that file is an input, and {what} would be lost. Name another file.");
    }

    private IReadOnlyList<Fault> SaveField(Problem<string> problem, Wording wording, Seed seed)
    {
        var drawn = problem.DrawField(seed);
        if (drawn.Error() is { } failure)
            return failure.Faults;
        var field = (SolutionPortfolio<string>)drawn;
        var sense = problem.Objective.Sense;
        return Write("--field-out", path =>
            Ends(path, ".csv")
                ? PortfolioCsv.Write(new(field), null, sense, wording)
                : PortfolioFile.ToJson(new SavedPortfolio(field, sense))
        );
    }

    // Writes the file that a flag names, if it is given, and returns what went wrong.
    private IReadOnlyList<Fault> Write(string flag, Func<string, string> textFor)
    {
        if (_arguments.Text(flag) is not { } path)
            return [];
        return _files.Write(path, textFor(path)).Error()?.Faults ?? [];
    }

    private static bool Ends(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
