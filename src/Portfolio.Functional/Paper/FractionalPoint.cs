using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Builds a point of one's own to sample by.</summary>
public static class FractionalPoint
{
    /// <summary>
    /// Checks, by <see cref="Polytope.Decompose"/>, that the point lies in <paramref name="scale"/> times the matroid's
    /// polytope.
    /// </summary>
    public static Either<Failure, FractionalPoint<T>> Create<T>(
        Matroid<T> matroid,
        Func<T, double> point,
        double scale = 1
    )
        where T : notnull
    {
        var checks = new Checks().Require(scale is > 0 and <= 1, "The scale must be above 0 and at most 1.", "scale");
        var x = checks.Probabilities(matroid.Ground, point, "coordinate");
        var support = Array.FindAll(Sets.All(x.Length), e => x[e] > 0);
        return checks.Bind(() =>
            Polytope
                .Decompose(matroid, element => point(element) / scale)
                .BiMap(
                    Right: _ => new FractionalPoint<T>(
                        matroid.Ground,
                        new(matroid.Independence, support, x.Pick(support), scale)
                    ),
                    Left: violated =>
                        Failure.Invalid(
                            $"The point is outside the polytope: {violated} has rank {matroid.RankOf(violated)} and sums to {Checks.Format(violated.Sum(point))}."
                        )
                )
        );
    }
}

/// <summary>A probability for each element that is known to lie in a multiple b of a matroid's polytope.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record FractionalPoint<T>
    where T : notnull
{
    internal FractionalPoint(Ground<T> ground, PolytopePoint point) => (Ground, Point) = (ground, point);

    /// <summary>The multiple b, above 0 and at most 1.</summary>
    public double Scale => Point.Scale;

    /// <summary>The matroid in whose polytope it lies.</summary>
    public Matroid<T> Matroid => new(Ground, Point.Matroid);

    internal Ground<T> Ground { get; }

    internal PolytopePoint Point { get; }

    /// <summary>An element's probability of being sampled; 0 for a stranger.</summary>
    public double Coordinate(T element) =>
        Array.BinarySearch(Point.Support, Ground.IndexOf(element)) is >= 0 and var i ? Point.X[i] : 0;
}

/// <summary>The elements with a positive coordinate, in order, and those coordinates.</summary>
internal sealed class PolytopePoint(Independence matroid, int[] support, double[] x, double scale) : ComparedByValue
{
    public Independence Matroid => matroid;

    public int[] Support => support;

    public double[] X => x;

    public double Scale => scale;

    protected override object?[] Parts => [matroid, support, x, scale];
}
