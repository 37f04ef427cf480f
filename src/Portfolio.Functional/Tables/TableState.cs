namespace Portfolio.Functional;

/// <summary>
/// The search state for a <see cref="WorthTable"/>: distinct columns in k places. One thread owns it, and the table may not
/// grow while it is in use.
/// </summary>
internal abstract class TableState
{
    protected const int Nobody = -1;

    // Running totals may drift by this share of the worths' size.
    private const double Rounding = 1e-13;

    // With so few places, a swap changes most rows, and plain vector passes beat the rows' rankings.
    private const int MostPlacesForPasses = 4;

    // A ranking of few columns saves less, so sweeps suit more places on a table with so many times as many rows.
    private const int MostPlacesOnTall = 20;
    private const int TallRatio = 16;

    private readonly int[] _chosen;

    protected TableState(WorthTable table, int[] chosen, Meter meter, double cap)
    {
        Table = table;
        Meter = meter;
        Cap = cap;
        _chosen = [.. chosen];
        PlaceOf = [.. Enumerable.Repeat(Nobody, table.Columns)];
        foreach (var (place, column) in chosen.Index())
            PlaceOf[column] = place;
    }

    /// <summary>Called during a swap for each place whose rows have changed, and which may therefore have a new best swap.</summary>
    public Action<int>? PlaceChanged { get; set; }

    public Meter Meter { get; }

    public int Places => _chosen.Length;

    public double Value { get; protected set; }

    /// <summary>Gains below this are rounding.</summary>
    public double MinimumGain { get; private set; }

    protected WorthTable Table { get; }

    protected double Cap { get; }

    protected int[] PlaceOf { get; }

    protected int[] Columns => _chosen;

    public int this[int place] => _chosen[place];

    /// <param name="table">The candidates.</param>
    /// <param name="chosen">Distinct columns.</param>
    /// <param name="meter">What every operation is charged to.</param>
    /// <param name="cap">A worth above this counts as this, which is how a search looks only at bad rows.</param>
    public static TableState Open(WorthTable table, int[] chosen, Meter meter, double cap = double.PositiveInfinity) =>
        chosen.Length <= MostPlacesForPasses ? new PassingTableState(table, chosen, meter, cap)
        : SuitsRankings(table, chosen.Length) ? new RankedTableState(table, chosen, meter, cap)
        : new SweepingTableState(table, chosen, meter, cap);

    /// <summary>Whether, with so many places, the rows' rankings are quicker than passes over the columns.</summary>
    public static bool SuitsRankings(WorthTable table, int places) =>
        places > MostPlacesForPasses && (places > MostPlacesOnTall || table.Rows < TallRatio * table.Columns);

    public int[] Chosen() => [.. _chosen];

    public bool Holds(int column) => PlaceOf[column] != Nobody;

    /// <summary>The place whose column would be missed least.</summary>
    public abstract int LeastMissed();

    /// <summary>The column that gains most in this place, or null if none gains more than rounding. During a descent it
    /// may be any that gains, or null after <see cref="PlaceChanged"/> has asked for another visit.</summary>
    /// <param name="place">Where it would go.</param>
    /// <param name="allows">Which columns may go there, if not all.</param>
    public abstract int? BestColumn(int place, Func<int, bool>? allows);

    /// <summary>What a column of worths, in the table or not, would gain in each place.</summary>
    public abstract double[] Gains(double[] worths);

    /// <summary>Puts a column that is not chosen in a place.</summary>
    public void Swap(int place, int column)
    {
        PlaceOf[_chosen[place]] = Nobody;
        PlaceOf[column] = place;
        _chosen[place] = column;
        OnSwap(place);
    }

    protected abstract void OnSwap(int place);

    /// <summary>Sets <see cref="MinimumGain"/> from the rows' best worths.</summary>
    protected void ScaleRounding(double[] best) =>
        MinimumGain = Rounding * Table.Mean(Array.ConvertAll(best, Math.Abs));
}
