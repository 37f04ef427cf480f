using System.Diagnostics.CodeAnalysis;

namespace Portfolio.Functional.Solvers;

/// <summary>
/// Counts one task's work, in units of about a nanosecond. Operations charge it themselves, so that an algorithm only asks
/// whether work is left. It never reads a clock, so only cancellation can make two runs differ. One thread owns it.
/// </summary>
[Experimental(Seam.Diagnostic)]
public sealed class Meter
{
    private readonly double _limit;
    private readonly int _calls;

    /// <param name="limit">The work allowed.</param>
    /// <param name="calls">The calls allowed to an oracle that is rationed.</param>
    /// <param name="cancellation">Ends the work early.</param>
    internal Meter(double limit, int calls = int.MaxValue, CancellationToken cancellation = default) =>
        (_limit, _calls, Cancellation) = (limit, calls, cancellation);

    /// <summary>A new meter that only counts.</summary>
    public static Meter Unlimited => new(double.PositiveInfinity);

    /// <summary>The work so far.</summary>
    public double Spent { get; private set; }

    /// <summary>Ends the work early.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>Where the task gets arrays that it is done with when it ends.</summary>
    internal Buffers? Buffers { get; init; }

    internal int CallsMade { get; private set; }

    internal double Left => _limit - Spent;

    /// <summary>The share of the allowed work that is spent.</summary>
    internal double Progress => Spent / _limit;

    /// <summary>Whether an operation left something unproved, so that what was found may not be all.</summary>
    internal bool GaveUp { get; private set; }

    internal bool HasWork => Spent < _limit && !Cancellation.IsCancellationRequested;

    internal bool HasCalls => CallsMade < _calls && !Cancellation.IsCancellationRequested;

    /// <summary>Adds work that has been done.</summary>
    public void Charge(double work) => Spent += work;

    /// <summary>Takes one of the allowed calls, if one is left.</summary>
    public bool TryCall()
    {
        if (!HasCalls)
            return false;
        CallsMade++;
        return true;
    }

    internal void GiveUp() => GaveUp = true;
}
