using LanguageExt;

namespace Portfolio.Functional;

/// <summary>What portfolios chosen in one way are worth on scenarios that they were not fitted to.</summary>
public sealed record NewData
{
    internal NewData(Estimate value, Estimate gain, int folds) => (Value, Gain, Folds) = (value, gain, folds);

    /// <summary>The value. Its interval treats the rows as a sample, and leaves out how much the choice itself varies.</summary>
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

    // The folds' work, as a share of a solve's.
    private const double Share = 0.15;

    // Held-out rows are valued in about so many batches, whose spread gives the interval.
    private const int Batches = 60;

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
        var rows = new Rng(seed.Split(Streams.Folds)).Choose(
            Sets.All(table.Rows).Where(row => table.Weights[row] > 0),
            table.Rows
        );
        var count = folds ?? (table.Cells > ManyCells && rows.Length >= Batches ? 1 : UsualFolds);
        if (rows.Length < Math.Max(count, UsualFolds))
            return Failure.NotApplicable(
                $"There are too few scenarios to split: {rows.Length}, where {Math.Max(count, UsualFolds)} are needed."
            );
        options ??= SolveOptions.Default;
        return UserFunctionException.Catch(() =>
            Estimator
                .Threads(options.Threads)
                .Size(problem.Instance, k)
                .Require(count >= 1, $"There are {count} folds: there must be at least 1.", "folds")
                .Bind<NewData>(() =>
                {
                    List<(double Weight, double Value, double Gain)> batches = [];
                    for (var (fold, parts) = (0, count == 1 ? UsualFolds : count); fold < count; fold++)
                    {
                        int[] held = [.. rows.Where((_, i) => i % parts == fold)];
                        var job = new Job(
                            problem.Instance.Under(
                                table is { Cells: > ManyCells, IsSparse: false }
                                    ? table.Ignoring(held)
                                    : Part(table, Sets.Sorted(rows).Minus(Sets.Sorted(held)))
                            ),
                            k,
                            seed.Split(Streams.Folds).Split(fold),
                            options,
                            cancellation
                        )
                        {
                            Share = Share / count,
                            Name = problem.Family.Ground.Name,
                        };
                        var fitted = Solver.Run(job, options.Method).Map(steps => steps.Last().Portfolio);
                        if (cancellation.IsCancellationRequested)
                            return Failure.GaveUp("Cross-validation was stopped.");
                        if (fitted.IsLeft)
                            return (Failure)fitted;
                        batches.AddRange(
                            Valued(job, (int[][])fitted, table, held.Chunk(1 + (held.Length * count - 1) / Batches))
                        );
                    }
                    var unseen = count == 1 ? (rows.Length + UsualFolds - 1) / UsualFolds : rows.Length;
                    return new NewData(
                        problem.ToCaller(Mean(batches.ConvertAll(batch => (batch.Weight, batch.Value)), unseen)),
                        Mean(batches.ConvertAll(batch => (batch.Weight, batch.Gain)), unseen),
                        count
                    );
                })
        );
    }

    private static ScenarioModel Part(ScenarioModel table, int[] rows) => table.Select(rows, Sets.All(table.Count), 1);

    private static IEnumerable<(double, double, double)> Valued(
        Job job,
        int[][] portfolio,
        ScenarioModel table,
        IEnumerable<int[]> batches
    )
    {
        var instance = job.Instance;
        SolutionList[] singles =
        [
            [instance.Single.Elements],
            .. portfolio.Where(_ => !instance.Goal.IsScore).Select(solution => new[] { solution }),
        ];
        var single = singles[
            Selection.Race(instance, singles, job.Work / UsualFolds, job.Seed.Split(Streams.Selection), job.Workers)
        ];
        return batches
            .Select(rows => Part(table, rows))
            .Select(
                (part, i) =>
                {
                    var values = instance.Goal.Value(
                        part,
                        [portfolio, single],
                        new(
                            Estimator.DefaultWork / Batches / UsualFolds,
                            job.Seed.Split(Streams.Report).Split(i),
                            Workers.One
                        )
                        {
                            IsReported = true,
                        }
                    );
                    return (part.TotalWeight, values[0].Mean, values[0].Mean - values[1].Mean);
                }
            );
    }

    private static Estimate Mean(List<(double Weight, double Value)> batches, int rows)
    {
        var total = batches.Sum(batch => batch.Weight);
        var mean = batches.Sum(batch => batch.Weight * batch.Value) / total;
        var freedom = Math.Max(1, batches.Count - 1);
        var margin =
            Tally.Student(freedom)
            * Math.Sqrt(
                batches.Sum(batch => Math.Pow(batch.Weight * (batch.Value - mean) / total, 2)) * batches.Count / freedom
            );
        return new(mean, mean - margin, mean + margin, false, rows);
    }
}
