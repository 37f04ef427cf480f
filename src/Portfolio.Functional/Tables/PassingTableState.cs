namespace Portfolio.Functional;

/// <summary>The table state for a few places. It finds the best of the other places' columns, and passes over every column against that.</summary>
internal sealed class PassingTableState : TableState
{
    private readonly double[] _levels;

    public PassingTableState(WorthTable table, int[] chosen, Meter meter, double cap)
        : base(table, chosen, meter, cap)
    {
        _levels = new double[table.Rows];
        Value = ValueWithout(Nobody);
        ScaleRounding(_levels);
    }

    // Every swap sends the search back to every place, so any will do.
    public override int LeastMissed() => 0;

    public override int? BestColumn(int place, Func<int, bool>? allows)
    {
        var toBeat = Value - ValueWithout(place) + MinimumGain;
        int? best = null;
        for (var column = 0; column < Table.Columns; column++)
        {
            var gain = TableKernel.Gain(Table[column], _levels, Table.Weights, Cap);
            if (gain > toBeat && !Holds(column) && allows?.Invoke(column) != false)
                (best, toBeat) = (column, gain);
        }
        Meter.Charge(Table.Columns * Cost.TablePass(Table.Rows));
        return best;
    }

    public override double[] Gains(double[] worths) =>
        Array.ConvertAll(Sets.All(Places), place =>
            ValueWithout(place) + TableKernel.Gain(worths, _levels, Table.Weights, Cap) - Value
        );

    protected override void OnSwap(int place)
    {
        Value = ValueWithout(Nobody);
        for (var other = 0; other < Places; other++)
            if (other != place)
                PlaceChanged?.Invoke(other);
    }

    // Leaves each row's best worth without that place in the levels.
    private double ValueWithout(int place)
    {
        Table.Floor.CopyTo(_levels, 0);
        for (var other = 0; other < Places; other++)
            if (other != place)
                Table.Raise(this[other], _levels, _levels);
        if (double.IsFinite(Cap))
            foreach (ref var level in _levels.AsSpan())
                level = double.MinNative(level, Cap);
        Meter.Charge((Places + 6) * Cost.TablePass(Table.Rows));
        return Table.Mean(_levels);
    }
}
