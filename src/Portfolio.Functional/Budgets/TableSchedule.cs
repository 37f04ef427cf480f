namespace Portfolio.Functional;

/// <summary>How a search of a table divides its work into rounds of kicks, and when it stops early.</summary>
/// <param name="Work">The work for each of two chains.</param>
/// <param name="Entries">The number of columns to choose.</param>
/// <param name="Rounds">The most rounds.</param>
internal sealed record TableSchedule(double Work, int Entries, int Rounds = TableSchedule.UsualRounds)
{
    /// <summary>The gap to suppose where there is no bound.</summary>
    public const double UsualGap = 0.01;

    private const int UsualRounds = 32;

    // At normal effort, each chain gets this much work for each cell of the table, within these limits.
    private const double SearchWorkPerCell = 1500;
    private const double LeastWork = 3e7;
    private const double MostSearchWork = 5e9;

    // A round has at most so many kicks for each entry, and a few more, so that a small table does not use all its work.
    private const int KicksEach = 4;
    private const int BaseKicks = 10;

    // The search stops once it has gone this many rounds without a gain, and as many as it took to make the last one.
    // The wait is longer by as much again for every so much of a gap to the bound.
    private const int QuietRounds = 5;
    private const double GapThatDoubles = 0.05;

    // Within this of the bound, one round without a gain is enough.
    private const double NegligibleGap = 1e-4;

    /// <summary>For the first swaps and the first steps of the bound, which settle most small problems.</summary>
    public static double FirstLook(WorthTable table) => LeastWork + 10 * table.Cells;

    /// <summary>The work at which a chain stops in the middle of a descent. A round's first descent may be a long one.</summary>
    public double MostPerRound => Work;

    public double WorkPerRound => Work / Rounds;

    /// <summary>The steps of a covering search in one round. A step is one swap, where a kick is some dozens.</summary>
    public long CoverSteps => (long)(30 * Math.Max(1, Effort) * (BaseKicks + KicksEach * Entries));

    /// <summary>For running the bound to convergence.</summary>
    public static double Bound(WorthTable table, double effort) => effort * BoundsBudget.Relaxation(table);

    public static TableSchedule For(WorthTable table, int entries, double effort) =>
        new(effort * Math.Clamp(SearchWorkPerCell * table.Cells, LeastWork, MostSearchWork), entries)
        {
            Effort = effort,
        };

    /// <summary>
    /// For choosing again after a few columns have been added: some passes over the table, or a few kicks on a small one.
    /// </summary>
    public static double BetweenProposals(WorthTable table) => 1e6 + 10 * table.Cells;

    /// <summary>A short search, for a table that will soon be replaced.</summary>
    public static TableSchedule Brief(double work, int entries) => new(work, entries, Rounds: 2);

    /// <summary>Whether a table of this size can be made and ranked within the work.</summary>
    public static bool Affords(int columns, int rows, double work) => Cost.Lookup * columns * rows <= work;

    /// <summary>Whether a table is small enough for its bound to be worth running in passing.</summary>
    public static bool AffordsProof(WorthTable table) => SearchWorkPerCell * table.Cells <= MostSearchWork / 10;

    /// <summary>A thorough search has more kicks in each round, as well as more work.</summary>
    private double Effort { get; init; } = 1;

    public bool AllowsKick(int kicksMade, Meter meter) =>
        kicksMade < Math.Max(1, Effort) * (BaseKicks + KicksEach * Entries)
        && meter.HasWork
        && meter.Progress < 1.0 / Rounds;

    public static bool IsSettled(int round, int lastGain, double gap) =>
        round - lastGain >= (gap < NegligibleGap ? 1 : Math.Max(QuietRounds * (1 + gap / GapThatDoubles), lastGain));

    public double DoneAfter(int round) => (round + 1.0) / Rounds;
}
