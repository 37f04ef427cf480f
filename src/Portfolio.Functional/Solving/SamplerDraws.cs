using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// Keeps a solve's calls to a user's sampler within the caller's limit and token. Without a limit, the search draws as it goes. With one,
/// it is fitted to one table of draws, which is known as sample average approximation, and the portfolio is valued on another.
/// </summary>
internal static class SamplerDraws
{
    /// <summary>The problem that the search should work on. Without a user's sampler, it is the caller's own.</summary>
    public static Either<Failure, Problem<T>> Searched<T>(SolveRequest<T> request, CancellationToken cancellation)
        where T : notnull
    {
        var problem = request.Problem;
        var (ground, model) = (problem.Distribution.Ground, problem.Distribution.Model);
        if (model.MeansExact)
            return problem;
        var isContest = problem.Contest is not null;
        if (request.Options.SamplerCalls is not { } limit)
            return problem.Piloted(isContest ? default : cancellation);
        if (isContest)
            return Failure.NotApplicable("A contest takes no limit on sampler calls. Give it a table of draws.");
        var draws = SamplerBudget.Search(limit, ground.Count);
        var table = Table(
            model,
            draws,
            needed: 1,
            request.Seed.Split(Streams.Search),
            new(request.Options.Threads, cancellation)
        );
        return problem.Knowing(table);
    }

    /// <summary>Whether the values and bounds of the searched problem rest on draws that were not fresh.</summary>
    public static bool NeedFreshValues<T>(SolveRequest<T> request, Workers workers)
        where T : notnull =>
        request.Problem is { Instance.Model.MeansExact: false, Contest: null }
        && (request.Options.SamplerCalls is not null || workers.Cancelled);

    /// <summary>The values of some portfolios on one table of new draws.</summary>
    public static Estimate[] FreshValues<T>(
        SolveRequest<T> request,
        Terms terms,
        SolutionList[] portfolios,
        Workers workers
    )
        where T : notnull
    {
        var (model, goal) = (terms.Extend(request.Problem.Instance.Model), request.Problem.Instance.Goal);
        var draws = SamplerBudget.Valuing(request.Options.SamplerCalls, request.Problem.Distribution.Ground.Count);
        var table = Table(
            model,
            draws,
            needed: SamplerBudget.StoppedDraws,
            request.Seed.Split(Streams.Report),
            workers
        );

        // Only a contest has no worth by row.
        var worth = goal.OnRows(table, workers with { Cancellation = default })!;
        return Array.ConvertAll(portfolios, portfolio =>
        {
            var worths = ExactValue.ByRow(table, portfolio, worth);
            return goal is TargetStep ? Estimate.OfChance(worths) : TailTally.Of(worths, goal.Tail);
        });
    }

    // Once cancelled, it leaves out all but the first so many draws.
    private static ScenarioModel Table(ValueModel model, int draws, int needed, Seed seed, Workers workers)
    {
        var drawn = workers.Map(draws, draw =>
            draw >= needed && workers.Cancelled ? null : model.DrawOne(seed.Split(draw))
        );
        var rows = new ScenarioRows(model.Count);
        foreach (var values in drawn.OfType<double[]>())
            rows.Add(values);
        return rows.Weighted(Sets.Filled(rows.Count, 1.0 / rows.Count));
    }
}
