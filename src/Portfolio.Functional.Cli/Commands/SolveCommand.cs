using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

internal static class SolveCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var request = new Request(arguments, files);
        arguments.Required("-k");
        var (k, holdout, limit) = (arguments.Count("-k") ?? 1, arguments.Number("--holdout"), arguments.Number("--time-limit"));
        var options = new SolveOptions
        {
            Method = (Method)(arguments.Choice("--method", ["auto", "paper", "disjoint", "greedy", "exact"]) ?? 0),
            Effort = (Effort)(arguments.Choice("--effort", ["normal", "quick", "thorough"]) ?? 0),
            Threads = request.Threads,
        };
        if (limit <= 0)
            arguments.Reject("--time-limit must be above 0.");
        if (arguments.Has("--effort") && options.Method != Method.Auto)
            arguments.Reject($"--effort does not apply to --method {arguments.Text("--method")}, which does not search.");
        var watch = new Watch(limit, host);

        return request
            .Load()
            .Bind(loaded =>
                Split(loaded.Problem, holdout, request.Seed)
                    .Bind(parts =>
                        request
                            .Steer(parts[0], loaded.Wording)
                            .Bind(problem =>
                                arguments.Text("--keep") is { } path ? request.Saved(path, problem).Bind(problem.Keep) : problem
                            )
                            .Bind(problem => Solver.Steps(problem, k, request.Seed, options))
                            .Bind(steps =>
                            {
                                var result = watch.Follow(steps).Conclude();
                                foreach (var notice in Notices(result, watch))
                                    host.Error.WriteLine($"notice: {notice}");
                                var heldOut = holdout is { } share
                                    ? new HeldOut(
                                        share,
                                        (Estimate)
                                            Estimator.Evaluate(parts[1], result.Portfolio, request.Seed, threads: request.Threads)
                                    )
                                    : null;
                                return request.Deliver(
                                    ResultDocument.Of(loaded.Kind.Name, result) with
                                    {
                                        HeldOut = heldOut,
                                    },
                                    result.Problem,
                                    loaded.Wording,
                                    host
                                );
                            })
                    )
            );
    }

    // The problem to solve and, with a holdout, the one to value the result on.
    private static Either<Failure, Problem<string>[]> Split(Problem<string> problem, double? share, Seed seed) =>
        share is null
            ? new[] { problem }
            : from parts in problem
                .Distribution.Holdout(share.Value, seed)
                .MapLeft(failure => Faults.Invalid($"--holdout: {failure.Message}"))
              from fitted in Problem.Create(problem.Family, parts.Fitted, problem.Objective)
              from heldOut in Problem.Create(problem.Family, parts.HeldOut, problem.Objective)
              select new[] { fitted, heldOut };

    private static IEnumerable<string> Notices(SolveResult<string> result, Watch watch)
    {
        if (!result.Finished)
            yield return $"stopped early {(watch.Interrupted ? "by Ctrl-C" : "at the time limit")}; this is the best portfolio so far.";
        if (result is { Method: Method.Auto, Portfolio.Count: > 1, Value.Exact: true } && result.Value.Mean == result.Single.Mean)
            yield return "one solution is as good as all these. If the values are uncertain, say how, with p, sd, --spread or --scenarios.";
        if (result.Shortfall is { } shortfall)
            yield return char.ToLowerInvariant(shortfall[0]) + shortfall[1..];
    }
}
