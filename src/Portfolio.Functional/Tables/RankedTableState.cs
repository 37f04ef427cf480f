using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>The table state for many places, with every swap's gain at hand.</summary>
/// <remarks>
/// This is Resende and Werneck's fast interchange (2007).
/// A swap changes few rows, and each row looks only at the head of its <see cref="RankedRow"/>, so a step does not pass over the table.
/// </remarks>
internal sealed class RankedTableState : LeadersTableState
{
    private readonly int[] _secondPlace;
    private readonly double[] _adding;
    private readonly double[] _refunds;

    public RankedTableState(WorthTable table, int[] chosen, Meter meter, double cap)
        : base(table, chosen, meter, cap)
    {
        _secondPlace = new int[table.Rows];

        _adding = new double[table.Columns];
        _refunds = new double[table.Columns];

        for (var row = 0; row < table.Rows; row++)
        {
            FindLeaders(row);
            Count(row, 1, bestChanged: true);
        }
        ScaleRounding(_best);
    }

    public override int LeastMissed()
    {
        Meter.Charge(Cost.Step * Places);
        var least = 0;
        for (var place = 1; place < _removing.Length; place++)
            if (_removing[place] < _removing[least])
                least = place;
        return least;
    }

    public override int? BestColumn(int place, Func<int, bool>? allows)
    {
        FindRefunds(place);
        _refunds[this[place]] = double.NegativeInfinity;
        var bar = MinimumGain + _removing[place];
        var best = allows is null ? TableKernel.GreatestSum(_adding, _refunds, bar) : GreatestAllowed(bar, allows);
        Array.Clear(_refunds);
        Meter.Charge(Cost.TablePass(Table.Columns));
        return best < 0 || Holds(best) ? null : best;
    }

    protected override void OnSwap(int place)
    {
        // The rows that lose a leader, and then those in which the new column becomes one.
        var count = ListRows(_secondPlace, place, ListRows(_bestPlace, place, 0));
        foreach (var row in _rows.AsSpan(0, count))
            Update(row);
        count = TableKernel.RowsAbove(Table[this[place]], _second, _rows);
        foreach (var row in _rows.AsSpan(0, count))
            if (_bestPlace[row] != place && _second[row] < Cap)
                Update(row);
        Meter.Charge(2 * Cost.TablePass(Table.Rows));
    }

    private int GreatestAllowed(double bar, Func<int, bool>? allows)
    {
        Meter.Charge(Cost.Step * Table.Columns);
        var best = -1;
        for (var column = 0; column < _adding.Length; column++)
        {
            var gain = _adding[column] + _refunds[column];
            if (gain > bar && !Holds(column) && allows?.Invoke(column) != false)
                (best, bar) = (column, gain);
        }
        return best;
    }

    [MethodImpl(Lanes.Hot)]
    private void FindRefunds(int place)
    {
        var refunds = _refunds;
        var count = ListRows(_bestPlace, place, 0);
        var visited = 0;
        foreach (var row in _rows.AsSpan(0, count))
        {
            var (best, second, weight) = (_best[row], _second[row], Table.Weights[row]);
            if (best == second)
                continue;
            var (columns, worths, _, _) = Table.Above(row, second);
            var i = 0;
            for (; i < worths.Length && worths[i] > second; i++)
                refunds[columns[i]] += weight * (double.MinNative(worths[i], best) - second);
            visited += i;
        }
        Meter.Charge(Cost.TableRows(count, visited));
    }

    [MethodImpl(Lanes.Hot)]
    private void Update(int row)
    {
        var (oldBest, oldSecond, oldPlace) = (_best[row], _second[row], _bestPlace[row]);
        FindLeaders(row);
        var bestChanged = _best[row] != oldBest;
        Count(row, -1, bestChanged, oldBest, oldSecond, oldPlace);
        Count(row, 1, bestChanged);
        if (oldPlace != Nobody)
            PlaceChanged?.Invoke(oldPlace);
        if (_bestPlace[row] != Nobody)
            PlaceChanged?.Invoke(_bestPlace[row]);
    }

    private void Count(int row, int sign, bool bestChanged) =>
        Count(row, sign, bestChanged, _best[row], _second[row], _bestPlace[row]);

    // Adds a row's part to the running totals, or takes it away.
    [MethodImpl(Lanes.Hot)]
    private void Count(int row, int sign, bool bestChanged, double best, double second, int place)
    {
        var weight = sign * Table.Weights[row];
        if (place != Nobody)
            _removing[place] += weight * (best - second);
        if (!bestChanged)
            return;
        Value += weight * best;
        if (best >= Cap)
            return;
        var (adding, cap) = (_adding, Cap);
        var (columns, worths, _, _) = Table.Above(row, best);
        var i = 0;
        for (; i < worths.Length && worths[i] > best; i++)
            adding[columns[i]] += weight * (double.MinNative(worths[i], cap) - best);
        Meter.Charge(Cost.TableRows(1, i));
    }

    // The first two chosen columns in the row's ranking. If the list runs out before them, a longer one is asked for.
    [MethodImpl(Lanes.Hot)]
    private void FindLeaders(int row)
    {
        var floor = Table.Floor[row];
        var ranked = Table.Above(row, double.PositiveInfinity);
        var (first, second) = FirstTwoChosen(ranked, floor);
        if (second < 0 && ranked.Cutoff > floor)
        {
            ranked = Table.Above(row, Math.BitDecrement(Table.SecondBest(row, Columns)));
            (first, second) = FirstTwoChosen(ranked, floor);
        }
        _best[row] = Math.Min(Cap, first < 0 ? floor : ranked.Worths[first]);
        _second[row] = Math.Min(Cap, second < 0 ? floor : ranked.Worths[second]);
        _bestPlace[row] = first < 0 ? Nobody : PlaceOf[ranked.Columns[first]];
        _secondPlace[row] = second < 0 ? Nobody : PlaceOf[ranked.Columns[second]];

        // The charge may not depend on how long another thread has made the list.
        Meter.Charge(Cost.TableRows(2, second < 0 ? Table.Columns / Places : second / 2));
    }

    [MethodImpl(Lanes.Inline)]
    private (int First, int Second) FirstTwoChosen(RankedRow ranked, double floor)
    {
        var (columns, worths, placeOf) = (ranked.Columns, ranked.Worths, PlaceOf);
        var first = -1;
        for (var i = 0; i < columns.Length; i++)
        {
            if (placeOf[columns[i]] == Nobody)
                continue;
            if (worths[i] <= floor)
                break;
            if (first >= 0)
                return (first, i);
            first = i;
        }
        return (first, -1);
    }

    // Appends to the list of rows those in which a place has this rank, and returns the list's length.
    private int ListRows(int[] placeByRow, int place, int count)
    {
        var row = Array.IndexOf(placeByRow, place);
        while (row >= 0)
        {
            _rows[count++] = row;
            row = Array.IndexOf(placeByRow, place, row + 1);
        }
        return count;
    }
}
