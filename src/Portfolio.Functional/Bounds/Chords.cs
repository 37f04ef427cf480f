using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Weights that limit what candidates can add to a set's excess, where no value is negative. A row that needs n more to reach its
/// level gains (Σ v − n)⁺ from new elements. Give each element a priority p, and let T limit Σ p v over the sets that still fit.
/// Their shares n p v / T of the need then sum to n at most, so the gain is at most Σ v (1 − p n / T)⁺. With equal priorities this
/// is the chord of the gain. Light candidates get low ones, which takes weight off the heavy ones that decide the limit.
/// </summary>
internal sealed class Chords
{
    // The rate n / T of a row that cannot reach its level, and the least T.
    private const double Never = 1e300;
    private const double Tiny = 1e-300;

    // Priorities run from this to 1, and a smaller change is not worth its work.
    private const double LeastPriority = 0.001;
    private const double LeastChange = 0.04;

    // A weight falls by about two thirds of the element's mean as its priority goes from 0 to 1.
    private const double Response = 1.5;

    // Keeps a total from being rounded down as values are taken off it.
    private const double Margin = 1 + 1e-12;

    // The work for each value that is read or updated, and for each row of a vector pass.
    private const double ReadCost = 1;
    private const double UpdateCost = 2;
    private const double PassCost = 0.8;

    // Rows whose excess is linear are summed here once, and left out of the columns.
    private readonly double[] _linear;
    private readonly (int Row, double Value)[][] _columns;
    private readonly (int Row, double Share)[][] _shares;
    private readonly double[] _means;
    private readonly double[] _rates;
    private readonly Branch _whole;

    // For each number of elements chosen: the branch, and the sum of each row's greatest values that would still fit.
    private readonly Branch[] _branches;
    private readonly double[][] _most;

    public Chords(RowTable table, double[] levels, int size)
    {
        var values = Array.ConvertAll(levels, _ => new List<double>());
        foreach (var (row, value) in Sets.All(table.Count).SelectMany(table.Column))
            values[row].Add(value);
        bool IsLinear(int row) => levels[row] <= 0 || values[row].Count <= 1;
        var kept = Array.FindAll(Sets.All(table.Rows), row => !IsLinear(row));
        var position = new int[table.Rows];
        var padded = (kept.Length / Vector256<double>.Count + 1) * Vector256<double>.Count;
        _rates = new double[padded];
        _whole = new(padded, table.Count);
        _branches = Array.ConvertAll(Sets.All(size + 1), _ => new Branch(padded, table.Count));
        _most = Array.ConvertAll(_branches, _ => new double[padded]);
        foreach (var (i, row) in kept.Index())
        {
            (position[row], _whole.Needs[i]) = (i, levels[row]);
            values[row].Sort();
            for (var room = 1; room <= size; room++)
                _most[size - room][i] =
                    _most[size - room + 1][i] + (room <= values[row].Count ? values[row][^room] : 0);
        }

        ExcessOfNone = table.Mean(Array.ConvertAll(levels, level => Math.Max(0, -level)));
        _linear = new double[table.Count];
        _columns = new (int, double)[table.Count][];
        _shares = new (int, double)[table.Count][];
        for (var e = 0; e < table.Count; e++)
        {
            foreach (var (row, value) in table.Column(e))
                _linear[e] += IsLinear(row) ? table.Chances[row] * Math.Max(0, value - Math.Max(0, levels[row])) : 0;
            var cells = Array.FindAll(table.Column(e), cell => !IsLinear(cell.Row));
            _columns[e] = Array.ConvertAll(cells, cell => (position[cell.Row], cell.Value));
            _shares[e] = Array.ConvertAll(cells, cell => (position[cell.Row], table.Chances[cell.Row] * cell.Value));
        }

        _means = table.Totals(table.Chances, Meter.Unlimited);
        foreach (var (row, value) in _columns.SelectMany(column => column))
            _whole.RestByPriority[row] = _whole.Rest[row] += Margin * value;
    }

    /// <summary>The mean excess of the empty set.</summary>
    public double ExcessOfNone { get; }

    /// <summary>Makes the branch at depth 0, in which every element is a candidate.</summary>
    public void Begin(Meter meter) => _branches[0].CopyFrom(_whole, meter);

    /// <summary>A limit on what a candidate adds to the excess, as part of any set that fits.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Weight(int depth, int e, Meter meter)
    {
        var (rates, priority) = (_rates, Vector256.Create(_branches[depth].Priorities[e]));
        var cells = _shares[e].AsSpan();
        meter.Charge(Cost.Selection + ReadCost * cells.Length);
        var sums = Vector256<double>.Zero;
        for (; cells.Length >= 4; cells = cells[4..])
        {
            var rate = Vector256.Create(
                rates[cells[0].Row],
                rates[cells[1].Row],
                rates[cells[2].Row],
                rates[cells[3].Row]
            );
            var share = Vector256.Create(cells[0].Share, cells[1].Share, cells[2].Share, cells[3].Share);
            sums += share * Vector256.MaxNative(Vector256<double>.One - priority * rate, Vector256<double>.Zero);
        }
        var weight = _linear[e] + (sums[0] + sums[1] + (sums[2] + sums[3]));
        foreach (var (row, share) in cells)
            weight += share * double.MaxNative(1 - priority[0] * rates[row], 0);
        return weight;
    }

    public double Priority(int depth, int e) => _branches[depth].Priorities[e];

    /// <summary>Takes a candidate out of a branch.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Drop(int depth, int e, Meter meter)
    {
        var (branch, priority) = (_branches[depth], _branches[depth].Priorities[e]);
        meter.Charge(UpdateCost * _columns[e].Length);
        foreach (var (row, value) in _columns[e])
        {
            branch.Rest[row] -= value;
            branch.RestByPriority[row] -= priority * value;
        }
    }

    /// <summary>Moves a candidate's priority so as to take about so much off its weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Lighten(int depth, int e, double amount, Meter meter)
    {
        var (priorities, totals) = (_branches[depth].Priorities, _branches[depth].RestByPriority);
        var next = Math.Clamp(priorities[e] + Response * amount / Math.Max(Tiny, _means[e]), LeastPriority, 1);
        var change = next - priorities[e];
        if (Math.Abs(change) < LeastChange)
            return;
        priorities[e] = next;
        meter.Charge(ReadCost * _columns[e].Length);
        foreach (var (row, value) in _columns[e])
            totals[row] += change * value;
    }

    /// <summary>Makes the next deeper branch, which holds an element that this one has dropped. Returns what that adds to the excess.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Take(int depth, int e, Meter meter)
    {
        _branches[depth + 1].CopyFrom(_branches[depth], meter);
        var (branch, gain) = (_branches[depth + 1], _linear[e]);
        meter.Charge(UpdateCost * _columns[e].Length);
        for (var i = 0; i < _columns[e].Length; i++)
        {
            var (row, value) = _columns[e][i];
            gain += _shares[e][i].Share * double.MaxNative(1 - branch.Needs[row] / value, 0);
            branch.Needs[row] = double.MaxNative(branch.Needs[row] - value, 0);
        }
        return gain;
    }

    /// <summary>Works out the rows' rates, which must be done between any change and the next <see cref="Weight"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Settle(int depth, Meter meter)
    {
        var branch = _branches[depth];
        meter.Charge(Cost.Lookup + PassCost * branch.Needs.Length);
        var needs = Vectors(branch.Needs);
        var rest = Vectors(branch.Rest);
        var byPriority = Vectors(branch.RestByPriority);
        var most = Vectors(_most[depth]);
        var rates = Vectors(_rates);
        var (tiny, never) = (Vector256.Create(Tiny), Vector256.Create(Never));
        for (var i = 0; i < rates.Length; i++)
        {
            var total = Vector256.MaxNative(Vector256.MinNative(byPriority[i], most[i]), tiny);
            var isOutOfReach = Vector256.GreaterThanOrEqual(needs[i], Vector256.MinNative(rest[i], most[i]));
            rates[i] = Vector256.MaxNative(needs[i] / total, isOutOfReach & never);
        }
    }

    private static Span<Vector256<double>> Vectors(double[] values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan());

    /// <summary>Each row's need, and the total of its candidates' values without and with their priorities.</summary>
    private sealed class Branch(int rows, int count)
    {
        public double[] Needs { get; } = new double[rows];

        public double[] Rest { get; } = new double[rows];

        public double[] RestByPriority { get; } = new double[rows];

        public double[] Priorities { get; } = Sets.Filled(count, 1);

        public void CopyFrom(Branch other, Meter meter)
        {
            meter.Charge(PassCost * (rows + count));
            other.Needs.CopyTo(Needs, 0);
            other.Rest.CopyTo(Rest, 0);
            other.RestByPriority.CopyTo(RestByPriority, 0);
            other.Priorities.CopyTo(Priorities, 0);
        }
    }
}
