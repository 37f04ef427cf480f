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

    private readonly WorthTable _table;
    private readonly int _count;
    private readonly double _cap;
    private readonly double[] _levels;
    private readonly double[] _direction;
    private readonly bool[] _isPicked;
    private double _pace = FirstPace;
    private int _stalled;

    /// <param name="table">The candidates.</param>
    /// <param name="count">How many columns a portfolio has.</param>
    /// <param name="start">A good portfolio. Its own best worths are the first levels.</param>
    /// <param name="cap">A worth above this counts as this.</param>
    public LagrangianBound(WorthTable table, int count, int[] start, double cap = double.PositiveInfinity)
    {
        _table = table;
        _count = count;
        _cap = cap;
        _levels = Array.ConvertAll(table.Best(start), best => Math.Min(cap, best));
        _direction = new double[table.Rows];
        _isPicked = new bool[table.Columns];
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
        var gains = GainsAboveLevels(meter);
        Picks = [.. Sets.Descending(gains).Take(_count)];
        var levelsMean = _table.Mean(_levels);
        var bound = levelsMean + Picks.Total(gains);
        _stalled++;
        if (bound < Value)
        {
            // A gain that is tiny beside the gap does not count as progress, or the pace would never fall.
            if (Value - bound > 1e-4 * (bound - known))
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

    [MethodImpl(Lanes.Hot)]
    private double[] GainsAboveLevels(Meter meter)
    {
        var gains = new double[_table.Columns];
        var visited = 0L;
        var cap = _cap;
        for (var row = 0; row < _levels.Length; row++)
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
        meter.Charge(2 * Cost.TableRows(_table.Rows, visited) + Cost.Greedy(_table.Columns, 0));
        return gains;
    }

    [MethodImpl(Lanes.Hot)]
    private void Move(double gap)
    {
        var isPicked = _isPicked;
        foreach (var column in Picks)
            isPicked[column] = true;
        var squares = 0.0;
        for (var row = 0; row < _levels.Length; row++)
        {
            var level = _levels[row];
            var passing = 0;
            if (level < _cap)
            {
                var (columns, worths, _, _) = _table.Above(row, level);
                for (var i = 0; i < worths.Length && worths[i] > level; i++)
                    passing += isPicked[columns[i]] ? 1 : 0;
            }

            // No level need lie below the floor, so a row that rests there has no slope.
            var slope = passing == 0 && level <= _table.Floor[row] ? 0 : passing - 1;
            _direction[row] = Momentum * _direction[row] + (1 - Momentum) * slope;
            squares += _table.Weights[row] * slope * slope;
        }
        foreach (var column in Picks)
            isPicked[column] = false;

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
