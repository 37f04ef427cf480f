using LanguageExt;

namespace Portfolio.Functional.Cli;

internal static class EvaluateCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var request = new Request(arguments, files);
        var (path, draws) = (arguments.Required("--portfolio"), arguments.Whole("--samples", 2));
        return request
            .Load()
            .Bind(loaded =>
                request
                    .Steer(loaded.Problem, loaded.Wording)
                    .Bind(problem =>
                        request
                            .Saved(path, problem)
                            .Bind(saved =>
                                Estimator
                                    .Evaluate(problem, saved, request.Seed, draws, request.Threads)
                                    .MapLeft(failure => new Failure(
                                        failure.Kind,
                                        failure.Faults.Select(fault =>
                                            fault.Index is null ? fault : new($"{path}: {fault.Message}")
                                        )
                                    ))
                                    .Bind(value =>
                                    {
                                        var arranged = new SolutionPortfolio<string>(
                                            saved.Select(solution => (Solution<string>)problem.Family.Check(solution))
                                        );
                                        return request.Deliver(
                                            new(
                                                loaded.Kind.Name,
                                                problem.Objective,
                                                saved.Count,
                                                request.Seed,
                                                "given",
                                                arranged,
                                                value
                                            ),
                                            problem,
                                            loaded.Wording,
                                            host
                                        );
                                    })
                            )
                    )
            );
    }
}
