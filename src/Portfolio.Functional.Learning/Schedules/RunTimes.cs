using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>How long each solver took on past tasks, and the time that a new task may have on one core.</summary>
/// <typeparam name="T">The caller's solver type.</typeparam>
public sealed class RunTimes<T>
    where T : notnull
{
    internal RunTimes(
        T[] solvers,
        double[][] times,
        double cutoff,
        double failed,
        IReadOnlyList<double> weights,
        int[] groups
    )
    {
        (Solvers, Times, Cutoff, Failed, Weights, Groups) = (
            solvers.AsReadOnly(),
            times,
            cutoff,
            failed,
            weights,
            groups
        );
        Places = solvers.Index().ToDictionary(solver => solver.Item, solver => solver.Index);
    }

    /// <summary>The solvers, in the order given.</summary>
    public IReadOnlyList<T> Solvers { get; }

    /// <summary>The number of past tasks.</summary>
    public int Tasks => Times.Length;

    /// <summary>The tasks' weights.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The seconds that the solvers share.</summary>
    public double Cutoff { get; }

    /// <summary>What a task costs if it is not solved by then.</summary>
    public double Failed { get; }

    /// <summary>A row for each task, with infinity for a failure.</summary>
    internal double[][] Times { get; }

    internal int[] Groups { get; }

    internal Dictionary<T, int> Places { get; }

    /// <summary>A solver's seconds on a task, or infinity if it failed. An unknown solver or task throws.</summary>
    public double Time(int task, T solver) => Times[task][Places[solver]];

    /// <summary>The same tasks with these weights, one for each and on any scale.</summary>
    public Either<Failure, RunTimes<T>> WithWeights(IEnumerable<double> weights)
    {
        double[] given = [.. weights.Take(Tasks + 1)];
        if (given.Length != Tasks)
            return Outcomes.Invalid($"There must be one weight for each of the {Tasks} tasks.", "weight");
        if (Array.FindIndex(given, weight => !(weight >= 0 && weight <= Limits.Magnitude)) is >= 0 and var task)
            return Outcomes.Invalid($"The weight of task {task + 1} must be a number from 0 to 1e15.", "weight", task);
        if (given.Sum() == 0)
            return Outcomes.Invalid("Every task has a weight of 0.", "weight");
        return new RunTimes<T>([.. Solvers], Times, Cutoff, Failed, given.AsReadOnly(), Groups);
    }

    /// <summary>The same tasks with related ones marked, by a key for each. Those with equal keys are always held out together.</summary>
    public Either<Failure, RunTimes<T>> GroupedBy<TKey>(IEnumerable<TKey> groups)
        where TKey : notnull
    {
        TKey[] keys = [.. groups.Take(Tasks + 1)];
        if (keys.Length != Tasks)
            return Outcomes.Invalid($"There must be one group for each of the {Tasks} tasks.", "group");
        var numbers = keys.Distinct().Index().ToDictionary(key => key.Item, key => key.Index);
        return new RunTimes<T>(
            [.. Solvers],
            Times,
            Cutoff,
            Failed,
            Weights,
            Array.ConvertAll(keys, key => numbers[key])
        );
    }

    /// <summary>The same tasks without these solvers.</summary>
    public Either<Failure, RunTimes<T>> Ban(IEnumerable<T> solvers)
    {
        T[] banned = [.. solvers];
        if (banned.Except(Solvers).ToArray() is [var unknown, ..])
            return Outcomes.Invalid($"'{unknown}' is not one of the solvers.", "ban");
        T[] left = [.. Solvers.Except(banned)];
        if (left.Length == 0)
            return new Failure(FailureKind.Infeasible, [new("Every solver is banned.")]);
        var times = Array.ConvertAll(Times, row => Array.ConvertAll(left, solver => row[Places[solver]]));
        return new RunTimes<T>(left, times, Cutoff, Failed, Weights, Groups);
    }

    /// <summary>What a task costs if the solver at this place has the whole cut-off.</summary>
    internal double CostAlone(int solver, int task) => Times[task][solver] <= Cutoff ? Times[task][solver] : Failed;

    /// <summary>What a schedule that keeps the cut-off costs on a task, if it starts after so many seconds.</summary>
    internal double Cost(Schedule<T> schedule, int task, double start = 0) =>
        start + schedule.Play(solver => Time(task, solver))?.Seconds ?? Failed;
}

/// <summary>Makes a table of run times.</summary>
public static class RunTimes
{
    private const double UsualPenalty = 10;

    /// <summary>Checks the times, and keeps a copy.</summary>
    /// <param name="solvers">Distinct solvers.</param>
    /// <param name="times">For each task, each solver's seconds. Infinity or NaN is a run that failed or was stopped.</param>
    /// <param name="cutoff">The seconds that the solvers share.</param>
    /// <param name="failed">What a task costs if it is not solved in time: at least the cut-off, and ten times that if absent.</param>
    public static Either<Failure, RunTimes<T>> Create<T>(
        IEnumerable<T> solvers,
        IEnumerable<IEnumerable<double>> times,
        double cutoff,
        double? failed = null
    )
        where T : notnull
    {
        T[] named = [.. solvers.Take(Limits.Elements + 1)];
        var penalty = failed ?? UsualPenalty * cutoff;
        if (!(cutoff > 0 && cutoff <= Limits.Magnitude / UsualPenalty))
            return Outcomes.Invalid("The cut-off must be above 0, and no larger than 1e14.", "cutoff");
        if (!(penalty >= cutoff && penalty <= Limits.Magnitude))
            return Outcomes.Invalid(
                "A task that is not solved must cost at least the cut-off, and at most 1e15.",
                "failed"
            );
        if (named.Length == 0)
            return Outcomes.Invalid("There are no solvers.");
        if (
            named.CountBy(solver => solver).FirstOrDefault(count => count.Value > 1) is
            { Value: > 1, Key: var repeated }
        )
            return Outcomes.Invalid($"The solver '{repeated}' is given twice.", "id");

        List<double[]> rows = [];
        foreach (var given in times)
        {
            double[] row =
            [
                .. given.Take(named.Length + 1).Select(time => double.IsNaN(time) ? double.PositiveInfinity : time),
            ];
            if (named.Length > Limits.Elements || (rows.Count + 1L) * named.Length > Limits.Cells)
                return new Failure(
                    FailureKind.TooLarge,
                    [new("The run times are past the limit on solvers or on cells.")]
                );
            if (row.Length != named.Length)
                return Outcomes.Invalid(
                    $"Task {rows.Count + 1} must have a time for each of the {named.Length} solvers.",
                    "scenario",
                    rows.Count
                );
            if (Array.FindIndex(row, time => time < 0) is >= 0 and var solver)
                return Outcomes.Invalid(
                    $"Task {rows.Count + 1} gives '{named[solver]}' a time below 0.",
                    "scenario",
                    rows.Count
                );
            rows.Add(row);
        }
        if (rows.Count == 0)
            return Outcomes.Invalid("There are no tasks.");
        return new RunTimes<T>(
            named,
            [.. rows],
            cutoff,
            penalty,
            [.. rows.Select(_ => 1.0)],
            [.. Enumerable.Range(0, rows.Count)]
        );
    }
}
