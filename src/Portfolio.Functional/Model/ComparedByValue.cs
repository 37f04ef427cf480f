using System.Collections;

namespace Portfolio.Functional;

/// <summary>Value equality for classes that hold arrays, which a record would compare by reference.</summary>
internal abstract class ComparedByValue
{
    protected abstract object?[] Parts { get; }

    public sealed override bool Equals(object? obj) =>
        ReferenceEquals(this, obj)
        || (
            obj is ComparedByValue other
            && GetType() == other.GetType()
            && StructuralComparisons.StructuralEqualityComparer.Equals(Parts, other.Parts)
        );

    public sealed override int GetHashCode() => StructuralComparisons.StructuralEqualityComparer.GetHashCode(Parts);
}

/// <summary>A read-only list that compares by its items, so that records holding one compare by value.</summary>
internal sealed class Frozen<T>(IEnumerable<T> source) : ComparedByValue, IReadOnlyList<T>
{
    private readonly T[] _items = [.. source];

    public int Count => _items.Length;

    protected override object?[] Parts => [_items];

    public T this[int index] => _items[index];

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => $"[{string.Join(", ", _items)}]";
}
