using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>What solve and evaluate share: the problem that the arguments describe.</summary>
internal sealed class Request(Arguments arguments, Files files, Host host)
{
    // The options that name a table, and where each goes.
    private static readonly (string Flag, Func<ProblemOptions, Table, ProblemOptions> Put)[] Tables =
    [
        ("--scenarios", (options, table) => options with { Scenarios = table }),
        ("--projections", (options, table) => options with { Projections = table }),
        ("--correlations", (options, table) => options with { Correlations = table }),
        ("--pairwise", (options, table) => options with { Pairwise = table }),
        ("--results", (options, table) => options with { Results = table }),
        ("--popularity", (options, table) => options with { Popularity = table }),
    ];

    private readonly string _kind = arguments.Required("KIND");
    private readonly ProblemOptions _options = Options(arguments);

    public string File { get; } = arguments.Required("FILE");

    public Seed Seed { get; } = arguments.Seed();

    public int? Threads { get; } = arguments.Count("--threads");

    /// <summary>The files that no output may overwrite. A saved portfolio may be replaced by its successor.</summary>
    public IEnumerable<string> Inputs =>
        Tables
            .Select(table => arguments.Text(table.Flag))
            .Append(File)
            .Append(arguments.Text("--rivals"))
            .OfType<string>();

    /// <summary>Reads the problem, and says what was read.</summary>
    /// <param name="minimize">Whether values are costs even without the option.</param>
    /// <param name="watch">What stops a program's first solve.</param>
    public Either<Failure, Loaded> Load(bool minimize = false, Watch? watch = null)
    {
        Either<Failure, ProblemOptions> WithTables() =>
            Tables.Aggregate(
                (Either<Failure, ProblemOptions>)(_options with { Minimize = _options.Minimize || minimize }),
                (sofar, table) =>
                    arguments.Text(table.Flag) is { } path
                        ? sofar.Bind(options => files.Read(path, Table.Read).Map(read => table.Put(options, read)))
                        : sofar
            );

        return from kind in ProblemFile.Find(_kind, ProgramKind.WithOthers)
            from input in kind == ProgramKind.Kind
                ? files.Read(File, (stream, name) => ProgramKind.Read(stream, name, watch?.Begin() ?? default))
                : files.Read(File, Table.Read).Map(table => (Kind: kind, Table: table))
            from options in WithTables()
            from loaded in ProblemFile.Load(input.Kind, input.Table, options)
            from contest in Rivals(Announced(loaded))
            select contest;
    }

    /// <summary>A saved portfolio, if its ids are all the problem's.</summary>
    public Either<Failure, SolutionPortfolio<string>> Known(SavedPortfolio saved, string path, Loaded loaded)
    {
        var known = loaded.Problem.Family.Elements.ToHashSet();
        Fault[] strangers =
        [
            .. saved
                .Portfolio.SelectMany(
                    (solution, j) =>
                        solution
                            .Where(id => !known.Contains(id))
                            .Select(id => new Fault(
                                $"{path}, solution {j + 1}: {(loaded.Wording.Name(id) is { IsLeftOut: true } absent ? absent.Trouble : $"{Faults.Quote(id)} is not an id in {File}.{Faults.Nearest(id, known)}")}"
                            ))
                )
                .Take(21),
        ];
        return strangers.Length > 0 ? new Failure(FailureKind.Invalid, strangers) : saved.Portfolio;
    }

    private Either<Failure, Loaded> Rivals(Loaded loaded) =>
        arguments.Text("--rivals") is not { } path ? loaded
        : arguments.Has("--field") ? Faults.Invalid("--rivals and --field both give the opponents. Use one.")
        : from prizes in ContestOptions.Prizes(arguments.Text("--prizes"))
        from saved in files.Read(path, PortfolioFile.Read)
        from rivals in Known(saved, path, loaded)
        from contest in loaded
            .Problem.AgainstRivals(rivals, prizes)
            .MapLeft(failure => loaded.Labelled(Placed(failure, path)))
        select loaded with
        {
            Problem = contest,
        };

    /// <summary>A failure whose faults in some solutions say which file those are in.</summary>
    public static Failure Placed(Failure failure, string path) =>
        new(
            failure.Kind,
            failure.Faults.Select(fault => fault.Index is null ? fault : new($"{path}: {fault.Message}"))
        );

    private Loaded Announced(Loaded loaded)
    {
        foreach (var summary in loaded.Summaries)
            host.Error.WriteLine($"read: {Phrases.Printable(summary)}");
        foreach (var notice in loaded.Notices)
            host.Notice(Phrases.Printable(notice));
        return loaded;
    }

    private static ProblemOptions Options(Arguments arguments)
    {
        var options = new ProblemOptions
        {
            Size = arguments.Count("--size"),
            PerGroup = arguments.Count("--per-group"),
            Budget = arguments.Number("--budget"),
            Slots = arguments.Text("--slots"),
            From = arguments.Text("--from"),
            To = arguments.Text("--to"),
            Undirected = arguments.Has("--undirected"),
            Odds = arguments.Has("--odds"),
            Outcomes = arguments.Text("--outcomes"),
            Contest = arguments.Text("--contest"),
            IncludeOut = arguments.Has("--include-out"),
            Regions = arguments.Text("--regions"),
            Field = arguments.Count("--field"),
            Prizes = arguments.Has("--rivals") ? null : arguments.Text("--prizes"),
            Baskets = arguments.Has("--baskets"),
            Header = arguments.Text("--header"),
            RatingScale = arguments.Number("--rating-scale"),
            Points = arguments.Text("--points"),
            Spread = arguments.Number("--spread"),
            Minimize = arguments.Has("--minimize"),
            Target = arguments.Number("--target"),
            DecimalMark = arguments.DecimalMark(),
        };
        options = arguments.All("--column").Aggregate(options, (sofar, mapping) => sofar.WithMapping(mapping));
        foreach (var flag in RuleOptions.Flags)
            options = arguments.All(flag).Aggregate(options, (sofar, value) => sofar.WithRule(flag, value));
        return arguments.All("--where").Aggregate(options, (sofar, condition) => sofar.WithCondition(condition));
    }
}
