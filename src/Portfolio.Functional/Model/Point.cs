namespace Portfolio.Functional;

/// <summary>
/// A solution with the amount of each element that it holds, as a linear program gives. Its score is the sum of amount times value.
/// Locks, bans and the rules on a portfolio see only which elements it holds.
/// </summary>
internal sealed class Point : IEquatable<Point>
{
    /// <param name="elements">The elements whose amount is not 0, sorted.</param>
    /// <param name="amounts">One for each of those, or null if all are 1.</param>
    public Point(int[] elements, double[]? amounts = null)
    {
        Elements = elements;
        Amounts = amounts.AsSpan().ContainsAnyExcept(1) ? amounts : null;
    }

    public int[] Elements { get; }

    /// <summary>Null for a plain set.</summary>
    public double[]? Amounts { get; }

    /// <summary>The values of all the solver's variables, from which it can start again. They are no part of equality.</summary>
    public double[]? Variables { get; init; }

    public static Point[] Plain(SolutionList sets) => Array.ConvertAll(sets, set => new Point(set));

    public static SolutionList SetsOf(IEnumerable<Point> points) => [.. points.Select(point => point.Elements)];

    /// <summary>The amount of the element at this position in <see cref="Elements"/>.</summary>
    public double AmountAt(int position) => Amounts?[position] ?? 1;

    public double Total(double[] weights)
    {
        var total = 0.0;
        for (var i = 0; i < Elements.Length; i++)
            total += AmountAt(i) * weights[Elements[i]];
        return total;
    }

    /// <summary>The amount of every one of so many elements.</summary>
    public double[] Dense(int count)
    {
        var dense = new double[count];
        for (var i = 0; i < Elements.Length; i++)
            dense[Elements[i]] = AmountAt(i);
        return dense;
    }

    public bool Equals(Point? other) =>
        other is not null
        && Elements.AsSpan().SequenceEqual(other.Elements)
        && Amounts.AsSpan().SequenceEqual(other.Amounts);

    public override bool Equals(object? obj) => Equals(obj as Point);

    public override int GetHashCode() => HashCode.Combine(Sets.Comparer.GetHashCode(Elements), Amounts?.Sum());
}
