namespace Portfolio.Functional;

/// <summary>Neighbours in a binary program that need no call: one element in another's place, tested on the program's rows.</summary>
internal sealed class RowExchanges(SolverOracle family)
{
    private readonly InequalityIndex _rows = new(family.Rows(), family.Count);

    /// <summary>Those that keep the rows, of so many at random.</summary>
    public IEnumerable<Point> Around(Point solution, int tries, Rng rng, Meter meter)
    {
        var (held, outside) = (solution.Elements, Sets.All(family.Count).Minus(solution.Elements));
        if (held.Length == 0 || outside.Length == 0)
            return [];
        int[] Any(int[] elements) => [elements[rng.Below(elements.Length)]];
        var sets = Array.ConvertAll(Sets.All(tries), _ => held.Exchange(Any(held), Any(outside)));
        meter.Charge(tries * Cost.Lookup * held.Length);
        return family.Solutions(sets.Distinct(Sets.Comparer).Where(_rows.Holds));
    }
}
