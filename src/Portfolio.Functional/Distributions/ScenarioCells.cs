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
