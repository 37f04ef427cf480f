using System.Runtime.ExceptionServices;

namespace Portfolio.Functional;

/// <summary>Spreads numbered tasks over threads. Results come back in order, so the thread count never shows in them.</summary>
/// <param name="Threads">The most threads to use, or null for all cores.</param>
/// <param name="Cancellation">What the tasks' meters obey.</param>
internal readonly record struct Workers(int? Threads, CancellationToken Cancellation = default)
{
    public static Workers One => new(1);

    public bool Cancelled => Cancellation.IsCancellationRequested;

    /// <summary>Where the meters are added up, if anyone wants to know.</summary>
    public WorkLedger? Ledger { get; init; }

    /// <summary>The same cancellation and ledger, for use inside a task that already has its own thread.</summary>
    public Workers Alone => this with { Threads = 1 };

    public Meter Meter(double limit = double.PositiveInfinity, int calls = int.MaxValue)
    {
        var meter = new Meter(limit, calls, Cancellation);
        Ledger?.Track(meter);
        return meter;
    }

    /// <summary>The work charged to these workers' meters since the last call.</summary>
    public long CollectWork() => Ledger?.Collect() ?? 0;

    public TResult[] Map<TResult>(int count, Func<int, TResult> task)
    {
        var results = new TResult[count];
        For(count, i => results[i] = task(i));
        return results;
    }

    public (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        var results = (First: default(TFirst)!, Second: default(TSecond)!);
        For(2, i =>
        {
            if (i == 0)
                results.Second = second();
            else
                results.First = first();
        });
        return results;
    }

    public void For(int count, Action<int> task)
    {
        if (Threads == 1 || count < 2)
        {
            for (var i = 0; i < count; i++)
                task(i);
            return;
        }
        var next = -1;
        try
        {
            // Tasks are claimed one at a time, because their lengths differ too much for ranges.
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Threads ?? -1 }, _ =>
            {
                for (int i; (i = Interlocked.Increment(ref next)) < count; )
                    task(i);
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
