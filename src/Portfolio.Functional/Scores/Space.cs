namespace Portfolio.Functional;

/// <summary>Where the solutions of a <see cref="ScoredProblem{TSolution, TScenario}"/> come from.</summary>
/// <typeparam name="TSolution">The caller's solution type.</typeparam>
public sealed record Space<TSolution>
{
    internal Space(Proposer<TSolution> proposer) => Proposer = proposer;

    internal Proposer<TSolution> Proposer { get; init; }

    internal IEqualityComparer<TSolution> Comparer { get; private init; } = EqualityComparer<TSolution>.Default;

    /// <summary>
    /// The same space, with its solutions told apart by this and not by <c>Equals</c>. Arrays and lists need one, since they
    /// compare by reference: without it, equal ones are scored again and may both be chosen.
    /// </summary>
    public Space<TSolution> WithComparer(IEqualityComparer<TSolution> comparer) => this with { Comparer = comparer };
}

/// <summary>Makes spaces of solutions, for a score that need not be a sum.</summary>
public static class Space
{
    /// <summary>Exactly these solutions. On a table of scenarios, the result has a certificate.</summary>
    public static Space<TSolution> Listed<TSolution>(IEnumerable<TSolution> solutions) =>
        new(new ListedProposer<TSolution>([.. solutions.Take(Limits.Elements + 1)]));

    /// <summary>Whatever can be reached from a random start by random steps. Several threads may call both functions at once.</summary>
    /// <param name="start">A pure function from a seed to any feasible solution.</param>
    /// <param name="neighbour">A pure function from a solution and a seed to a slightly different one. It must not change its argument.</param>
    public static Space<TSolution> Searched<TSolution>(
        Func<Seed, TSolution> start,
        Func<TSolution, Seed, TSolution> neighbour
    ) => new(new FunctionProposer<TSolution>(start, neighbour));

    /// <summary>
    /// A family's solutions, within its rules. A small family is listed, and a large one is searched by its own moves. When
    /// minimising, a matroid's solutions are its bases.
    /// </summary>
    public static Space<Solution<T>> Of<T>(Family<T> family)
        where T : notnull => new(new FamilyProposer<T>(family, family.Oracle));
}
