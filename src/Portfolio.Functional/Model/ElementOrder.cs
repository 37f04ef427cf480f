using System.Collections;

namespace Portfolio.Functional;

/// <summary>The elements' own order, except that text is compared by its characters, so that no culture can change it.</summary>
internal sealed class ElementOrder<T> : IComparer<T>, IComparer
{
    public static ElementOrder<T> Instance { get; } = new();

    public int Compare(T? x, T? y) => ((IComparer)this).Compare(x, y);

    int IComparer.Compare(object? x, object? y) =>
        (x, y) switch
        {
            (string first, string second) => string.CompareOrdinal(first, second),
            (IStructuralComparable parts, not null) => parts.CompareTo(y, this),
            _ => Comparer.DefaultInvariant.Compare(x, y),
        };
}
