using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Maximises a weighted sum of columns, each between 0 and 1, under a few inequalities, by the dual simplex method (Lemke,
/// 1954) on a dense tableau.
/// <para>
/// The variables are the columns and the left side of each inequality, and each has a lower and an upper bound. The tableau
/// has a row for each basic variable, which gives it as a linear function of the nonbasic ones, and the reduced costs give the
/// objective in the same way. Each nonbasic variable sits at the bound that its reduced cost favours, so the point is optimal
/// as soon as the basic ones are within their bounds too. Until then, a pivot moves the one furthest outside to its bound, and
/// makes another variable basic in its place. Any basis can start this, so the last one is kept when columns are fixed or
/// inequalities come and go, and a few pivots then usually suffice.
/// </para>
/// <para>
/// No claim rests on the tableau's accuracy (Neumaier and Shcherbina, 2004). For any multipliers, the objective equals the
/// multiples of the left sides plus what that leaves of each column's weight, and each of those terms is at most its value at
/// the better of its bounds. The tableau only suggests the multipliers, and that Lagrangian bound is summed from the
/// inequalities as they were given.
/// </para>
/// </summary>
internal sealed class DualSimplex
{
    // Smaller breaches and tableau entries count as 0. Each inequality is scaled so that its largest coefficient is 1.
    private const double Tolerance = 1e-9;

    // Stops a solve that cycles. Its bound is still true.
    private const int MostPivots = 2000;

    // The ratio test usually needs only its first few ratios, and finding so many by scanning beats sorting them all.
    private const int Scans = 6;

    private readonly double[] _weights;
    private readonly Variable[] _columns;
    private readonly List<(Variable Basic, double[] Row)> _rows = [];
    private readonly Meter _meter;

    // By position in a row of the tableau.
    private readonly Variable[] _nonbasic;
    private readonly double[] _reducedCosts;

    // Room for a list of positions, with a number for each, so that a pivot allocates nothing.
    private readonly int[] _scratchPositions;
    private readonly double[] _scratchNumbers;

    /// <param name="weights">The objective.</param>
    /// <param name="perturbation">The most that is added to a weight to break ties, without which the method can cycle.</param>
    /// <param name="meter">Charged for each pivot.</param>
    public DualSimplex(double[] weights, double perturbation, Meter meter)
    {
        var all = Sets.All(weights.Length);
        _weights = weights;
        _meter = meter;
        _columns = Array.ConvertAll(all, j => new Variable { High = 1, Position = j });
        _nonbasic = [.. _columns];
        _reducedCosts = Array.ConvertAll(all, j => weights[j] + perturbation * default(Seed).Uniform(j));
        _scratchPositions = new int[weights.Length];
        _scratchNumbers = new double[weights.Length];
        Reduced = new double[weights.Length];
    }

    /// <summary>After <see cref="Solve"/>: each column's weight, less its coefficient times the multiplier in each inequality.</summary>
    public double[] Reduced { get; }

    /// <summary>The inequalities whose left sides are at a bound.</summary>
    public IEnumerable<Inequality> Binding => _nonbasic.Select(variable => variable.Source).OfType<Inequality>();

    public double Value(int j) => _columns[j].Value;

    public bool IsFree(int j) => _columns[j].Low < _columns[j].High;

    public void Fix(int j, double value)
    {
        _columns[j].Low = value;
        _columns[j].High = value;
    }

    public void Free(int j)
    {
        _columns[j].Low = 0;
        _columns[j].High = 1;
    }

    /// <summary>Adds Σ coefficient × column ≤ limit. Returns false if no values from 0 to 1 satisfy it.</summary>
    public bool TryAdd(Inequality source, int[] columns, double[] coefficients, double limit)
    {
        var scale = double.Epsilon;
        var leastTotal = 0.0;
        foreach (var coefficient in coefficients)
        {
            scale = Math.Max(scale, Math.Abs(coefficient));
            leastTotal += Math.Min(0, coefficient);
        }
        if (limit < leastTotal - Tolerance * scale)
            return false;

        // The left side starts as a basic variable. Its row is its terms, with each basic column replaced by its own row.
        var scaled = Array.ConvertAll(coefficients, coefficient => coefficient / scale);
        var row = new double[_nonbasic.Length];
        for (var i = 0; i < columns.Length; i++)
        {
            var column = _columns[columns[i]];
            if (column.Row is null)
                row[column.Position] += scaled[i];
            else
                AddMultiple(column.Row, scaled[i], row);
        }
        _meter.Charge(Cost.Pivot(_rows.Count / 2, row.Length));
        if (columns.Length == 0)
            return true;
        var leftSide = new Variable
        {
            Low = leastTotal / scale,
            High = Math.Max(leastTotal, limit) / scale,
            Source = source,
            Columns = columns,
            Coefficients = scaled,
            Row = row,
        };
        _rows.Add((leftSide, row));
        return true;
    }

    /// <summary>Forgets the inequalities that have room to spare, once the tableau has more than so many rows.</summary>
    public void Prune(int most)
    {
        if (_rows.Count > most)
            _rows.RemoveAll(row => row.Basic.Source is not null && row.Basic.Value < row.Basic.High - Tolerance);
    }

    /// <summary>A true limit on the objective, which is −∞ if nothing is feasible, and whether the values are optimal.</summary>
    /// <param name="floor">It may stop once the limit is no more than this.</param>
    [MethodImpl(Lanes.Hot)]
    public (double Bound, bool Solved) Solve(double floor = double.NegativeInfinity)
    {
        for (var j = 0; j < _nonbasic.Length; j++)
            _nonbasic[j].Value = _reducedCosts[j] > 0 ? _nonbasic[j].High : _nonbasic[j].Low;
        for (var pivots = 0; pivots < MostPivots; pivots++)
        {
            _meter.Charge(Cost.Pivot(_rows.Count, _nonbasic.Length));
            if (double.IsFinite(floor) && Objective() <= floor && ObjectiveBound() is var bound && bound <= floor)
                return (bound, false);
            UpdateBasicValues();
            if (LeavingRow() is not { } leaving)
                return (ObjectiveBound(), true);
            var (basic, row) = _rows[leaving];
            var mustRise = basic.Value < basic.Low;
            var direction = mustRise ? 1 : -1;
            var target = mustRise ? basic.Low : basic.High;
            if (EnteringPosition(row, direction, Math.Abs(target - basic.Value)) is { } entering)
                Pivot(leaving, entering, target);
            else if (ProvesInfeasible(basic, row, direction))
                return (double.NegativeInfinity, true);
            else
                break;
        }
        return (ObjectiveBound(), false);
    }

    // The objective as the tableau gives it, which is quick and may be inexact.
    [MethodImpl(Lanes.Hot)]
    private double Objective()
    {
        var sum = 0.0;
        for (var j = 0; j < _nonbasic.Length; j++)
            sum += _reducedCosts[j] * _nonbasic[j].Value;
        return sum;
    }

    [MethodImpl(Lanes.Hot)]
    private void UpdateBasicValues()
    {
        // Most nonbasic variables are 0, so the others are listed first.
        var positions = _scratchPositions;
        var values = _scratchNumbers;
        var count = 0;
        for (var j = 0; j < _nonbasic.Length; j++)
        {
            if (_nonbasic[j].Value == 0)
                continue;
            positions[count] = j;
            values[count] = _nonbasic[j].Value;
            count++;
        }
        foreach (var (basic, row) in _rows)
        {
            var value = 0.0;
            for (var c = 0; c < count; c++)
                value += row[positions[c]] * values[c];
            basic.Value = value;
        }
    }

    // The row whose basic variable is furthest outside its bounds, or null if all are within them.
    [MethodImpl(Lanes.Hot)]
    private int? LeavingRow()
    {
        int? leaving = null;
        var worst = Tolerance;
        for (var i = 0; i < _rows.Count; i++)
        {
            var basic = _rows[i].Basic;
            var excess = Math.Max(basic.Low - basic.Value, basic.Value - basic.High);
            if (excess > worst)
            {
                leaving = i;
                worst = excess;
            }
        }
        return leaving;
    }

    // The bound-flipping, or long-step, ratio test. The row's basic variable must move by the shortfall, up if the direction is
    // 1 and down if it is −1. The nonbasic variables that can help are taken in order of the objective lost for each unit of
    // help. Each moves to its other bound, until one can make up the rest, and that one enters. Null if all are not enough.
    [MethodImpl(Lanes.Hot)]
    private int? EnteringPosition(double[] row, int direction, double shortfall)
    {
        var positions = _scratchPositions;
        var ratios = _scratchNumbers;
        var count = 0;
        for (var j = 0; j < row.Length; j++)
        {
            var variable = _nonbasic[j];
            var rate = direction * row[j];
            if (
                (rate > Tolerance && variable.Value < variable.High)
                || (rate < -Tolerance && variable.Value > variable.Low)
            )
            {
                positions[count] = j;
                ratios[count] = Math.Abs(_reducedCosts[j] / rate);
                count++;
            }
        }
        for (var next = 0; next < count; next++)
        {
            var cheapest = next;
            if (next < Scans)
            {
                for (var c = next + 1; c < count; c++)
                    cheapest = ratios[c] < ratios[cheapest] ? c : cheapest;
            }
            else if (next == Scans)
                ratios.AsSpan(next..count).Sort(positions.AsSpan(next..count));
            var j = positions[cheapest];
            positions[cheapest] = positions[next];
            ratios[cheapest] = ratios[next];

            var variable = _nonbasic[j];
            shortfall -= Math.Abs(row[j]) * (variable.High - variable.Low);
            if (shortfall <= Tolerance)
                return j;
            variable.Value = variable.Value == variable.Low ? variable.High : variable.Low;
        }
        return null;
    }

    // Solves the leaving row for the entering variable, and substitutes that in the objective and the other rows.
    [MethodImpl(Lanes.Hot)]
    private void Pivot(int leavingRow, int position, double leavingValue)
    {
        var (leaving, row) = _rows[leavingRow];
        var entering = _nonbasic[position];
        var inverse = 1 / row[position];
        foreach (ref var entry in row.AsSpan())
            entry *= -inverse;
        row[position] = inverse;
        Substitute(row, position, _reducedCosts);
        for (var i = 0; i < _rows.Count; i++)
            if (i != leavingRow)
                Substitute(row, position, _rows[i].Row);

        leaving.Value = leavingValue;
        leaving.Row = null;
        leaving.Position = position;
        _nonbasic[position] = leaving;
        entering.Row = row;
        _rows[leavingRow] = (entering, row);
    }

    [MethodImpl(Lanes.Inline)]
    private static void Substitute(double[] row, int position, double[] target)
    {
        var factor = target[position];
        if (factor == 0)
            return;
        target[position] = 0;
        AddMultiple(row, factor, target);
    }

    // The multiplier of each binding inequality is its left side's reduced cost.
    private double ObjectiveBound()
    {
        _weights.CopyTo(Reduced, 0);
        return LagrangianBound(0, _reducedCosts, sign: 1);
    }

    // Farkas's lemma. With weights of 0, every feasible point is worth 0, so a negative bound proves that there is none. The
    // multipliers come from the row that could not be brought within its bounds.
    private bool ProvesInfeasible(Variable basic, double[] row, int direction)
    {
        Array.Clear(Reduced);
        var ownTerm = basic.Source is null ? 0 : Dualise(basic, -direction);
        return LagrangianBound(ownTerm, row, direction) < -Tolerance / 2;
    }

    // Adds to a sum the greatest term of each binding inequality, and then of each column at what is left of its weight.
    [MethodImpl(Lanes.Hot)]
    private double LagrangianBound(double sum, double[] multipliers, int sign)
    {
        for (var j = 0; j < _nonbasic.Length; j++)
            if (_nonbasic[j].Source is not null)
                sum += Dualise(_nonbasic[j], sign * multipliers[j]);
        for (var j = 0; j < Reduced.Length; j++)
            sum += Reduced[j] * (Reduced[j] > 0 ? _columns[j].High : _columns[j].Low);
        return double.IsNaN(sum) ? double.PositiveInfinity : sum;
    }

    // Takes a multiple of an inequality's left side out of the reduced weights, and returns the most that the multiple can be.
    [MethodImpl(Lanes.Inline)]
    private double Dualise(Variable leftSide, double multiplier)
    {
        for (var i = 0; i < leftSide.Columns.Length; i++)
            Reduced[leftSide.Columns[i]] -= multiplier * leftSide.Coefficients[i];
        return multiplier * (multiplier > 0 ? leftSide.High : leftSide.Low);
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

    /// <summary>A column, or the left side of an inequality.</summary>
    private sealed class Variable
    {
        public double Low;
        public double High;
        public double Value;

        // A basic variable has a row of the tableau. A nonbasic one has none, and has a position in every row.
        public double[]? Row;
        public int Position;

        // Only for a left side: its inequality, and its terms after scaling.
        public Inequality? Source;
        public int[] Columns = [];
        public double[] Coefficients = [];
    }
}
