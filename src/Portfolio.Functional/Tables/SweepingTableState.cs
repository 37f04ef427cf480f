using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The table state for many rows and few columns, where rankings would save little. One sweep over the table prices every swap, and
/// serves until the next is made.
/// </summary>
internal sealed class SweepingTableState : LeadersTableState
{
    // By column, and then by place.
    private double[][]? _gains;

    public SweepingTableState(WorthTable table, int[] chosen, Meter meter, double cap)
        : base(table, chosen, meter, cap)
    {
        FindLeaders();
        ScaleRounding(_best);
    }

    private double[][] AllGains => _gains ??= Array.ConvertAll(Sets.All(Table.Columns), column => Gains(Table[column]));

    // Every swap sends the search back to every place, so any will do.
    public override int LeastMissed() => 0;

    public override int? BestColumn(int place, Func<int, bool>? allows)
    {
        var (best, toBeat) = ((int?)null, MinimumGain);
        foreach (var (column, gains) in AllGains.Index())
            if (gains[place] > toBeat && !Holds(column) && allows?.Invoke(column) != false)
                (best, toBeat) = (column, gains[place]);
        Meter.Charge(Cost.Step * Table.Columns);
        return best;
    }

    protected override void OnSwap(int place)
    {
        FindLeaders();
        for (var other = 0; other < Places; other++)
            if (other != place)
                PlaceChanged?.Invoke(other);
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
        (Value, _gains) = (Table.Mean(best), null);
        Meter.Charge(Cost.Step * (Places + 2) * Table.Rows);
    }
}
