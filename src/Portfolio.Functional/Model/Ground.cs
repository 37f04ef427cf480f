namespace Portfolio.Functional;

/// <summary>The caller's elements and their positions. Everything internal works on the positions.</summary>
internal sealed class Ground<T> : ComparedByValue
    where T : notnull
{
    private readonly Dictionary<T, int> _positions;

    public Ground(T[] items)
    {
        Items = new(items);
        _positions = new(items.Length);
        for (var e = 0; e < items.Length; e++)
            _positions.TryAdd(items[e], e);
    }

    public Frozen<T> Items { get; }

    public int Count => Items.Count;

    public bool IsDistinct => _positions.Count == Count;

    protected override object?[] Parts => [Items];

    public T this[int e] => Items[e];

    public int IndexOf(T element) => _positions.GetValueOrDefault(element, -1);

    public string Name(int e) => Checks.Name(Items[e]);

    /// <summary>Positions of elements that must be known: a stranger here is the caller's bug.</summary>
    public int[] Positions(IEnumerable<T> elements) =>
        Sets.Sorted(
            elements
                .Distinct()
                .Select(element =>
                    IndexOf(element) is >= 0 and var e
                        ? e
                        : throw new ArgumentException($"{Checks.Name(element)} is not one of the elements.")
                )
        );

    public Solution<T> Solution(IEnumerable<int> set) => new(set.Select(e => Items[e]));

    public SolutionPortfolio<T> Portfolio(IEnumerable<int[]> sets) => new(sets.Select(Solution));

    public double[] Read(Func<T, double> read) => [.. Items.Select(read)];

    /// <summary>Numbers the distinct keys from 0 in order of first appearance.</summary>
    public int[] Classes<TKey>(Func<T, TKey> key, Dictionary<TKey, int> numbers)
        where TKey : notnull
    {
        var classes = new int[Count];
        for (var e = 0; e < classes.Length; e++)
        {
            var name = key(Items[e]);
            if (!numbers.TryGetValue(name, out classes[e]))
                numbers[name] = classes[e] = numbers.Count;
        }
        return classes;
    }
}
