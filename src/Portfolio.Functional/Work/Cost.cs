namespace Portfolio.Functional;

/// <summary>
/// The price list of the <see cref="Meter"/>. The unit is a nanosecond on one core with its data in cache, fitted by timing
/// each operation. Prices only divide up a budget: a wrong one costs time or quality, and never correctness.
/// </summary>
internal static class Cost
{
    /// <summary>One simple step of scalar code, such as reading an element's weight.</summary>
    public const double Step = 2;

    /// <summary>A step that chases a pointer, hashes or allocates.</summary>
    public const double Lookup = 30;

    /// <summary>One value in the selection of a quantile.</summary>
    public const double Selection = 10;

    // One draw of one element.
    public const double BitDraw = 0.03;
    public const double NormalDraw = 0.5;
    public const double LogNormalDraw = 4;
    public const double GameDraw = 2.2;
    public const double PackedGameDraw = 0.8;
    public const double CellDraw = 6;

    // Adding one element to one draw's score.
    public const double FloatAdd = 0.09;
    public const double BitAdd = 0.04;
    public const double SparseAdd = 1.5;
    public const double CountAdd = 0.002;
    public const double TileAdd = 0.02;

    /// <summary>Passes over one score for each draw.</summary>
    public static double Passes(double passes, int draws) => passes * (20 + 0.08 * draws);

    /// <summary>Passes over one bit for each draw.</summary>
    public static double MaskPasses(double passes, int words) => 10 + passes * (1 + 0.085 * words);

    /// <summary>The additions that scoring portfolios takes on one draw. Clearing a solution's score and taking the maximum count as eight.</summary>
    public static double Additions(SolutionList[] portfolios) =>
        portfolios.Sum(portfolio => portfolio.Sum(solution => solution.Length + 8.0));

    /// <summary>Adding one element's column to the scores.</summary>
    public static double Column(double perDraw, double draws) => 15 + perDraw * draws;

    /// <summary>One vector pass over a table's column, or over one number for each column.</summary>
    public static double TablePass(int length) => 20 + 0.4 * length;

    /// <summary>Visiting some of a table's rows, and so many columns at the heads of their rankings.</summary>
    public static double TableRows(int rows, double visited) => 20.0 * rows + 2 * visited;

    /// <summary>Finding the elements in which two solutions differ.</summary>
    public static double Difference(int size) => 3 * Lookup + 1.5 * Step * size;

    public static double Greedy(int elements, int rank) => 300 + 12.0 * elements + 150 * Math.Min(elements, 5.0 * rank);

    public static double Swaps(int elements, int rank, int wanted) =>
        2 * Greedy(elements, rank) + 100.0 * Math.Min(elements, 16 * wanted) + 60.0 * wanted * rank;

    /// <summary>One operation on vectors over the field of two, in blocks of 256 entries.</summary>
    public static double BitVector(int blocks) => 1.5 + 0.5 * blocks;

    /// <summary>The same over a larger field, in blocks of four.</summary>
    public static double ResidueVector(int blocks) => 15 + 0.8 * blocks;

    public static double Knapsack(int elements) => 2000 + 200.0 * elements;

    /// <summary>Few elements leave few branches, however many slots there are.</summary>
    public static double Lineup(int elements, int slots) =>
        Math.Min(2500, 40.0 * elements) * slots * slots + 30.0 * elements;

    public static double Exchanges(int elements) => 3000 + Math.Min(120_000, 100.0 * elements * elements);

    public static double Bracket(int picks) => 1000 + 8.0 * picks;

    public static double Upsets(int picks, int teams, int wanted) => 2 * Bracket(picks) + 15.0 * wanted * teams;

    /// <summary>Each locked arc, up to six, doubles the shortest walks that guide the search.</summary>
    public static double ShortestPath(int arcs, int locked) =>
        (500 + 25.0 * arcs) * (locked == 0 ? 1 : 8 << Math.Min(6, locked));

    /// <summary>One step of the simplex method on a dense tableau.</summary>
    public static double Pivot(int rows, int columns) => 100 + 30.0 * rows + columns * (7 + 0.15 * rows);

    public static double List(int[][] solutions) => 200 + solutions.Sum(solution => 4.0 + solution.Length);

    /// <summary>Nothing is known of a user's function, so it is charged as a slow one.</summary>
    public static double UserOracle(int elements) => 5000 + 300.0 * elements;

    /// <summary>A user's test of whether so many elements are independent.</summary>
    public static double UserTest(int size) => 60 + 10.0 * size;

    public static double UserSampler(int elements) => 200 + 40.0 * elements;
}
