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
internal sealed class Chords(ChordTable table)
{
    // The rate n / T of a row that cannot reach its level, and the least T.
    private const double Never = 1e300;
    private const double Tiny = 1e-300;

    // Priorities run from this to 1, and a smaller change is not worth its work.
    private const double LeastPriority = 0.001;
    private const double LeastChange = 0.04;

    // The work for each value that is read or updated, and for each row of a vector pass.
    private const double ReadCost = 0.5;
    private const double UpdateCost = 1.5;
    private const double PassCost = 0.6;

    private readonly double[] _rates = new double[table.Needs.Length];

    // One for each number of elements chosen.
    private readonly Branch[] _branches = Array.ConvertAll(table.Most, most => new Branch(
        most.Length,
        table.Columns.Length
    ));

    /// <summary>Makes the branch at depth 0, in which every element is a candidate.</summary>
    public void Begin()
    {
        table.Needs.CopyTo(_branches[0].Needs, 0);
        table.Totals.CopyTo(_branches[0].Rest, 0);
        table.Totals.CopyTo(_branches[0].RestByPriority, 0);
        Array.Fill(_branches[0].Priorities, 1);
    }

    /// <summary>A limit on what a candidate adds to the excess, as part of any set that fits.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Weight(int depth, int e, Meter meter)
    {
        var (column, priority) = (table.Columns[e], Vector256.Create(_branches[depth].Priorities[e]));
        meter.Charge(Cost.Selection + ReadCost * column.Rows.Length);

        // This loop is most of the search, and checking its indices would double its time.
        ref var rates = ref MemoryMarshal.GetArrayDataReference(_rates);
        ref var rows = ref MemoryMarshal.GetArrayDataReference(column.Rows);
        var sums = Vector256<double>.Zero;
        foreach (var share in Vectors(column.Shares))
        {
            var rate = Vector256.Create(
                Unsafe.Add(ref rates, (uint)rows),
                Unsafe.Add(ref rates, (uint)Unsafe.Add(ref rows, 1)),
                Unsafe.Add(ref rates, (uint)Unsafe.Add(ref rows, 2)),
                Unsafe.Add(ref rates, (uint)Unsafe.Add(ref rows, 3))
            );
            sums += share * Vector256.MaxNative(Vector256<double>.One - priority * rate, Vector256<double>.Zero);
            rows = ref Unsafe.Add(ref rows, 4);
        }
        var weight = column.Linear + (sums[0] + sums[1] + (sums[2] + sums[3]));
        for (var i = column.Rows.Length & ~3; i < column.Rows.Length; i++)
            weight += column.Shares[i] * double.MaxNative(1 - priority[0] * _rates[column.Rows[i]], 0);
        return weight;
    }

    public double Priority(int depth, int e) => _branches[depth].Priorities[e];

    /// <summary>Takes a candidate out of a branch.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Drop(int depth, int e, Meter meter)
    {
        var (rest, byPriority, priority) = (_branches[depth].Rest, _branches[depth].RestByPriority, Priority(depth, e));
        var (rows, values) = (table.Columns[e].Rows, table.Columns[e].Values);
        meter.Charge(UpdateCost * rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            rest[rows[i]] -= values[i];
            byPriority[rows[i]] -= priority * values[i];
        }
    }

    /// <summary>Moves a candidate's priority so as to take about so much off its weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Lighten(int depth, int e, double amount, Meter meter)
    {
        var (priorities, totals) = (_branches[depth].Priorities, _branches[depth].RestByPriority);
        var (rows, values, _, _, mean) = table.Columns[e];

        // A weight falls by at most the element's mean as its priority goes from 0 to 1.
        var next = Math.Clamp(priorities[e] + amount / Math.Max(Tiny, mean), LeastPriority, 1);
        var change = next - priorities[e];
        if (Math.Abs(change) < LeastChange)
            return;
        priorities[e] = next;
        meter.Charge(UpdateCost * rows.Length);
        for (var i = 0; i < rows.Length; i++)
            totals[rows[i]] += change * values[i];
    }

    /// <summary>Makes the next deeper branch, which holds an element that this one has dropped. Returns what that adds to the excess.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Take(int depth, int e, Meter meter)
    {
        _branches[depth + 1].CopyFrom(_branches[depth], meter);
        var (rows, values, shares, gain, _) = table.Columns[e];
        var needs = _branches[depth + 1].Needs;
        meter.Charge(UpdateCost * rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            gain += shares[i] * double.MaxNative(1 - needs[rows[i]] / values[i], 0);
            needs[rows[i]] = double.MaxNative(needs[rows[i]] - values[i], 0);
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
        var most = Vectors(table.Most[depth]);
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

        public double[] Priorities { get; } = new double[count];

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
