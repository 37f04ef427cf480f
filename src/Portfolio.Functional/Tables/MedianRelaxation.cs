namespace Portfolio.Functional;

/// <summary>
/// The relaxation for the mean of a table's rows: a <see cref="LagrangianBound"/>, and branch and bound on that bound's gains. The
/// first portfolio is Greedy's, improved by swaps. The bound's own picks then serve as further starts.
/// </summary>
internal sealed class MedianRelaxation : TableRelaxation
{
    // A node of the branch and bound costs a pass over the rows, and this much besides.
    private const double NodeCost = 60;

    private readonly LagrangianBound? _lagrangian;
    private readonly double? _unit;

    public MedianRelaxation(WorthTable table, int count, Meter meter, Workers workers)
        : base(table, count)
    {
        Offer(table.Greedy(Count));

        // Greedy's choice of one column is the best.
        if (Count <= 1 || Count == table.Columns)
            return;
        _unit = table.Unit();
        if (TableState.SuitsRankings(table, Count))
            table.Rank(Array.ConvertAll(Sets.All(table.Rows), row => table.SecondBest(row, Known)), workers);
        Offer(Descended(Known, meter));
        _lagrangian = new(table, Count, Known, workers);
        _lagrangian.Step(KnownValue, meter);
        Tighten(meter);
    }

    public override double Bound =>
        _lagrangian is null ? KnownValue : Math.Max(KnownValue, RoundedDown(_lagrangian.Value));

    public override int[] Promising =>
        _lagrangian is null ? Sets.All(Table.Columns) : [.. Sets.Descending(_lagrangian.Gains)];

    public override void Tighten(Meter meter)
    {
        while (_lagrangian is { HasConverged: false } && !Proves(KnownValue) && meter.HasWork)
            if (_lagrangian.Step(KnownValue, meter) || _lagrangian.HasConverged)
                Offer(Descended(_lagrangian.Picks, meter));
    }

    /// <summary>Whether <see cref="Optimum"/> would take no more than this work. It counts the nodes without visiting their rows.</summary>
    public override bool IsProvable(double work)
    {
        if (Proves(KnownValue))
            return true;
        var order = new GainOrder(_lagrangian!.Gains);
        var nodesLeft = (long)(work / (NodeCost + Table.Rows));
        bool Fits(int from, int wanted, double bound)
        {
            for (var i = from; wanted > 0 && IsOpen(order, i, wanted, bound, KnownValue); i++)
                if (--nodesLeft < 0 || !Fits(i + 1, wanted - 1, bound + order.Total(i, 1)))
                    return false;
            return true;
        }
        return Count <= GainOrder.MostDepth && Fits(0, Count, _lagrangian.LevelsMean);
    }

    /// <summary>The best columns, proved so unless cancelled. Columns are taken in order of gain, while their gains could still win.</summary>
    public override int[] Optimum(CancellationToken cancellation = default)
    {
        if (Proves(KnownValue))
            return Known;
        var order = new GainOrder(_lagrangian!.Gains);
        var chosen = new int[Count];
        var (best, bestValue) = (Known, KnownValue);
        var levels = Array.ConvertAll(chosen, _ => Table.Floor.ToArray());
        void Branch(int from, int depth, double bound)
        {
            var isLast = depth == Count - 1;
            var valueSoFar = isLast ? Table.Mean(levels[depth]) : 0;
            for (
                var i = from;
                IsOpen(order, i, Count - depth, bound, bestValue) && !cancellation.IsCancellationRequested;
                i++
            )
            {
                chosen[depth] = order.Columns[i];
                if (!isLast)
                {
                    Table.Raise(chosen[depth], levels[depth], levels[depth + 1]);
                    Branch(i + 1, depth + 1, bound + order.Total(i, 1));
                    continue;
                }
                // The two terms may be huge and cancel, so a choice that comes near the best is valued again by the definition.
                var roughly = valueSoFar + Table.Gain(chosen[depth], levels[depth]);
                if (
                    roughly + Rounding * Math.Abs(valueSoFar) > bestValue
                    && Table.Value(chosen) is var value
                    && value > bestValue
                )
                    (best, bestValue) = ([.. chosen], value);
            }
        }
        Branch(0, 0, _lagrangian.LevelsMean);
        return best;
    }

    // If every portfolio's value is a multiple of some unit, so is the optimum.
    private double RoundedDown(double bound)
    {
        const double Allowance = 1e-6;
        if (_unit is not { } unit)
            return bound;
        var multiple = bound / unit;
        return Math.Min(bound, unit * Math.Floor(multiple + Allowance + 1e4 * Rounding * Math.Abs(multiple)));
    }

    private bool IsOpen(GainOrder order, int from, int wanted, double bound, double known) =>
        from + wanted <= order.Columns.Length && !Meets(RoundedDown(bound + order.Total(from, wanted)), known);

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
