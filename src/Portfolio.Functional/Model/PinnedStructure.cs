namespace Portfolio.Functional;

/// <summary>Locks and bans for any family, by weights that its oracle cannot ignore.</summary>
internal sealed class PinnedStructure(Structure inner, int[] locked, int[] banned) : Structure(inner.Count)
{
    public Structure Inner => inner;

    public override double OracleCost => inner.OracleCost;

    protected override object?[] Parts => [inner, locked, banned];

    public override Optimum? Best(double[] weights)
    {
        var forced = Forced(weights);
        if (inner.Best(forced) is not { } best || !Respects(best.Elements))
            return null;
        return new(best.Elements, best.Elements.Total(weights) + Math.Max(0, best.Ceiling - best.Elements.Total(forced)));
    }

    public override int[]? Good(double[] weights) => inner.Good(Forced(weights)) is { } good && Respects(good) ? good : null;

    public override double Ceiling(double[] weights)
    {
        var forced = Forced(weights);
        return inner.Ceiling(forced) - locked.Total(forced) + locked.Total(weights);
    }

    public override IEnumerable<int[]> Neighbours(int[] solution, double[] weights, int wanted, Rng rng) =>
        inner.Neighbours(solution, Forced(weights), wanted, rng).Where(Respects);

    public override double NeighbourCost(int wanted) => inner.NeighbourCost(wanted);

    private bool Respects(int[] solution) => locked.All(solution.Has) && !banned.Any(solution.Has);

    private double[] Forced(double[] weights)
    {
        var force = Overwhelming(weights);
        double[] forced = [.. weights];
        foreach (var e in locked)
            forced[e] = force;
        foreach (var e in banned)
            forced[e] = -force;
        return forced;
    }
}
