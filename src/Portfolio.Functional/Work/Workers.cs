namespace Portfolio.Functional;

/// <summary>Spreads numbered tasks over threads. Results come back in order, so the number of threads never shows in them.</summary>
/// <param name="Threads">The most threads to use, or null for all cores. Loops inside tasks count against the same limit.</param>
/// <param name="Cancellation">What the tasks' meters obey.</param>
internal readonly record struct Workers(int? Threads, CancellationToken Cancellation = default)
{
    // The threads that are free to help, besides the caller's own.
    private readonly SemaphoreSlim? _idle = Threads is <= 1 ? null : new((Threads ?? Cores()) - 1);

    // Buffers that no task is using.
    private readonly Stack<Buffers>? _spare = [];

    public static Workers One => new(1);

    /// <summary>Where draws get their arrays, if not from the collector.</summary>
    public Buffers? Buffers { get; init; }

    public bool Cancelled => Cancellation.IsCancellationRequested;

    /// <summary>Where the meters are added up, if anyone wants to know.</summary>
    public WorkLedger? Ledger { get; init; }

    /// <summary>The same cancellation and ledger, on the calling thread alone.</summary>
    public Workers Alone => this with { Threads = 1 };

    public Meter Meter(double limit = double.PositiveInfinity, int calls = int.MaxValue, Buffers? buffers = null)
    {
        var meter = new Meter(limit, calls, Cancellation) { Buffers = buffers };
        Ledger?.Track(meter);
        return meter;
    }

    /// <summary>Runs a task with buffers of its own, which other tasks reuse after it.</summary>
    public TResult WithBuffers<TResult>(Func<Buffers, TResult> task)
    {
        var spare = _spare ?? [];
        Buffers buffers;
        lock (spare)
            buffers = spare.Count > 0 ? spare.Pop() : new();
        var result = task(buffers);
        lock (spare)
            spare.Push(buffers);
        return result;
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
        var results = Map<object?>(2, i => i == 0 ? first() : second());
        return ((TFirst)results[0]!, (TSecond)results[1]!);
    }

    /// <summary>Runs the tasks. If some throw, the exception of the lowest-numbered one is thrown again.</summary>
    public void For(int count, Action<int> task)
    {
        if (_idle is not null && Threads != 1 && count > 1)
        {
            new SharedLoop(count, task, _idle).Run();
            return;
        }
        for (var i = 0; i < count; i++)
            task(i);
    }

#pragma warning disable RS0030 // The number of cores changes no result.
    private static int Cores() => Environment.ProcessorCount;
#pragma warning restore RS0030
}
