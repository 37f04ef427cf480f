namespace Portfolio.Functional;

/// <summary>The elements that a filter kept, which a mixer samples from.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record PaperPrefix<T>
    where T : notnull
{
    private readonly Lazy<Prefix> _bases;
    private readonly Lazy<FractionalPoint<T>> _point;

    // Algorithm 1 has a prefix for every element and needs none of their points, so those wait until they are asked for.
    internal PaperPrefix(Matroid<T> matroid, IReadOnlyList<T> elements, double scale)
    {
        (Matroid, Elements, Scale) = (matroid, elements, scale);
        var free = matroid.Independence;
        _bases = new(() => new(free, [.. Filtering.Peel(free, elements.Select(matroid.Ground.IndexOf))]));
        _point = new(() =>
            new(matroid.Ground, Filtering.IsUniform(free) ? Bases.FullPoint(scale) : Bases.Point(scale))
        );
    }

    /// <summary>The matroid of the choices that are open. Locked and banned elements are loops in it.</summary>
    public Matroid<T> Matroid { get; }

    /// <summary>The elements, in the filter's order.</summary>
    public IReadOnlyList<T> Elements { get; }

    /// <summary>
    /// An equal chance for each element but loops. For scale b it is b/ℓ, where the elements split in order into ℓ greedy bases.
    /// For m elements of a uniform matroid of rank r, it is b × min(1, r/m).
    /// </summary>
    public FractionalPoint<T> Point => _point.Value;

    internal double Scale { get; }

    internal Prefix Bases => _bases.Value;

    /// <summary>Whether both have the same matroid, scale and elements, in the same order.</summary>
    public bool Equals(PaperPrefix<T>? other) =>
        other is not null && (Matroid, Scale) == (other.Matroid, other.Scale) && Elements.SequenceEqual(other.Elements);

    /// <summary>A hash that agrees with equality.</summary>
    public override int GetHashCode() => HashCode.Combine(Scale, Elements.Count);

    /// <summary>The elements in braces.</summary>
    public override string ToString() => new Solution<T>(Elements).ToString();
}
