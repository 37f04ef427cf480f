using LanguageExt;
using Portfolio.Functional.IO;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Cli;

/// <summary>Learns from a problem's features, if it has any, and gives each new task its plan.</summary>
internal sealed class Guide(Loaded loaded, Request request, Watch watch, Host host)
{
    /// <summary>The folds for the value on new data, where 0 skips it.</summary>
    public int? Folds { get; init; }

    public Either<Failure, Guidance> Portfolios(
        Problem<string> problem,
        int k,
        SolutionPortfolio<string> usual,
        SolveOptions options
    )
    {
        Plan PlanOf(SolutionPortfolio<string> portfolio) => new(new(portfolio.Select(loaded.Wording.Arrange)));
        return Learn(
                usual,
                PlanOf,
                (past, stop) => Policy.Fit(problem, k, usual, past, request.Seed, options, stop),
                (past, stop) => Policy.CrossValidate(problem, k, past, request.Seed, Folds, options, stop)
            )
            .Bind<Guidance>(guidance =>
                (guidance.For ?? [])
                    .Select(plan => plan.Portfolio)
                    .Distinct()
                    .Select(own => loaded.Confirm(own).Error())
                    .OfType<Failure>()
                    .FirstOrDefault()
                    is { } question
                    ? question
                    : guidance
            );
    }

    public Either<Failure, Guidance> Schedules(RunTimes<string> runs, int? most, Schedule<string> usual) =>
        Learn(
            usual,
            Plan.Of,
            (past, stop) => Policy.Fit(runs, usual, past, request.Seed, most, request.Threads, stop),
            (past, stop) => Policy.CrossValidate(runs, past, request.Seed, most, Folds, request.Threads, stop)
        );

    /// <summary>Adds what a saved file's portfolios for single tasks are worth, if the table has any of those tasks.</summary>
    public Either<Failure, Guidance> WithPlayed(Guidance guidance, Problem<string> problem, SavedFile file, string path)
    {
        if (
            PlansOf(file, path) is not { } plans
            || History.Of(problem, file.Saved.Portfolio.Count).Value() is not { } history
        )
            return guidance;
        var worths = new double[plans.Length];
        foreach (
            var rows in Enumerable
                .Range(0, plans.Length)
                .Where(row => history.Weights[row] > 0)
                .GroupBy(row => plans[row].Portfolio)
        )
        {
            var valued = history.Worths(rows.Key, rows);
            if (valued.Error() is { } failure)
                return Faults.Invalid($"{path}, for {Faults.Quote(loaded.Labels![rows.First()])}: {failure.Message}");
            foreach (var (i, row) in rows.Index())
                worths[row] = valued.Value()![i];
        }
        return guidance with { ForValue = new(history.Value(row => worths[row]), Own(plans)) };
    }

    /// <summary>The same for its schedules.</summary>
    public Either<Failure, Guidance> WithPlayed(Guidance guidance, RunTimes<string> runs, SavedFile file, string path)
    {
        if (PlansOf(file, path) is not { } plans)
            return guidance;
        if (Array.Find(plans, plan => plan.Schedule is null) is { } untimed)
            return ScheduleFile.Of(untimed, $"{path}, for {Faults.Quote(untimed.Scenario)},").Error()!;
        return Scheduler
            .Evaluate(runs, task => (plans[task].Schedule!, plans[task].Start))
            .MapLeft(failure => Faults.Invalid($"{path}, in a task's own schedule: {failure.Message}"))
            .Map(value => guidance with { ForValue = new(value.Cost, Own(plans)) });
    }

    private static int Own(Plan[] plans) => plans.Count(plan => plan.Scenario is not null);

    private Plan[]? PlansOf(SavedFile file, string path)
    {
        if (loaded.Labels is { } labels && labels.Any(file.For.ContainsKey))
            return Array.ConvertAll(labels, label => file.For.GetValueOrDefault(label, file.Usual));
        if (file.For.Count > 0)
            host.Notice(
                Phrases.Printable(
                    $"{path} has plans for single tasks, such as {Faults.Quote(file.For.Keys.First())}, and the table has none of those tasks. Only the usual plan is played."
                )
            );
        return null;
    }

    private Either<Failure, Guidance> Learn<TPlan>(
        TPlan usual,
        Func<TPlan, Plan> asPlan,
        Func<FeatureTable, CancellationToken, Either<Failure, Policy<TPlan>>> fit,
        Func<FeatureTable, CancellationToken, Either<Failure, PolicyValue>> validate
    )
    {
        if (loaded.Features is not { } features)
            return Guidance.None;
        var stop = watch.Begin();
        Guidance Giving(IReadOnlyList<TPlan>? own) =>
            new()
            {
                UsesFeatures = own is not null,
                For = features.New is null
                    ? null
                    :
                    [
                        .. features.NewLabels.Select(
                            (label, task) =>
                                asPlan(own is null ? usual : own[task]) with
                                {
                                    Scenario = label,
                                    Start = own is null ? 0 : features.NewSeconds[task],
                                }
                        ),
                    ],
            };
        var learnt = fit(features.Past, stop)
            .Bind(policy =>
                !policy.UsesFeatures ? Giving(null) with { WhyUntested = policy.WhyUntested }
                : features.New is null ? Giving([])
                : policy.ForEach(features.New, request.Threads, stop).Map(Giving)
            );
        if (learnt.IsLeft && stop.IsCancellationRequested)
        {
            host.Notice("stopped before the features were learnt, so every task gets the same solutions.");
            return Giving(null) with { IsCutShort = true };
        }
        if (learnt.IsLeft || Folds == 0)
            return learnt;
        var validated = validate(features.Past, stop);
        if (validated.Error() is { } failure)
            host.Notice($"the value on new data is not known. {failure.Message}");
        return learnt.Map(guidance => guidance with { Validated = validated.Value() });
    }
}
