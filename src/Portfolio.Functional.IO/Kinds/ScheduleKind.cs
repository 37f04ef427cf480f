using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>Solvers that share one core. Its table is a list's, and its result is no portfolio, so it is not among the problems' kinds.</summary>
internal static class ScheduleKind
{
    public static Kind Kind { get; } =
        new(
            "schedule",
            "solvers that take turns on one core; a table of run times, as for list",
            "runs.csv --cutoff 60",
            [OptionTable.Cutoff],
            [OptionTable.FeatureTime, .. ListKind.Kind.Takes],
            Load
        )
        {
            Refuses =
            [
                .. "--method --effort --certify --holdout --keep --repair --start --samples --rivals --field-out --upload".Split(
                    ' '
                ),
                .. "--lock --within --max-exposure --exposure --min-different".Split(' '),
                .. OptionTable
                    .About(OptionTopic.Objective, OptionTopic.Opponents)
                    .Where(other => other != OptionTable.Minimize)
                    .Select(other => other.Flag),
            ],
        };

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        foreach (var other in OptionTable.About(OptionTopic.Objective, OptionTopic.Opponents))
            if (other != OptionTable.Minimize && other.IsGiven(options))
                reading.Add($"{other.Flag} does not apply to {Kind.Name}.");
        if (!(options.Cutoff > 0))
            reading.Add($"{OptionTable.Cutoff.Flag} must be above 0.");
        if (options.Failed < options.Cutoff)
            reading.Add(
                $"{OptionTable.Failed.Flag} is what an unsolved task costs, which cannot be less than the cut-off."
            );
        if (!reading.IsClean)
            return null;

        // A failure must stay past any cut-off, even once it is averaged with repeats that succeeded.
        var timed = options with
        {
            Minimize = true,
            Failed = Limits.Magnitude,
            PricesUnsolved = options.Failed is not null,
        };
        if (ListKind.Kind.Load(table, timed, reading) is not { } parts || !reading.IsClean)
            return null;
        var history = Problem
            .Create(parts.Family, parts.Distribution, Objective.Minimize)
            .Bind(problem => History.Of(problem, 1));
        return
            reading.Take(history) is { } past
            && Runs(past, parts.Family.Elements, table.Name, options, reading) is { } runs
            ? parts with
            {
                Minimize = true,
                Runs = runs,
            }
            : null;
    }

    private static RunTimes<string>? Runs(
        History<Solution<string>> past,
        IReadOnlyList<string> solvers,
        string file,
        ProblemOptions options,
        Reading reading
    )
    {
        var cutoff = options.Cutoff!.Value;
        int[] weighted = [.. Enumerable.Range(0, past.Weights.Count).Where(task => past.Weights[task] > 0)];
        double[][] times = [.. past.Weights.Select(_ => new double[solvers.Count])];
        foreach (var (s, solver) in solvers.Index())
        foreach (var (i, worth) in past.Worths([new([solver])], weighted).OrThrow().Index())
            times[weighted[i]][s] = 0 - worth;

        return reading.Take(
            RunTimes
                .Create(
                    solvers,
                    times.Select(row => row.Select(time => time > cutoff ? double.NaN : time)),
                    cutoff,
                    options.Failed
                )
                .Bind(runs => runs.WithWeights(past.Weights))
                .Bind(runs => runs.GroupedBy(past.Groups)),
            fault => reading.Add($"{file}: {fault.Message}")
        );
    }
}
