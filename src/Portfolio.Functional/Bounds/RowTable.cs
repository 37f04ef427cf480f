using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A table of scenarios by element, with only the values that are not zero.</summary>
internal sealed class RowTable
{
    private readonly (int Row, double Value)[][] _columns;

    [MethodImpl(Lanes.Hot)]
    public RowTable(ScenarioModel table)
    {
        Chances = Array.ConvertAll(table.Weights, weight => weight / table.TotalWeight);
        var columns = Array.ConvertAll(table.Means, _ => new List<(int, double)>());
        var all = Sets.All(table.Count);
        var sparse = table.Sparse;
        for (var row = 0; row < table.Rows; row++)
        {
            var elements = sparse is null ? all : sparse.Elements(row);
            var values = sparse is null ? table.Row(row) : sparse.Values(row);
            for (var i = 0; i < values.Length; i++)
                if (values[i] != 0)
                    columns[elements[i]].Add((row, values[i]));
        }
        _columns = Array.ConvertAll(columns, column => column.ToArray());
        Cells = table.Cells;
    }

    public double[] Chances { get; }

    public int Rows => Chances.Length;

    public int Count => _columns.Length;

    public int Cells { get; }

    public (int Row, double Value)[] Column(int e) => _columns[e];

    /// <summary>Writes the solution's score in each row.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Score(int[] solution, double[] scores, Meter meter)
    {
        Array.Clear(scores);
        foreach (var e in solution)
        {
            meter.Charge(Cost.SparseAdd * _columns[e].Length);
            foreach (var (row, value) in _columns[e])
                scores[row] += value;
        }
    }

    /// <summary>Each element's values, times a factor for each row, and summed.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Totals(double[] factors, Meter meter)
    {
        meter.Charge(Cost.SparseAdd * Cells + Cost.Step * Rows);
        var totals = new double[Count];
        for (var e = 0; e < totals.Length; e++)
        {
            var total = 0.0;
            foreach (var (row, value) in _columns[e])
                total += factors[row] * value;
            totals[e] = total;
        }
        return totals;
    }

    public double Mean(double[] byRow) => byRow.Zip(Chances, (value, chance) => value * chance).Sum();

    /// <summary>The mean distance of the solution's score from its mean.</summary>
    public double Deviation(int[] solution)
    {
        var scores = new double[Rows];
        Score(solution, scores, Meter.Unlimited);
        var mean = Mean(scores);
        return Mean(Array.ConvertAll(scores, score => Math.Abs(score - mean)));
    }
}
