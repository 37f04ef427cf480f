using LanguageExt;

namespace Portfolio.Functional;

/// <summary>What portfolios chosen in one way are worth on scenarios that they were not fitted to.</summary>
public sealed record NewData
{
    internal NewData(Estimate value, Estimate gain, int folds) => (Value, Gain, Folds) = (value, gain, folds);

    /// <summary>
    /// The value. Its interval treats the rows, or their groups, as a sample, and is widened because the folds share their
    /// rows.
    /// </summary>
    public Estimate Value { get; }

    /// <summary>How much better that is than a single solution chosen on the same rows.</summary>
    public Estimate Gain { get; }

    /// <summary>The parts that were held out in turn. With 1, a fifth of the rows was held out once.</summary>
    public int Folds { get; }
}

/// <summary>A table of scenarios is a sample of the future, and flatters a portfolio that was fitted to it.</summary>
public static class CrossValidation
{
    /// <summary>
    /// Solves without each part of the rows in turn, and values the result on that part. By default there are five folds, or one for
    /// a large table. Together they get about a seventh of a solve's search, or all of a limit on calls. A cancelled run is a failure.
    /// </summary>
    public static Either<Failure, NewData> Run<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull
    {
        options ??= SolveOptions.Default;
        return UserFunctionException.Catch(() =>
            Faces
                .Check(problem, k, options)
                .Bind(() => Validate(problem.AsSums(), k, seed, folds, options, cancellation))
        );
    }

    /// <summary>The same for a problem with any score. Its folds share every score, and together get a solve's calls.</summary>
    public static Either<Failure, NewData> Run<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= SolveOptions.Default;
        return Faces
            .Check(problem, k, options)
            .Bind(() =>
                ScoreProblem<TSolution, TScenario>
                    .For(
                        problem,
                        k,
                        options,
                        seed,
                        new(options.Threads, cancellation),
                        Math.Max(1, folds ?? Folds.Usual)
                    )
                    .Bind(scores => Validate(scores, k, seed, folds, options, cancellation))
            );
    }

    private static Either<Failure, NewData> Validate<TSolution>(
        IProblem<TSolution> problem,
        int k,
        Seed seed,
        int? folds,
        SolveOptions options,
        CancellationToken cancellation
    )
        where TSolution : class, ISolution
    {
        if (problem.RowGroups is not { } groups)
            return Failure.NotApplicable("Only a table of scenarios can be cross-validated.");
        var count = folds ?? (problem.Folding.IsLarge && groups.Length >= Folds.Batches ? 1 : Folds.Usual);
        return Folds
            .Of(groups, count, problem.Objective, seed)
            .Bind(parts => Validate(problem, k, seed, parts, options, new(options.Threads, cancellation)));
    }

    private static Either<Failure, NewData> Validate<TSolution>(
        IProblem<TSolution> problem,
        int k,
        Seed seed,
        Folds folds,
        SolveOptions options,
        Workers workers
    )
        where TSolution : class, ISolution
    {
        List<HeldOutBatch> batches = [];
        for (var fold = 0; fold < folds.Count; fold++)
        {
            var foldSeed = seed.Split(Streams.Folds).Split(fold);
            var context = new SearchContext<TSolution>(
                problem.OnRows(folds.Seen(fold)),
                k,
                foldSeed,
                options.Part(1.0 / folds.Count),
                workers,
                problem.Folding.Effort / folds.Count
            );
            var fitted = FixedMethods.Run(context).Map(steps => steps.Last());
            if (fitted.IsLeft && !workers.Cancelled)
                return (Failure)fitted;
            if (workers.Cancelled)
                return Folds.Stopped;

            // The single solution to compare with is chosen on the same rows as the portfolio.
            var (best, met, _) = (Step<TSolution>)fitted;
            var portfolio = best.Portfolio;
            TSolution[] single =
                k == 1 && problem.Entries.Count == 0
                    ? portfolio
                    : [BestSingle.Beside(portfolio, [.. portfolio, .. met], context)];
            foreach (var (i, rows) in folds.HeldOut(fold).Index())
            {
                var drawn = foldSeed.Split(Streams.Report).Split(i);
                var (weights, worths) = problem.WorthsIn(rows, portfolio, drawn, workers);
                batches.Add(new(weights, worths, problem.WorthsIn(rows, single, drawn, workers).Worths));
            }
        }
        var (value, gain) = folds.Summary(batches, problem.Objective.Tail ?? 1);
        return workers.Cancelled ? Folds.Stopped : new NewData(problem.ToCaller(value), gain, folds.Count);
    }
}
