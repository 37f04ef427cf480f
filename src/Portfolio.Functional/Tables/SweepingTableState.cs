using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The table state for many rows and few columns, where rankings would save little. It sweeps round the table, and one pass
/// over a column prices it in every place.
/// </summary>
internal sealed class SweepingTableState : LeadersTableState
{
    // A swap is taken from the first so many columns that offer one. A descent then needs a few sweeps, and not one for each swap.
    private const int ColumnsAtOnce = 32;

    // The columns that have been priced since the last swap, each with its gain in every place.
    private readonly List<(int Column, double[] Gains)> _priced = [];
    private int _next;

    public SweepingTableState(WorthTable table, int[] chosen, Meter meter, double cap)
        : base(table, chosen, meter, cap)
    {
        FindLeaders();
        ScaleRounding(_best);
    }

    // Every swap sends the search back to every place, so any will do.
    public override int LeastMissed() => 0;

    public override int? BestColumn(int place, Func<int, bool>? allows)
    {
        while (true)
        {
            var (best, toBeat) = ((int?)null, MinimumGain);
            foreach (var (column, gains) in _priced)
                if (gains[place] > toBeat && !Holds(column) && allows?.Invoke(column) != false)
                    (best, toBeat) = (column, gains[place]);
            Meter.Charge(Cost.Step * _priced.Count);
            if (best is not null && PlaceChanged is not null || _priced.Count == Table.Columns)
                return best;

            // If the new columns gain only elsewhere, a descent goes there first, and comes back.
            if (PriceMore() is { } other && other != place && PlaceChanged is { } revisit)
            {
                revisit(other);
                revisit(place);
                return null;
            }
        }
    }

    // Returns the place in which one of the next columns gains most, if any gains.
    private int? PriceMore()
    {
        var (bestPlace, toBeat) = ((int?)null, MinimumGain);
        for (var i = 0; i < ColumnsAtOnce && _priced.Count < Table.Columns; i++, _next = (_next + 1) % Table.Columns)
        {
            var gains = Gains(Table[_next]);
            _priced.Add((_next, gains));
            if (!Holds(_next) && gains.Max() > toBeat)
                (bestPlace, toBeat) = (Array.IndexOf(gains, gains.Max()), gains.Max());
        }
        return bestPlace;
    }

    protected override void OnSwap(int place)
    {
        FindLeaders();
        for (var other = 1; other <= Places; other++)
            PlaceChanged?.Invoke((place + other) % Places);
    }

    [MethodImpl(Lanes.Hot)]
    private void FindLeaders()
    {
        var (best, second, leader, cap) = (_best, _second, _bestPlace, Cap);
        for (var row = 0; row < best.Length; row++)
            best[row] = second[row] = double.MinNative(cap, Table.Floor[row]);
        Array.Fill(leader, Nobody);
        for (var place = 0; place < Places; place++)
        {
            var worths = Table[this[place]];
            for (var row = 0; row < best.Length; row++)
            {
                var worth = double.MinNative(cap, worths[row]);
                leader[row] += (place - leader[row]) * (worth > best[row] ? 1 : 0);
                second[row] = double.MaxNative(second[row], double.MinNative(best[row], worth));
                best[row] = double.MaxNative(best[row], worth);
            }
        }
        Array.Clear(_removing);
        for (var row = 0; row < best.Length; row++)
            if (leader[row] != Nobody)
                _removing[leader[row]] += Table.Weights[row] * (best[row] - second[row]);
        Value = Table.Mean(best);
        _priced.Clear();
        Meter.Charge(Cost.Step * (Places + 2) * Table.Rows);
    }
}
