namespace Portfolio.Functional.OrTools;

/// <summary>Finds bounds that the rows imply. A flow often has none of its own, but cannot exceed the demand that it serves.</summary>
internal static class BoundPropagation
{
    // Each pass carries a bound across at least one more row.
    private const int MostPasses = 12;

    // Allows for the rows' tolerance.
    private const double Slack = 1e-6;

    /// <summary>Bounds that every solution keeps.</summary>
    public static (double[] Lower, double[] Upper) Of(LinearProgram program)
    {
        var lower = Array.ConvertAll(program.Columns, column => column.Lower);
        var upper = Array.ConvertAll(program.Columns, column => column.Upper);
        for (var pass = 0; pass < MostPasses; pass++)
        {
            double[] before = [.. lower, .. upper];
            foreach (var row in program.Rows)
            {
                Tighten(row, sign: 1, row.Upper, lower, upper);
                Tighten(row, sign: -1, -row.Lower, lower, upper);
            }
            if (lower.Concat(upper).SequenceEqual(before))
                break;
        }
        return (lower, upper);
    }

    // Under sign × row ≤ limit, each term is at most the limit less the least that the others can be.
    private static void Tighten(Row row, int sign, double limit, double[] lower, double[] upper)
    {
        if (double.IsInfinity(limit))
            return;
        double LeastTerm(int i)
        {
            var coefficient = sign * row.Coefficients[i];
            return coefficient == 0 ? 0 : coefficient * (coefficient > 0 ? lower : upper)[row.Columns[i]];
        }
        var least = Array.ConvertAll(Positions.UpTo(row.Columns.Length), LeastTerm);
        var unlimited = least.Count(double.IsInfinity);
        var total = least.Where(double.IsFinite).Sum();
        var slack = Slack * (1 + least.Where(double.IsFinite).Sum(Math.Abs) + Math.Abs(limit));
        for (var i = 0; i < least.Length; i++)
        {
            var coefficient = sign * row.Coefficients[i];
            var isUnlimited = double.IsInfinity(least[i]);
            if (coefficient == 0 || unlimited > (isUnlimited ? 1 : 0))
                continue;
            var bound = (limit + slack - total + (isUnlimited ? 0 : least[i])) / coefficient;
            var j = row.Columns[i];
            if (coefficient > 0)
                upper[j] = Math.Min(upper[j], bound);
            else
                lower[j] = Math.Max(lower[j], bound);
        }
    }
}
