using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Makes problems from tables, as the command line does.</summary>
public static class ProblemFile
{
    internal static Kind[] Kinds { get; } =
    [
        MatroidKinds.Subset,
        MatroidKinds.Groups,
        MatroidKinds.Tree,
        KnapsackKind.Kind,
        LineupKind.Kind,
        RouteKind.Kind,
        ListKind.Kind,
        PoolKind.Kind,
        BracketKind.Kind,
    ];

    /// <summary>The problem that a table describes. Faults come together, each with its file, line and column.</summary>
    /// <param name="kind">One of subset, groups, tree, knapsack, lineup, route, list, pool and bracket.</param>
    /// <param name="table">The kind's columns.</param>
    /// <param name="options">The kind's options, and the objective.</param>
    public static Either<Failure, Problem<string>> Read(string kind, Table table, ProblemOptions options) =>
        Open(kind, table, options).Map(opened => opened.Problem);

    /// <summary>The same problem, with what was read, guessed and ignored on the way. Show that to whoever gave the table.</summary>
    public static Either<Failure, TableProblem> Open(string kind, Table table, ProblemOptions options) =>
        Find(kind, Kinds).Bind(found => Load(found, table, options)).Map(loaded => new TableProblem(loaded));

    internal static Either<Failure, Kind> Find(string name, Kind[] kinds) =>
        Array.Find(kinds, kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found
            ? found
            : Faults.Invalid(
                $"'{name}' is not a kind.{Faults.Nearest(name, kinds.Select(kind => kind.Name))} The kinds are {string.Join(", ", kinds.Select(kind => kind.Name))}."
            );

    internal static Either<Failure, Loaded> Load(Kind kind, Table table, ProblemOptions options)
    {
        var reading = new Reading(options.Columns, options.DecimalMark);
        foreach (var flag in kind.Needs.Except(options.Given))
            reading.Add($"{kind.Name} needs {flag}, as in: portfolio solve {kind.Name} {kind.Example}");
        foreach (var flag in options.Given.Except([.. kind.Needs, .. kind.Takes]))
            reading.Add($"{flag} does not apply to {kind.Name}.");
        if (options.Size < 1)
            reading.Add("--size must be at least 1.");
        if (options.PerGroup < 1)
            reading.Add("--per-group must be at least 1.");
        table = table.Selecting(
            options.Header?.Split(',', StringSplitOptions.TrimEntries),
            options.Conditions?.Split('\n') ?? []
        );
        if (!reading.Clean || kind.Load(table, options, reading) is not { } parts || !reading.Clean)
            return reading.Finish<Loaded>(null);
        var objective = (options.Minimize || parts.Minimize ? Objective.Minimize : Objective.Maximize).WithConstant(
            parts.Constant
        );
        var exposures = parts.Elements is { } elements ? ExposureColumns.Read(elements, reading) : [];
        var problem = !reading.Clean
            ? null
            : reading.Take(
                Problem
                    .Create(
                        parts.Family,
                        parts.Distribution,
                        options.Target is { } target ? objective.WithTarget(target) : objective
                    )
                    .Bind(plain => plain.Require(parts.Rules))
                    .Bind(ruled => ruled.LimitExposures(exposures))
                    .MapLeft(failure => parts.Wording.Labelled(failure, parts.Family.Elements))
            );
        problem = problem is null ? null : ContestOptions.Apply(problem, parts, options, reading);
        string[] summaries = [.. reading.Summaries, .. reading.Sheets.Select(sheet => sheet.Summary)];

        // The wording keeps the reading alive, and a table of scenarios is large.
        reading.Sheets.Clear();
        return reading.Finish(
            problem is null ? null : new Loaded(kind, problem, parts.Wording, summaries, [.. reading.Notices])
        );
    }
}
