namespace Portfolio.Functional;

/// <summary>
/// New solutions from the oracle alone: the best solution for values that lie between the means and one random draw. Near the
/// means it is good on average, and near the draw it wins when that kind of draw comes up.
/// </summary>
internal static class Perturbation
{
    // How far the values move to the draw is spread evenly, on a logarithmic scale, between these. Above 1 counts as 1.
    private const double FarthestMove = 1.5;
    private const double NearestOverFarthest = 0.1;

    // A solution to stay near gets a bonus on each element, of up to this many times their typical move.
    private const double MostPull = 3;

    /// <param name="model">The values.</param>
    /// <param name="near">A solution to lean towards, or an empty one.</param>
    /// <param name="rng">The draws.</param>
    /// <param name="meter">Charged for the draw.</param>
    public static double[] Weights(ValueModel model, int[] near, Rng rng, Meter meter)
    {
        var means = model.Means;
        var weights = model.DrawOne(rng.Split(), meter);
        var move = Math.Min(1, FarthestMove * Math.Pow(NearestOverFarthest, rng.Uniform()));
        var typicalMove = 0.0;
        foreach (var e in near)
            typicalMove += Math.Abs(weights[e] - means[e]) * move / near.Length;
        for (var e = 0; e < weights.Length; e++)
            weights[e] = means[e] + move * (weights[e] - means[e]);
        var pull = typicalMove * (MostPull * rng.Uniform());
        foreach (var e in near)
            weights[e] += pull;
        return weights;
    }

    /// <summary>So many solutions, at one oracle call each. The best single solution stands in if a call fails.</summary>
    public static Point[] Solutions(Instance instance, int count, Seed seed, Workers workers) => workers.Map(count, j =>
        {
            var meter = workers.Meter(calls: 1);
            var query = new Query(Weights(instance.Model, [], new(seed.Split(j)), meter))
            {
                Start = instance.Oracle.IsSlow ? instance.Single.Point : null,
            };
            return instance.Oracle.Solve(query, meter).Point ?? instance.Single.Point;
        });

    public static Tastes Tastes(Instance instance) =>
        new(
            (rng, meter) => Weights(instance.Model, [], rng, meter),
            Math.Max(1e-9, instance.Single.Elements.Sum(e => Math.Abs(instance.Model.Means[e])) / instance.Size)
        );
}
