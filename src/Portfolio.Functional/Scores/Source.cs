namespace Portfolio.Functional;

/// <summary>A source of solutions of the caller's own type.</summary>
internal abstract class Source<TSolution> : ComparedByValue
{
    /// <summary>The number of solutions, if that is known without work.</summary>
    public virtual int? Count => null;

    /// <summary>The solutions as sets of elements, if they are a family's.</summary>
    public virtual Oracle? Family => null;

    public virtual string Name(int element) => $"element {element}";

    public virtual int[] ElementsOf(TSolution solution) => [];

    /// <summary>One of the family's answers as a solution.</summary>
    public virtual TSolution Arrange(Point point) => throw new InvalidOperationException("Only a family has points.");

    /// <summary>Every solution, perhaps with repeats, or null if there are more than so many or the meter runs out.</summary>
    public virtual TSolution[]? All(int most, Meter meter) => null;

    /// <summary>A solution at random. A family tries to keep the limits.</summary>
    public abstract TSolution Start(Query limits, Rng rng, Meter meter);

    /// <summary>One or more solutions near this one, or none if it has found none.</summary>
    public abstract IEnumerable<TSolution> Neighbours(
        Candidate<TSolution> solution,
        Query limits,
        Rng rng,
        Meter meter
    );

    /// <summary>Why this is not one of the solutions, or null if it may be. A brief check does not ask a slow oracle.</summary>
    public virtual string? Violation(TSolution solution, IEqualityComparer<TSolution> comparer, bool isBrief = false) =>
        null;
}

/// <summary>A list. If it is too long to score whole, any solution is a neighbour of any other.</summary>
internal sealed class ListedSource<TSolution>(TSolution[] solutions) : Source<TSolution>
{
    public override int? Count => solutions.Length;

    protected override object?[] Parts => [solutions];

    public override TSolution[]? All(int most, Meter meter) => solutions.Length <= most ? solutions : null;

    public override TSolution Start(Query limits, Rng rng, Meter meter) => solutions[rng.Below(solutions.Length)];

    public override IEnumerable<TSolution> Neighbours(
        Candidate<TSolution> solution,
        Query limits,
        Rng rng,
        Meter meter
    ) => [Start(limits, rng, meter)];

    public override string? Violation(
        TSolution solution,
        IEqualityComparer<TSolution> comparer,
        bool isBrief = false
    ) => solutions.Contains(solution, comparer) ? null : "it is not in the list";
}

/// <summary>The caller's own start and neighbour.</summary>
internal sealed class FunctionSource<TSolution>(Func<Seed, TSolution> start, Func<TSolution, Seed, TSolution> neighbour)
    : Source<TSolution>
{
    protected override object?[] Parts => [start, neighbour];

    public override TSolution Start(Query limits, Rng rng, Meter meter) =>
        UserCall.Guard("start", () => start(rng.Split()));

    public override IEnumerable<TSolution> Neighbours(
        Candidate<TSolution> solution,
        Query limits,
        Rng rng,
        Meter meter
    ) =>
        new[]
        {
            UserCall.Guard("neighbour", (neighbour, solution.Solution, Seed: rng.Split()), static given =>
                given.neighbour(given.Solution, given.Seed)
            ),
        };
}
