using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Portfolio.Functional;

/// <summary>A set of elements. It lists them in the order given, and equals any solution with the same elements.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
[JsonConverter(typeof(SolutionJson))]
[SuppressMessage("Design", "CA1036", Justification = "On sets, < would read as a subset.")]
public sealed record Solution<T> : IReadOnlyList<T>, IComparable
    where T : notnull
{
    private readonly T[] _elements;

    /// <summary>Collects the elements, dropping repeats. A family, not this type, decides feasibility.</summary>
    public Solution(IEnumerable<T> elements) => _elements = [.. elements.Distinct()];

    /// <summary>The number of distinct elements.</summary>
    public int Count => _elements.Length;

    /// <summary>An element by position. A solver lists a route in travel order and a line-up in slot order.</summary>
    public T this[int index] => _elements[index];

    /// <summary>Whether both hold the same elements, in any order.</summary>
    public bool Equals(Solution<T>? other) =>
        other is not null && Count == other.Count && _elements.ToHashSet().SetEquals(other._elements);

    /// <summary>A hash that ignores order, as equality does.</summary>
    public override int GetHashCode() => _elements.Aggregate(0, (hash, element) => hash ^ element.GetHashCode());

    /// <summary>The elements in their listed order.</summary>
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_elements).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    // F#'s sets and maps need an order. It compares the sorted elements, so it agrees with equality if theirs does.
    int IComparable.CompareTo(object? obj)
    {
        if (obj is null)
            return 1;
        var other =
            obj as Solution<T> ?? throw new ArgumentException("It is not a solution of the same type.", nameof(obj));
        var order = ElementOrder<T>.Instance;
        return _elements
            .Order(order)
            .ToArray()
            .AsSpan()
            .SequenceCompareTo(other._elements.Order(order).ToArray(), order);
    }

    /// <summary>The elements in braces, such as <c>{a, b}</c>.</summary>
    public override string ToString() => $"{{{string.Join(", ", _elements)}}}";
}

/// <summary>The solutions committed to, of which only the best will count. Portfolios compare solution by solution.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
[JsonConverter(typeof(SolutionJson))]
public sealed record SolutionPortfolio<T> : IReadOnlyList<Solution<T>>
    where T : notnull
{
    private readonly Frozen<Solution<T>> _solutions;

    /// <summary>Collects the solutions in order. A repeated solution stays, and adds no value.</summary>
    public SolutionPortfolio(IEnumerable<IEnumerable<T>> solutions) =>
        _solutions = new(solutions.Select(elements => elements as Solution<T> ?? new Solution<T>(elements)));

    /// <summary>The number of solutions, k.</summary>
    public int Count => _solutions.Count;

    /// <summary>A solution by position, from 0.</summary>
    public Solution<T> this[int index] => _solutions[index];

    /// <summary>The solutions in order.</summary>
    public IEnumerator<Solution<T>> GetEnumerator() => _solutions.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The solutions in brackets, such as <c>[{a, b}, {a, c}]</c>.</summary>
    public override string ToString() => _solutions.ToString();
}
