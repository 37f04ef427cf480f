using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Maximises over the unit box under a few inequalities, by the dual simplex method with long steps, on a dense tableau.
/// Every variable has two bounds, so any basis stays usable when bounds change or rows come and go. No claim rests on the
/// tableau's accuracy: <see cref="Bound"/> works each one out again from the multipliers, for which any numbers will do.
/// </summary>
internal sealed class DualSimplex
{
    private const double Tolerance = 1e-9;
    private const int MostPivots = 2000;

    // Finding the next few steps by scanning beats sorting them all.
    private const int Scans = 6;

    private readonly double[] _weights;
    private readonly Variable[] _columns;
    private readonly Variable[] _nonbasic;
    private readonly double[] _costs;
    private readonly List<(Variable Basic, double[] Row)> _rows = [];
    private readonly double[] _ratios;
    private readonly int[] _candidates;
    private readonly Meter _meter;

    /// <param name="weights">The objective.</param>
    /// <param name="nudge">The most that is added to a weight to break ties, without which the method can cycle.</param>
    /// <param name="meter">Charged for each pivot.</param>
    public DualSimplex(double[] weights, double nudge, Meter meter)
    {
        (_weights, _meter, _ratios, _candidates) = (
            weights,
            meter,
            new double[weights.Length],
            new int[weights.Length]
        );
        _columns = Array.ConvertAll(Sets.All(weights.Length), j => new Variable { High = 1, Place = j });
        _nonbasic = [.. _columns];
        _costs = Array.ConvertAll(Sets.All(weights.Length), j => weights[j] + nudge * default(Seed).Uniform(j));
        Reduced = new double[weights.Length];
    }

    /// <summary>After <see cref="Solve"/>: each column's weight less the price of its rows.</summary>
    public double[] Reduced { get; }

    /// <summary>The inequalities that bind.</summary>
    public IEnumerable<Inequality> Binding => _nonbasic.Select(variable => variable.Source).OfType<Inequality>();

    public double Value(int j) => _columns[j].Value;

    public bool IsFree(int j) => _columns[j].Low < _columns[j].High;

    public void Limit(int j, double low, double high) => (_columns[j].Low, _columns[j].High) = (low, high);

    /// <summary>Adds Σ coefficient × column ≤ limit. Returns false if nothing in the box satisfies it.</summary>
    public bool Add(Inequality source, int[] columns, double[] coefficients, double limit)
    {
        var (size, least) = (double.Epsilon, 0.0);
        foreach (var coefficient in coefficients)
            (size, least) = (Math.Max(size, Math.Abs(coefficient)), least + Math.Min(0, coefficient));
        if (limit < least - Tolerance * size)
            return false;
        var (scaled, row) = (
            Array.ConvertAll(coefficients, coefficient => coefficient / size),
            new double[_nonbasic.Length]
        );
        for (var i = 0; i < columns.Length; i++)
        {
            if (_columns[columns[i]].Row is { } basic)
                AddMultiple(basic, scaled[i], row);
            else
                row[_columns[columns[i]].Place] += scaled[i];
        }
        _meter.Charge(Cost.Pivot(_rows.Count / 2, row.Length));
        if (columns.Length > 0)
            _rows.Add(
                (
                    new()
                    {
                        Low = least / size,
                        High = Math.Max(least, limit) / size,
                        Source = source,
                        Columns = columns,
                        Coefficients = scaled,
                        Row = row,
                    },
                    row
                )
            );
        return true;
    }

    /// <summary>Forgets the inequalities that have room to spare, once there are more than so many.</summary>
    public void Prune(int most)
    {
        if (_rows.Count > most)
            _rows.RemoveAll(row => row.Basic.Source is not null && row.Basic.Value < row.Basic.High - Tolerance);
    }

    /// <summary>A true limit on the objective, which is −∞ if nothing is feasible, and whether the values are optimal.</summary>
    [MethodImpl(Lanes.Hot)]
    public (double Bound, bool Solved) Solve()
    {
        for (var j = 0; j < _nonbasic.Length; j++)
            _nonbasic[j].Value = _costs[j] > 0 ? _nonbasic[j].High : _nonbasic[j].Low;
        for (var pivots = 0; pivots < MostPivots; pivots++)
        {
            _meter.Charge(Cost.Pivot(_rows.Count, _nonbasic.Length));
            if (Leaving() is not (>= 0 and var leaving))
                return (Bound(_weights, _costs, 1, null), true);
            var (basic, row) = _rows[leaving];
            var direction = basic.Value < basic.Low ? 1 : -1;
            if (
                Entering(row, direction, direction > 0 ? basic.Low - basic.Value : basic.Value - basic.High)
                is >= 0
                    and var entering
            )
                Pivot(leaving, entering, direction > 0 ? basic.Low : basic.High);
            else if (Bound(null, row, direction, basic) < -Tolerance / 2)
                return (double.NegativeInfinity, true);
            else
                break;
        }
        return (Bound(_weights, _costs, 1, null), false);
    }

    // Works out the basic values, and finds the one furthest outside its bounds.
    [MethodImpl(Lanes.Hot)]
    private int Leaving()
    {
        var count = 0;
        for (var j = 0; j < _nonbasic.Length; j++)
            if (_nonbasic[j].Value != 0)
                (_candidates[count], _ratios[count++]) = (j, _nonbasic[j].Value);
        var (leaving, worst) = (-1, Tolerance);
        for (var i = 0; i < _rows.Count; i++)
        {
            var ((basic, row), value) = (_rows[i], 0.0);
            for (var c = 0; c < count; c++)
                value += row[_candidates[c]] * _ratios[c];
            basic.Value = value;
            if (Math.Max(basic.Low - value, value - basic.High) is var excess && excess > worst)
                (leaving, worst) = (i, excess);
        }
        return leaving;
    }

    // Moves the cheapest variables to their other bounds until one of them can make up the rest of the shortfall.
    [MethodImpl(Lanes.Hot)]
    private int Entering(double[] row, int direction, double shortfall)
    {
        var count = 0;
        for (var j = 0; j < row.Length; j++)
        {
            var (variable, rate) = (_nonbasic[j], direction * row[j]);
            if (rate > Tolerance ? variable.Value < variable.High : rate < -Tolerance && variable.Value > variable.Low)
                (_candidates[count], _ratios[count++]) = (j, Math.Abs(_costs[j] / rate));
        }
        for (var next = 0; next < count; next++)
        {
            if (next == Scans)
                _ratios.AsSpan(next..count).Sort(_candidates.AsSpan(next..count));
            var least = next;
            for (var c = next + 1; next < Scans && c < count; c++)
                least = _ratios[c] < _ratios[least] ? c : least;
            var j = _candidates[least];
            (_candidates[least], _ratios[least]) = (_candidates[next], _ratios[next]);
            var variable = _nonbasic[j];
            if ((shortfall -= Math.Abs(row[j]) * (variable.High - variable.Low)) <= Tolerance)
                return j;
            variable.Value = variable.Value == variable.Low ? variable.High : variable.Low;
        }
        return -1;
    }

    [MethodImpl(Lanes.Hot)]
    private void Pivot(int leaving, int entering, double bound)
    {
        var ((basic, row), variable) = (_rows[leaving], _nonbasic[entering]);
        var inverse = 1 / row[entering];
        foreach (ref var entry in row.AsSpan())
            entry *= -inverse;
        row[entering] = inverse;
        for (var i = -1; i < _rows.Count; i++)
        {
            var other = i < 0 ? _costs : _rows[i].Row;
            if (i == leaving || other[entering] is not (not 0 and var factor))
                continue;
            other[entering] = 0;
            AddMultiple(row, factor, other);
        }
        (basic.Value, basic.Row, basic.Place, variable.Row) = (bound, null, entering, row);
        (_nonbasic[entering], _rows[leaving]) = (basic, (variable, row));
    }

    // Lagrange's bound: for any multipliers, each column and each row may go to whichever of its bounds pays most.
    [MethodImpl(Lanes.Hot)]
    private double Bound(double[]? weights, double[] multipliers, int sign, Variable? basic)
    {
        if (weights is null)
            Array.Clear(Reduced);
        else
            weights.CopyTo(Reduced, 0);
        var bound = 0.0;
        for (var j = basic is null ? 0 : -1; j < _nonbasic.Length; j++)
        {
            if ((j < 0 ? basic : _nonbasic[j]) is not { Source: not null } row)
                continue;
            var multiplier = j < 0 ? -sign : sign * multipliers[j];
            bound += multiplier * (multiplier > 0 ? row.High : row.Low);
            for (var i = 0; i < row.Columns.Length; i++)
                Reduced[row.Columns[i]] -= multiplier * row.Coefficients[i];
        }
        for (var j = 0; j < Reduced.Length; j++)
            bound += Reduced[j] * (Reduced[j] > 0 ? _columns[j].High : _columns[j].Low);
        return double.IsNaN(bound) ? double.PositiveInfinity : bound;
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddMultiple(double[] source, double factor, double[] target)
    {
        ReadOnlySpan<Vector256<double>> from = MemoryMarshal.Cast<double, Vector256<double>>(source.AsSpan());
        var to = MemoryMarshal.Cast<double, Vector256<double>>(target.AsSpan());
        for (var i = 0; i < to.Length; i++)
            to[i] += from[i] * factor;
        for (var j = to.Length * Vector256<double>.Count; j < target.Length; j++)
            target[j] += source[j] * factor;
    }

    /// <summary>A column, or the left side of an inequality. It has a row of the tableau if basic, and otherwise a place.</summary>
    private sealed class Variable
    {
        public double Low,
            High,
            Value;
        public int Place;
        public double[]? Row;
        public Inequality? Source;
        public int[] Columns = [];
        public double[] Coefficients = [];
    }
}
