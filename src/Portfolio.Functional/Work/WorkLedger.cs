using System.Collections.Concurrent;

namespace Portfolio.Functional;

/// <summary>Adds up the work of many meters, so that a solve can say where its work went. It decides nothing.</summary>
internal sealed class WorkLedger
{
    private readonly ConcurrentQueue<Meter> _meters = [];

    public void Track(Meter meter) => _meters.Enqueue(meter);

    /// <summary>The work since the last call. Whole numbers add up the same in any order, and so on any threads.</summary>
    public long Collect()
    {
        var total = 0L;
        while (_meters.TryDequeue(out var meter))
            total += (long)meter.Spent;
        return total;
    }
}
