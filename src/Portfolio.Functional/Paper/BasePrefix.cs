namespace Portfolio.Functional;

/// <summary>The first ℓ disjoint greedy bases of a matroid.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record BasePrefix<T>
    where T : notnull
{
    internal BasePrefix(Matroid<T> matroid, Prefix prefix) => (Matroid, Prefix) = (matroid, prefix);

    /// <summary>The bases, heaviest first.</summary>
    public SolutionPortfolio<T> Bases => Matroid.Ground.Portfolio(Prefix.Bases);

    internal Matroid<T> Matroid { get; }

    internal Prefix Prefix { get; }

    /// <summary>The point b/ℓ on these elements, which lies in b times the polytope. A scale b outside (0, 1] throws.</summary>
    public FractionalPoint<T> Point(double scale) =>
        scale is > 0 and <= 1
            ? new(Matroid.Ground, Prefix.Point(scale))
            : throw new ArgumentOutOfRangeException(nameof(scale), scale, "The scale must be above 0 and at most 1.");
}

internal sealed class Prefix(Independence matroid, int[][] bases) : ComparedByValue
{
    public Independence Matroid => matroid;

    public int[][] Bases => bases;

    protected override object?[] Parts => [matroid, bases];

    public PolytopePoint Point(double scale) => Even(_ => scale / bases.Length, scale);

    /// <summary>The greatest even point of a uniform matroid, whose last base may be short.</summary>
    public PolytopePoint FullPoint(double scale) =>
        Even(count => scale * Math.Min(1, (double)matroid.Rank / count), scale);

    private PolytopePoint Even(Func<int, double> coordinate, double scale)
    {
        var support = Sets.Sorted(bases.SelectMany(basis => basis));
        return new(matroid, support, Array.ConvertAll(support, _ => coordinate(support.Length)), scale);
    }
}
