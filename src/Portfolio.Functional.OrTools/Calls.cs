namespace Portfolio.Functional.OrTools;

/// <summary>Puts a request on elements into a solver's terms: weights, bounds and further rows on all the variables.</summary>
internal sealed class Calls(ElementMap map)
{
    // A floor on exposure can demand a continuous variable. It is then this far from 0, well clear of the solver's tolerance.
    private const double LeastLockedAmount = 1e-4;

    // Amounts are written to twelve digits, so a continuous one is held to within this share of itself.
    private const double AmountRounding = 1e-11;

    private readonly Column[] _columns = map.Program.Columns;

    /// <summary>The call for a request.</summary>
    public Call For(Request request)
    {
        var call = Unfixed(map.ByColumn(request.Weights));
        foreach (var j in map.Columns.At(request.Banned))
        {
            call.Lower[j] = Math.Max(call.Lower[j], 0);
            call.Upper[j] = Math.Min(call.Upper[j], 0);
        }
        List<(int, double)> nonZero = [];
        foreach (var j in map.Columns.At(request.Locked))
        {
            var least = _columns[j].IsInteger ? 1 : LeastLockedAmount;
            if (call.Lower[j] < 0 && call.Upper[j] > 0)
                nonZero.Add((j, least));
            else if (call.Upper[j] > 0)
                call.Lower[j] = Math.Max(call.Lower[j], least);
            else
                call.Upper[j] = Math.Min(call.Upper[j], -least);
        }
        Row RowOf(LinearRule rule) =>
            new("", double.NegativeInfinity, rule.Limit, map.Columns.At(rule.Elements), rule.Coefficients);
        return call with
        {
            NonZero = [.. nonZero],
            Rows = Array.ConvertAll(request.Rules, RowOf),
            Gap = request.Gap,
            Start = request.Start?.Variables,
        };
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

    private Call Unfixed(double[] weights) =>
        new(
            weights,
            Array.ConvertAll(_columns, column => column.Lower),
            Array.ConvertAll(_columns, column => column.Upper)
        );
}
