using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A table whose values are all 0 or one same payoff, such as shopping baskets, drawn as bits.</summary>
internal sealed class BasketModel : IndicatorModel
{
    // In a thinner table, a pass over an element's bits costs more than one over a list of its rows.
    private const double LeastDensity = 0.001;
    private const double MostBytes = 2.6e8;

    private readonly ScenarioModel _table;
    private readonly Lazy<ulong[][]> _whole;

    private BasketModel(ScenarioModel table, double payoff)
        : base(Array.ConvertAll(table.Means, mean => mean / payoff), Sets.Filled(table.Count, payoff))
    {
        _table = table;
        _whole = new(() =>
        {
            var rows = EmptyRows(MostDraws);
            Mark(Sets.All(table.Rows), rows);
            return rows;
        });
    }

    /// <summary>So many draws are every row once, and then empty rows.</summary>
    public override int MostDraws => Sample.WholeGrains(_table.Rows);

    public int Cells => _table.Cells;

    public override Layout Layout => Layout.Bits(Cost.BitDraw);

    protected override object?[] Parts => [_table];

    /// <summary>Null unless the table is of that kind, its rows weigh the same, and its bits are worth having.</summary>
    public static BasketModel? Of(ScenarioModel table) =>
        table.Sparse is { Unit: > 0, Density: >= LeastDensity } cells
        && (double)table.Count * table.Rows / 8 <= MostBytes
        && table.IsEven
            ? new(table, cells.Unit)
            : null;

    public override ValueModel Project(int[] source, double sign) => _table.Project(source, sign);

    public override double[] DrawOne(Seed seed) => _table.DrawOne(seed);

    public override void Fill(Seed seed, ulong[][] rows, Workers workers)
    {
        Array.ForEach(rows, Array.Clear);
        Mark(_table.DrawRows(rows[0].Length * 64, seed), rows);
    }

    public override Func<int, ulong[]> Rows(int count, Seed seed, Workers workers) =>
        count == MostDraws ? e => _whole.Value[e] : base.Rows(count, seed, workers);

    [MethodImpl(Lanes.Hot)]
    private void Mark(int[] drawn, ulong[][] rows)
    {
        var cells = _table.Sparse!;
        for (var draw = 0; draw < drawn.Length; draw++)
            foreach (var e in cells.Elements(drawn[draw]))
                rows[e][draw / 64] |= 1UL << draw;
    }
}
