using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The Lagrangian bound of k-median (Cornuéjols, Fisher and Nemhauser, 1977). Choose any level for each row. A portfolio is worth
/// at most the levels' mean plus its columns' separate gains above them, so no portfolio beats that mean plus the k greatest
/// gains. Subgradient steps lower this bound: a level rises if several of those k columns pass it, and falls if none does.
/// </summary>
internal sealed class LagrangianBound
{
    // Polyak's step is scaled by a pace. It is halved after so many steps without a better bound, and the last pace ends the work.
    private const double FirstPace = 2;
    private const double LastPace = 2e-3;
    private const int Patience = 25;

    // Each direction keeps this much of the one before, which damps the zigzag of plain subgradients.
    private const double Momentum = 0.7;

    // A step that visits fewer cells than this is not worth a second thread.
    private const int LeastShared = 50_000;

    // A fall in the bound of less than this share of the gap does not count as progress, or the pace might never slow.
    private const double LeastProgress = 1e-4;

    private readonly WorthTable _table;
    private readonly int _count;
    private readonly double _cap;
    private readonly double[] _levels;
    private readonly double[] _direction;
    private readonly Workers _workers;
    private readonly bool _isRanked;
    private long _visited;
    private double _pace = FirstPace;
    private int _stalled;

    /// <param name="table">The candidates.</param>
    /// <param name="count">How many columns a portfolio has.</param>
    /// <param name="start">A good portfolio. Its own best worths are the first levels.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="cap">A worth above this counts as this.</param>
    public LagrangianBound(
        WorthTable table,
        int count,
        int[] start,
        Workers workers,
        double cap = double.PositiveInfinity
    )
    {
        _table = table;
        _count = count;
        _cap = cap;
        _levels = Array.ConvertAll(table.Best(start), best => Math.Min(cap, best));
        _direction = new double[table.Rows];
        _workers = workers;
        _isRanked = TableState.SuitsRankings(table, count);
    }

    /// <summary>The least bound so far.</summary>
    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>The mean of the levels that gave it.</summary>
    public double LevelsMean { get; private set; }

    /// <summary>Each column's gain above those levels.</summary>
    public double[] Gains { get; private set; } = [];

    /// <summary>The columns of greatest gain at the latest step. They are a portfolio too, and often a good one.</summary>
    public int[] Picks { get; private set; } = [];

    /// <summary>Whether the steps have become too small to matter.</summary>
    public bool HasConverged => _pace < LastPace;

    /// <summary>Takes one step, and returns whether it has just slowed down.</summary>
    /// <param name="known">The value of the best portfolio known. The distance to it sets the step's length.</param>
    /// <param name="meter">Charged for the step.</param>
    public bool Step(double known, Meter meter)
    {
        var gains = _isRanked ? GainsByRankings(meter) : GainsByPasses(meter);
        Picks = [.. Sets.Descending(gains).Take(_count)];
        var levelsMean = _table.Mean(_levels);
        var bound = levelsMean + Picks.Total(gains);
        _stalled++;
        if (bound < Value)
        {
            if (Value - bound > LeastProgress * (bound - known))
                _stalled = 0;
            Value = bound;
            LevelsMean = levelsMean;
            Gains = gains;
        }
        var slowsDown = _stalled >= Patience;
        if (slowsDown)
            (_pace, _stalled) = (_pace / 2, 0);
        Move(_pace * Math.Max(0, bound - known));
        return slowsDown;
    }

    private double[] GainsByPasses(Meter meter)
    {
        var (gains, columns) = (new double[_table.Columns], _table.Columns);
        (_table.Cells > 4 * LeastShared ? _workers : _workers.Alone).For(2, half =>
        {
            for (var column = half * columns / 2; column < (half + 1) * columns / 2; column++)
                gains[column] = TableKernel.Gain(_table[column], _levels, _table.Weights, _cap);
        });
        meter.Charge(columns * Cost.TablePass(_table.Rows) + Cost.TableRows(_table.Rows, 0) + Cost.Greedy(columns, 0));
        return gains;
    }

    // The rows are always summed in two halves, so that the rounding does not depend on the threads.
    private double[] GainsByRankings(Meter meter)
    {
        var threads = _visited > LeastShared ? _workers : _workers.Alone;
        var halves = threads.Map(2, half => GainsInRows(half * _table.Rows / 2, (half + 1) * _table.Rows / 2));
        var gains = halves[0].Gains;
        for (var column = 0; column < gains.Length; column++)
            gains[column] += halves[1].Gains[column];
        _visited = halves[0].Visited + halves[1].Visited;
        meter.Charge(Cost.TableRows(2 * _table.Rows, _visited) + Cost.Greedy(_table.Columns, 0));
        return gains;
    }

    [MethodImpl(Lanes.Hot)]
    private (double[] Gains, long Visited) GainsInRows(int from, int to)
    {
        var gains = new double[_table.Columns];
        var visited = 0L;
        var cap = _cap;
        for (var row = from; row < to; row++)
        {
            var (level, weight) = (_levels[row], _table.Weights[row]);
            if (level >= cap)
                continue;
            var (columns, worths, _, _) = _table.Above(row, level);
            var i = 0;
            for (; i < worths.Length && worths[i] > level; i++)
                gains[columns[i]] += weight * (double.MinNative(worths[i], cap) - level);
            visited += i;
        }
        return (gains, visited);
    }

    // How many picks pass each row's level: by a pass over each if they are few, and otherwise from the rows' rankings.
    [MethodImpl(Lanes.Hot)]
    private int[] CountPassing()
    {
        var passing = new int[_table.Rows];
        if (!_isRanked || _count * Cost.TablePass(_table.Rows) < Cost.TableRows(_table.Rows, _visited))
        {
            var rows = new int[_table.Rows];
            foreach (var column in Picks)
            foreach (var row in rows.AsSpan(0, TableKernel.RowsAbove(_table[column], _levels, rows)))
                passing[row]++;
            return passing;
        }
        var isPicked = new bool[_table.Columns];
        foreach (var column in Picks)
            isPicked[column] = true;
        for (var row = 0; row < passing.Length; row++)
        {
            var (columns, worths, _, _) = _table.Above(row, _levels[row]);
            for (var i = 0; i < worths.Length && worths[i] > _levels[row]; i++)
                passing[row] += isPicked[columns[i]] ? 1 : 0;
        }
        return passing;
    }

    [MethodImpl(Lanes.Hot)]
    private void Move(double gap)
    {
        var passing = CountPassing();
        var squares = 0.0;
        for (var row = 0; row < _levels.Length; row++)
        {
            // Nothing passes the cap, and no level need lie below the floor.
            var slope = _levels[row] < _cap ? passing[row] - 1 : -1;
            if (slope < 0 && _levels[row] <= _table.Floor[row])
                slope = 0;
            _direction[row] = Momentum * _direction[row] + (1 - Momentum) * slope;
            squares += _table.Weights[row] * slope * slope;
        }

        // With no slope, the picks are worth the bound itself.
        if (squares == 0)
        {
            _pace = 0;
            return;
        }
        for (var row = 0; row < _levels.Length; row++)
            _levels[row] = Math.Min(_cap, Math.Max(_table.Floor[row], _levels[row] + gap / squares * _direction[row]));
    }
}
