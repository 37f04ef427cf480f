namespace Portfolio.Functional.OrTools;

/// <summary>Puts a query on elements into a solver's terms: weights, bounds and further rows on all the variables.</summary>
internal sealed class Calls(ElementMap map, Engine engine)
{
    // A locked continuous variable must be at least this far from 0, which is well clear of the solver's tolerance.
    private const double LeastLockedAmount = 1e-4;

    // Amounts are written to twelve digits, so a continuous one is held to within this share of itself.
    private const double AmountRounding = 1e-9;

    // An integer variable whose relaxed value is further than this from the centre's differs from it.
    private const double Fraction = 1e-4;

    private readonly Column[] _columns = map.Program.Columns;
    private readonly int[] _integers = Array.FindAll(Sets.All(map.Program.Columns.Length), j =>
        map.Program.Columns[j].IsInteger
    );

    public int Integers => _integers.Length;

    /// <summary>The call for a query, leaving aside its neighbourhood.</summary>
    public Call For(Query query)
    {
        var call = Unfixed(map.ByColumn(query.Weights));
        foreach (var j in map.Columns.Pick(query.Banned))
        {
            call.Lower[j] = Math.Max(call.Lower[j], 0);
            call.Upper[j] = Math.Min(call.Upper[j], 0);
        }
        foreach (var j in map.Columns.Pick(query.Locked))
        {
            var least = _columns[j].IsInteger ? 1 : LeastLockedAmount;
            if (_columns[j].Upper > 0)
                call.Lower[j] = Math.Max(call.Lower[j], least);
            else
                call.Upper[j] = Math.Min(call.Upper[j], -least);
        }
        var apart = query.Apart?.Others.SelectMany(other => Apart(other, query.Apart.Least)) ?? [];
        Row[] rows =
        [
            .. apart.Select(row => new Row(
                "",
                double.NegativeInfinity,
                row.Limit,
                map.Columns.Pick(row.Elements),
                row.Coefficients
            )),
        ];
        var start = query.Start is { } point && query.Allows(point.Elements) ? point.Variables : null;
        return call with { Rows = rows, Start = start };
    }

    /// <summary>
    /// The call that holds every element at a solution's amount, exactly or to within rounding, and leaves the hidden
    /// variables free.
    /// </summary>
    public Call Completing(Point point, bool isExact)
    {
        var call = Unfixed(new double[_columns.Length]);
        var amounts = point.Dense(map.Columns.Length);
        foreach (var (e, j) in map.Columns.Index())
        {
            var slack = isExact || _columns[j].IsInteger ? 0 : AmountRounding * Math.Abs(amounts[e]);
            call.Lower[j] = amounts[e] - slack;
            call.Upper[j] = amounts[e] + slack;
        }
        return call;
    }

    /// <summary>
    /// The call with all but a few integer variables held at the centre's values. Freeing those in which good solutions differ is crossover
    /// (Rothberg, 2007), and freeing those in which the relaxation differs is RINS (Danna, Rothberg and Le Pape, 2005).
    /// </summary>
    public Call Within(Call call, Neighbourhood near, Meter meter)
    {
        if (near.Centre.Variables is not { } centre)
            return call;
        var rng = new Rng(near.Seed);
        var relaxed = near.UsesRelaxation ? engine.Relax(call) : null;
        meter.Charge(relaxed?.Work ?? 0);
        IEnumerable<int> Differing(double[]? guide) =>
            guide is null ? [] : rng.Choose(_integers.Where(j => Math.Abs(guide[j] - centre[j]) > Fraction), near.Size);
        var ranked = near.Guides.Select(guide => guide.Variables).Prepend(relaxed?.Values).SelectMany(Differing);

        // A variable's reduced cost is what changing it costs the relaxation. Noise varies the choice from call to call.
        var others = relaxed?.ReducedCosts is { } reduced
            ? _integers.OrderBy(j => Math.Abs(reduced[j]) * rng.Uniform())
            : rng.Choose(_integers, near.Size).AsEnumerable();

        var freed = ranked.Concat(others).Distinct().Take(near.Size).ToHashSet();
        double[] lower = [.. call.Lower];
        double[] upper = [.. call.Upper];

        // Where the centre breaks the query's own locks, the variable has to move.
        foreach (var j in _integers.Where(j => !freed.Contains(j) && lower[j] <= centre[j] && centre[j] <= upper[j]))
            lower[j] = upper[j] = centre[j];
        return call with { Lower = lower, Upper = upper };
    }

    private Call Unfixed(double[] weights) =>
        new(
            weights,
            Array.ConvertAll(_columns, column => column.Lower),
            Array.ConvertAll(_columns, column => column.Upper)
        );

    // These rows count elements, so they are used only where all are binary.
    private IEnumerable<Inequality> Apart(int[] other, int least) =>
        least == 0
            ? [Inequality.Excluding(other, map.Columns.Length)]
            :
            [
                Inequality.AtMost(other, other.Length - least),
                Inequality.AtLeast(Sets.All(map.Columns.Length).Minus(other), least),
            ];
}
