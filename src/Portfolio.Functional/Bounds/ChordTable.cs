using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>What <see cref="Chords"/> reads of a table over some levels. It never changes, so threads share it.</summary>
internal sealed class ChordTable
{
    // Keeps a total from being rounded down as values are taken off it.
    private const double Margin = 1 + 1e-12;

    public ChordTable(RowTable table, double[] levels, int size)
    {
        var values = Array.ConvertAll(levels, _ => new List<double>());
        foreach (var (row, value) in Sets.All(table.Count).SelectMany(table.Column))
            values[row].Add(value);
        bool IsLinear(int row) => levels[row] <= 0 || values[row].Count <= 1;
        var kept = Array.FindAll(Sets.All(table.Rows), row => !IsLinear(row));
        var position = new int[table.Rows];
        Needs = new double[(kept.Length / Vector256<double>.Count + 1) * Vector256<double>.Count];
        Totals = new double[Needs.Length];
        Most = Array.ConvertAll(Sets.All(size + 1), _ => new double[Needs.Length]);
        foreach (var (i, row) in kept.Index())
        {
            (position[row], Needs[i], Totals[i]) = (i, levels[row], Margin * values[row].Sum());
            values[row].Sort();
            for (var room = 1; room <= size; room++)
                Most[size - room][i] = Most[size - room + 1][i] + (room <= values[row].Count ? values[row][^room] : 0);
        }

        ExcessOfNone = table.Mean(Array.ConvertAll(levels, level => Math.Max(0, -level)));
        Columns = Array.ConvertAll(Sets.All(table.Count), e =>
        {
            var cells = Array.FindAll(table.Column(e), cell => !IsLinear(cell.Row));
            return new Column(
                Array.ConvertAll(cells, cell => position[cell.Row]),
                Array.ConvertAll(cells, cell => cell.Value),
                Array.ConvertAll(cells, cell => table.Chances[cell.Row] * cell.Value),
                Linear: table
                    .Column(e)
                    .Where(cell => IsLinear(cell.Row))
                    .Sum(cell => table.Chances[cell.Row] * Math.Max(0, cell.Value - Math.Max(0, levels[cell.Row]))),
                Mean: table.Column(e).Sum(cell => table.Chances[cell.Row] * cell.Value)
            );
        });
    }

    /// <summary>The mean excess of the empty set.</summary>
    public double ExcessOfNone { get; }

    /// <summary>The level of each row whose excess is not linear, padded to whole vectors.</summary>
    public double[] Needs { get; }

    /// <summary>The sum of each of those rows' values.</summary>
    public double[] Totals { get; }

    /// <summary>For each number of elements chosen, the sum of each row's greatest values that would still fit.</summary>
    public double[][] Most { get; }

    public Column[] Columns { get; }

    /// <summary>One element's cells.</summary>
    /// <param name="Rows">Their places in <see cref="Needs"/>.</param>
    /// <param name="Values">Their values.</param>
    /// <param name="Shares">Those times the rows' chances.</param>
    /// <param name="Linear">What it adds to the excess in all the other rows.</param>
    /// <param name="Mean">Its mean value.</param>
    public sealed record Column(int[] Rows, double[] Values, double[] Shares, double Linear, double Mean);
}
