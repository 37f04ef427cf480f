using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>The past of a schedule.</summary>
internal sealed class PastRuns<T>(RunTimes<T> runs, int most) : IPast<Schedule<T>>
    where T : notnull
{
    public IReadOnlyList<double> Weights => runs.Weights;

    public IReadOnlyList<int> Groups => runs.Groups;

    public Objective Objective => Objective.Minimize;

    public int K => Math.Min(most, runs.Solvers.Count);

    public bool IsQuick => true;

    public bool IsTimed => true;

    public Either<Failure, double[][]> Targets(Weighing rows, Seed seed, Crew crew) =>
        runs.Solvers.Select((_, solver) => Array.ConvertAll(rows.Rows, row => runs.CostAlone(solver, row))).ToArray();

    public Either<Failure, Schedule<T>> Usual(Weighing rows, Seed seed, CancellationToken cancellation) =>
        Scheduler.Choose(runs, rows, most);

    public Either<Failure, Schedule<T>> SearchAgain(
        Weighing rows,
        Schedule<T> usual,
        Seed seed,
        CancellationToken cancellation
    ) => usual;

    public Either<Failure, Schedule<T>> Single(Weighing rows, Seed seed, CancellationToken cancellation) =>
        Scheduler.BestSingle(runs, rows);

    public Either<Failure, Schedule<T>> ForTask(
        Weighing rows,
        double seconds,
        Schedule<T> usual,
        Seed seed,
        CancellationToken cancellation
    ) => Scheduler.Choose(runs, rows, most, seconds);

    public Either<Failure, IReadOnlyList<double>> Worths(Schedule<T> plan, IEnumerable<int> rows, double seconds) =>
        Either<Failure, IReadOnlyList<double>>.Right(Scheduler.Worths(runs, plan, rows, seconds));
}
