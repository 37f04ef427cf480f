namespace Portfolio.Functional;

/// <summary>
/// The relaxation for the mean of a table's worst share F. At any edge t, a portfolio's capped value t − E[max(t − worth, 0)] / F is the
/// value of a k-median problem whose worths are capped at t, so a <see cref="LagrangianBound"/> limits it for all portfolios at once.
/// A portfolio's true value is its capped value at its own edge, the F-quantile of its worths. A capped value is never above t, and rises no faster than t. So over an interval of edges,
/// the bound at its lower end plus its length is a bound. The interval with the greatest bound is halved, again and again.
/// </summary>
internal sealed class TailRelaxation : TableRelaxation
{
    private const int MostEdges = 40;
    private const int MostStepsEach = 120;

    // Valuing one portfolio passes over its columns, and then selects among its rows.
    private const double WorkPerRow = 2 * Cost.Selection;

    private readonly Workers _workers;

    // Together they cover the edge of every portfolio that could beat the known one.
    private readonly List<Interval> _intervals = [];

    public TailRelaxation(WorthTable table, int count, Meter meter, Workers workers)
        : base(table, count)
    {
        _workers = workers;
        var forMean = Descended(table.Greedy(Count), meter);
        Offer(forMean);
        Alternate(forMean, meter);

        // No value is above its own edge, and no edge is above that of all the columns together.
        var highest = Tails.Quantile(table.Best(Sets.All(table.Columns)), table.Weights, table.Tail);
        _intervals.Add(new(KnownValue, Math.Max(KnownValue, highest), AtLow: KnownValue));
        Tighten(meter);
    }

    public override double Bound =>
        Math.Max(KnownValue, Math.Min(AllColumns, _intervals.Max(interval => interval.Bound)));

    public override void Tighten(Meter meter)
    {
        while (_intervals.Count < MostEdges && !Proves(KnownValue) && !IsProvable(EasyProof) && meter.HasWork)
        {
            var loosest = _intervals.MaxBy(interval => interval.Bound)!;
            var middle = (loosest.Low + loosest.High) / 2;
            _intervals.Remove(loosest);
            _intervals.Add(loosest with { High = middle });
            _intervals.Add(
                new(middle, loosest.High, Math.Min(loosest.AtLow + middle - loosest.Low, BoundAt(middle, meter)))
            );
        }
    }

    public override bool IsProvable(double work)
    {
        var portfolios = 1.0;
        for (var i = 0; i < Math.Min(Count, Table.Columns - Count); i++)
            portfolios *= (Table.Columns - i) / (i + 1.0);
        return Proves(KnownValue) || portfolios * Table.Rows * WorkPerRow <= work;
    }

    /// <summary>Tries every portfolio.</summary>
    public override int[] Optimum(CancellationToken cancellation = default)
    {
        var chosen = Sets.All(Count);
        while (!Proves(KnownValue) && !cancellation.IsCancellationRequested)
        {
            Offer([.. chosen]);

            // The next choice in lexicographic order.
            var place = Count - 1;
            while (place >= 0 && chosen[place] == Table.Columns - Count + place)
                place--;
            if (place < 0)
                break;
            chosen[place]++;
            for (var later = place + 1; later < Count; later++)
                chosen[later] = chosen[later - 1] + 1;
        }
        return Known;
    }

    // Solving at an edge gives a portfolio as well as a bound, so the halving also scans the edges.
    private double BoundAt(double edge, Meter meter)
    {
        var start = Descended(Known, meter, edge);
        Alternate(start, meter);
        var capped = Table.Mean(Array.ConvertAll(Table.Best(start), best => Math.Min(edge, best)));
        var lagrangian = new LagrangianBound(Table, Count, start, _workers, edge);
        for (var step = 0; step == 0 || (step < MostStepsEach && !lagrangian.HasConverged && meter.HasWork); step++)
        {
            lagrangian.Step(capped, meter);
            if (Meets(lagrangian.Value, capped))
                break;
        }
        return edge - Math.Max(0, edge - lagrangian.Value) / Table.Tail;
    }

    // Improves the portfolio under a cap at its own edge, and then moves the edge, until neither gains.
    private void Alternate(int[] chosen, Meter meter)
    {
        var value = double.NegativeInfinity;
        while (Table.Value(chosen) > value && meter.HasWork)
        {
            value = Table.Value(chosen);
            Offer(chosen);
            chosen = Descended(chosen, meter, Tails.Quantile(Table.Best(chosen), Table.Weights, Table.Tail));
        }
    }

    /// <param name="Low">The least edge.</param>
    /// <param name="High">The greatest.</param>
    /// <param name="AtLow">A limit on every portfolio's capped value at the least edge.</param>
    private sealed record Interval(double Low, double High, double AtLow)
    {
        public double Bound => AtLow + High - Low;
    }
}
