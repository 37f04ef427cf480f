using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

internal static class EvaluateCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var (request, delivery) = (new Request(arguments, files, host), new Delivery(arguments, files, host));
        var (path, draws) = (arguments.Required("--portfolio"), arguments.Whole("--samples", 2));

        bool Minimizes(SavedPortfolio saved)
        {
            if (
                saved.Sense is { } sense
                && sense == Sense.Minimize != arguments.Has(OptionTable.Minimize.Flag)
                && arguments.Text("KIND")?.ToLowerInvariant() != "route"
            )
                host.Notice(
                    sense == Sense.Minimize
                        ? $"the values are taken as costs, as {path} says."
                        : $"{path} was chosen for high scores, and is valued for low ones."
                );
            return saved.Sense == Sense.Minimize;
        }

        Either<Failure, Unit> Evaluate(SavedPortfolio saved, Loaded loaded) =>
            from ready in delivery.Check(loaded, saved.Portfolio.Count)
            from problem in new Steering(arguments, loaded).Apply(loaded.Problem)
            from portfolio in request.Known(saved, path, loaded)
            from value in Estimator
                .Evaluate(problem, portfolio, request.Seed, draws, request.Threads)
                .MapLeft(failure => Request.Placed(failure, path))
            let arranged = new SolutionPortfolio<string>(
                portfolio.Select(solution => (Solution<string>)problem.Family.Check(solution))
            )
            from done in delivery.Deliver(
                new(loaded.Kind.Name, problem.Objective, portfolio.Count, request.Seed, "given", arranged, value),
                problem,
                loaded,
                request
            )
            select done;

        return from ready in delivery.Check(request)
            from saved in files.Read(path, PortfolioFile.Read)
            from loaded in request.Prepare(Minimizes(saved))
            from done in Evaluate(saved, loaded).MapLeft(loaded.Labelled)
            select done;
    }
}
