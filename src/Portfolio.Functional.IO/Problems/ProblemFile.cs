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
        Find(kind, Kinds).Bind(found => Load(found, table, options)).Bind(TableProblem.Of);

    internal static Either<Failure, Kind> Find(string name, Kind[] kinds)
    {
        if (Array.Find(kinds, kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found)
            return found;
        var names = Array.ConvertAll(kinds, kind => kind.Name);
        var suggestion = Faults.Suggestion(name, names);
        return Faults.Invalid($"'{name}' is not a kind.{suggestion} The kinds are {string.Join(", ", names)}.");
    }

    internal static Either<Failure, Loaded> Load(Kind kind, Table table, ProblemOptions options) =>
        Load(kind, table, options, new(options.Mappings, options.DecimalMark));

    /// <summary>The same in the caller's reading, whose notices may explain a failure.</summary>
    internal static Either<Failure, Loaded> Load(Kind kind, Table table, ProblemOptions options, Reading reading)
    {
        (reading.AsIs, reading.Ignored, reading.Solved) = (options.AsIs, Items(options.Ignore), Items(options.Solved));

        reading.WantsLabels |= options.Features is not null;

        // A route has a sense of its own, as have a program and a schedule, which are not among these kinds.
        var hasOwnSense = kind == RouteKind.Kind || !Kinds.Contains(kind);
        reading.Sense = options.AskedSense ?? (hasOwnSense ? Sense.Minimize : null);
        CheckOptions(kind, options, reading);
        if (!reading.IsClean)
            return reading.Finish<Loaded>(null);

        var header = options.Header?.Split(',', StringSplitOptions.TrimEntries);
        var parts = kind.Load(table.Selecting(header, [.. options.Conditions]), options, reading);
        if (parts is null || !reading.IsClean || Assemble(parts, options, reading) is not { } alone)
            return reading.Finish<Loaded>(null);
        var terms = ContestOptions.Read(parts, options, reading);
        var problem = terms is null ? alone : ContestOptions.Apply(alone, terms, parts, options, reading);
        if (terms is not null && options.Features is not null)
            reading.Add($"{OptionTable.Features.Flag} does not apply against opponents.");
        var features =
            options.Features is { } known && reading.IsClean ? TableFeatures.Read(known, options, reading) : null;
        if (features?.Groups is { } groups && reading.Take(parts.Distribution.GroupedBy(groups)) is { } grouped)
        {
            parts = parts with { Distribution = grouped, Runs = parts.Runs?.GroupedBy(groups).OrThrow() };
            problem = Assemble(parts, options, reading);
        }
        if (parts.Elements is { } elements)
            NoticeStatuses(elements, reading);
        string[] summaries = [.. reading.Summaries, .. reading.Sheets.Select(sheet => sheet.Summary)];

        // The wording keeps the reading alive, and a table of scenarios is large.
        reading.Sheets.Clear();
        if (problem is null)
            return reading.Finish<Loaded>(null);
        return reading.Finish(
            new Loaded(kind, problem, parts.Wording, summaries, [.. reading.Notices])
            {
                Terms = terms,
                Runs = parts.Runs,
                Features = features,
                Labels = reading.Scenarios?.Labels,
                UnderWay = parts.UnderWay,
                LateQuestion = reading.LateQuestion,
            }
        );
    }

    private static void NoticeStatuses(Elements elements, Reading reading)
    {
        var ofProjections = (elements.Projections?.Sheets ?? []).SelectMany(sheet =>
            StatusColumns.Notices(sheet, "To leave some out, remove their rows or use --ban.")
        );
        foreach (
            var notice in StatusColumns.Notices(elements.Sheet, "--where keeps only some rows.").Concat(ofProjections)
        )
            reading.Notice(notice);
    }

    internal static string[] Items(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static void CheckOptions(Kind kind, ProblemOptions options, Reading reading)
    {
        foreach (var option in kind.Needs.Where(option => !option.IsGiven(options)))
            reading.Add($"{kind.Name} needs {option.Flag}, as in: portfolio solve {kind.Name} {kind.Example}");
        foreach (var option in OptionTable.KindSpecific(options).Except([.. kind.Needs, .. kind.Takes]))
            reading.Add($"{option.Flag} does not apply to {kind.Name}.");
        foreach (var unknown in options.Rules.Where(rule => rule.Option is null))
            reading.Add($"{unknown.Flag} does not apply to {kind.Name}.");
        var lacksScenarios = kind.Takes.Contains(OptionTable.Scenarios) && options.Scenarios is null;
        if (options.FoldBy is not null && lacksScenarios && !options.Baskets)
            reading.Add(
                $"{OptionTable.FoldBy.Flag} needs a table of scenarios: give one with {OptionTable.Scenarios.Flag}."
            );
        ProblemOption[] needFeatures = [OptionTable.For, OptionTable.FeatureTime];
        foreach (var option in needFeatures.Where(option => options.Features is null && option.IsGiven(options)))
            reading.Add($"{option.Flag} needs {OptionTable.Features.Flag}, which says the same of the past scenarios.");
        if (options.Failed is { } failed && !(Math.Abs(failed) <= Limits.Magnitude))
            reading.Add($"{OptionTable.Failed.Flag} must be a number no larger than 1e15 in size.");
        if (options.Minimize && options.Maximize)
            reading.Add($"{OptionTable.Minimize.Flag} and {OptionTable.Maximize.Flag} contradict each other. Use one.");
        if (options.Maximize && kind == RouteKind.Kind)
            reading.Add($"{OptionTable.Maximize.Flag} does not apply to route, whose values are always costs.");
        if (options.Size < 1)
            reading.Add($"{OptionTable.Size.Flag} must be at least 1.");
        if (options.PerGroup < 1)
            reading.Add($"{OptionTable.PerGroup.Flag} must be at least 1.");
        RiskOptions.Check(options, reading);
    }

    // The problem with its objective, rules and limits on exposure, but no opponents. Null after a fault.
    private static Problem<string>? Assemble(Parts parts, ProblemOptions options, Reading reading)
    {
        var objective = options.Minimize || parts.Minimize ? Objective.Minimize : Objective.Maximize;
        objective = objective.WithConstant(parts.Constant);
        if (options.Target is { } target)
            objective = objective.WithTarget(target);
        objective = RiskOptions.Apply(objective, options);
        var exposures = parts.Elements is { } elements ? ExposureColumns.Read(elements, reading) : [];
        if (!reading.IsClean)
            return null;
        return reading.Take(
            Problem
                .Create(parts.Family, parts.Distribution, objective)
                .MapLeft(RiskOptions.Flagged)
                .Bind(plain => plain.Require(parts.Rules))
                .Bind(ruled => ruled.LimitExposures(exposures))
                .MapLeft(failure => parts.Wording.Labelled(failure, parts.Family.Elements))
        );
    }
}
