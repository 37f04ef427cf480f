using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>What a schedule does on a table of run times, exactly. Means are by the tasks' weights.</summary>
/// <param name="Cost">The mean seconds to solve a task, where one that is not solved costs <see cref="RunTimes{T}.Failed"/>.</param>
/// <param name="Solved">The share of the tasks that it solves in time.</param>
public sealed record ScheduleValue(double Cost, double Solved);

/// <summary>Chooses and values schedules. It draws nothing, so only cross-validation takes a seed.</summary>
public static class Scheduler
{
    internal const int UsualFolds = 5;

    // Seconds that were meant to sum to the cut-off may pass it by this share.
    private const double Rounding = 1e-9;

    // The exponent of the noise on past times. Tasks that are weighed for one task are fewer, and need more.
    private const int Sharpness = 4;
    private const int SharpnessForTask = 2;

    /// <summary>A schedule for a task of which nothing is known. Its seconds sum to the cut-off.</summary>
    /// <param name="runs">The past.</param>
    /// <param name="most">The most solvers, if there is a limit.</param>
    public static Either<Failure, Schedule<T>> Solve<T>(RunTimes<T> runs, int? most = null)
        where T : notnull => Checked(most).Map(limit => Choose(runs, AllOf(runs), limit));

    /// <summary>Plays a schedule on every task. One that passes the cut-off, or has an unknown solver, is a failure.</summary>
    public static Either<Failure, ScheduleValue> Evaluate<T>(RunTimes<T> runs, IEnumerable<Turn<T>> schedule)
        where T : notnull
    {
        var same = new Schedule<T>(schedule);
        return Evaluate(runs, _ => (same, 0));
    }

    /// <summary>Plays each task's own schedule.</summary>
    /// <param name="runs">The tasks.</param>
    /// <param name="plan">For a task's position, its schedule, and the seconds that have gone before that starts.</param>
    public static Either<Failure, ScheduleValue> Evaluate<T>(
        RunTimes<T> runs,
        Func<int, (Schedule<T> Schedule, double Start)> plan
    )
        where T : notnull
    {
        var (cost, solved) = (0.0, 0.0);
        foreach (var (task, weight) in AllOf(runs).Pairs)
        {
            var (schedule, start) = plan(task);
            if (Fault(runs, schedule, start) is { } fault)
                return Outcomes.Invalid(fault, "schedule");
            cost += weight * runs.Cost(schedule, task, start);
            solved += schedule.Play(solver => runs.Time(task, solver)) is null ? 0 : weight;
        }
        var total = runs.Weights.Sum();
        return new ScheduleValue(cost / total, solved / total);
    }

    /// <summary>The solver of least mean cost when it has the whole cut-off.</summary>
    public static Schedule<T> BestSingle<T>(RunTimes<T> runs)
        where T : notnull => BestSingle(runs, AllOf(runs));

    /// <summary>
    /// Chooses a schedule without each part of the tasks in turn, and plays it on that part. The gain is over the best single solver
    /// of the same tasks. By default there are five folds.
    /// </summary>
    public static Either<Failure, NewData> CrossValidate<T>(
        RunTimes<T> runs,
        Seed seed,
        int? most = null,
        int? folds = null,
        CancellationToken cancellation = default
    )
        where T : notnull =>
        from limit in Checked(most)
        from split in RowFolds.Create(runs.Weights, runs.Groups, Objective.Minimize, seed, folds ?? UsualFolds)
        from compare in HeldOut.Value(split, runs.Weights, runs.Tasks, seed, (seen, held, _) =>
            cancellation.IsCancellationRequested
                ? Outcomes.Stopped
                : new[] { Worths(runs, Choose(runs, seen, limit), held), Worths(runs, BestSingle(runs, seen), held) }
        )
        let compared = compare(0, 1)
        select new NewData(Math.Min(limit, runs.Solvers.Count), compared.Value, compared.Gain, split.Count);

    /// <summary>A schedule's cost on each of these tasks, negated so that higher is better.</summary>
    internal static IReadOnlyList<double> Worths<T>(
        RunTimes<T> runs,
        Schedule<T> schedule,
        IEnumerable<int> tasks,
        double start = 0
    )
        where T : notnull => [.. tasks.Select(task => -runs.Cost(schedule, task, start))];

    internal static Either<Failure, int> Checked(int? most) =>
        most < 1
            ? Outcomes.Invalid($"The most solvers is {most}: a schedule needs at least 1.", "k")
            : most ?? int.MaxValue;

    internal static Schedule<T> BestSingle<T>(RunTimes<T> runs, Weighing tasks)
        where T : notnull
    {
        var best = Enumerable
            .Range(0, runs.Solvers.Count)
            .MinBy(solver => tasks.Pairs.Sum(task => task.Weight * runs.CostAlone(solver, task.Row)));
        return new([new(runs.Solvers[best], runs.Cutoff)]);
    }

    /// <summary>A schedule for these tasks. If they were weighed for one task, it starts after that task's features.</summary>
    internal static Schedule<T> Choose<T>(RunTimes<T> runs, Weighing tasks, int most, double? start = null)
        where T : notnull
    {
        var seconds = runs.Cutoff - (start ?? 0);
        if (seconds <= 0)
            return new([]);
        var noisy = new NoisyRuns(
            runs.Times,
            tasks,
            seconds,
            runs.Failed - (start ?? 0),
            start is null ? Sharpness : SharpnessForTask
        );
        var slices = new ScheduleSearch(noisy, most).Run();
        var allowed = InSeconds(slices, start ?? 0, runs.Cutoff);
        return new(slices.Select((slice, place) => new Turn<T>(runs.Solvers[slice.Solver], allowed[place])));
    }

    private static Weighing AllOf<T>(RunTimes<T> runs)
        where T : notnull => Weighing.Of(Enumerable.Range(0, runs.Tasks), task => runs.Weights[task]);

    // Each has three figures, except that the longest takes what is left. Rounding never carries their sum past the cut-off.
    private static double[] InSeconds(Slice[] slices, double start, double cutoff)
    {
        static double Rounded(double seconds, int figures)
        {
            var decimals = figures - 1 - (int)Math.Floor(Math.Log10(seconds));
            return decimals is >= 0 and <= 15 ? Math.Round(seconds, decimals)
                : decimals < 0 ? Math.Round(seconds)
                : seconds;
        }
        var seconds = Array.ConvertAll(slices, slice => Rounded(slice.Share * (cutoff - start), 3));
        var longest = Array.IndexOf(seconds, seconds.Max());
        seconds[longest] = 0;
        var left = cutoff - start - seconds.Sum();
        seconds[longest] = slices.Length == 1 && start == 0 ? left : Rounded(left, 12);
        for (
            var step = cutoff - Math.BitDecrement(cutoff);
            Math.Max(start + seconds.Sum(), seconds.Prepend(start).Sum()) > cutoff;
            step *= 2
        )
            seconds[longest] -= step;
        return seconds;
    }

    private static string? Fault<T>(RunTimes<T> runs, Schedule<T> schedule, double start)
        where T : notnull
    {
        foreach (var (solver, seconds) in schedule)
        {
            if (!runs.Places.ContainsKey(solver))
                return $"'{solver}' is not one of the solvers.";
            if (!(seconds >= 0))
                return $"The seconds of '{solver}' must be 0 or more.";
        }
        if (schedule.DistinctBy(turn => turn.Solver).Count() < schedule.Count)
            return "A solver has two turns, and each runs only once.";
        if (!(start >= 0))
            return "A schedule's start must be 0 or more.";
        var end = start + schedule.Sum(turn => turn.Seconds);
        return schedule.Count > 0 && end > runs.Cutoff * (1 + Rounding)
            ? FormattableString.Invariant(
                $"The schedule ends after {end:G12} seconds, and the cut-off is {runs.Cutoff:G12}."
            )
            : null;
    }
}
