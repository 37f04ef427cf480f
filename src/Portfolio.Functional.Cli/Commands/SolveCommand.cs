using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

internal static class SolveCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var request = new Request(arguments, files, host);
        var delivery = new Delivery(arguments, files, host);
        var given = new GivenEntries(arguments, request, files, host);
        var holdout = arguments.Number("--holdout");
        var limit = arguments.Limit("--time-limit");
        var options = new SolveOptions
        {
            Method = (Method)(arguments.Choice("--method", ["auto", "paper", "disjoint", "greedy", "exact"]) ?? 0),
            Effort = (Effort)(arguments.Choice("--effort", ["normal", "quick", "thorough"]) ?? 0),
            Threads = request.Threads,
            Certify = arguments.Share("--certify"),
        };
        var folds = arguments.Folds();
        if (limit <= 0)
            arguments.Reject("--time-limit must be above 0.");
        if (arguments.Has("--effort") && options.Method != Method.Auto)
            arguments.Reject(
                $"--effort does not apply to --method {arguments.Text("--method")}, which does not search."
            );

        if (arguments.Has(OptionTable.Features.Flag) && (holdout is not null || given.LeastK is not null))
            arguments.Reject(
                $"{OptionTable.Features.Flag} does not combine with {(holdout is null ? "a range of k. Give one k" : "--holdout. --folds 1 holds out a fifth")}."
            );
        using var watch = new Watch(limit, host);
        Either<Failure, Unit> Finish(IReadOnlyList<SolveResult<string>> sizes, Problem<string>? unseen, Loaded loaded)
        {
            var result = sizes[^1];
            if (arguments.Has("--explain"))
                host.Explain(Explanation.Lines(result.Plan));
            foreach (var notice in Notices(sizes, given.LeastK, watch).Concat(given.Notices(result.Portfolio)))
                host.Notice(notice);
            if (options.Certify is { } wanted && !(result.CertifiedGain >= wanted))
                host.Notice($"--certify {arguments.Text("--certify")} was not reached: {watch.WhyUncertified()}.");
            var heldOut =
                holdout is { } share && unseen is not null
                    ? ValueOn(unseen, share, result.Portfolio, request, host)
                    : null;

            // The worst scenario has no value on new data. Only someone who asked for folds needs to hear that.
            var validates = folds is null ? result.Problem.Objective.Tail != 0 : folds > 0;
            var isCurve = given.LeastK is not null;
            var newData = (
                validates && result.InSample && loaded.Features is null
                    ? Validated(result, isCurve, folds, options, watch, host)
                    : []
            ).ToDictionary(size => size.K);
            var guide = new Guide(loaded, request, watch, host) { Folds = validates ? folds : 0 };
            return guide
                .Portfolios(result.Problem, result.K, result.Portfolio, options)
                .Bind(guidance =>
                    delivery.Deliver(
                        ResultDocument.Of(loaded.Kind.Name, result) with
                        {
                            HeldOut = heldOut,
                            NewData = guidance.Validated?.NewData ?? newData.GetValueOrDefault(result.K),
                            Guidance = guidance,
                            Curve = isCurve
                                ?
                                [
                                    .. sizes.Select(size => new CurvePoint(
                                        size.K,
                                        size.Portfolio,
                                        size.Value,
                                        newData.GetValueOrDefault(size.K)
                                    )),
                                ]
                                : null,
                        },
                        result.Problem,
                        loaded,
                        request,
                        watch.Begin()
                    )
                );
        }

        Either<Failure, SolveResult<string>[]> Search(Problem<string> problem, int k) =>
            given.LeastK is { } least
                ? Solver
                    .Curve(problem, k, request.Seed, options, watch.Begin())
                    .Map(sizes => sizes.Where(size => size.K >= least).ToArray())
                : Solver
                    .Steps(problem, k, request.Seed, options, watch.Begin())
                    .Bind(steps => Conclude(steps, problem.Objective, watch))
                    .Map(result => new[] { result });

        Either<Failure, Unit> Solve(Loaded loaded) =>
            from k in given.Count(loaded)
            from ready in delivery.Check(loaded, k)
            from scenarios in folds > 0 && !loaded.Problem.Distribution.IsTable
                ? Faults.Invalid("--folds needs a table of scenarios.")
                : (Either<Failure, Unit>)Unit.Default
            from parts in Split(loaded.Problem, holdout, request.Seed)
            from keeping in given.Keep(parts.Fitted, loaded)
            from steered in new Steering(arguments, loaded).Apply(keeping)
            from completed in given.Complete(steered, loaded, k)
            from problem in given.Start(completed, loaded)
            from sizes in Search(problem, k)
            from confirmed in loaded.Confirm(new(sizes.Reverse().SelectMany(size => size.Portfolio).Distinct()))
            from done in Finish(sizes, parts.HeldOut, loaded)
            select done;

        return delivery
            .Check(request)
            .Bind(_ => request.Prepare(watch: watch))
            .Bind(loaded =>
            {
                Files.Reclaim();
                return Solve(loaded).MapLeft(loaded.Labelled);
            });
    }

    private static Either<Failure, Holdout> Split(Problem<string> problem, double? share, Seed seed)
    {
        if (share is null)
            return new Holdout(problem, null);
        return from parts in problem
                .Distribution.Holdout(share.Value, seed)
                .MapLeft(failure => Faults.Invalid($"--holdout: {failure.Message}"))
            from fitted in problem.WithDistribution(parts.Fitted)
            from heldOut in problem.WithDistribution(parts.HeldOut)
            select new Holdout(fitted, heldOut);
    }

    // The table's limits on exposure are lifted, since the options may have replaced them in the problem that was solved.
    private static HeldOut? ValueOn(
        Problem<string> heldOut,
        double share,
        SolutionPortfolio<string> portfolio,
        Request request,
        Host host
    )
    {
        var value = heldOut
            .LimitExposures(heldOut.Family.Elements.Select(id => (id, 0.0, (double?)1)))
            .Bind(unlimited => Estimator.Evaluate(unlimited, portfolio, request.Seed, threads: request.Threads));
        if (value.Error() is not { } failure)
            return new(share, (Estimate)value);
        host.Notice($"the value on the held-out scenarios is not known. {failure.Message}");
        return null;
    }

    // Relative regret has no meaning where the best score is 0, nor has any where a program is unbounded. Steps are lazy,
    // so they can only throw when they meet such a draw.
    private static Either<Failure, SolveResult<string>> Conclude(
        IEnumerable<SolveStep<string>> steps,
        Objective objective,
        Watch watch
    )
    {
        try
        {
            return watch.Follow(watch.Follow(steps).Conclusions());
        }
        catch (ArgumentException fault) when (objective.Regret is not null)
        {
            return Faults.Invalid($"{OptionTable.Regret.Flag}: {fault.Message}");
        }
    }

    private static IReadOnlyList<NewData> Validated(
        SolveResult<string> result,
        bool isCurve,
        int? folds,
        SolveOptions options,
        Watch watch,
        Host host
    )
    {
        var validated =
            !result.Finished ? Faults.Invalid("The solve was stopped early.")
            : isCurve ? CrossValidation.Curve(result.Problem, result.K, result.Seed, folds, options, watch.Begin())
            : CrossValidation
                .Run(result.Problem, result.K, result.Seed, folds, options, watch.Begin())
                .Map<IReadOnlyList<NewData>>(only => [only]);
        if (validated.Error() is { } failure)
            host.Notice($"the value on new data is not known. {failure.Message}");
        else if (
            validated.Value() is [.., { Gain.Low: <= 0 }]
            && result.Value.Mean != result.Single.Mean
            && result.Portfolio.Count > 1
        )
            host.Notice(
                "on new data, the portfolio does not clearly beat a single solution. More scenarios would help."
            );
        return validated.Value() ?? [];
    }

    private static IEnumerable<string> Notices(IReadOnlyList<SolveResult<string>> sizes, int? leastK, Watch watch)
    {
        var result = sizes[^1];
        if (
            leastK is { } least
            && Enumerable.Range(least, result.K - least).Except(sizes.Select(size => size.K)).ToArray()
                is [_, ..] skipped
        )
            yield return $"no portfolio with the given solutions and rules was found for k = {Faults.Abridged(skipped.Select(k => NumberText.Write(k)))}.";
        if (sizes.Any(size => !size.Finished))
            yield return $"stopped early {(watch.Interrupted ? "by Ctrl-C" : "at the time limit")}; this is the best portfolio so far.";
        if (
            result is { Method: Method.Auto, Portfolio.Count: > 1, Value.Exact: true }
            && result.Value.Mean == result.Single.Mean
        )
        {
            // A tie in the tail says nothing of the other draws, so it is no sign that the values are certain.
            yield return result.Problem.Objective.Tail < 1
                ? "in the tail, one solution is as good as all these. A larger --tail may tell them apart."
                : "one solution is as good as all these. If the values are uncertain, say how, with p, sd, --spread or --scenarios.";
        }
        if (result.Shortfall is { } shortfall)
            yield return char.ToLowerInvariant(shortfall[0]) + shortfall[1..];
    }

    // The problem to solve and, with --holdout, the one to value the result on.
    private sealed record Holdout(Problem<string> Fitted, Problem<string>? HeldOut);
}
