namespace Portfolio.Functional;

/// <summary>A source of solutions of the caller's own type.</summary>
internal abstract class Proposer<TSolution> : ComparedByValue
{
    /// <summary>The number of solutions, if that is known without work.</summary>
    public virtual int? Count => null;

    /// <summary>Whether it calls an oracle whose calls must be counted.</summary>
    public virtual bool IsSlow => false;

    /// <summary>The same solutions, as they are when scores go this way.</summary>
    public virtual Proposer<TSolution> For(Sense sense) => this;

    /// <summary>Every solution, perhaps with repeats, or null if there are more than so many or the meter runs out.</summary>
    public virtual TSolution[]? All(int most, Meter meter) => null;

    /// <summary>A solution at random.</summary>
    public abstract TSolution Start(Rng rng, Meter meter);

    /// <summary>One or more solutions near this one, or none if it has found none.</summary>
    public abstract IEnumerable<TSolution> Neighbours(TSolution solution, Rng rng, Meter meter);

    /// <summary>Why this is not one of the solutions, or null if it may be.</summary>
    public virtual string? Violation(TSolution solution, IEqualityComparer<TSolution> comparer) => null;
}

/// <summary>A list. If it is too long to score whole, any solution is a neighbour of any other.</summary>
internal sealed class ListedProposer<TSolution>(TSolution[] solutions) : Proposer<TSolution>
{
    public override int? Count => solutions.Length;

    protected override object?[] Parts => [solutions];

    public override TSolution[]? All(int most, Meter meter) => solutions.Length <= most ? solutions : null;

    public override TSolution Start(Rng rng, Meter meter) => solutions[rng.Below(solutions.Length)];

    public override IEnumerable<TSolution> Neighbours(TSolution solution, Rng rng, Meter meter) => [Start(rng, meter)];

    public override string? Violation(TSolution solution, IEqualityComparer<TSolution> comparer) =>
        solutions.Contains(solution, comparer) ? null : "it is not in the list";
}

/// <summary>The caller's own start and neighbour.</summary>
internal sealed class FunctionProposer<TSolution>(
    Func<Seed, TSolution> start,
    Func<TSolution, Seed, TSolution> neighbour
) : Proposer<TSolution>
{
    protected override object?[] Parts => [start, neighbour];

    public override TSolution Start(Rng rng, Meter meter) => UserCall.Guard("start", () => start(rng.Split()));

    public override IEnumerable<TSolution> Neighbours(TSolution solution, Rng rng, Meter meter) =>
        [UserCall.Guard("neighbour", () => neighbour(solution, rng.Split()))];
}

/// <summary>
/// A family's own oracle and moves. They need weights on the elements, and a score that is not a sum gives none, so the weights are
/// random. Those of the solution in hand are raised, which keeps a neighbour near it.
/// </summary>
internal sealed class FamilyProposer<T>(Family<T> family, Oracle oracle) : Proposer<Solution<T>>
    where T : notnull
{
    private const int NeighboursAtOnce = 8;

    // A route takes only costs, which are negative weights.
    private readonly bool _takesOnlyCosts = family.Oracle.For(Sense.Maximize, nonNegative: true).IsLeft;

    public override bool IsSlow => oracle.IsSlow;

    protected override object?[] Parts => [family, oracle];

    // Any score may prefer a smaller set, so no solution is left out for being dominated.
    public override Proposer<Solution<T>> For(Sense sense)
    {
        var directed = oracle.For(sense, nonNegative: false);
        return new FamilyProposer<T>(family, (directed.IsRight ? (Oracle)directed : oracle).WithDominated());
    }

    public override Solution<T>[]? All(int most, Meter meter)
    {
        if (oracle.OmitsDominated)
            return null;
        SolutionList all = [.. oracle.Enumerate(meter).TakeWhile(_ => meter.HasWork).Take(most + 1)];
        return all.Length > most || meter.GaveUp || !meter.HasWork ? null : Array.ConvertAll(all, family.Arrange);
    }

    // If the oracle has no calls left or gives up, the solution that it gave when the space was first used stands in.
    public override Solution<T> Start(Rng rng, Meter meter) =>
        family.Arrange(oracle.Solve(new(RandomWeights([], rng, meter)), meter).Point ?? Fallback);

    public override IEnumerable<Solution<T>> Neighbours(Solution<T> solution, Rng rng, Meter meter)
    {
        var held = family.Ground.Positions(solution);
        if (oracle.HasAmounts)
            return oracle.Solve(new(RandomWeights(held, rng, meter)), meter).Point is { } point
                ? [family.Arrange(point)]
                : [];
        var near = oracle.Neighbours(held, new(RandomWeights(held, rng, meter)), NeighboursAtOnce, rng, meter);
        return rng.Choose(near, NeighboursAtOnce).Select(family.Arrange);
    }

    public override string? Violation(Solution<T> solution, IEqualityComparer<Solution<T>> comparer)
    {
        var checks = new Checks();
        var point = checks.KnownPoint(family.Ground, solution, "solution");
        return checks.Passed
            ? oracle.Violation(point, family.Ground.Name)
            : "it holds something that is not one of the elements";
    }

    private Point Fallback => field ??= oracle.Best(new double[oracle.Count]).Point!;

    private double[] RandomWeights(int[] held, Rng rng, Meter meter)
    {
        meter.Charge(2 * Cost.Step * oracle.Count);

        // A start has a random share of attractive elements, so that solutions of every size come up.
        var attractive = held.Length == 0 ? 2 * rng.Uniform() : 0.5 * rng.Uniform();
        var weights = new double[oracle.Count];
        for (var e = 0; e < weights.Length; e++)
            weights[e] = _takesOnlyCosts ? -rng.Uniform() : attractive - rng.Uniform();
        foreach (var e in held)
            weights[e] = _takesOnlyCosts ? weights[e] / 4 : weights[e] + 1;
        return weights;
    }
}
