using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Benchmarks;

/// <summary>The usual ways to choose solvers from past runs.</summary>
internal static class ContextBaselines
{
    /// <summary>The best single solver, and then the one that adds most beside it.</summary>
    public static int[] GreedyPair(RunTimes<int> runs)
    {
        double Cost(int first, int second) =>
            Enumerable
                .Range(0, runs.Tasks)
                .Select(task => Math.Min(runs.Time(task, first), runs.Time(task, second)))
                .Sum(time => time <= runs.Cutoff ? time : runs.Failed);
        var best = runs.Solvers.MinBy(solver => Cost(solver, solver));
        return [best, runs.Solvers.Except([best]).MinBy(solver => Cost(best, solver))];
    }

    /// <summary>That pair on one core, with half of the time each.</summary>
    public static Schedule<int> SharedPair(RunTimes<int> runs) =>
        new(GreedyPair(runs).Select(solver => new Turn<int>(solver, runs.Cutoff / 2)));

    /// <summary>
    /// Streeter and Golovin's greedy schedule (2008), with restarts: the next run is the one that solves the most remaining tasks for each
    /// of its seconds. Time that is left over goes to the last.
    /// </summary>
    public static Schedule<int> GreedySchedule(RunTimes<int> runs)
    {
        List<int> open = [.. Enumerable.Range(0, runs.Tasks)];
        List<Turn<int>> turns = [];
        var left = runs.Cutoff;
        while (true)
        {
            var options = (
                from solver in runs.Solvers
                from run in open.Select(task => runs.Time(task, solver)).Where(time => time <= left).Order().Index()
                select (Turn: new Turn<int>(solver, run.Item), Rate: (run.Index + 1) / Math.Max(run.Item, 1e-9))
            ).ToArray();
            if (options.Length == 0)
                break;
            var next = options.MaxBy(option => option.Rate).Turn;
            turns.Add(next);
            left -= next.Seconds;
            open.RemoveAll(task => runs.Time(task, next.Solver) <= next.Seconds);
        }
        if (turns.Count > 0)
            turns[^1] = turns[^1] with { Seconds = turns[^1].Seconds + left };
        return new(turns);
    }
}
