namespace Portfolio.Functional;

/// <summary>
/// Turns solutions with amounts into plain sets, so that everything which values sets can value them. Each pair of an element and an
/// amount other than 1 becomes a further element, a term, whose value is that multiple of the first one's.
/// </summary>
internal sealed class Terms
{
    private readonly int _elements;
    private readonly OrderedDictionary<(int Element, double Amount), int> _terms = [];

    /// <param name="elements">The number of elements.</param>
    /// <param name="points">All the solutions that will be asked about.</param>
    public Terms(int elements, IEnumerable<Point> points)
    {
        _elements = elements;
        foreach (var point in points.Where(point => point.Amounts is not null))
        foreach (var pair in Pairs(point).Where(pair => pair.Amount != 1))
            _terms.TryAdd(pair, elements + _terms.Count);
    }

    public bool AreNone => _terms.Count == 0;

    /// <summary>The elements' values, and then the terms'.</summary>
    public ValueModel Extend(ValueModel model) =>
        _terms.Count == 0
            ? model
            : model.Multiples(
                [.. Sets.All(_elements), .. _terms.Keys.Select(term => term.Element)],
                [.. Sets.Filled(_elements, 1), .. _terms.Keys.Select(term => term.Amount)]
            );

    public int[] SetOf(Point point) =>
        point.Amounts is null
            ? point.Elements
            : Sets.Sorted(Pairs(point).Select(pair => pair.Amount == 1 ? pair.Element : _terms[pair]));

    public SolutionList SetsOf(IEnumerable<Point> points) => [.. points.Select(SetOf)];

    private static IEnumerable<(int Element, double Amount)> Pairs(Point point) =>
        point.Elements.Select((e, i) => (e, point.AmountAt(i)));
}
