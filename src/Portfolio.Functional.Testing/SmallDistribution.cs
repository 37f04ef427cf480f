namespace Portfolio.Functional.Testing;

/// <summary>A generated distribution on the elements 0 to n − 1: independent coins, or a table of a few scenarios.</summary>
public sealed class SmallDistribution
{
    private readonly bool _isTable;

    // For each element: its value in each scenario, or else its probability in tenths alone.
    private readonly int[][] _columns;

    internal SmallDistribution(bool isTable, int[][] columns)
    {
        (_isTable, _columns) = (isTable, columns);
        int[] elements = [.. Enumerable.Range(0, columns.Length)];
        if (isTable)
        {
            var rows = columns[0].Length;
            double[] Row(int row) => [.. columns.Select(column => (double)column[row])];
            Outcomes = [.. Enumerable.Range(0, rows).Select(row => (1.0 / rows, Row(row)))];
            Distribution = Functional.Distribution.Scenarios(elements, Outcomes.Select(row => row.Values)).OrThrow();
        }
        else
        {
            Outcomes = BruteForce.Outcomes([.. elements.Select(Probability)]);
            Distribution = Functional.Distribution.Bernoulli(elements, Probability).OrThrow();
        }
    }

    /// <summary>The distribution itself.</summary>
    public Distribution<int> Distribution { get; }

    /// <summary>All its outcomes, for <see cref="BruteForce"/>.</summary>
    public IReadOnlyList<(double Chance, double[] Values)> Outcomes { get; }

    internal int Count => _columns.Length;

    /// <summary>The probabilities or the scenarios, in words.</summary>
    public override string ToString() =>
        _isTable
            ? $"the scenarios {Words.Of(Outcomes.Select(row => row.Values).ToArray())}"
            : $"coins with probabilities {Words.Each(Distribution.Elements, Probability)}";

    internal SmallDistribution Without(int e) => new(_isTable, Shrinking.Without(_columns, e));

    /// <summary>Simpler distributions on the same elements.</summary>
    internal IEnumerable<SmallDistribution> Simpler()
    {
        var rows = _columns[0].Length;
        for (var row = 0; rows > 1 && row < rows; row++)
            yield return new(_isTable, [.. _columns.Select(column => Shrinking.Without(column, row))]);
        foreach (var (e, column) in _columns.Index())
        foreach (var smaller in Shrinking.TowardZero(column))
            yield return new(_isTable, Shrinking.With(_columns, e, smaller));
    }

    private double Probability(int e) => _columns[e][0] / 10.0;
}
