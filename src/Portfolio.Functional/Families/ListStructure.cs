namespace Portfolio.Functional;

/// <summary>An explicit list of solutions.</summary>
internal sealed class ListStructure(int count, int[][] solutions) : Structure(count)
{
    public override double OracleCost { get; } = 200 + solutions.Sum(solution => 4.0 + solution.Length);

    public override double EnumerationCost => 1;

    protected override object?[] Parts => [solutions];

    public override Optimum? Best(double[] weights) =>
        solutions.MaxBy(solution => solution.Total(weights)) is { } best ? Exactly(best, weights) : null;

    public override Structure Pin(int[] locked, int[] banned) =>
        new ListStructure(Count, Array.FindAll(solutions, solution => locked.All(solution.Has) && !banned.Any(solution.Has)));

    public override string? Violation(int[] set, Func<int, string> name) =>
        solutions.Contains(set, Sets.Comparer) ? null : "it is not in the list";

    public override IEnumerable<int[]> Enumerate() => solutions;

    /// <summary>Any solution can replace any other: all of a short list, or the heaviest and a random part of a long one.</summary>
    public override IEnumerable<int[]> Neighbours(int[] solution, double[] weights, int wanted, Rng rng) =>
        solutions.Length <= 16 * wanted
            ? solutions
            : Sets.Descending(Array.ConvertAll(solutions, other => other.Total(weights)))
                .Take(wanted)
                .Select(i => solutions[i])
                .Concat(rng.Choose(solutions, 15 * wanted));

    public override double NeighbourCost(int wanted) => 3 * OracleCost;
}
