using LanguageExt;

namespace Portfolio.Functional;

/// <summary>What portfolios chosen in one way are worth on scenarios that they were not fitted to.</summary>
public sealed record NewData
{
    /// <summary>The same from its figures, such as ones that were stored.</summary>
    public NewData(int k, Estimate value, Estimate gain, int folds) =>
        (K, Value, Gain, Folds) = (k, value, gain, folds);

    /// <summary>The number of solutions asked for.</summary>
    public int K { get; }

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
        where T : notnull =>
        Validate(problem, new(k, IsCurve: false, seed, folds, options ?? SolveOptions.Default, cancellation))
            .Map(sizes => sizes[0]);

    /// <summary>The same for a problem with any score. Its folds share every score, and together get a solve's calls.</summary>
    public static Either<Failure, NewData> Run<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        Validate(problem, new(k, IsCurve: false, seed, folds, options ?? SolveOptions.Default, cancellation))
            .Map(sizes => sizes[0]);

    /// <summary>
    /// The value on new data for each k from 1 to this, from a curve within each fold. The last is that of <c>Run</c>. A k for which some
    /// fold has no portfolio is left out.
    /// </summary>
    public static Either<Failure, IReadOnlyList<NewData>> Curve<T>(
        Problem<T> problem,
        int upTo,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        Validate(problem, new(upTo, IsCurve: true, seed, folds, options ?? SolveOptions.Default, cancellation));

    /// <summary>The same for a problem with any score.</summary>
    public static Either<Failure, IReadOnlyList<NewData>> Curve<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int upTo,
        Seed seed,
        int? folds = null,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Validate(problem, new(upTo, IsCurve: true, seed, folds, options ?? SolveOptions.Default, cancellation));

    private static Either<Failure, IReadOnlyList<NewData>> Validate<T>(Problem<T> problem, Asked asked)
        where T : notnull =>
        UserFunctionException.Catch(() =>
            Faces.Check(problem, asked.K, asked.Options).Bind(() => Split(problem.AsSums(), asked))
        );

    private static Either<Failure, IReadOnlyList<NewData>> Validate<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        Asked asked
    ) =>
        UserFunctionException.Catch(() =>
            Faces
                .Check(problem, asked.K, asked.Options)
                .Bind(() =>
                    ScoreProblem<TSolution, TScenario>
                        .For(
                            problem,
                            asked.K,
                            asked.Options,
                            asked.Seed,
                            asked.Workers(),
                            Math.Max(1, asked.Folds ?? Folds.Usual)
                        )
                        .Bind(scores => Split(scores, asked))
                )
        );

    private static Either<Failure, IReadOnlyList<NewData>> Split<TSolution>(IProblem<TSolution> problem, Asked asked)
        where TSolution : class, ISolution
    {
        if (problem.RowGroups is not { } groups)
            return Failure.NotApplicable("Only a table of scenarios can be cross-validated.");
        var count = asked.Folds ?? (problem.Folding.IsLarge && groups.Length >= Folds.Batches ? 1 : Folds.Usual);
        return Folds.Of(groups, count, problem.Objective, asked.Seed).Bind(folds => HoldOut(problem, folds, asked));
    }

    private static Either<Failure, IReadOnlyList<NewData>> HoldOut<TSolution>(
        IProblem<TSolution> problem,
        Folds folds,
        Asked asked
    )
        where TSolution : class, ISolution
    {
        var workers = asked.Workers();
        List<(int K, HeldOutBatch[] Batches)> valued = [];
        for (var fold = 0; fold < folds.Count; fold++)
        {
            var foldSeed = asked.Seed.Split(Streams.Folds).Split(fold);
            var context = new SearchContext<TSolution>(
                problem.OnRows(folds.Seen(fold)),
                asked.K,
                foldSeed,
                asked.Options.Part(1.0 / folds.Count),
                workers,
                problem.Folding.Effort / folds.Count
            );
            var fitted = FixedMethods.Run(context).Map(steps => steps.Last());
            if (fitted.IsLeft && !workers.Cancelled)
                return (Failure)fitted;
            if (workers.Cancelled)
                return Folds.Stopped;

            // The single solution to compare with is chosen on the same rows as the portfolio.
            var last = (Step<TSolution>)fitted;
            var portfolio = last.Best.Portfolio;
            TSolution[] single =
                asked.K == 1 && problem.Entries.Count == 0
                    ? portfolio
                    : [BestSingle.Beside(portfolio, [.. portfolio, .. last.Met], context)];
            int[][] held = [.. folds.HeldOut(fold)];
            (double[] Weights, double[] Worths)[] Worths(TSolution[] solutions) =>
                [
                    .. held.Select(
                        (rows, i) => problem.WorthsIn(rows, solutions, foldSeed.Split(Streams.Report).Split(i), workers)
                    ),
                ];
            var singles = Worths(single);
            void Value(int k, TSolution[] solutions) =>
                valued.Add(
                    (
                        k,
                        [
                            .. Worths(solutions)
                                .Zip(singles, (own, alone) => new HeldOutBatch(own.Weights, own.Worths, alone.Worths)),
                        ]
                    )
                );

            Value(asked.K, portfolio);
            if (asked.IsCurve)
                foreach (
                    var (step, smaller) in Curves
                        .Smaller(Curves.InOrder(last, context), single[0], context, isBounded: false)
                        .TakeWhile(_ => !workers.Cancelled)
                )
                    Value(smaller.K, step.Best.Portfolio);
        }
        if (workers.Cancelled)
            return Folds.Stopped;
        return new Frozen<NewData>(
            from size in valued.ToLookup(each => each.K, each => each.Batches)
            where size.Count() == folds.Count
            orderby size.Key
            let summary = folds.Summary([.. size.SelectMany(batches => batches)], problem.Objective.Tail ?? 1)
            select new NewData(size.Key, problem.ToCaller(summary.Value), summary.Gain, folds.Count)
        );
    }

    private sealed record Asked(
        int K,
        bool IsCurve,
        Seed Seed,
        int? Folds,
        SolveOptions Options,
        CancellationToken Cancellation
    )
    {
        public Workers Workers() => new(Options.Threads, Cancellation);
    }
}
