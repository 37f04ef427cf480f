using System.Runtime.ExceptionServices;

namespace Portfolio.Functional;

/// <summary>
/// One parallel loop. Its caller runs tasks too, and takes on a helper whenever a thread is free. <c>Parallel.For</c> limits
/// each loop by itself, so loops inside loops would multiply the threads that call a user's function.
/// </summary>
/// <param name="count">The number of tasks.</param>
/// <param name="task">What to run for each number.</param>
/// <param name="idle">Counts the threads that are free, over all the loops of a solve.</param>
internal sealed class SharedLoop(int count, Action<int> task, SemaphoreSlim idle)
{
    private readonly List<Task> _helpers = [];
    private readonly Lock _failing = new();
    private int _claimed;
    private (int Task, Exception Error)? _firstFailure;

    public void Run()
    {
        RunTasks(recruiting: true);
        if (!_helpers.TrueForAll(helper => helper.IsCompleted))
        {
            // A helper may be in a long task with a loop of its own, which can use this thread's place meanwhile.
            idle.Release();
            Task.WaitAll(_helpers);
            idle.Wait();
        }
        if (_firstFailure is { } failure)
            ExceptionDispatchInfo.Throw(failure.Error);
    }

    // Tasks are claimed one at a time, because their lengths differ too much for ranges.
    private void RunTasks(bool recruiting)
    {
        while (true)
        {
            var next = Interlocked.Increment(ref _claimed) - 1;
            if (next >= count)
                return;
            while (recruiting && _helpers.Count < count - 1 - next && idle.CurrentCount > 0 && idle.Wait(0))
                _helpers.Add(Task.Run(Help));
            try
            {
                task(next);
            }
            catch (Exception error)
            {
                Fail(next, error);
            }
        }
    }

    private void Help()
    {
        RunTasks(recruiting: false);
        idle.Release();
    }

    // Every earlier task has been claimed and will finish, so the failure that is kept is the one that one thread would meet.
    private void Fail(int failed, Exception error)
    {
        Interlocked.Exchange(ref _claimed, count);
        lock (_failing)
        {
            if (_firstFailure is not { } first || failed < first.Task)
                _firstFailure = (failed, error);
        }
    }
}
