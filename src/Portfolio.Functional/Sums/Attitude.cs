namespace Portfolio.Functional;

/// <summary>
/// The start for a tail or a target. Weights near the means cannot find a solution that is good for its low variance, or for a far
/// chance. So each element is weighed by its certainty equivalent, ln E exp(θ × value) / θ, which is the mean plus θ / 2 times the
/// variance for a normal value. A negative θ is averse to risk and a positive one seeks it. Several are tried.
/// </summary>
/// <param name="instance">The problem.</param>
internal sealed class Attitude(Instance instance) : IStart<Point>
{
    // The sizes of θ, over the distance from the mean that matters, double from the least. For a normal score that distance is z
    // deviations, and the best size is about z or z².
    private const double LeastSize = 0.5;
    private const int Sizes = 8;

    public string Name => "attitudes to risk";

    public string Description =>
        "Take the best solutions for the means less a penalty on risk, or plus a bonus, of several sizes.";

    public static bool Applies(Instance instance) =>
        instance is { Model.IsCertain: false, Goal: TargetStep or RiskGoal { Regret: null } };

    /// <summary>Each element's certainty equivalent: exactly where the model knows it, and otherwise as for a normal value.</summary>
    public static double[] Weights(ValueModel model, double[] variances, double theta) =>
        Array.ConvertAll(Sets.All(model.Count), e =>
            model is { IsIndependent: true, Tilted: { } tilted }
                ? tilted.LogMoment(e, theta) / theta
                : model.Means[e] + theta * variances[e] / 2
        );

    /// <summary>So many solutions for such weights. An element's bonus is worth less each time that it is taken, and its penalty more.</summary>
    public static Point[] Spread(Instance instance, double[] first, int count, Meter meter)
    {
        var means = instance.Model.Means;
        double[] weights = [.. first];
        List<Point> solutions = [];
        while (
            solutions.Count < count
            && meter.HasWork
            && instance.Oracle.Solve(new([.. weights]), meter).Point is { } solution
        )
        {
            solutions.Add(solution);
            foreach (var e in solution.Elements)
                weights[e] = first[e] > means[e] ? (weights[e] + means[e]) / 2 : weights[e] + first[e] - means[e];
        }
        return [.. solutions];
    }

    public Point[][] Build(SearchContext<Point> context)
    {
        var (model, best) = (instance.Model, instance.Single.Point);
        var variances = model.Variances ?? Variances(model, context.Seed.Split(Streams.Candidates));
        var deviation = Math.Sqrt(best.Elements.Select((e, i) => Math.Pow(best.AmountAt(i), 2) * variances[e]).Sum());
        var distance = instance.Goal.Threshold - best.Total(model.Means) ?? 0;
        var unit = (distance > 0 ? 1 : -1) / Math.Max(deviation, Math.Abs(distance));
        if (!double.IsFinite(unit))
            return [];

        var calls = context.Calls.TakeUpTo(Sizes * context.ToChoose) / Sizes;
        var found = context.Workers.Map(Sizes, size =>
            Spread(
                instance,
                Weights(model, variances, unit * LeastSize * (1 << size)),
                calls,
                context.Workers.Meter(context.Budget.StartRace, calls)
            )
        );
        return
        [
            .. found
                .Where(solutions => solutions.Length > 0)
                .Select(solutions => context.Entries.Fill(solutions.Distinct())),
        ];
    }

    private static double[] Variances(ValueModel model, Seed seed)
    {
        var sample = model.Outcomes(Sample.Grain)?.Whole(Workers.One) ?? model.Draw(Sample.Grain, seed, Workers.One);
        var (column, weighted) = (new float[sample.Count], new float[sample.Count]);
        return Array.ConvertAll(Sets.All(model.Count), e =>
        {
            Array.Fill(column, (float)(sample.Shifts[e] - model.Means[e]));
            sample.Add(e, 1, 0, column);
            column.CopyTo(weighted, 0);
            ScoreKernel.Scale(sample.Weights, weighted);
            return ScoreKernel.Dot(column, weighted);
        });
    }
}
