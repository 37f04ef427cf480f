namespace Portfolio.Functional;

/// <summary>What is known about the best columns of a table: a good portfolio, a bound, and perhaps a way to prove the optimum.</summary>
internal abstract class TableRelaxation(WorthTable table, int count)
{
    // A bound within this share of a value meets it.
    protected const double Rounding = 1e-13;

    /// <summary>A proof of this much work is quicker than tightening the bound would be.</summary>
    protected const double EasyProof = 3e7;

    // The first look gets this much work. The bound then gets so much for each cell, and beyond some work only a tenth of that.
    private const double LeastWork = 3e7;
    private const double BoundWorkPerCell = 400;
    private const double AmpleBoundWork = 3e8;

    private double? _allColumns;

    /// <summary>The best columns known so far.</summary>
    public int[] Known { get; private set; } = [];

    public double KnownValue { get; private set; } = double.NegativeInfinity;

    /// <summary>No portfolio is worth more.</summary>
    public abstract double Bound { get; }

    /// <summary>The columns from the likeliest to be in a best portfolio to the least, if anything is known of that.</summary>
    public virtual int[]? Promising => null;

    protected WorthTable Table => table;

    /// <summary>How many columns a portfolio has.</summary>
    protected int Count { get; } = Math.Min(count, table.Columns);

    /// <summary>The value of all the columns together, which is the hindsight bound.</summary>
    protected double AllColumns => _allColumns ??= table.Value(Sets.All(table.Columns));

    /// <param name="table">The candidates.</param>
    /// <param name="count">How many columns to choose.</param>
    /// <param name="meter">What may go on the first portfolio and the bound. There is always one of each.</param>
    /// <param name="workers">The threads.</param>
    public static TableRelaxation Of(WorthTable table, int count, Meter meter, Workers workers) =>
        table.Tail switch
        {
            1 => new MedianRelaxation(table, count, meter, workers),
            0 => new CentreRelaxation(table, count, meter, workers),
            _ => new TailRelaxation(table, count, meter, workers),
        };

    /// <summary>The same after a first look, which settles most small problems, and then more work on the bound if it has not.</summary>
    public static TableRelaxation Settled(WorthTable table, int count, double effort, Workers workers)
    {
        var relaxation = Of(table, count, workers.Meter(LeastWork + 20 * table.Cells), workers);
        if (!relaxation.IsProvable(EasyProof))
            relaxation.Tighten(
                workers.Meter(
                    effort
                        * Math.Max(
                            Math.Clamp(BoundWorkPerCell * table.Cells, LeastWork, AmpleBoundWork),
                            BoundWorkPerCell / 10 * table.Cells
                        )
                )
            );
        return relaxation;
    }

    /// <summary>Whether the bound shows that no portfolio beats this value.</summary>
    public bool Proves(double value) => Meets(Math.Min(Bound, AllColumns), value);

    /// <summary>The distance from a value to the bound, as a share of its distance to the value of all columns together.</summary>
    public double Gap(double value) =>
        Proves(value) ? 0 : Math.Min(1, (Bound - value) / Math.Max(double.Epsilon, AllColumns - value));

    /// <summary>Takes a portfolio as the best known, if it is.</summary>
    public void Offer(int[] chosen)
    {
        var value = table.Value(chosen);
        if (value > KnownValue)
            (Known, KnownValue) = (chosen, value);
    }

    /// <summary>Works on the bound until it converges, meets the best portfolio known, or runs out of work.</summary>
    public abstract void Tighten(Meter meter);

    /// <summary>Whether <see cref="Optimum"/> would take no more than this work. Finding out may run the proof, and improve <see cref="Known"/>.</summary>
    public abstract bool IsProvable(double work);

    /// <summary>The best columns, proved so unless cancelled.</summary>
    public abstract int[] Optimum(CancellationToken cancellation = default);

    protected static bool Meets(double bound, double value) => bound <= value + Rounding * Math.Abs(value);

    /// <summary>The columns at which no swap gains, when every worth is capped.</summary>
    protected int[] Descended(int[] start, Meter meter, double cap = double.PositiveInfinity)
    {
        if (start.Length == 0)
            return start;
        var state = TableState.Open(table, start, meter, cap);
        new TableDescent(state).Complete();
        return state.Chosen();
    }
}
