using System.Collections;

namespace Portfolio.Functional.IO;

/// <summary>An immutable list that equals any other with the same items, so that a record holding one still compares by value.</summary>
internal sealed class ValueList<T> : IEnumerable<T>
{
    private readonly T[] _items;

    public ValueList() => _items = [];

    private ValueList(T[] items) => _items = items;

    public ValueList<T> With(T item) => new([.. _items, item]);

    public override bool Equals(object? obj) =>
        obj is ValueList<T> other && Enumerable.SequenceEqual(_items, other._items);

    public override int GetHashCode() => _items.Aggregate(0, (hash, item) => HashCode.Combine(hash, item));

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
