using LanguageExt;
using Portfolio.Functional.IO;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Cli;

/// <summary>Solves or evaluates a schedule.</summary>
internal static class ScheduleCommand
{
    private static readonly string[] ForPortfoliosOnly =
    [
        .. "--method --effort --certify --holdout --keep --repair --start --samples --rivals --field-out --upload".Split(
            ' '
        ),
        .. "--lock --within --max-exposure --exposure --min-different".Split(' '),
    ];

    public static bool IsAsked(Arguments arguments) =>
        ScheduleKind.Kind.Name.Equals(arguments.Text("KIND"), StringComparison.OrdinalIgnoreCase);

    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var request = new Request(arguments, files, host);
        var delivery = new Delivery(arguments, files, host);
        var path = arguments.IsFor("evaluate") ? arguments.Required("--portfolio") : null;
        var (most, folds, limit) = (arguments.Count("-k"), arguments.Folds(), arguments.Limit("--time-limit"));
        foreach (var flag in ForPortfoliosOnly.Where(arguments.Has))
            arguments.Reject($"{flag} does not apply to {ScheduleKind.Kind.Name}.");
        if (limit <= 0)
            arguments.Reject("--time-limit must be above 0.");
        using var watch = new Watch(limit, host);

        Either<Failure, RunTimes<string>> Allowed(RunTimes<string> runs)
        {
            string[] banned = [.. arguments.All("--ban").Select(typed => typed.Trim())];
            return banned.Except(runs.Solvers).FirstOrDefault() is { } unknown
                ? Faults.Invalid($"--ban {unknown}: there is no such solver.{Faults.Suggestion(unknown, runs.Solvers)}")
                : runs.Ban(banned);
        }

        NewData? Validated(RunTimes<string> runs)
        {
            var validated = Scheduler.CrossValidate(runs, request.Seed, most, folds, watch.Begin());
            if (validated.Error() is { } failure)
                host.Notice($"the value on new data is not known. {failure.Message}");
            return validated.Value();
        }

        Either<Failure, ScheduleDocument> Solve() =>
            from loaded in request.Prepare()
            from runs in Allowed(loaded.Runs!)
            from schedule in Scheduler.Solve(runs, most)
            from guidance in new Guide(loaded, request, watch, host) { Folds = folds }.Schedules(runs, most, schedule)
            select new ScheduleDocument(runs, schedule, request.Seed, IsGiven: false)
            {
                Most = most,
                NewData = loaded.Features is null && folds != 0 ? Validated(runs) : guidance.Validated?.NewData,
                Guidance = guidance,
            };

        Either<Failure, ScheduleDocument> Evaluate(string saved) =>
            from file in files.ReadSaved(saved)
            from schedule in ScheduleFile.Of(file.Usual, saved)
            from loaded in request.Prepare(wantsLabels: file.For.Count > 0)
            from runs in Allowed(loaded.Runs!)
            from value in Scheduler
                .Evaluate(runs, schedule)
                .MapLeft(failure => Faults.Invalid($"{saved}: {failure.Message}"))
            let guide = new Guide(loaded, request, watch, host)
            from learnt in guide.Schedules(runs, most, schedule)
            from guidance in guide.WithPlayed(learnt, runs, file, saved)
            select new ScheduleDocument(runs, schedule, request.Seed, IsGiven: true)
            {
                NewData = guidance.Validated?.NewData,
                Guidance = guidance,
            };

        if (arguments.Has("--explain"))
            host.Explain(
                path is null
                    ? "The best single solver starts with all the time. Shares of it then move to others while that lowers the expected cost, with past times taken as noisy."
                    : "Nothing is searched: the schedule is played on every task."
            );
        return from ready in delivery.Check(request)
            from result in path is null ? Solve() : Evaluate(path)
            from done in delivery.Deliver(result, request)
            select done;
    }
}
