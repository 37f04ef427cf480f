using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>Only the values that are not zero, a row at a time.</summary>
/// <param name="columns">The number of elements.</param>
/// <param name="starts">Where each row begins in the next two arrays, and then where the last ends.</param>
/// <param name="elements">Each value's element.</param>
/// <param name="values">The values.</param>
internal sealed class SparseCells(int columns, int[] starts, int[] elements, double[] values)
    : ScenarioCells(starts.Length - 1, columns, values.Length)
{
    // For so few solutions, adding a value to every score times 0 or 1 is quicker than branching on which of them hold it.
    private const int MostMasked = 32;
    private const int Width = 8;

    /// <summary>Whether the values are all the same, as in a table of baskets.</summary>
    public bool AreEqual { get; } = values.Length == 0 || !values.AsSpan().ContainsAnyExcept(values[0]);

    /// <summary>That one value, or else 0.</summary>
    public double Unit => AreEqual ? values.FirstOrDefault() : 0;

    protected override object?[] Parts => [Columns, starts, elements, values];

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<int> Elements(int row) => elements.AsSpan(starts[row]..starts[row + 1]);

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Values(int row) => values.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>For each element, the rows in which it is not zero.</summary>
    public int[][] RowsOfElements => field ??= ByElement();

    [MethodImpl(Lanes.Hot)]
    private int[][] ByElement()
    {
        var sizes = new int[Columns];
        foreach (var e in elements)
            sizes[e]++;
        var rows = Array.ConvertAll(sizes, size => new int[size]);
        for (var row = Rows - 1; row >= 0; row--)
            foreach (var e in Elements(row))
                rows[e][--sizes[e]] = row;
        return rows;
    }

    public override void AddRow(int row, double factor, double[] totals)
    {
        for (var i = starts[row]; i < starts[row + 1]; i++)
            totals[elements[i]] += factor * values[i];
    }

    [MethodImpl(Lanes.Hot)]
    public override (double[] Least, double[] Greatest) Extremes()
    {
        var least = Sets.Filled(Columns, double.PositiveInfinity);
        var greatest = Sets.Filled(Columns, double.NegativeInfinity);
        var seen = new int[Columns];
        for (var i = 0; i < values.Length; i++)
        {
            var e = elements[i];
            least[e] = double.MinNative(least[e], values[i]);
            greatest[e] = double.MaxNative(greatest[e], values[i]);
            seen[e]++;
        }

        // An element that some row leaves out is 0 there.
        foreach (var e in Sets.All(Columns).Where(e => seen[e] < Rows))
            (least[e], greatest[e]) = (Math.Min(0, least[e]), Math.Max(0, greatest[e]));
        return (least, greatest);
    }

    public override RowScorer Scorer(SolutionList solutions)
    {
        if (solutions.Length <= MostMasked && Columns <= Rows)
        {
            var masks = Masks(solutions);
            return (row, scores) => Score(row, masks, scores);
        }
        var owners = Sets.Owners(solutions, Columns);
        return (row, scores) => Score(row, owners, scores);
    }

    /// <summary>The same table with each value's absolute size.</summary>
    public SparseCells Sizes() => new(Columns, starts, elements, Array.ConvertAll(values, Math.Abs));

    public override ScenarioCells Negated() =>
        new SparseCells(Columns, starts, elements, Array.ConvertAll(values, value => -value));

    public override ScenarioCells Select(int[] rows, int[] chosenElements, double sign)
    {
        int[] position = [.. Enumerable.Repeat(-1, Columns)];
        for (var e = 0; e < chosenElements.Length; e++)
            position[chosenElements[e]] = e;
        var capacity = chosenElements.Length == Columns ? rows.Sum(row => Elements(row).Length) : 0;
        var selected = new ScenarioRows(chosenElements.Length, capacity);
        foreach (var row in rows)
        {
            for (var i = starts[row]; i < starts[row + 1]; i++)
                if (position[elements[i]] >= 0)
                    selected.Put(position[elements[i]], sign * values[i]);
            selected.EndRow();
        }
        return selected.Finish();
    }

    // For each vector's worth of solutions and each element: 1 in the lanes of the solutions that hold it.
    private Vector512<double>[][] Masks(SolutionList solutions) =>
        [
            .. solutions
                .Chunk(Width)
                .Select(some =>
                {
                    var masks = new Vector512<double>[Columns];
                    foreach (var (lane, solution) in some.Index())
                    foreach (var e in solution)
                        masks[e] = masks[e].WithElement(lane, 1);
                    return masks;
                }),
        ];

    [MethodImpl(Lanes.Hot)]
    private void Score(int row, Vector512<double>[][] masks, double[] scores)
    {
        var held = Elements(row);
        var amounts = Values(row);
        for (var part = 0; part < masks.Length; part++)
        {
            var mask = masks[part];
            Vector512<double> sums = default;
            for (var i = 0; i < held.Length; i++)
                sums += mask[held[i]] * amounts[i];
            var rest = scores.AsSpan(part * Width);
            if (!sums.TryCopyTo(rest))
                MemoryMarshal.Cast<Vector512<double>, double>([sums])[..rest.Length].CopyTo(rest);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Score(int row, int[][] owners, double[] scores)
    {
        Array.Clear(scores);
        for (var i = starts[row]; i < starts[row + 1]; i++)
            foreach (var j in owners[elements[i]])
                scores[j] += values[i];
    }
}
