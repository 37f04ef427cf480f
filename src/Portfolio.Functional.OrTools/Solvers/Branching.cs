namespace Portfolio.Functional.OrTools;

/// <summary>Branch and bound around a solver, for what its answers may get wrong and a variable's bounds can put right.</summary>
internal static class Branching
{
    // A part is not searched for a gain below this share.
    private const double Gap = 1e-10;

    /// <summary>The best answer over all the parts, within the call's work.</summary>
    /// <param name="whole">The call.</param>
    /// <param name="solve">A part's answer, with the smaller parts that cover it if the answer does not settle it.</param>
    /// <param name="cancellation">Leaves the remaining parts unsearched.</param>
    public static Solved Search(Call whole, Func<Call, (Solved, Call[])> solve, CancellationToken cancellation)
    {
        var (root, parts) = solve(whole);
        if (parts.Length == 0)
            return root;
        var open = new Stack<(Call Part, double Ceiling)>(parts.Select(part => (part, root.Ceiling)));
        var (best, ceiling, work, isOptimal) = (root.Values, double.NegativeInfinity, root.Work, true);
        while (open.TryPop(out var next))
        {
            var isBeaten =
                best is not null && next.Ceiling <= whole.WeightOf(best) + Gap * Math.Abs(whole.WeightOf(best));
            if (isBeaten || work >= whole.Work || cancellation.IsCancellationRequested)
            {
                ceiling = Math.Max(ceiling, next.Ceiling);
                isOptimal &= isBeaten;
                continue;
            }
            var (solved, smaller) = solve(next.Part with { Work = whole.Work - work, Start = null });
            work += solved.Work;
            if (solved.IsUnbounded && smaller.Length == 0)
                return solved with { Work = work };
            if (whole.WeightOf(solved.Values) > whole.WeightOf(best))
                best = solved.Values;
            var limit = Math.Min(next.Ceiling, solved.Ceiling);
            foreach (var part in smaller)
                open.Push((part, limit));
            if (smaller.Length > 0)
                continue;
            ceiling = Math.Max(ceiling, limit);
            isOptimal &= solved.IsOptimal || double.IsNegativeInfinity(limit);
        }
        return new(best, Math.Max(ceiling, whole.WeightOf(best)), work) { IsOptimal = isOptimal && best is not null };
    }
}
