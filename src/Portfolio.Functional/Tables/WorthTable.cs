namespace Portfolio.Functional;

/// <summary>
/// What each candidate solution is worth on each draw: a column for each candidate and a row for each draw. A portfolio is a
/// choice of columns, worth the weighted mean of each row's best. Choosing the best k is the k-median problem.
/// </summary>
/// <remarks>Columns may be added between searches. Any number of threads may read the table while none adds to it.</remarks>
internal sealed class WorthTable
{
    private readonly List<double[]> _columns;
    private readonly RankedRow[] _ranked;
    private readonly double[]? _kept;

    /// <param name="weights">The rows' probabilities.</param>
    /// <param name="columns">At least one, unless something is kept.</param>
    /// <param name="kept">What the solutions that every portfolio has are worth in each row, if there are any.</param>
    /// <param name="tail">The share of the worst rows whose mean is a portfolio's value.</param>
    public WorthTable(double[] weights, IEnumerable<double[]> columns, double[]? kept = null, double tail = 1)
    {
        Weights = weights;

        // A tail that fits inside any one row is the worst row.
        Tail = tail < 1 && tail <= weights.Where(weight => weight > 0).Min() ? 0 : tail;
        _kept = kept;
        _columns = [];
        _ranked = [.. Enumerable.Repeat(RankedRow.Empty, weights.Length)];
        Floor = kept ?? Sets.Filled(weights.Length, double.PositiveInfinity);
        foreach (var column in columns)
            Add(column);
    }

    /// <summary>What has been taken off every portfolio's value.</summary>
    public double Offset { get; private init; }

    public double[] Weights { get; }

    /// <summary>What no portfolio falls below in each row: the kept solutions' worth, or without any, the row's least.</summary>
    public double[] Floor { get; }

    /// <summary>1 for the mean of the rows, and 0 for the worst of them. See <see cref="Tails"/>.</summary>
    public double Tail { get; }

    public int Rows => Weights.Length;

    public int Columns => _columns.Count;

    public double Cells => (double)Rows * Columns;

    public double[] this[int column] => _columns[column];

    /// <summary>
    /// The table for choosing among these columns, which it takes over. For a mean, each row's best is taken off the row. That
    /// changes no choice, and leaves tolerances in proportion to what can be gained, however large the worths are.
    /// </summary>
    public static WorthTable Of(double[] weights, double[][] open, double[][] kept, double tail)
    {
        var floor = kept.Length == 0 ? null : ScoreTable.Best(kept);
        if (tail < 1)
            return new(weights, open, floor, tail);
        var best = ScoreTable.Best([.. open, .. kept]);
        foreach (var column in floor is null ? open : [.. open, floor])
            TableKernel.Subtract(best, column);
        return new(weights, open, floor) { Offset = Tails.Mean(best, weights, share: 1) };
    }

    /// <summary>Adds a candidate, and returns its column.</summary>
    public int Add(double[] worths)
    {
        if (_kept is null)
            TableKernel.Lower(worths, Floor);
        _columns.Add(worths);
        return Columns - 1;
    }

    /// <summary>The weighted mean of one number for each row.</summary>
    public double Mean(double[] byRow) => TableKernel.Dot(byRow, Weights);

    /// <summary>In each row, the best worth among these columns and the floor.</summary>
    public double[] Best(IEnumerable<int> chosen)
    {
        double[] best = [.. Floor];
        foreach (var column in chosen)
            Raise(column, best, best);
        return best;
    }

    /// <summary>A portfolio's value, by its definition.</summary>
    public double Value(IEnumerable<int> chosen) => ValueOf(Best(chosen));

    /// <summary>The same, charged to a meter.</summary>
    public double Value(int[] chosen, Meter meter)
    {
        meter.Charge(chosen.Length * Cost.TablePass(Rows) + (Tail < 1 ? Cost.Selection : Cost.Step) * Rows);
        return Value(chosen);
    }

    /// <summary>The value of a portfolio whose best worth in each row is this.</summary>
    public double ValueOf(double[] best) => Tail < 1 ? Tails.Mean(best, Weights, Tail) : Mean(best);

    /// <summary>What a column adds above these levels.</summary>
    public double Gain(int column, double[] levels) => TableKernel.Gain(_columns[column], levels, Weights);

    public void Raise(int column, double[] levels, double[] raised) =>
        TableKernel.Raise(_columns[column], levels, raised);

    /// <summary>Greedy for the mean, which gets at least 1 − 1/e of the best possible gain over the floor.</summary>
    public int[] Greedy(int count)
    {
        double[] best = [.. Floor];
        return
        [
            .. LazyGreedy.Choose(
                Sets.All(Columns),
                count,
                column => Gain(column, best),
                column => Raise(column, best, best)
            ),
        ];
    }

    /// <summary>The second-best worth in one row among these columns and the floor, which counts twice.</summary>
    public double SecondBest(int row, int[] chosen)
    {
        var (best, second) = (Floor[row], Floor[row]);
        foreach (var column in chosen)
        {
            var worth = _columns[column][row];
            second = Math.Max(second, Math.Min(best, worth));
            best = Math.Max(best, worth);
        }
        return second;
    }

    /// <summary>What every portfolio's value is a multiple of, if all worths are whole and all rows that count weigh the same.</summary>
    public double? Unit()
    {
        var weight = Weights.Max();
        var areEven = Array.TrueForAll(Weights, other => other == weight || other == 0);
        return areEven && _columns.Append(Floor).All(column => TableKernel.AreWhole(column)) ? weight : null;
    }

    /// <summary>A row's best columns, among which are all those worth more than the level.</summary>
    public RankedRow Above(int row, double level)
    {
        var ranked = _ranked[row];
        if (ranked.ColumnsSeen == Columns && ranked.Cutoff <= level)
            return ranked;

        // Two threads may both rank a row. Each gets a list that serves it, and the lists agree as far as they go.
        return _ranked[row] =
            ranked.Cutoff <= level ? ranked.WithLater(_columns, row) : RankedRow.Of(_columns, row, level);
    }

    /// <summary>The columns that are worth more than the level in a row, best first.</summary>
    public ArraySegment<int> Covering(int row, double level)
    {
        var ranked = Above(row, level);
        var (low, high) = (0, ranked.Worths.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ranked.Worths[middle] > level ? (middle + 1, high) : (low, middle);
        }
        return new(ranked.Columns, 0, low);
    }

    /// <summary>Ranks every row down to its level now, on all threads, so that a search need not stop to do it.</summary>
    public void Rank(double[] levels, Workers workers)
    {
        // Neighbouring rows share their cache lines.
        const int RowsTogether = 64;
        workers.For((Rows + RowsTogether - 1) / RowsTogether, part =>
        {
            for (var row = part * RowsTogether; row < Math.Min(Rows, (part + 1) * RowsTogether); row++)
                Above(row, levels[row]);
        });
    }
}
