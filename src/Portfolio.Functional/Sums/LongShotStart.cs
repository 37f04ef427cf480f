namespace Portfolio.Functional;

/// <summary>
/// The start where some elements are long shots: seldom active, and then worth so much that the solution which holds one wins. Draws
/// hardly show them, and a second holder gains nothing. So each solution in turn takes the best of those that are still free.
/// </summary>
internal sealed class LongShotStart(Instance instance, PayoffModel model, double usualLead) : IStart<Point>
{
    public string Name => "long shots";

    public string Description => "Give each element that seldom pays, but pays much, to one solution.";

    /// <summary>The start, if there is a long shot.</summary>
    public static LongShotStart? For(Instance instance)
    {
        if (instance is not { Goal.IsScore: true, Oracle.HasAmounts: false, Model: PayoffModel model })
            return null;
        var deviation = Math.Sqrt(instance.Single.Elements.Total(model.Variances));
        return Array.Exists(model.LongShots(deviation), e => model.Payoffs[e] > 0)
            ? new(instance, model, deviation)
            : null;
    }

    // Among very many elements the work may end before every solution has had its turn. A matroid's disjoint bases are quicker.
    public Point[][] Build(SearchContext<Point> context)
    {
        var disjoint = instance.Oracle is MatroidOracle matroid
            ? PaperRecipes.DisjointBases(instance, matroid, context.ToChoose)
            : [];
        return [.. new[] { InTurn(context), disjoint }.Where(each => each.Length > 0).Select(context.Entries.Fill)];
    }

    private Point[] InTurn(SearchContext<Point> context)
    {
        // What a long shot adds to its first holder, if that trails the best by the usual lead.
        var unclaimed = new double[model.Count];
        foreach (var e in model.LongShots(usualLead))
            unclaimed[e] = model.Probabilities[e] * Math.Max(0, model.Payoffs[e] - usualLead);
        List<Point> solutions = [];
        void Claim(int[] elements) => Array.ForEach(elements, e => unclaimed[e] = 0);
        Array.ForEach(instance.Entries.KeptSets, Claim);

        var meter = context.Calls.Half(context.Workers, context.Budget.Search / 4);

        // Any element's mean counts when its solution is the best, which is one time in so many.
        Point? BestAmong(int entries)
        {
            if (entries == 1)
                return instance.Single.Point;
            meter.Charge(Cost.Step * model.Count);
            var weights = Array.ConvertAll(Sets.All(model.Count), e => model.Means[e] / entries + unclaimed[e]);
            return instance.Oracle.Solve(new(weights), meter).Point;
        }

        // A long shot that loses its place among few entries may win it among all.
        Point? Next() =>
            new[] { instance.Entries.Count + solutions.Count + 1, context.K }
                .Distinct()
                .Select(BestAmong)
                .FirstOrDefault(solution => solution is not null && !solutions.Contains(solution));
        while (solutions.Count < context.ToChoose && meter.HasWork && Next() is { } next)
        {
            solutions.Add(next);
            Claim(next.Elements);
        }
        return [.. solutions];
    }
}
