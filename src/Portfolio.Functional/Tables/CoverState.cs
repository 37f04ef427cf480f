using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The state for lifting a table's worst row above a level. A column covers the rows in which it is worth more than that. Each row
/// has a penalty, which a search raises while the row stays uncovered, so that it is drawn to the rows that are hard to cover.
/// </summary>
internal sealed class CoverState
{
    private readonly WorthTable _table;
    private readonly double _level;
    private readonly Meter _meter;
    private readonly int[] _chosen;
    private readonly int[]?[] _rowsOf;

    // For each row: how many places cover it, and the sum of their numbers, which names the place when there is only one.
    private readonly int[] _coverers;
    private readonly int[] _placeSum;
    private readonly long[] _penalties;

    // For each place: the penalties of the rows that it alone covers.
    private readonly long[] _removing;
    private readonly List<int> _uncovered;

    public CoverState(WorthTable table, int[] chosen, double level, Meter meter)
    {
        _table = table;
        _level = level;
        _meter = meter;
        _chosen = [.. chosen];
        _rowsOf = new int[table.Columns][];
        _coverers = new int[table.Rows];
        _placeSum = new int[table.Rows];
        _penalties = [.. Enumerable.Repeat(1L, table.Rows)];
        _removing = new long[chosen.Length];
        _uncovered = [.. Sets.All(table.Rows).Where(Matters)];
        for (var place = 0; place < chosen.Length; place++)
            Enter(place);
        _uncovered.RemoveAll(row => _coverers[row] > 0);
    }

    public IReadOnlyList<int> Uncovered => _uncovered;

    public int[] Chosen() => [.. _chosen];

    /// <summary>How far the uncovered rows' total penalty would fall with this column in each place.</summary>
    [MethodImpl(Lanes.Hot)]
    public long[] Gains(int column)
    {
        var gains = Array.ConvertAll(_removing, loss => -loss);
        var adding = 0L;
        var rows = RowsOf(column);
        foreach (var row in rows)
        {
            if (_coverers[row] == 0)
                adding += _penalties[row];
            else if (_coverers[row] == 1)
                gains[_placeSum[row]] += _penalties[row];
        }
        for (var place = 0; place < gains.Length; place++)
            gains[place] += adding;
        _meter.Charge(Cost.Lookup + Cost.Step * (rows.Length + 3 * gains.Length));
        return gains;
    }

    public void Swap(int place, int column)
    {
        Leave(place);
        _chosen[place] = column;
        Enter(place);
        _uncovered.RemoveAll(row => _coverers[row] > 0);
    }

    public void RaisePenalties()
    {
        foreach (var row in _uncovered)
            _penalties[row]++;
    }

    private bool Matters(int row) => _table.Weights[row] > 0 && _table.Floor[row] <= _level;

    private int[] RowsOf(int column)
    {
        if (_rowsOf[column] is { } known)
            return known;
        var worths = _table[column];
        _meter.Charge(2 * Cost.Step * worths.Length);
        return _rowsOf[column] = Array.FindAll(Sets.All(worths.Length), row => worths[row] > _level && Matters(row));
    }

    private void Enter(int place)
    {
        foreach (var row in RowsOf(_chosen[place]))
        {
            if (_coverers[row] == 0)
                _removing[place] += _penalties[row];
            else if (_coverers[row] == 1)
                _removing[_placeSum[row]] -= _penalties[row];
            _coverers[row]++;
            _placeSum[row] += place;
        }
    }

    private void Leave(int place)
    {
        _removing[place] = 0;
        foreach (var row in RowsOf(_chosen[place]))
        {
            _coverers[row]--;
            _placeSum[row] -= place;
            if (_coverers[row] == 0)
                _uncovered.Add(row);
            else if (_coverers[row] == 1)
                _removing[_placeSum[row]] += _penalties[row];
        }
    }
}
