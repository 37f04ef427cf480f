using Portfolio.Functional.IO;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Cli;

/// <summary>A schedule in words, which the terminal and the report both show.</summary>
internal sealed class ScheduleView(ScheduleDocument result, string source)
{
    private const int CurveSteps = 200;

    public string Title =>
        Phrases.Printable($"A schedule of {Phrases.Number(result.Runs.Cutoff)} seconds for {source}");

    public IEnumerable<(string Label, string Text)> Facts()
    {
        foreach (
            var fact in NewDataWording.Facts(result.NewData, result.Guidance, Phrases.Number, cost =>
                Math.Clamp(cost, 0, result.Runs.Failed)
            )
        )
            yield return fact;
        var (value, solver) = (result.Value, result.Single[0].Solver);
        var single = result.Alone(solver);
        yield return (
            "Mean seconds",
            $"{Phrases.Number(value.Cost)} {(result.IsGiven ? "(exact)" : "in-sample")}, where an unsolved task counts as {Phrases.Number(result.Runs.Failed)}"
        );
        yield return ("Solved", $"{Phrases.Percent(value.Solved)} of the tasks");
        yield return (
            "Best single solver",
            $"{Phrases.Number(single.Cost)}, by {Phrases.Printable(solver)}, which solves {Phrases.Percent(single.Solved)}"
        );
    }

    /// <summary>A row of headings, and then a row for each turn.</summary>
    public string[][] Turns() =>
        [
            ["#", "seconds", "solves", "solver"],
            .. result.Schedule.Select(
                (turn, j) =>
                    new[]
                    {
                        NumberText.Write(j + 1),
                        Phrases.Number(turn.Seconds),
                        Phrases.Percent(result.Solves(j)),
                        Phrases.Printable(turn.Solver),
                    }
            ),
        ];

    /// <summary>Each new task's label and schedule.</summary>
    public (string Task, string Plan)[] Tasks() =>
        NewDataWording.Tasks(result.Guidance, plan =>
            plan.Schedule is { Count: > 0 } schedule
                ? string.Join(", ", schedule.Select(turn => $"{turn.Solver} {Phrases.Number(turn.Seconds)}"))
                : "nothing, since its features used up the time"
        );

    /// <summary>The share of the tasks that is solved against time: by the schedule, by the best single solver, and by each task's best.</summary>
    public (double Seconds, double Share)[][] Curves()
    {
        var runs = result.Runs;
        (double, double)[] Curve(Func<int, double> solvedAt)
        {
            double[] times = [.. Enumerable.Range(0, runs.Tasks).Select(solvedAt)];
            var total = runs.Weights.Sum();
            return
            [
                .. from step in Enumerable.Range(0, CurveSteps + 1)
                let seconds = runs.Cutoff * step / CurveSteps
                select (seconds, runs.Weights.Where((_, task) => times[task] <= seconds).Sum() / total),
            ];
        }
        Func<int, double> Playing(Schedule<string> schedule) =>
            task => schedule.Play(solver => runs.Time(task, solver))?.Seconds ?? double.PositiveInfinity;
        return
        [
            Curve(Playing(result.Schedule)),
            Curve(Playing(result.Single)),
            Curve(task => runs.Solvers.Min(solver => runs.Time(task, solver))),
        ];
    }
}
