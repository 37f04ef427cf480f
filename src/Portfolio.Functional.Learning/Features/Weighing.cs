using System.Runtime.CompilerServices;

namespace Portfolio.Functional.Learning;

/// <summary>Some rows of a table, each with a weight above 0.</summary>
internal sealed record Weighing(int[] Rows, double[] Weights)
{
    public IEnumerable<(int Row, double Weight)> Pairs => Rows.Select((row, i) => (row, Weights[i]));

    /// <summary>Those of these rows that have weight.</summary>
    public static Weighing Of(IEnumerable<int> rows, Func<int, double> weight)
    {
        int[] weighted = [.. rows.Where(row => weight(row) > 0)];
        return new(weighted, [.. weighted.Select(weight)]);
    }

    /// <summary>The weight of each of a table's rows.</summary>
    public double[] Spread(int count)
    {
        var weights = new double[count];
        foreach (var (row, weight) in Pairs)
            weights[row] = weight;
        return weights;
    }

    /// <summary>These rows under other shares that sum to 1, of which this part is given back to the rows' own weights.</summary>
    [MethodImpl(Lanes.Hot)]
    public Weighing Blended(double[] shares, double spreadShare)
    {
        var scale = spreadShare / Weights.Sum();
        var blended = new double[shares.Length];
        for (var i = 0; i < blended.Length; i++)
            blended[i] = (1 - spreadShare) * shares[i] + scale * Weights[i];
        return this with { Weights = blended };
    }

    /// <summary>
    /// About so many rows that stand for all. A row with a full part of the weight stays as it is. The light ones are sampled at even
    /// steps, and each that is taken weighs one part.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public Weighing Thinned(int parts, Seed seed)
    {
        if (Rows.Length <= parts)
            return this;
        var part = Weights.Sum() / parts;
        var (rows, weights) = (new List<int>(parts + 1), new List<double>(parts + 1));
        var gathered = seed.Uniform(0) * part;
        for (var i = 0; i < Rows.Length; i++)
        {
            if (Weights[i] < part)
            {
                if ((gathered += Weights[i]) < part)
                    continue;
                gathered -= part;
            }
            rows.Add(Rows[i]);
            weights.Add(Math.Max(part, Weights[i]));
        }
        return new([.. rows], [.. weights]);
    }
}
