namespace Portfolio.Functional;

/// <summary>An explicit list of solutions.</summary>
internal sealed class ListOracle(int count, Point[] solutions) : Oracle(count)
{
    // Proposing moves weighs every solution and sorts them, which costs as much as this many calls.
    private const int CallsPerMoves = 3;

    // For each move wanted, this many of the heaviest are proposed and as many at random, since limits may refuse some.
    private const int ProposalsPerMove = 2;

    public ListOracle(int count, SolutionList sets)
        : this(count, sets.AsPoints()) { }

    /// <summary>Says why something is not in the list, if the list's maker knows more than that it is absent.</summary>
    public Func<Point, string?>? Explain { get; init; }

    public override double CallCost { get; } = Cost.List(solutions.AsSets());

    public override double[]? MostAmounts { get; } =
        Array.Exists(solutions, point => point.Amounts is not null) ? Greatest(solutions, count) : null;

    protected override bool Separates => true;

    protected override object?[] Parts => [solutions];

    public override Oracle Pin(int[] locked, int[] banned) => Where(new Query([]).Fixing(locked, banned).Allows);

    public ListOracle Where(Predicate<int[]> test) =>
        new(Count, Array.FindAll(solutions, point => test(point.Elements))) { Explain = Explain };

    public override string? Violation(int[] set, Func<int, string> name) => Violation(new Point(set), name);

    public override string? Violation(Point point, Func<int, string> name) =>
        solutions.Contains(point) ? null : Explain?.Invoke(point) ?? "it is not in the list";

    public override IEnumerable<int[]> Enumerate(Meter meter) => solutions.AsSets();

    public override IEnumerable<Point> Points(Meter meter) => solutions;

    public override IEnumerable<Point> Near(Point solution, Query query, int wanted, Rng rng, Meter meter) =>
        query.Within is null
            ? Promising(query, wanted, rng, meter).Where(point => query.Allows(point.Elements))
            : base.Near(solution, query, wanted, rng, meter);

    protected override Answer Optimize(Query query, Meter meter)
    {
        meter.Charge(CallCost);
        var best = Answer.None;
        foreach (var solution in solutions)
        {
            var weight = solution.Total(query.Weights);
            if (weight > best.Ceiling && query.Allows(solution.Elements))
                best = Answer.Of(solution, weight);
        }
        return best;
    }

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter) =>
        Promising(query, wanted, rng, meter).AsSets();

    private static double[] Greatest(Point[] solutions, int count)
    {
        var most = new double[count];
        foreach (var point in solutions)
        foreach (var (i, e) in point.Elements.Index())
            most[e] = point.AmountAt(i) < 0 ? double.PositiveInfinity : Math.Max(most[e], point.AmountAt(i));
        return most;
    }

    // Any solution can replace any other: all of a short list, or the heaviest and a random part of a long one.
    private IEnumerable<Point> Promising(Query query, int wanted, Rng rng, Meter meter)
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
