namespace Portfolio.Functional;

/// <summary>
/// One chain's source of other solutions for the entry in focus. There are three kinds: a family's oracle and moves, a dear oracle
/// or solver, and a climb over a caller's neighbours. Every proposal keeps the limits that it is given. The state values them, so
/// they need only be suggestive.
/// </summary>
internal interface IProposer<TSolution>
    where TSolution : class, ISolution
{
    /// <summary>The chain's portfolio on the round's draws.</summary>
    SearchState<TSolution> State { get; }

    /// <summary>Whether it can still afford to propose anything.</summary>
    bool HasWork => State.Meter.HasWork;

    /// <summary>Whether proposals are so dear that each is followed up for as long as it gains.</summary>
    bool IsDear => false;

    /// <summary>Whether an entry's later steps cost far less than its first, so that they are all worth taking.</summary>
    bool StepsAreCheap => false;

    /// <summary>The solutions that it has paid dearly for.</summary>
    IEnumerable<TSolution> Met => [];

    /// <summary>Batches that may beat the draft. Reading stops at the first that does, so the cheaper come first.</summary>
    /// <param name="limits">What the entry must respect.</param>
    /// <param name="exchange">Whether small changes are worth trying too.</param>
    IEnumerable<IEnumerable<TSolution>> Responses(Query limits, bool exchange);

    /// <summary>Solutions to choose among when the draft itself breaks the limits.</summary>
    IEnumerable<TSolution> Repairs(Query limits);

    /// <summary>A start in another part of the space, however poor.</summary>
    TSolution? Elsewhere(Query limits);

    /// <summary>Where annealing at this heat, from 0 to 1, takes the draft. It may be worse.</summary>
    TSolution? Wander(Query limits, double heat) => null;

    /// <summary>Whether wandering still reaches new solutions. If not, kicks get the work.</summary>
    bool CanWander => true;
}
