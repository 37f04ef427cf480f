using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Writes some solutions' scores in one row of a table. It holds no buffer, so threads may share it.</summary>
internal delegate void RowScorer(int row, double[] scores);

/// <summary>The values of a table of scenarios, without its weights.</summary>
internal abstract class ScenarioCells(int rows, int columns, int nonZero) : ComparedByValue
{
    public int Rows => rows;

    public int Columns => columns;

    public int NonZero => nonZero;

    public double Density => (double)nonZero / rows / columns;

    /// <summary>Adds a multiple of one row to a total for each element.</summary>
    public abstract void AddRow(int row, double factor, double[] totals);

    /// <summary>Each element's least and greatest value.</summary>
    public abstract (double[] Least, double[] Greatest) Extremes();

    public abstract RowScorer Scorer(SolutionList solutions);

    public abstract ScenarioCells Negated();

    /// <summary>Some of the rows and some of the elements, times the sign.</summary>
    public abstract ScenarioCells Select(int[] rows, int[] elements, double sign);
}

/// <summary>Every value, a row at a time. Rows are shared with the table's negation and with any selection of whole rows.</summary>
internal sealed class DenseCells(double[][] rows, int columns, double sign = 1)
    : ScenarioCells(rows.Length, columns, rows.Sum(CountNonZero))
{
    protected override object?[] Parts => [rows, sign];

    public static int CountNonZero(double[] row) => row.Length - row.AsSpan().Count(0);

    [MethodImpl(Lanes.Hot)]
    public override void AddRow(int row, double factor, double[] totals)
    {
        var values = rows[row];
        factor *= sign;
        for (var e = 0; e < values.Length; e++)
            totals[e] += factor * values[e];
    }

    public override (double[] Least, double[] Greatest) Extremes()
    {
        double[] least = [.. rows[0]];
        double[] greatest = [.. rows[0]];
        foreach (var row in rows)
        {
            TableKernel.Lower(row, least);
            TableKernel.Raise(row, greatest, greatest);
        }
        var all = Sets.All(Columns);
        return sign > 0 ? (least, greatest) : (greatest.Pick(all, -1), least.Pick(all, -1));
    }

    public override RowScorer Scorer(SolutionList solutions) => (row, scores) => Score(rows[row], solutions, scores);

    public override ScenarioCells Negated() => new DenseCells(rows, Columns, -sign);

    public override ScenarioCells Select(int[] chosenRows, int[] elements, double chosenSign)
    {
        var isEveryElement = elements.SequenceEqual(Sets.All(Columns));
        var selected = Array.ConvertAll(chosenRows, row => isEveryElement ? rows[row] : rows[row].Pick(elements));
        return new DenseCells(selected, elements.Length, sign * chosenSign);
    }

    [MethodImpl(Lanes.Hot)]
    private void Score(double[] values, SolutionList solutions, double[] scores)
    {
        for (var j = 0; j < solutions.Length; j++)
        {
            var total = 0.0;
            foreach (var e in solutions[j])
                total += sign * values[e];
            scores[j] = total;
        }
    }
}

/// <summary>Only the values that are not zero, a row at a time.</summary>
/// <param name="columns">The number of elements.</param>
/// <param name="starts">Where each row begins in the next two arrays, and then where the last ends.</param>
/// <param name="elements">Each value's element.</param>
/// <param name="values">The values.</param>
internal sealed class SparseCells(int columns, int[] starts, int[] elements, double[] values)
    : ScenarioCells(starts.Length - 1, columns, values.Length)
{
    /// <summary>Whether the values are all the same, as in a table of baskets.</summary>
    public bool AreEqual => values.Length == 0 || !values.AsSpan().ContainsAnyExcept(values[0]);

    protected override object?[] Parts => [Columns, starts, elements, values];

    public ReadOnlySpan<int> Elements(int row) => elements.AsSpan(starts[row]..starts[row + 1]);

    public ReadOnlySpan<double> Values(int row) => values.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>For each element, the rows in which it is not zero.</summary>
    public int[][] RowsOfElements()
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

    public override (double[] Least, double[] Greatest) Extremes()
    {
        var least = Sets.Filled(Columns, double.PositiveInfinity);
        var greatest = Sets.Filled(Columns, double.NegativeInfinity);
        var seen = new int[Columns];
        for (var i = 0; i < values.Length; i++)
        {
            var e = elements[i];
            least[e] = Math.Min(least[e], values[i]);
            greatest[e] = Math.Max(greatest[e], values[i]);
            seen[e]++;
        }

        // An element that some row leaves out is 0 there.
        foreach (var e in Sets.All(Columns).Where(e => seen[e] < Rows))
            (least[e], greatest[e]) = (Math.Min(0, least[e]), Math.Max(0, greatest[e]));
        return (least, greatest);
    }

    public override RowScorer Scorer(SolutionList solutions)
    {
        var owners = Sets.Owners(solutions, Columns);
        return (row, scores) => Score(row, owners, scores);
    }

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

    [MethodImpl(Lanes.Hot)]
    private void Score(int row, int[][] owners, double[] scores)
    {
        Array.Clear(scores);
        for (var i = starts[row]; i < starts[row + 1]; i++)
            foreach (var j in owners[elements[i]])
                scores[j] += values[i];
    }
}
