namespace Portfolio.Functional;

/// <summary>An explicit list of solutions.</summary>
internal sealed class ListOracle(int count, int[][] solutions) : Oracle(count)
{
    public override double CallCost { get; } = Cost.List(solutions);

    protected override bool Separates => true;

    protected override object?[] Parts => [solutions];

    public override Oracle Pin(int[] locked, int[] banned) =>
        new ListOracle(Count, Array.FindAll(solutions, new Query([]).Fixing(locked, banned).Allows));

    public ListOracle Where(Predicate<int[]> test) => new(Count, Array.FindAll(solutions, test));

    public override string? Violation(int[] set, Func<int, string> name) =>
        solutions.Contains(set, Sets.Comparer) ? null : "it is not in the list";

    public override IEnumerable<int[]> Enumerate(Meter meter) => solutions;

    protected override Answer Optimize(Query query, Meter meter)
    {
        meter.Charge(CallCost);
        var best = Answer.None;
        foreach (var solution in solutions)
            if (solution.Total(query.Weights) is var weight && weight > best.Ceiling && query.Allows(solution))
                best = new(solution, weight);
        return best;
    }

    /// <summary>Any solution can replace any other: all of a short list, or the heaviest and a random part of a long one.</summary>
    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        meter.Charge(3 * CallCost);
        var weights = query.Forced();
        return solutions.Length <= 4 * wanted
            ? solutions
            : Sets.Descending(Array.ConvertAll(solutions, other => other.Total(weights)))
                .Take(2 * wanted)
                .Select(i => solutions[i])
                .Concat(rng.Choose(solutions, 2 * wanted));
    }
}
