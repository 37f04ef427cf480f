namespace Portfolio.Functional;

/// <summary>
/// Counts one task's work. Operations charge it themselves, at the prices in <see cref="Cost"/>, so that an algorithm only
/// asks whether work is left. It never reads a clock, so only cancellation can make two runs differ. One thread owns it.
/// </summary>
/// <param name="limit">The work allowed.</param>
/// <param name="calls">The calls allowed to an oracle that is rationed.</param>
/// <param name="cancellation">Ends the work early.</param>
internal sealed class Meter(double limit, int calls = int.MaxValue, CancellationToken cancellation = default)
{
    public static Meter Unlimited => new(double.PositiveInfinity);

    public double Spent { get; private set; }

    public int CallsMade { get; private set; }

    /// <summary>The share of the allowed work that is spent.</summary>
    public double Progress => Spent / limit;

    /// <summary>Whether an operation left something unproved, so that what was found may not be all.</summary>
    public bool GaveUp { get; private set; }

    public CancellationToken Cancellation => cancellation;

    public bool HasWork => Spent < limit && !cancellation.IsCancellationRequested;

    public bool HasCalls => CallsMade < calls && !cancellation.IsCancellationRequested;

    public void Charge(double work) => Spent += work;

    public void GiveUp() => GaveUp = true;

    /// <summary>Takes one of the allowed calls, if one is left.</summary>
    public bool TryCall()
    {
        if (!HasCalls)
            return false;
        CallsMade++;
        return true;
    }
}
