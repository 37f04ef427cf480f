namespace Portfolio.Functional.Properties;

/// <summary>Slow and simple ways to what the bounds find quickly. They share no code with the library.</summary>
internal static class Plain
{
    /// <summary>The least value of a convex function within a radius of a start, by the ellipsoid method.</summary>
    public static double Least(double[] start, double radius, Func<double[], double> function)
    {
        var (n, least, all) = (start.Length, double.PositiveInfinity, Range(start.Length));
        double[] x = [.. start];
        var shape = Array.ConvertAll(all, i => Array.ConvertAll(all, j => i == j ? radius * radius : 0));
        for (var step = 0; step < 16 * n * (n + 1); step++)
        {
            var value = function(x);
            least = Math.Min(least, value);
            var slope = Array.ConvertAll(all, i =>
                function([.. x[..i], x[i] + 1e-8 * radius, .. x[(i + 1)..]]) - value
            );
            var move = Array.ConvertAll(shape, row => Dot(row, slope));
            var size = Dot(move, slope);
            if (!(size > 0))
                break;
            foreach (var i in all)
            {
                x[i] -= move[i] / Math.Sqrt(size) / (n + 1);
                foreach (var j in all)
                    shape[i][j] = (shape[i][j] - 2 * move[i] * move[j] / size / (n + 1)) * n * n / (n * n - 1);
            }
        }
        return least;
    }

    public static double Dot(double[] x, double[] y)
    {
        var total = 0.0;
        for (var i = 0; i < x.Length; i++)
            total += x[i] * y[i];
        return total;
    }

    /// <summary>Σ σ²(x − y)².</summary>
    public static double Variance(double[] x, double[] y, double[] variances)
    {
        var total = 0.0;
        for (var e = 0; e < variances.Length; e++)
            total += variances[e] * (x[e] - y[e]) * (x[e] - y[e]);
        return total;
    }

    /// <summary>The mean of a normal's positive part, by the power series of its distribution.</summary>
    public static double Excess(double mean, double variance)
    {
        var z = mean / Math.Sqrt(variance);
        if (!(Math.Abs(z) < 6))
            return Math.Max(0, mean);
        var (sum, term) = (0.0, z);
        for (var odd = 3; Math.Abs(term) > 1e-17 * Math.Abs(sum); odd += 2)
            (sum, term) = (sum + term, term * z * z / odd);
        var density = Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);
        return mean * (0.5 + density * sum) + Math.Sqrt(variance) * density;
    }

    /// <summary>The greatest expected best of two of these solutions, under independent normal values.</summary>
    public static double BestPair(double[][] all, double[] means, double[] variances) =>
        all.Index()
            .Max(x =>
                all.Take(x.Index + 1)
                    .Max(y =>
                        Dot(y, means) + Excess(Dot(x.Item, means) - Dot(y, means), Variance(x.Item, y, variances))
                    )
            );

    /// <summary>The least, over all centres and levels, of level + k × the greatest excess of these solutions.</summary>
    public static double BestFence(double[][] all, double[] means, double[] variances, int k)
    {
        var totals = Array.ConvertAll(all, x => Dot(x, means));
        var (top, unit) = (totals.Max(), Math.Sqrt(variances.Max()));
        return Least([.. all[Array.IndexOf(totals, top)], 0], 20, y =>
        {
            var (level, greatest) = (top + unit * y[^1], 0.0);
            for (var j = 0; j < all.Length; j++)
                greatest = Math.Max(greatest, Excess(totals[j] - level, Variance(all[j], y, variances)));
            return level + k * greatest;
        });
    }

    public static Point PointOf(double[] amounts) =>
        new(Array.FindAll(Range(amounts.Length), e => amounts[e] != 0), Array.FindAll(amounts, amount => amount != 0));

    /// <summary>The work that an action charges to its workers' meters.</summary>
    public static double Work(Action<Workers> action)
    {
        var workers = Workers.One with { Ledger = new() };
        action(workers);
        return workers.CollectWork();
    }

    public static Workers Stopped => new(1, new(canceled: true));
}
