namespace Portfolio.Functional;

/// <summary>
/// A family's own oracle and moves, within some locks, bans and rules. They need weights on the elements, and a score that is not a
/// sum gives none, so the weights are random. Those of the solution in hand are raised, which keeps a neighbour near it.
/// </summary>
internal sealed class FamilySource<T>(Family<T> family, Demands demands) : Source<Solution<T>>
    where T : notnull
{
    private const int NeighboursAtOnce = 8;

    // Any score may prefer a smaller set, so no solution is left out for being dominated.
    private readonly Oracle _oracle = demands.On(family.Oracle.WithDominated());

    public Family<T> Unsteered => family;

    public override Oracle Family => _oracle;

    protected override object?[] Parts => [family, demands];

    // If the oracle has no calls left or gives up, the solution that it gave when the space was first used stands in.
    private Point Fallback => field ??= _oracle.Best(new double[_oracle.Count]).Point!;

    public override string Name(int element) => family.Ground.Name(element);

    public override int[] ElementsOf(Solution<T> solution) => family.Ground.Positions(solution);

    public override Solution<T> Arrange(Point point) => family.Arrange(point);

    public override Solution<T>[]? All(int most, Meter meter)
    {
        if (_oracle.OmitsDominated)
            return null;
        Point[] all = [.. _oracle.Points(meter).TakeWhile(_ => meter.HasWork).Take(most + 1)];
        return all.Length > most || meter.GaveUp || !meter.HasWork ? null : Array.ConvertAll(all, family.Arrange);
    }

    public override Solution<T> Start(Query limits, Rng rng, Meter meter) =>
        Arrange(
            _oracle.Solve(limits with { Weights = RandomTastes.Weights(_oracle, [], rng, meter) }, meter).Point
                ?? Fallback
        );

    public override IEnumerable<Solution<T>> Neighbours(
        Candidate<Solution<T>> solution,
        Query limits,
        Rng rng,
        Meter meter
    )
    {
        var query = limits with { Weights = RandomTastes.Weights(_oracle, solution.Elements, rng, meter) };
        if (_oracle.HasAmounts)
            return _oracle.Solve(query, meter).Point is { } point ? [Arrange(point)] : [];
        return rng.Choose(_oracle.Neighbours(solution.Elements, query, NeighboursAtOnce, rng, meter), NeighboursAtOnce)
            .Select(family.Arrange);
    }

    public override string? Violation(
        Solution<T> solution,
        IEqualityComparer<Solution<T>> comparer,
        bool isBrief = false
    )
    {
        var checks = new Checks();
        var point = checks.KnownPoint(family.Ground, solution, "solution");
        return checks.Passed
            ? (isBrief && family.Oracle.IsSlow ? null : family.Oracle.Violation(point, Name))
                ?? demands.Violation(point.Elements, Name)
            : "it holds something that is not one of the elements";
    }
}

internal static class RandomTastes
{
    /// <summary>Weights of about 1 in size, which favour the elements that are held.</summary>
    public static double[] Weights(Oracle family, int[] held, Rng rng, Meter meter)
    {
        meter.Charge(2 * Cost.Step * family.Count);

        // A start has a random share of attractive elements, so that solutions of every size come up.
        var attractive = held.Length == 0 ? 2 * rng.Uniform() : 0.5 * rng.Uniform();
        var onlyCosts = family.TakesOnlyCosts;
        var weights = new double[family.Count];
        for (var e = 0; e < weights.Length; e++)
            weights[e] = onlyCosts ? -rng.Uniform() : attractive - rng.Uniform();
        foreach (var e in held)
            weights[e] = onlyCosts ? weights[e] / 4 : weights[e] + 1;
        return weights;
    }
}
