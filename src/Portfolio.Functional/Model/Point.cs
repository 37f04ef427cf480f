using System.Diagnostics.CodeAnalysis;

namespace Portfolio.Functional.Solvers;

/// <summary>
/// A solution whose score is a sum: the positions of the elements that it holds, and the amount of each. Nobody may change its
/// arrays.
/// </summary>
[Experimental(Seam.Diagnostic)]
public sealed class Point : ISolution, IEquatable<Point>
{
    /// <summary>Takes the arrays as they are.</summary>
    /// <param name="elements">The elements whose amount is not 0, sorted.</param>
    /// <param name="amounts">One for each of those, or null if all are 1.</param>
    public Point(int[] elements, double[]? amounts = null)
    {
        Elements = elements;
        Amounts = amounts.AsSpan().ContainsAnyExcept(1) ? amounts : null;
    }

    /// <summary>The elements whose amount is not 0, sorted.</summary>
    public int[] Elements { get; }

    /// <summary>Their amounts, or null for a plain set.</summary>
    public double[]? Amounts { get; }

    /// <summary>The values of all of a solver's variables, from which it can start again. They are no part of equality.</summary>
    public double[]? Variables { get; init; }

    /// <summary>The sum of amount times weight.</summary>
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

    /// <summary>Whether both hold the same elements in the same amounts.</summary>
    public bool Equals(Point? other) =>
        other is not null
        && Elements.AsSpan().SequenceEqual(other.Elements)
        && Amounts.AsSpan().SequenceEqual(other.Amounts);

    /// <inheritdoc cref="Equals(Point)"/>
    public override bool Equals(object? obj) => Equals(obj as Point);

    /// <summary>A hash of the elements and their amounts.</summary>
    public override int GetHashCode() => HashCode.Combine(Sets.Comparer.GetHashCode(Elements), Amounts?.Sum());

    /// <summary>Adds a multiple of each element's amount to its total.</summary>
    internal void AddTo(double[] totals, double factor)
    {
        for (var i = 0; i < Elements.Length; i++)
            totals[Elements[i]] += factor * AmountAt(i);
    }

    /// <summary>The amount of the element at this position in <see cref="Elements"/>.</summary>
    internal double AmountAt(int position) => Amounts?[position] ?? 1;
}
