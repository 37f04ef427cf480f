namespace Portfolio.Functional;

/// <summary>
/// The solutions of a family that change an old one least: those that keep the most of its elements. An oracle that takes only costs
/// cannot be told to favour an element, so there they are those that add the fewest.
/// </summary>
internal sealed class NearOracle : Oracle
{
    // The other weights can change a sum by at most their total. A multiple of it leaves room for rounding.
    private const int Margin = 4;

    private readonly Oracle _inner;

    // What each element adds to a solution's nearness, and the most that any solution has.
    private readonly double[] _nearness;
    private readonly double _most;

    private NearOracle(Oracle inner, double[] nearness, double most)
        : base(inner.Count)
    {
        _inner = inner;
        _nearness = nearness;
        _most = most;
    }

    public override double CallCost => _inner.CallCost;

    protected override bool Separates => true;

    protected override object?[] Parts => [_inner, _nearness, _most];

    /// <summary>The nearest solutions within these limits, or null if the oracle finds none.</summary>
    public static NearOracle? Of(Oracle family, int[] old, Query limits)
    {
        var (kept, added) = family.TakesOnlyCosts ? (0.0, -1.0) : (1.0, 0.0);
        var nearness = Array.ConvertAll(Sets.All(family.Count), e => old.Has(e) ? kept : added);
        var nearest = family.Solve(limits with { Weights = nearness, Thorough = true }, Meter.Unlimited).Solution;
        return nearest is null ? null : new(family, nearness, nearest.Total(nearness));
    }

    public override int[] Arrange(int[] solution) => _inner.Arrange(solution);

    public override string? Violation(int[] set, Func<int, string> name) =>
        set.Total(_nearness) < _most ? "it changes more than it must" : _inner.Violation(set, name);

    protected override Answer Optimize(Query query, Meter meter)
    {
        var bonus = Math.Max(1, Margin * query.Weights.Sum(Math.Abs));
        double[] weights = [.. query.Weights.Select((weight, e) => weight + bonus * _nearness[e])];
        var answer = _inner.Solve(query with { Weights = weights }, meter);
        var ceiling = answer.Ceiling - bonus * _most;
        if (answer.Solution is { } found && found.Total(_nearness) >= _most)
            return answer with { Ceiling = Math.Max(ceiling, found.Total(query.Weights)) };

        // One of the nearest would weigh at least −bonus / 4, so a ceiling well below that rules them all out.
        return ceiling < -bonus / 2 ? Answer.None : Answer.GaveUp(ceiling);
    }

    // Neighbours drops those that are not among the nearest.
    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        var swaps = _inner.Neighbours(solution, query, wanted, rng, meter);
        return Solve(query, meter).Solution is { } best ? swaps.Prepend(best) : swaps;
    }
}
