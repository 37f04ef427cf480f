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

    public Either<Failure, double[][]> Targets(Weighing rows, Seed seed, Crew crew)
    {
        var (mode, centre, h) = (Tune.Get("target", 0), Tune.Get("centre", 0), Tune.Get("h", 0.03));
        var lw = Tune.Get("lw", 0.5);
        double Target(double time) => mode switch {
            0 => time <= runs.Cutoff ? time / runs.Cutoff : 10,
            1 => time <= runs.Cutoff ? lw * Math.Log(1 + time / runs.Cutoff / h) / Math.Log(1 + 1 / h) : 1,
            _ => time <= runs.Cutoff ? lw * time / (time + h * runs.Cutoff) : 1,
        };
        var byRow = Array.ConvertAll(rows.Rows, row => { var t = Array.ConvertAll(runs.Times[row], Target); var m = Tune.Get("min", 0) > 0 ? t.Min() : t.Average(); return Array.ConvertAll(t, x => x - centre * m); });
        return runs.Solvers.Select((_, solver) => Array.ConvertAll(byRow, row => row[solver])).ToArray();
    }

    public Either<Failure, Schedule<T>> Usual(Weighing rows, Seed seed, CancellationToken cancellation) =>
        Scheduler.Choose(runs, rows, most);

    public Either<Failure, Schedule<T>> Single(Weighing rows, Seed seed, CancellationToken cancellation) =>
        Scheduler.BestSingle(runs, rows);

    public Either<Failure, Schedule<T>> ForTask(Weighing rows, double seconds, Schedule<T> usual, Seed seed, CancellationToken cancellation) =>
        Scheduler.Choose(runs, rows, most, seconds);

    public Either<Failure, IReadOnlyList<double>> Worths(Schedule<T> plan, IEnumerable<int> rows, double seconds) =>
        rows.Select(row => -runs.Cost(plan, row, seconds)).ToArray();
}
