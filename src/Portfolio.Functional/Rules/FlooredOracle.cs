namespace Portfolio.Functional;

/// <summary>
/// Any family's solutions whose mean reaches a floor. The floor is relaxed by a multiplier, which is found as for a constrained
/// shortest path (Handler and Zang, 1980). An answer may therefore fall short of the best, and its ceiling says by how much at most.
/// </summary>
internal sealed class FlooredOracle(Oracle inner, NearBest rule) : Oracle(inner.Count)
{
    private const int MostMultipliers = 8;
    private const int UsualCalls = 4;

    public override Trust Trust => inner.Trust;

    public override double CallCost => UsualCalls * inner.CallCost;

    public override bool OmitsDominated => inner.OmitsDominated;

    public override bool BranchesAndCuts => inner.BranchesAndCuts;

    public override bool TakesOnlyCosts => inner.TakesOnlyCosts;

    protected override bool Separates => true;

    protected override object?[] Parts => [inner, rule.Means, rule.Floor];

    public override int? CallBudget(int k) => UsualCalls * inner.CallBudget(k);

    public override string? Violation(int[] set, Func<int, string> name) =>
        inner.Violation(set, name) ?? rule.Violation(new(set));

    public override int[] Arrange(int[] solution) => inner.Arrange(solution);

    public override void Confirm(int[] solution, Func<int, string> name) => inner.Confirm(solution, name);

    public override IEnumerable<int[]> Enumerate(Meter meter)
    {
        foreach (var set in inner.Enumerate(meter))
        {
            meter.Charge(Cost.Lookup);
            if (Holds(set))
            {
                yield return set;
            }
            else if (!meter.HasWork)
            {
                meter.GiveUp();
                yield break;
            }
        }
    }

    protected override Answer Optimize(Query query, Meter meter)
    {
        var (weights, means) = (query.Weights, rule.Means);
        var unruled = inner.Solve(query, meter);
        if (unruled.Solution is not { } below || Holds(below))
            return unruled;
        var safest = inner.Solve(query with { Weights = means }, meter);
        if (safest.Solution is not { } above || !Holds(above))
            return safest.Ceiling < rule.Floor ? Answer.None : Answer.GaveUp(unruled.Ceiling);

        var ceiling = unruled.Ceiling;
        for (var step = 0; step < MostMultipliers && below.Total(weights) > above.Total(weights); step++)
        {
            // At this multiplier the solutions on the two sides of the floor tie.
            var multiplier = (below.Total(weights) - above.Total(weights)) / (above.Total(means) - below.Total(means));
            var mixed = inner.Solve(
                query with
                {
                    Weights = [.. weights.Select((weight, e) => weight + multiplier * means[e])],
                },
                meter
            );
            ceiling = Math.Min(ceiling, mixed.Ceiling - multiplier * rule.Floor);
            if (mixed.Solution is not { } found || found.SequenceEqual(above) || found.SequenceEqual(below))
                break;
            (above, below) = Holds(found) ? (found, below) : (above, found);
        }
        return new(above, Math.Max(ceiling, above.Total(weights)));
    }

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter) =>
        inner
            .Neighbours(
                solution,
                query with
                {
                    Rules = set => Holds(set) && query.Rules?.Invoke(set) != false,
                },
                wanted,
                rng,
                meter
            )
            .Where(Holds);

    private bool Holds(int[] set) => set.Total(rule.Means) >= rule.Floor;
}

/// <summary>A solver's solutions whose mean reaches a floor, which is one more row.</summary>
internal sealed class FlooredSolver(ISolver inner, NearBest rule) : ISolver
{
    public SolverTraits Traits { get; } =
        inner.Traits with
        {
            Rows = inner.Traits.Rows is { } rows ? [.. rows, RowOf(rule)] : null,
        };

    public string? Violation(Point point) => inner.Violation(point) ?? rule.Violation(point);

    public Reply Solve(Request request, Meter meter)
    {
        // The solver's tolerance may let the row be broken by a hair.
        var reply = inner.Solve(Floored(request), meter);
        return reply.Point is { } point && !rule.Holds(point) ? reply with { Point = null } : reply;
    }

    public ISolverSearch NewSearch() => new Search(inner.NewSearch(), this, rule);

    private static LinearRule RowOf(NearBest rule) =>
        new(Sets.All(rule.Means.Length), Array.ConvertAll(rule.Means, mean => -mean), -rule.Floor);

    private Request Floored(Request request) =>
        request with
        {
            Rules = [.. request.Rules, RowOf(rule)],
            Start = request.Start is { } start && rule.Holds(start) ? start : null,
        };

    private sealed class Search(ISolverSearch inner, FlooredSolver solver, NearBest rule) : ISolverSearch
    {
        public void Begin(IReadOnlyList<Point> known, bool isStuck, Meter meter) => inner.Begin(known, isStuck, meter);

        public IReadOnlyList<Point> Guess(Point entry, double[] weights, Meter meter) =>
            [.. inner.Guess(entry, weights, meter).Where(rule.Holds)];

        public IReadOnlyList<Point> Ask(Request request, IReadOnlyList<Point> guides, Seed seed, Meter meter) =>
            [.. inner.Ask(solver.Floored(request), guides, seed, meter).Where(rule.Holds)];
    }
}
