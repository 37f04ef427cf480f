namespace Portfolio.Functional;

/// <summary>
/// What is known about the best columns of a table: a good portfolio, a <see cref="LagrangianBound"/>, and branch and bound on
/// that bound's gains. The first portfolio is Greedy's, improved by swaps. The bound's own picks then serve as further starts.
/// </summary>
internal sealed class MedianRelaxation
{
    // A bound within this share of a value meets it.
    private const double Rounding = 1e-12;

    // A node of the branch and bound costs a pass over the rows, and this much besides.
    private const double NodeCost = 60;

    private readonly WorthTable _table;
    private readonly int _count;
    private readonly LagrangianBound? _lagrangian;
    private readonly double? _unit;
    private double? _allColumns;

    /// <param name="table">The candidates.</param>
    /// <param name="count">How many columns to choose.</param>
    /// <param name="meter">What may go on the swaps and the bound. One step of the bound is always taken.</param>
    /// <param name="workers">The threads.</param>
    public MedianRelaxation(WorthTable table, int count, Meter meter, Workers workers)
    {
        _table = table;
        _count = Math.Min(count, table.Columns);
        Known = table.Greedy(_count);
        KnownValue = table.Value(Known);

        // Greedy's choice of one column is the best.
        if (_count <= 1 || _count == table.Columns)
            return;
        _unit = table.Unit();
        table.Rank(Array.ConvertAll(Sets.All(table.Rows), row => table.SecondBest(row, Known)), workers);
        Descend(Known, meter);
        _lagrangian = new(table, _count, Known, workers);
        _lagrangian.Step(KnownValue, meter);
        Tighten(meter);
    }

    /// <summary>The best columns known so far.</summary>
    public int[] Known { get; private set; }

    public double KnownValue { get; private set; }

    /// <summary>No portfolio is worth more.</summary>
    public double Bound => _lagrangian is null ? KnownValue : Math.Max(KnownValue, RoundedDown(_lagrangian.Value));

    /// <summary>The columns from the likeliest to be in a best portfolio to the least, by their gains in the bound.</summary>
    public int[] Promising => _lagrangian is null ? Sets.All(_table.Columns) : [.. Sets.Descending(_lagrangian.Gains)];

    /// <summary>Whether the bound shows that no portfolio beats this value.</summary>
    public bool Proves(double value) => Meets(Bound, value);

    /// <summary>The distance from a value to the bound, as a share of its distance to the value of all columns together.</summary>
    public double Gap(double value)
    {
        _allColumns ??= _table.Value(Sets.All(_table.Columns));
        return Proves(value) ? 0 : Math.Min(1, (Bound - value) / Math.Max(double.Epsilon, _allColumns.Value - value));
    }

    /// <summary>Works on the bound until it converges, meets the best portfolio known, or runs out of work.</summary>
    public void Tighten(Meter meter)
    {
        while (_lagrangian is { HasConverged: false } && !Proves(KnownValue) && meter.HasWork)
            if (_lagrangian.Step(KnownValue, meter) || _lagrangian.HasConverged)
                Descend(_lagrangian.Picks, meter);
    }

    /// <summary>Whether <see cref="Optimum"/> would take no more than this work. It counts the nodes without visiting their rows.</summary>
    public bool IsProvable(double work)
    {
        if (Proves(KnownValue))
            return true;
        var order = new GainOrder(_lagrangian!.Gains);
        var nodesLeft = (long)(work / (NodeCost + _table.Rows));
        bool Fits(int from, int wanted, double bound)
        {
            for (var i = from; wanted > 0 && IsOpen(order, i, wanted, bound, KnownValue); i++)
                if (--nodesLeft < 0 || !Fits(i + 1, wanted - 1, bound + order.Total(i, 1)))
                    return false;
            return true;
        }
        return _count <= GainOrder.MostDepth && Fits(0, _count, _lagrangian.LevelsMean);
    }

    /// <summary>The best columns, proved so unless cancelled. Columns are taken in order of gain, while their gains could still win.</summary>
    public int[] Optimum(CancellationToken cancellation = default)
    {
        if (Proves(KnownValue))
            return Known;
        var order = new GainOrder(_lagrangian!.Gains);
        var chosen = new int[_count];
        var (best, bestValue) = (Known, KnownValue);
        var levels = Array.ConvertAll(chosen, _ => _table.Floor.ToArray());
        void Branch(int from, int depth, double bound)
        {
            var isLast = depth == _count - 1;
            var valueSoFar = isLast ? _table.Mean(levels[depth]) : 0;
            for (
                var i = from;
                IsOpen(order, i, _count - depth, bound, bestValue) && !cancellation.IsCancellationRequested;
                i++
            )
            {
                chosen[depth] = order.Columns[i];
                if (!isLast)
                {
                    _table.Raise(chosen[depth], levels[depth], levels[depth + 1]);
                    Branch(i + 1, depth + 1, bound + order.Total(i, 1));
                    continue;
                }
                var value = valueSoFar + _table.Gain(chosen[depth], levels[depth]);
                if (value > bestValue)
                    (best, bestValue) = ([.. chosen], value);
            }
        }
        Branch(0, 0, _lagrangian.LevelsMean);
        return best;
    }

    private static bool Meets(double bound, double value) => bound <= value + Rounding * Math.Abs(value);

    // If every portfolio's value is a multiple of some unit, so is the optimum.
    private double RoundedDown(double bound)
    {
        const double Allowance = 1e-6;
        if (_unit is not { } unit)
            return bound;
        var multiple = bound / unit;
        return Math.Min(bound, unit * Math.Floor(multiple + Allowance + 1e3 * Rounding * Math.Abs(multiple)));
    }

    private bool IsOpen(GainOrder order, int from, int wanted, double bound, double known) =>
        from + wanted <= order.Columns.Length && !Meets(RoundedDown(bound + order.Total(from, wanted)), known);

    private void Descend(int[] start, Meter meter)
    {
        var state = TableState.Open(_table, start, meter);
        new TableDescent(state).Complete();
        var value = _table.Value(state.Chosen());
        if (value > KnownValue)
            (Known, KnownValue) = (state.Chosen(), value);
    }

    // The columns by falling gain, with running totals.
    private sealed class GainOrder
    {
        // The branching is recursive.
        public const int MostDepth = 1000;

        private readonly double[] _before;

        public GainOrder(double[] gains)
        {
            Columns = [.. Sets.Descending(gains)];
            _before = new double[gains.Length + 1];
            for (var i = 0; i < gains.Length; i++)
                _before[i + 1] = _before[i] + gains[Columns[i]];
        }

        public int[] Columns { get; }

        public double Total(int from, int count) => _before[from + count] - _before[from];
    }
}
