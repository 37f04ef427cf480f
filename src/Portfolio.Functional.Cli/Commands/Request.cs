using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>What solve and evaluate share: the problem that the arguments describe.</summary>
internal sealed class Request(Arguments arguments, Files files, Host host)
{
    private readonly string _kind = arguments.Required("KIND");
    private readonly ProblemOptions _options = OptionTable.Parse(arguments);

    // The rivals, once they have been read from a saved portfolio.
    private SavedPortfolio? _rivals;

    public string File { get; } = arguments.Required("FILE");

    public Seed Seed { get; } = arguments.Seed();

    public int? Threads { get; } = arguments.Count("--threads");

    /// <summary>The files of the problem, which no output may overwrite.</summary>
    public IEnumerable<string> Inputs =>
        OptionTable
            .All.Where(option => option.WithTable is not null)
            .SelectMany(option => arguments.All(option.Flag))
            .Append(File)
            .Append(arguments.Text(OptionTable.Site.Flag))
            .Append(arguments.Text("--rivals"))
            .Append(arguments.Text(OptionTable.Prizes.Flag))
            .OfType<string>();

    /// <summary>Loads the problem, says what was read, and then checks its field or adds its rivals.</summary>
    /// <param name="saved">The sense to take if none is asked for.</param>
    /// <param name="watch">What stops a program's first solve.</param>
    /// <param name="wantsLabels">Whether the scenarios' labels are needed, even without features.</param>
    public Either<Failure, Loaded> Prepare(Sense? saved = null, Watch? watch = null, bool wantsLabels = false) =>
        Load(saved, watch, wantsLabels)
            .Bind(loaded =>
            {
                host.Announce(loaded.Summaries, loaded.Notices);
                if (watch?.IsHurried != true && FieldCheck.Run(loaded) is { } gap)
                    host.Notice(gap);
                return WithRivals(loaded);
            });

    /// <summary>A saved portfolio, if its ids are all the problem's.</summary>
    public Either<Failure, SolutionPortfolio<string>> Known(SavedPortfolio saved, string path, Loaded loaded)
    {
        var known = loaded.Problem.Family.Elements.ToHashSet();
        var portfolio = ByIds(saved.Portfolio, loaded);
        string? Reason(string id) =>
            loaded.Wording.Name(id) is { IsLeftOut: true } absent
                ? absent.Reason
                : $"{Faults.Quote(id)} is not an id in {File}.{Faults.Suggestion(id, known)}";
        var unknown =
            from solution in portfolio.Index()
            from id in solution.Item
            where !known.Contains(id)
            select new Fault($"{path}, solution {solution.Index + 1}: {Reason(id)}");

        // One more than is shown, so that the shell can say that there are more.
        Fault[] faults = [.. unknown.Take(Shell.MostErrorsShown + 1)];
        return faults.Length > 0 ? new Failure(FailureKind.Invalid, faults) : portfolio;
    }

    /// <summary>
    /// The same solutions, with each name that stands for one element, as --lock would take it, replaced by that element's
    /// id.
    /// </summary>
    public static SolutionPortfolio<string> ByIds(SolutionPortfolio<string> portfolio, Loaded loaded)
    {
        var others = portfolio.SelectMany(solution => solution).Except(loaded.Problem.Family.Elements);
        var idOf = others
            .Select(name => (Name: name, loaded.Wording.Name(name)?.Ids))
            .Where(named => named.Ids is [_])
            .ToDictionary(named => named.Name, named => named.Ids![0]);
        return idOf.Count == 0
            ? portfolio
            : new(portfolio.Select(solution => solution.Select(name => idOf.GetValueOrDefault(name, name))));
    }

    /// <summary>A failure whose faults in some solutions say which file those are in.</summary>
    public static Failure Placed(Failure failure, string path) =>
        new(
            failure.Kind,
            failure.Faults.Select(fault => fault.Index is null ? fault : new($"{path}: {fault.Message}"))
        );

    private Either<Failure, Loaded> Load(Sense? saved, Watch? watch, bool wantsLabels)
    {
        var typed = _options;
        if (typed.AskedSense is null && saved is not null)
            typed = typed with { Minimize = saved == Sense.Minimize, Maximize = saved == Sense.Maximize };

        return from kind in ProblemFile.Find(_kind, ProgramKind.AllKinds)
            from options in WithTables(typed).Bind(WithSite).Bind(WithPrizeTable).Bind(WithOpponents)
            from input in kind == ProgramKind.Kind
                ? files.Read(File, (stream, name) =>
                    ProgramKind.Read(stream, name, options, arguments.Text("--encoding"), watch?.Begin() ?? default)
                )
                : files.ReadTable(File, arguments.Text("--sheet")).Map(table => (Kind: kind, Table: table))
            from loaded in Load(input.Kind, input.Table, options, wantsLabels)
            select loaded;
    }

    // What was guessed or left out on the way often explains why there is no solution. Bad input explains itself, unless
    // rows were left out.
    private Either<Failure, Loaded> Load(Kind kind, Table table, ProblemOptions options, bool wantsLabels)
    {
        var reading = new Reading(options.Mappings, options.DecimalMark) { WantsLabels = wantsLabels };
        var loaded = ProblemFile.Load(kind, table, options, reading);
        bool Explains(string notice) =>
            loaded.Error() is { } failure
            && (failure.Kind != FailureKind.Invalid || notice.Contains("left out", StringComparison.Ordinal));
        host.Announce([], reading.Notices.Where(Explains));
        return loaded;
    }

    private Either<Failure, ProblemOptions> WithSite(ProblemOptions options) =>
        arguments.Text(OptionTable.Site.Flag) is { } path
            ? files.Read(path, SiteFile.Read).Map(sites => options with { Site = sites })
            : options;

    // Standings are read with the problem, since they name players. A saved portfolio is added once it is loaded.
    private Either<Failure, ProblemOptions> WithOpponents(ProblemOptions options)
    {
        if (arguments.Text("--rivals") is not { } path)
            return options;
        if (RiskOptions.Conflict(options, "--rivals") is { } conflict)
            return Faults.Invalid(conflict);
        var (file, sheet) = files.Split(path);
        return files.ReadText<ProblemOptions>(file, text =>
        {
            if (Files.OnSheet(Table.Read(text), sheet).Value() is { } table && StandingsFile.Is(table))
                return options with { Rivals = table };
            var saved = Files.Saved(text, sheet);
            _rivals = saved.Value()?.Saved;
            return saved.Map(_ => options with { AwaitsRivals = true });
        });
    }

    private Either<Failure, Loaded> WithRivals(Loaded loaded)
    {
        if (_rivals is null)
            return loaded;
        var path = arguments.Text("--rivals")!;
        return from rivals in Known(_rivals, path, loaded)
            from contest in loaded
                .Terms!.Against(loaded.Problem, rivals)
                .MapLeft(failure => loaded.Labelled(Placed(failure, path)))
            select loaded with
            {
                Problem = contest,
            };
    }

    // What is not a list of prizes, and is or looks like a file, is read as one.
    private Either<Failure, ProblemOptions> WithPrizeTable(ProblemOptions options)
    {
        if (options.Prizes is not { } text || ContestOptions.Prizes(text).IsRight)
            return options;
        var isFile = text == "-" || files.Exists(text) || Path.GetExtension(text) is ['.', >= 'A', _, ..];
        return isFile ? files.ReadTable(text).Map(table => options with { PrizeTable = table }) : options;
    }

    // Opens the file of each option that names one, and stops at the first that cannot be read.
    private Either<Failure, ProblemOptions> WithTables(ProblemOptions options)
    {
        foreach (var option in OptionTable.All.Where(option => option.WithTable is not null))
        foreach (var path in arguments.All(option.Flag))
        {
            var table = files.ReadTable(path);
            if (table.Error() is { } failure)
                return failure;
            options = option.WithTable!(options, (Table)table);
        }
        return options;
    }
}
