using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Properties;

public class Schedules
{
    [Law(60)]
    public void A_schedule_keeps_its_cut_off_and_its_value_is_that_of_playing_it(Small small)
    {
        var (runs, times) = Generated(small);
        var schedule = Scheduler.Solve(runs, small.K).Ok();

        Assert.InRange(schedule.Count, 1, small.K);
        Assert.Distinct(schedule.Select(turn => turn.Solver));
        Assert.All(schedule, turn => Assert.True(turn.Seconds > 0));
        Assert.InRange(schedule.Sum(turn => turn.Seconds), runs.Cutoff * (1 - 1e-9), runs.Cutoff);

        var ends = Array.ConvertAll(times, task => End(schedule, task));
        double Mean(Func<double?, double> of) =>
            ends.Select((end, task) => (task + 1) * of(end)).Sum() / runs.Weights.Sum();
        var value = Scheduler.Evaluate(runs, schedule).Ok();
        Assert.Equal(1, value.Cost / Mean(end => end ?? 10 * runs.Cutoff), 1e-9);
        Assert.Equal(Mean(end => end is null ? 0 : 1), value.Solved, 1e-9);
    }

    [Law(30)]
    public void A_tasks_own_schedule_leaves_room_for_its_features(Small small)
    {
        var (runs, times) = Generated(small);
        var features = FeatureTable
            .OfNumbers(times.Select((_, task) => new double[] { task }))
            .Ok()
            .WeighedBy(known => times.Select((_, task) => 1 / (1 + Math.Abs(task - known[0].Number!.Value))));
        var policy = Policy.Fit(runs, features, small.Seed).Ok();

        var spent = runs.Cutoff * small.Seed.Uniform(-2);
        var total = policy.For([3], spent).Ok().Aggregate(spent, (sum, turn) => sum + turn.Seconds);
        Assert.InRange(total, runs.Cutoff * (1 - 1e-9), runs.Cutoff);
        Assert.Empty(policy.For([3], runs.Cutoff).Ok());
    }

    // Each solver is quick on its own tasks and fails on the others, so all are needed, and the commonest should go first.
    [Law(20)]
    public void Specialists_all_get_a_turn(Small small)
    {
        var solvers = Range(2 + small.K % 3);
        var times =
            from owner in solvers
            from task in Range(5 << 2 * owner)
            select solvers.Select(solver => solver == owner ? 1 + small.Seed.Split(owner).Uniform(task) : double.NaN);
        var runs = RunTimes.Create(solvers, times, cutoff: 100).Ok();
        var schedule = Scheduler.Solve(runs).Ok();

        Assert.Equal(1, Scheduler.Evaluate(runs, schedule).Ok().Solved, 1e-9);
        Assert.Equal(solvers[^1], schedule[0].Solver);
    }

    // No turn solves more tasks here, so only the time that it saves can earn it.
    [Fact]
    public void A_solver_that_is_often_quick_runs_before_one_that_is_sure_and_slow()
    {
        var runs = RunTimes
            .Create(["sure", "quick"], Range(20).Select(task => new[] { 500, task < 16 ? 1 : double.NaN }), 1000)
            .Ok();
        var schedule = Scheduler.Solve(runs).Ok();

        Assert.Equal(["quick", "sure"], schedule.Select(turn => turn.Solver));
        Assert.InRange(Scheduler.Evaluate(runs, schedule).Ok().Cost, 101, 104);
    }

    [Law(20)]
    public void Leaving_one_out_plays_each_task_on_the_schedule_of_the_others(Small small)
    {
        var (runs, times) = Generated(small);
        double Cost(int held)
        {
            var others = runs.WithWeights(runs.Weights.Select((weight, task) => task == held ? 0 : weight)).Ok();
            return (held + 1) * (End(Scheduler.Solve(others).Ok(), times[held]) ?? runs.Failed);
        }
        var unseen = Scheduler.CrossValidate(runs, small.Seed, folds: times.Length).Ok();
        Assert.Equal(1, unseen.Value.Mean / (Range(times.Length).Sum(Cost) / runs.Weights.Sum()), 1e-9);
    }

    private static double? End(Schedule<int> schedule, double[] times)
    {
        var turn = schedule.ToList().FindIndex(own => times[own.Solver] <= own.Seconds);
        return turn < 0 ? null : schedule.Take(turn).Sum(own => own.Seconds) + times[schedule[turn].Solver];
    }

    // Cut-offs from a thousandth to a billion, with times on both sides of them, and failures. Task i weighs i + 1.
    private static (RunTimes<int> Runs, double[][] Times) Generated(Small small)
    {
        var (seed, solvers) = (small.Seed, Range(1 + small.Items.Length));
        var cutoff = Math.Pow(10, 12 * seed.Uniform(-1) - 3);
        double Time(int task, int solver) =>
            seed.Split(task).Uniform(solver) < 0.4
                ? double.NaN
                : cutoff * Math.Exp(2 * seed.Split(task).Normal(solver) - 2);
        double[][] times = [.. Range(25).Select(task => Array.ConvertAll(solvers, solver => Time(task, solver)))];
        return (
            RunTimes
                .Create(solvers, times, cutoff)
                .Bind(runs => runs.WithWeights(Range(25).Select(task => task + 1.0)))
                .Ok(),
            times
        );
    }
}
