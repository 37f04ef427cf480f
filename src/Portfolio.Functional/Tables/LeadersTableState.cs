using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// A table state in which each row knows its best and second-best chosen column. Putting column c in place p then gains
/// adding(c) − removing(p) + refund(c, p). The first term is what c adds above the rows' best. The second is what the rows that p
/// leads would lose by falling to their second best. The third is the part of that loss which c saves.
/// </summary>
internal abstract class LeadersTableState(WorthTable table, int[] chosen, Meter meter, double cap)
    : TableState(table, chosen, meter, cap)
{
    // For each row. Where the floor stands in for a column, the place is Nobody.
    protected readonly double[] _best = new double[table.Rows];
    protected readonly double[] _second = new double[table.Rows];
    protected readonly int[] _bestPlace = new int[table.Rows];

    protected readonly double[] _removing = new double[chosen.Length];

    // Room for a list of rows.
    protected readonly int[] _rows = new int[table.Rows];

    // One pass prices every place, as in FasterPAM (Schubert and Rousseeuw, 2021).
    [MethodImpl(Lanes.Hot)]
    public sealed override double[] Gains(double[] worths)
    {
        var (best, second, leader, weights, cap) = (_best, _second, _bestPlace, Table.Weights, Cap);

        // The floor's rows have a refund of 0, which goes to a spare place before the others.
        var refunds = new double[Places + 1];
        var adding = 0.0;
        var count = TableKernel.RowsAbove(worths, second, _rows);
        foreach (var row in _rows.AsSpan(0, count))
        {
            var worth = double.MinNative(cap, worths[row]);
            adding += weights[row] * double.MaxNative(0, worth - best[row]);
            refunds[leader[row] + 1] += weights[row] * (double.MinNative(worth, best[row]) - second[row]);
        }
        Meter.Charge(Cost.TablePass(Table.Rows) + 2 * Cost.Step * (count + Places));
        var gains = new double[Places];
        for (var place = 0; place < gains.Length; place++)
            gains[place] = adding - _removing[place] + refunds[place + 1];
        return gains;
    }
}
