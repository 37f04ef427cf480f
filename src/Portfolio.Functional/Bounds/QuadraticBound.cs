using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// For a sparse table with no negative value. A solution that holds m of a scenario's elements scores at most u + a × its score
/// + b × C(m, 2) there, for any a and b ≥ 0 and the least u that makes it so. Only u need be counted once for all k solutions, so
/// the optimum is at most E u + k × the greatest of a quadratic form, which is bounded as Gilmore and Lawler do.
/// </summary>
internal sealed class QuadraticBound
{
    private const int MostSteps = 400;
    private const int FewestSteps = 60;
    private const double Pace = 0.05;
    private const double Forgetting = 0.3;

    // Scenarios of one size, and of about one popularity, share their a and b when the table is too large to fit each.
    private const int Sizes = 24;
    private const int GradesPerDoubling = 2;

    private readonly ScenarioModel _table;
    private readonly Oracle _family;
    private readonly int _size;
    private readonly int _k;
    private readonly int[][] _rowsOf;
    private readonly double[][] _descending;

    private QuadraticBound(ScenarioModel table, Oracle family, int size, int k)
    {
        (_table, _family, _size, _k, _rowsOf) = (table, family, size, k, table.RowsOfElements());
        _descending = !table.IsEven
            ? Array.ConvertAll(Sets.All(table.Rows), row => table.Values(row).ToArray().OrderDescending().ToArray())
            : [];
    }

    public static double? Of(Instance instance, int k, double work)
    {
        if (
            instance
                is not {
                    Goal.IsScore: true,
                    Model: ScenarioModel { IsSparse: true, Cells: > 0, NonNegative: true } table
                }
            || instance.Oracle.CallBudget(k) is not null
        )
            return null;
        var pass = Sets.All(table.Rows)
            .Sum(row => Cost.Step * (table.Elements(row).Length + 4.0) * (table.Elements(row).Length + 4));
        var (each, size) = (
            instance.Oracle.CallCost + Cost.Lookup * table.Count,
            (int)(instance.Oracle.Solve(new(Sets.Filled(table.Count, 1)), Meter.Unlimited).Ceiling + 1e-6)
        );
        if (pass > 50 * work)
            return null;
        // With a = 1 and b = 0, the bound is k times the best single solution.
        var (whole, apart) = (new QuadraticBound(table, instance.Oracle, size, k), k * instance.Single.Ceiling);
        if (FewestSteps * pass <= work)
            return Math.Min(
                apart,
                whole.Descend(Sets.All(table.Rows), (int)Math.Clamp(work / (pass + each), FewestSteps, MostSteps)).Least
            );

        var classes = new Dictionary<(int, int), int>();
        var classOf = Array.ConvertAll(Sets.All(table.Rows), row =>
            whole.Kind(row) is var kind && classes.TryAdd(kind, classes.Count) ? classes.Count - 1 : classes[kind]
        );
        var stride = (int)Math.Ceiling(FewestSteps * pass / work);
        var some = Array.FindAll(Sets.All(table.Rows), row => row % stride == 0);
        var sample = table.Select(some, Sets.All(table.Count), 1);
        var (_, a, b) =
            sample.TotalWeight > 0
                ? new QuadraticBound(sample, instance.Oracle, size, k).Descend(
                    classOf.Pick(some),
                    FewestSteps,
                    classes.Count
                )
                : (0, new double[classes.Count], new double[classes.Count]);
        return Math.Min(apart, whole.At(a.Pick(classOf), b.Pick(classOf)).Bound);
    }

    private (int, int) Kind(int row)
    {
        var mass = 1e-300;
        foreach (var e in _table.Elements(row))
            mass += _table.Means[e];
        return (Math.Min(Sizes, _table.Elements(row).Length), (int)Math.Floor(GradesPerDoubling * Math.Log2(mass)));
    }

    // Subgradient steps, each parameter's scaled by its own past slopes. Every point gives a true bound.
    [MethodImpl(Lanes.Hot)]
    private (double Least, double[] A, double[] B) Descend(int[] classOf, int steps, int? classes = null)
    {
        var count = classes ?? classOf.Length;
        var unit = _table.Highest.Max();
        double[][] point = [new double[count], Sets.Filled(count, unit / 2)],
            squares = [new double[count], new double[count]],
            drift = [new double[count], new double[count]];
        var best = (Least: double.PositiveInfinity, A: point[0], B: point[1]);
        for (var step = 0; step < steps; step++)
        {
            var (bound, slopes) = At(point[0].Pick(classOf), point[1].Pick(classOf));
            if (bound < best.Least)
                best = (bound, [.. point[0]], [.. point[1]]);
            for (var i = 0; i < point.Length; i++)
            {
                var (summed, pace) = (new double[count], (i == 0 ? 1 : unit) * Pace * (1 - (double)step / steps));
                for (var row = 0; row < classOf.Length; row++)
                    summed[classOf[row]] += _table.Weights[row] * slopes[i][row];
                for (var c = 0; c < count; c++)
                {
                    drift[i][c] += Forgetting * (summed[c] - drift[i][c]);
                    squares[i][c] += summed[c] * summed[c];
                    point[i][c] = Math.Clamp(
                        point[i][c] - pace * drift[i][c] / Math.Sqrt(1e-300 + squares[i][c] / (step + 1)),
                        0,
                        i == 0 ? 1 : unit
                    );
                }
            }
        }
        return best;
    }

    // The bound, and its slopes in each scenario's a and b.
    [MethodImpl(Lanes.Hot)]
    private (double Bound, double[][] Slopes) At(double[] a, double[] b)
    {
        var (weights, shared) = (new double[_table.Count], 0.0);
        double[][] slopes = [new double[a.Length], new double[a.Length]];
        for (var row = 0; row < a.Length; row++)
        {
            var (u, score, share) = (0.0, 0.0, _table.Weights[row] / _table.TotalWeight);
            ReadOnlySpan<double> values = _table.Values(row),
                sorted = _descending.Length > 0 ? _descending[row] : values;
            for (var m = 1; m <= Math.Min(_size, sorted.Length); m++)
            {
                score += sorted[m - 1];
                var needed = (1 - a[row]) * score - b[row] * m * (m - 1) / 2;
                if (needed > u)
                    (u, slopes[0][row], slopes[1][row]) = (needed, -score, -m * (m - 1) / 2.0);
            }
            for (var i = 0; i < values.Length; i++)
                weights[_table.Elements(row)[i]] += share * a[row] * values[i];
            (shared, b[row]) = (shared + share * u, share * b[row] / 2);
        }

        // An element's pairs in a solution weigh no more than its heaviest pairs anywhere.
        var (pairs, touched, keys, partners) = (
            new double[_table.Count],
            new int[_table.Count],
            new double[_table.Count],
            new int[_table.Count][]
        );
        for (var e = 0; e < weights.Length; e++)
        {
            var found = 0;
            foreach (var row in _rowsOf[e])
            {
                var amount = b[row];
                if (amount <= 0)
                    continue;
                foreach (var f in _table.Elements(row))
                {
                    if (pairs[f] == 0 && f != e)
                        touched[found++] = f;
                    pairs[f] += amount;
                }
            }
            pairs[e] = 0;
            var kept = 0;
            foreach (var f in touched.AsSpan(0, found))
            {
                var at = kept < _size - 1 ? kept++ : kept;
                for (; at > 0 && keys[at - 1] < pairs[f]; at--)
                    (keys[at], touched[at]) = (keys[at - 1], touched[at - 1]);
                (keys[at], touched[at], pairs[f]) = (pairs[f], f, 0);
            }
            foreach (var key in keys.AsSpan(0, kept))
                weights[e] += key;
            partners[e] = touched[..kept];
        }

        var (solution, ceiling) = _family.Solve(new(weights), Meter.Unlimited);
        foreach (var e in solution ?? [])
        {
            foreach (var f in partners[e])
                pairs[f] = _k / 2.0;
            foreach (var row in _rowsOf[e])
            {
                var elements = _table.Elements(row);
                for (var i = 0; i < elements.Length; i++)
                    (slopes[0][row], slopes[1][row]) = (
                        slopes[0][row] + (elements[i] == e ? _k * _table.Values(row)[i] : 0),
                        slopes[1][row] + pairs[elements[i]]
                    );
            }
            foreach (var f in partners[e])
                pairs[f] = 0;
        }
        return (shared + _k * ceiling, slopes);
    }
}
