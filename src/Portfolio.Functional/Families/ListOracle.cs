namespace Portfolio.Functional;

/// <summary>An explicit list of solutions.</summary>
internal sealed class ListOracle(int count, int[][] solutions) : Oracle(count)
{
    // Proposing moves weighs every solution and sorts them, which costs as much as this many calls.
    private const int CallsPerMoves = 3;

    // For each move wanted, this many of the heaviest are proposed and as many at random, since limits may refuse some.
    private const int ProposalsPerMove = 2;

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
        {
            var weight = solution.Total(query.Weights);
            if (weight > best.Ceiling && query.Allows(solution))
                best = new(solution, weight);
        }
        return best;
    }

    /// <summary>Any solution can replace any other: all of a short list, or the heaviest and a random part of a long one.</summary>
    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        meter.Charge(CallsPerMoves * CallCost);
        var weights = query.Forced();
        var ofEachKind = ProposalsPerMove * wanted;
        if (solutions.Length <= 2 * ofEachKind)
            return solutions;
        var totals = Array.ConvertAll(solutions, other => other.Total(weights));
        var heaviest = Sets.Descending(totals).Take(ofEachKind).Select(i => solutions[i]);
        return heaviest.Concat(rng.Choose(solutions, ofEachKind));
    }
}
