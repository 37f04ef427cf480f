namespace Portfolio.Functional;

/// <summary>All that the engine asks of a solution, beside equality by value.</summary>
internal interface ISolution
{
    /// <summary>What locks, bans and the rules on a portfolio see of it. It is empty where solutions have no elements.</summary>
    int[] Elements { get; }
}

internal static class Solutions
{
    /// <summary>Each solution's elements.</summary>
    public static SolutionList AsSets(this IEnumerable<ISolution> solutions) =>
        [.. solutions.Select(solution => solution.Elements)];

    /// <summary>Each set as a solution that holds one of each element.</summary>
    public static Point[] AsPoints(this IEnumerable<int[]> sets) => [.. sets.Select(set => new Point(set))];
}
