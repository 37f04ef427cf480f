using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

internal static class EvaluateCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var request = new Request(arguments, files, host);
        var delivery = new Delivery(arguments, files, host);
        var path = arguments.Required("--portfolio");
        var draws = arguments.Whole("--samples", least: 2);

        bool IsKind(Kind kind) => kind.Name.Equals(arguments.Text("KIND"), StringComparison.OrdinalIgnoreCase);

        // The saved sense holds unless another is asked for. A route is always minimised, so there is nothing to say of one.
        Sense? SenseOf(SavedPortfolio saved)
        {
            if (IsKind(RouteKind.Kind))
                return null;
            var notice = (
                saved.Sense,
                arguments.Has(OptionTable.Minimize.Flag),
                arguments.Has(OptionTable.Maximize.Flag)
            ) switch
            {
                (Sense.Minimize, false, false) => $"the values are taken as costs, as {path} says.",
                (Sense.Maximize, false, false) when IsKind(ProgramKind.Kind) =>
                    $"high scores are taken as better, as {path} says.",
                (Sense.Maximize, true, _) => $"{path} was chosen for high scores, and is valued for low ones.",
                (Sense.Minimize, _, true) => $"{path} was chosen for low scores, and is valued for high ones.",
                _ => null,
            };
            if (notice is not null)
                host.Notice(notice);
            return saved.Sense;
        }

        Unit CompareRisk(RiskSetting? savedWith, Objective objective)
        {
            var saved = savedWith?.Flags();
            var asked = RiskSetting.Of(objective).Flags();
            if (saved is not null && saved != asked)
                host.Notice(Phrases.Printable($"{path} was saved with {saved}, and is valued here with {asked}."));
            return Unit.Default;
        }

        // A solve that found fewer than k solutions has counted exposure out of k, and not out of those that it saved.
        Either<Failure, Estimate> Value(Problem<string> problem, SolutionPortfolio<string> portfolio, bool mayBeShort)
        {
            Either<Failure, Estimate> In(Problem<string> ruled) =>
                Estimator.Evaluate(ruled, portfolio, request.Seed, draws, request.Threads);
            var value = In(problem);
            if (!mayBeShort || value.Error() is not { } breach)
                return value;
            value = problem.WithAnyExposure().Bind(In);
            if (value.IsRight)
                host.Notice(
                    Phrases.Printable(
                        $"{path} is valued as it is, since it may be all that a solve found of a larger k. Taken alone: {breach.Message}"
                    )
                );
            return value;
        }

        Either<Failure, Unit> Evaluate(SavedFile file, Loaded loaded, Watch watch) =>
            from ready in delivery.Check(loaded, file.Saved.Portfolio.Count)
            from problem in new Steering(arguments, loaded).Apply(loaded.Problem)
            from portfolio in request.Known(file.Saved, path, loaded)
            from value in Value(problem, portfolio, file.MayBeShort).MapLeft(failure => Request.Placed(failure, path))
            let arranged = new SolutionPortfolio<string>(
                portfolio.Select(solution => (Solution<string>)problem.Family.Check(solution))
            )
            let guide = new Guide(loaded, request, watch, host)
            from learnt in guide.Portfolios(problem, portfolio.Count, arranged, new() { Threads = request.Threads })
            from guidance in guide.WithPlayed(learnt, problem, file, path)
            from done in delivery.Deliver(
                new(loaded.Kind.Name, problem.Objective, portfolio.Count, request.Seed, "given", arranged, value)
                {
                    NewData = guidance.Validated?.NewData,
                    Guidance = guidance,
                },
                problem,
                loaded,
                request
            )
            select done;

        if (arguments.Has("--explain"))
            host.Explain("Nothing is searched: the portfolio is valued as it is given, exactly or on fresh draws.");
        using var watch = new Watch(limit: null, host);
        return from ready in delivery.Check(request)
            from file in files.ReadSaved(path)
            from loaded in request.Prepare(SenseOf(file.Saved), wantsLabels: file.For.Count > 0)
            let compared = CompareRisk(file.Risk, loaded.Problem.Objective)
            from done in Evaluate(file, loaded, watch).MapLeft(loaded.Labelled)
            select done;
    }
}
