using LanguageExt;

namespace Portfolio.Functional;

/// <summary>What portfolios chosen in one way are worth on scenarios that they were not fitted to.</summary>
public sealed record NewData
{
    internal NewData(Estimate value, Estimate gain, int folds) => (Value, Gain, Folds) = (value, gain, folds);

    /// <summary>The value. Its interval treats the rows, or their groups, as a sample, and is widened because the folds share their rows.</summary>
    public Estimate Value { get; }

    /// <summary>How much better that is than a single solution chosen on the same rows.</summary>
    public Estimate Gain { get; }

    /// <summary>The parts that were held out in turn. With 1, a fifth of the rows was held out once.</summary>
    public int Folds { get; }
}

/// <summary>A table of scenarios is a sample of the future, and flatters a portfolio that was fitted to it.</summary>
public static class CrossValidation
{
    private const int UsualFolds = 5;

    // Above so many values, one held-out share is precise enough, or is all that there is time for.
    private const int ManyCells = 300_000;

    // Held-out rows are valued in about so many batches, whose spread gives the interval.
    private const int Batches = 60;

    internal static Failure NoWorstCase =>
        Failure.NotApplicable("The worst of all new scenarios cannot be estimated from a table. A tail above 0 can.");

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
        if (problem.Objective.Tail == 0)
            return NoWorstCase;
        var groups = table.RowGroups();
        groups = new Rng(seed.Split(Streams.Folds)).Choose(groups, groups.Length);
        var count = folds ?? (table.Cells > ManyCells && groups.Length >= Batches ? 1 : UsualFolds);
        var needed = Math.Max(count, UsualFolds);
        if (groups.Length < needed)
        {
            var what = groups.Any(group => group.Length > 1) ? "groups of scenarios" : "scenarios";
            return Failure.NotApplicable(
                $"There are too few {what} to split: {groups.Length}, where {needed} are needed."
            );
        }
        var request = new SolveRequest<T>(problem, k, seed, options ?? SolveOptions.Default);
        return UserFunctionException.Catch(() =>
            request
                .Check()
                .Require(count >= 1, $"There are {count} folds: there must be at least 1.", "folds")
                .Bind(() => Validate(request, table, groups, count, cancellation))
        );
    }

    private static Either<Failure, NewData> Validate<T>(
        SolveRequest<T> request,
        ScenarioModel table,
        int[][] groups,
        int folds,
        CancellationToken cancellation
    )
        where T : notnull
    {
        var problem = request.Problem;
        var parts = folds == 1 ? UsualFolds : folds;
        var batches = new List<HeldOutBatch>();
        var unseen = 0;
        for (var fold = 0; fold < folds; fold++)
        {
            int[][] held = [.. groups.Where((_, i) => i % parts == fold)];
            var seen = table.Select(Sets.Union(groups.Where((_, i) => i % parts != fold)));
            var seed = request.Seed.Split(Streams.Folds).Split(fold);
            var context = Methods.Context(
                problem.Instance.Under(seen),
                request.K,
                seed,
                request.Options,
                SolveBudget.FoldShare(folds),
                cancellation
            ) with
            {
                Name = problem.Family.Ground.Name,
            };
            var fitted = Methods.Run(context, request.Options.Method).Map(steps => steps.Last().Portfolio);
            if (cancellation.IsCancellationRequested)
                return Failure.GaveUp("Cross-validation was stopped.");
            if (fitted.IsLeft)
                return (Failure)fitted;
            var batchSize = 1 + (held.Length * folds - 1) / Batches;
            batches.AddRange(
                Valued(
                    context,
                    (SolutionList)fitted,
                    held.Chunk(batchSize).Select(batch => table.Select([.. batch.SelectMany(rows => rows)]))
                )
            );
            unseen += held.Length;
        }
        var (value, gain) = HeldOutBatch.Summary(batches, problem.Instance.Goal.Tail, unseen, folds);
        return new NewData(problem.ToCaller(value), gain, folds);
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
