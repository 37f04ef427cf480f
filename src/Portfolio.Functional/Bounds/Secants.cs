namespace Portfolio.Functional;

/// <summary>For each element, a chain of secants that is never below the square of its amount, and meets it at each break.</summary>
/// <param name="most">The greatest amounts. The least are 0.</param>
internal sealed class Secants(double[] most)
{
    // A break nearer to another than this share of the range would strain a solver's tolerances.
    private const double LeastPiece = 1e-4;

    private readonly SortedDictionary<int, List<double>> _breaks = [];

    /// <summary>The slope of an element's first secant.</summary>
    public double FirstSlope(int e) => _breaks.TryGetValue(e, out var breaks) ? breaks[1] : most[e];

    /// <summary>The changes of slope after that, for squares with these weights.</summary>
    public Bend[] Bends(double[] weights) =>
        [
            .. from chain in _breaks
            from i in Enumerable.Range(1, chain.Value.Count - 2)
            select new Bend(chain.Key, chain.Value[i], weights[chain.Key] * (chain.Value[i + 1] - chain.Value[i - 1])),
        ];

    /// <summary>Adds a break at each amount whose weighted square is overstated by more than this. It says whether any was.</summary>
    public bool Refine(Point point, double[] weights, double tolerance)
    {
        var hasChanged = false;
        foreach (var (i, e) in point.Elements.Index())
        {
            var (amount, breaks) = (point.AmountAt(i), _breaks.GetValueOrDefault(e) ?? [0, most[e]]);
            var next = breaks.FindIndex(each => each > amount);
            if (next < 1)
                continue;
            var (below, above) = (amount - breaks[next - 1], breaks[next] - amount);
            if (weights[e] * below * above <= tolerance || Math.Min(below, above) < LeastPiece * most[e])
                continue;
            breaks.Insert(next, amount);
            (_breaks[e], hasChanged) = (breaks, true);
        }
        return hasChanged;
    }
}
