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
    // Above so many values, one held-out share is precise enough, or is all that there is time for.
    private const int ManyCells = 300_000;

    /// <summary>
    /// Solves without each part of the rows in turn, and values the result on that part. The folds together get about a
    /// seventh of a solve's search. By default there are five, or one for a large table. A cancelled run is a failure.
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
        if (problem.Instance.Model.Scenarios is not { } table)
            return Failure.NotApplicable("Only a table of scenarios can be cross-validated.");
        var groups = table.RowGroups();
        var count = folds ?? (table.Cells > ManyCells && groups.Length >= Folds.Batches ? 1 : Folds.Usual);
        var request = new SolveRequest<T>(problem, k, seed, options ?? SolveOptions.Default);
        return UserFunctionException.Catch(() =>
            Folds
                .Of(groups, count, problem.Objective, seed)
                .Bind(parts => request.Check().Bind(() => Validate(request, table, parts, cancellation)))
        );
    }

    private static Either<Failure, NewData> Validate<T>(
        SolveRequest<T> request,
        ScenarioModel table,
        Folds folds,
        CancellationToken cancellation
    )
        where T : notnull
    {
        var problem = request.Problem;
        var batches = new List<HeldOutBatch>();
        for (var fold = 0; fold < folds.Count; fold++)
        {
            var seen = problem.Instance.Under(table.Select(folds.Seen(fold)));
            var seed = request.Seed.Split(Streams.Folds).Split(fold);
            var context = Methods.Context(
                seen,
                request.K,
                seed,
                request.Options,
                SolveBudget.FoldShare(folds.Count),
                cancellation
            );
            context = context with { Name = problem.Family.Ground.Name };
            var fitted = Methods.Run(context, request.Options.Method).Map(steps => steps.Last().Points);
            if (cancellation.IsCancellationRequested)
                return Folds.Stopped;
            if (fitted.IsLeft)
                return (Failure)fitted;
            var scoring = seen.Scoring((Point[])fitted);
            var heldOut = folds.HeldOut(fold).Select(rows => (ScenarioModel)scoring.Terms.Extend(table.Select(rows)));
            batches.AddRange(Valued(context with { Instance = scoring.Instance }, scoring.Sets, heldOut));
        }
        var (value, gain) = folds.Summary(batches, problem.Instance.Goal.Tail);
        return new NewData(problem.ToCaller(value), gain, folds.Count);
    }

    // The single solution to compare with is chosen on the same rows as the portfolio, from among the solutions in hand.
    private static IEnumerable<HeldOutBatch> Valued(
        SearchContext context,
        SolutionList portfolio,
        IEnumerable<ScenarioModel> batches
    )
    {
        var instance = context.Instance;
        SolutionList others = instance.Goal.IsScore ? [] : portfolio;
        SolutionList[] singles = [.. others.Prepend(instance.Single.Elements).Select(solution => new[] { solution })];
        var race = Selection.Race(
            instance,
            singles,
            context.Budget.FinalRace,
            context.Seed.Split(Streams.Selection),
            context.Workers
        );
        return batches.Select(
            (rows, i) =>
            {
                if (instance.Goal.Tail < 1)
                {
                    var worth = instance.Goal.OnRows(rows, Workers.One)!;
                    return new HeldOutBatch(
                        rows.Weights,
                        ExactValue.ByRow(rows, portfolio, worth),
                        ExactValue.ByRow(rows, singles[race.Winner], worth)
                    );
                }
                var trial = new Trial(
                    SolveBudget.HeldOutBatch,
                    context.Seed.Split(Streams.Report).Split(i),
                    Workers.One
                )
                {
                    IsReported = true,
                };
                var values = instance.Goal.Value(rows, [portfolio, singles[race.Winner]], trial);
                return new HeldOutBatch([rows.TotalWeight], [values[0].Mean], [values[1].Mean]);
            }
        );
    }
}
