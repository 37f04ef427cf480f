namespace Portfolio.Functional;

/// <summary>
/// The relaxation for a table's worst row, which is the k-centre problem. A portfolio is worth at least t if its columns cover
/// every row at t. If a <see cref="LagrangianBound"/> on the worths capped at t is below t, none does. Bisection over the table's
/// distinct worths finds the least t that can be ruled out in that way. For a proof, branching tries the covers themselves.
/// </summary>
internal sealed class CentreRelaxation : TableRelaxation
{
    private const int MostStepsEach = 400;

    // Branching on covers of more columns than this seldom ends.
    private const int MostBranched = 12;

    // A bound must fall short of the cap by this share of the worths' range, which rounding cannot explain.
    private const double Margin = 1e-9;

    private readonly Workers _workers;

    // The worths that the optimum may still have, in order, and the first of them that the Lagrangian might yet rule out.
    private readonly List<double> _possible;
    private int _firstUntried;

    public CentreRelaxation(WorthTable table, int count, Meter meter, Workers workers)
        : base(table, count)
    {
        _workers = workers;
        Offer(Descended(table.Greedy(Count), meter));
        var (least, most) = (KnownValue, AllColumns);
        var worths = Sets.All(table.Columns).SelectMany(column => table[column]).Concat(table.Floor);
        _possible = [.. worths.Where(worth => worth >= least && worth <= most).Distinct().Order()];
    }

    public override double Bound => Math.Max(KnownValue, _possible[^1]);

    public override void Tighten(Meter meter)
    {
        _firstUntried = Math.Max(_firstUntried, _possible.BinarySearch(KnownValue) + 1);
        while (_firstUntried < _possible.Count && meter.HasWork)
        {
            var middle = (_firstUntried + _possible.Count) / 2;
            if (RulesOut(_possible[middle], meter))
                _possible.RemoveRange(middle, _possible.Count - middle);
            else
                _firstUntried = middle + 1;
        }
    }

    /// <summary>The only way to learn the size of this proof is to try it, so the result is kept.</summary>
    public override bool IsProvable(double work)
    {
        var meter = _workers.Meter(work);
        while (Count <= MostBranched && !Proves(KnownValue) && meter.HasWork)
        {
            var cover = Cover(
                [],
                [.. Sets.All(Table.Rows).Where(row => Table.Weights[row] > 0 && Table.Floor[row] <= KnownValue)],
                [],
                meter
            );
            if (cover is not null)
                Offer([.. cover.Union(Known).Take(Count)]);
            else if (meter.HasWork)
                _possible.RemoveAll(worth => worth > KnownValue);
        }
        return Proves(KnownValue);
    }

    public override int[] Optimum(CancellationToken cancellation = default) => Known;

    private bool RulesOut(double worth, Meter meter)
    {
        var start = Descended(Known, meter, worth);
        Offer(start);
        if (KnownValue >= worth)
            return false;
        var capped = Table.Mean(Array.ConvertAll(Table.Best(start), best => Math.Min(worth, best)));
        var enough = worth - Margin * (Math.Abs(worth) + worth - _possible[0]);
        var lagrangian = new LagrangianBound(Table, Count, start, _workers, worth);
        for (
            var step = 0;
            step < MostStepsEach && !lagrangian.HasConverged && lagrangian.Value >= enough && meter.HasWork;
            step++
        )
            lagrangian.Step(capped, meter);
        return lagrangian.Value < enough;
    }

    // Columns that beat the known value in all the open rows. Some column must cover the row that has fewest, so each is tried.
    private int[]? Cover(int[] chosen, int[] openRows, HashSet<int> ruledOut, Meter meter)
    {
        if (openRows.Length == 0)
            return chosen;
        if (chosen.Length == Count)
            return null;
        var scarcest = openRows.Select(row => Table.Covering(row, KnownValue)).MinBy(columns => columns.Count);
        meter.Charge(Cost.Lookup * openRows.Length);
        int[] candidates = [.. scarcest.Where(column => !ruledOut.Contains(column))];
        int[]? cover = null;
        foreach (var column in candidates.TakeWhile(_ => cover is null && meter.HasWork))
        {
            var worths = Table[column];
            meter.Charge(Cost.Lookup + 2 * Cost.Step * openRows.Length);
            cover = Cover(
                [.. chosen, column],
                Array.FindAll(openRows, row => worths[row] <= KnownValue),
                ruledOut,
                meter
            );

            // Every cover with this column has now been tried.
            ruledOut.Add(column);
        }
        ruledOut.ExceptWith(candidates);
        return cover;
    }
}
