using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Portfolio.Functional;

/// <summary>
/// A set of elements. It lists them in the order given, and equals any solution with the same elements. A linear program's solution also
/// has an amount of each.
/// </summary>
/// <typeparam name="T">The caller's element type.</typeparam>
[JsonConverter(typeof(SolutionJson))]
[SuppressMessage("Design", "CA1036", Justification = "On sets, < would read as a subset.")]
public sealed record Solution<T> : IReadOnlyList<T>, IComparable, IHasAmounts<T>, IHasConverter
    where T : notnull
{
    private readonly T[] _elements;

    // The amounts other than 1, or null if there are none.
    private readonly Dictionary<T, double>? _amounts;

    /// <summary>Collects the elements, dropping repeats. A family, not this type, decides feasibility.</summary>
    public Solution(IEnumerable<T> elements)
    {
        _elements = [.. elements.Distinct()];
        _amounts = (elements as Solution<T>)?._amounts;
    }

    private Solution(T[] elements, Dictionary<T, double> amounts)
    {
        _elements = elements;
        _amounts = amounts.Count > 0 ? amounts : null;
    }

    /// <summary>Whether it holds some element in an amount other than 1.</summary>
    public bool HasAmounts => _amounts is not null;

    /// <summary>The number of distinct elements.</summary>
    public int Count => _elements.Length;

    /// <summary>An element by position. A solver lists a route in travel order and a line-up in slot order.</summary>
    public T this[int index] => _elements[index];

    /// <summary>How much of an element it holds: 0 if it lacks it, and otherwise 1 unless it was given another amount.</summary>
    public double AmountOf(T element)
    {
        if (_amounts is not null && _amounts.TryGetValue(element, out var amount))
            return amount;
        return _elements.Contains(element) ? 1 : 0;
    }

    /// <summary>The same elements in these amounts, without those of amount 0. Its score is the sum of amount times value.</summary>
    /// <exception cref="ArgumentException">An amount is infinite or NaN.</exception>
    public Solution<T> WithAmounts(Func<T, double> amount)
    {
        var held = new List<T>();
        var amounts = new Dictionary<T, double>();
        foreach (var element in _elements)
        {
            var given = amount(element);
            if (!double.IsFinite(given))
                throw new ArgumentException($"The amount of {Checks.Name(element)} is not a number.", nameof(amount));
            if (given != 0)
                held.Add(element);
            if (given is not (0 or 1))
                amounts[element] = given;
        }
        return new([.. held], amounts);
    }

    JsonConverter IHasConverter.Converter() => new SolutionJson.OfSolution<T>();

    double IHasAmounts<T>.AmountOfHeld(T element) => AmountOfHeld(element);

    /// <summary>Whether both hold the same elements in the same amounts, in any order.</summary>
    public bool Equals(Solution<T>? other) =>
        other is not null
        && Count == other.Count
        && _elements.ToHashSet().SetEquals(other._elements)
        && HasAmounts == other.HasAmounts
        && (!HasAmounts || Array.TrueForAll(_elements, e => AmountOfHeld(e) == other.AmountOfHeld(e)));

    /// <summary>A hash that ignores order, as equality does.</summary>
    public override int GetHashCode()
    {
        // Each term is scrambled first, or all the sets of small numbers with one sum would collide. The sum has 64 bits,
        // since two parts with equal sums collide in every set that completes them.
        var sum = 0UL;
        foreach (var element in _elements)
            sum = unchecked(sum + new Seed((uint)HashCode.Combine(element, AmountOfHeld(element))).Bits(0));
        return sum.GetHashCode();
    }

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
        T[] sorted = [.. _elements.Order(order)];
        var byElements = sorted.AsSpan().SequenceCompareTo(other._elements.Order(order).ToArray(), order);
        if (byElements != 0)
            return byElements;
        return sorted.Select(e => AmountOfHeld(e).CompareTo(other.AmountOfHeld(e))).FirstOrDefault(sign => sign != 0);
    }

    /// <summary>The elements in braces, such as <c>{a, b}</c>, or with amounts <c>{a, b = 2.5}</c>.</summary>
    public override string ToString() =>
        $"{{{string.Join(", ", _elements.Select(e => AmountOfHeld(e) == 1 ? $"{e}" : $"{e} = {Checks.Format(AmountOfHeld(e))}"))}}}";

    private double AmountOfHeld(T element) => _amounts?.GetValueOrDefault(element, 1) ?? 1;
}

/// <summary>Reads a <see cref="Solution{T}"/>'s amounts where its element type is not known to exclude null.</summary>
internal interface IHasAmounts<in T>
{
    bool HasAmounts { get; }

    /// <summary>The amount of one of its own elements.</summary>
    double AmountOfHeld(T element);
}

/// <summary>The solutions committed to, of which only the best will count. Portfolios compare solution by solution.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
[JsonConverter(typeof(SolutionJson))]
public sealed record SolutionPortfolio<T> : IReadOnlyList<Solution<T>>, IHasConverter
    where T : notnull
{
    private readonly Frozen<Solution<T>> _solutions;

    /// <summary>Collects the solutions in order. A repeated solution stays, and adds no value.</summary>
    public SolutionPortfolio(IEnumerable<IEnumerable<T>> solutions)
    {
        _solutions = new(solutions.Select(elements => elements as Solution<T> ?? new Solution<T>(elements)));
        Sense = (solutions as SolutionPortfolio<T>)?.Sense ?? Sense.Maximize;
    }

    /// <summary>
    /// Whether its best solution is the one of highest score or of lowest. A solve or a saved file sets it. In a portfolio made from plain
    /// lists it is the highest, unless you set it.
    /// </summary>
    public Sense Sense { get; init; }

    /// <summary>The number of solutions, k.</summary>
    public int Count => _solutions.Count;

    /// <summary>A solution by position, from 0.</summary>
    public Solution<T> this[int index] => _solutions[index];

    /// <summary>The solutions in order.</summary>
    public IEnumerator<Solution<T>> GetEnumerator() => _solutions.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    JsonConverter IHasConverter.Converter() => new SolutionJson.OfPortfolio<T>();

    /// <summary>Whether both hold equal solutions in the same order, in whichever sense.</summary>
    public bool Equals(SolutionPortfolio<T>? other) => other is not null && _solutions.Equals(other._solutions);

    /// <summary>A hash of the solutions.</summary>
    public override int GetHashCode() => _solutions.GetHashCode();

    /// <summary>The solutions in brackets, such as <c>[{a, b}, {a, c}]</c>.</summary>
    public override string ToString() => _solutions.ToString();
}
