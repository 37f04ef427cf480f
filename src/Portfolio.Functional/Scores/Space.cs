namespace Portfolio.Functional;

/// <summary>Where the solutions of a <see cref="ScoredProblem{TSolution, TScenario}"/> come from.</summary>
/// <typeparam name="TSolution">The caller's solution type.</typeparam>
public sealed record Space<TSolution>
{
    internal Space(Source<TSolution> source) => Source = source;

    internal Source<TSolution> Source { get; init; }

    internal IEqualityComparer<TSolution> Comparer { get; private init; } = ByContents<TSolution>.Instance;

    /// <summary>
    /// The same space, with its solutions told apart by this. By default it is by <c>Equals</c>, and arrays, tuples and the
    /// framework's collections compare by what they hold.
    /// </summary>
    public Space<TSolution> WithComparer(IEqualityComparer<TSolution> comparer) => this with { Comparer = comparer };

    internal Candidate<TSolution> Hold(TSolution solution) => new(solution, this);
}

/// <summary>Makes spaces of solutions, for a score that need not be a sum.</summary>
public static class Space
{
    /// <summary>Exactly these solutions. On a table of scenarios, the result has a certificate.</summary>
    public static Space<TSolution> Listed<TSolution>(IEnumerable<TSolution> solutions) =>
        new(new ListedSource<TSolution>([.. solutions.Take(Limits.Elements + 1)]));

    /// <summary>Whatever can be reached from a random start by random steps. Several threads may call both functions at once.</summary>
    /// <param name="start">A pure function from a seed to any feasible solution.</param>
    /// <param name="neighbour">A pure function from a solution and a seed to a slightly different one. It must not change its argument.</param>
    public static Space<TSolution> Searched<TSolution>(
        Func<Seed, TSolution> start,
        Func<TSolution, Seed, TSolution> neighbour
    ) => new(new FunctionSource<TSolution>(start, neighbour));

    /// <summary>
    /// A family's solutions, within its rules. A small family is listed, and a large one is searched by its own moves. A
    /// matroid's solutions are all its independent sets, whichever way the score is better.
    /// </summary>
    public static Space<Solution<T>> Of<T>(Family<T> family)
        where T : notnull => new(new FamilySource<T>(family, Demands.None));
}
