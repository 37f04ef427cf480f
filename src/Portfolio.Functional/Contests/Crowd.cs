using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// What prices and popularity say that elements are worth. A portfolio is chosen where the caller's means differ most from
/// that, so its value under the crowd's means shows how much rests on the caller being right.
/// </summary>
public static class Crowd
{
    // Added to a popularity before its logarithm is taken, so that a share of 0 has one.
    private const double Offset = 0.003;

    // A regressor with less than this share of its variation left, once the earlier ones are taken out, says nothing new.
    private const double Degenerate = 1e-9;

    /// <summary>
    /// The crowd's means. Within each group, the caller's means are regressed on cost and on ln(popularity + 0.003), by
    /// least squares over the elements with some popularity. The fitted values, floored at 0, are the result. A group that
    /// nobody picks keeps its means.
    /// </summary>
    /// <param name="elements">What has a mean.</param>
    /// <param name="mean">The caller's means.</param>
    /// <param name="cost">Each element's price.</param>
    /// <param name="popularity">The share of opponents who pick it.</param>
    /// <param name="group">Its position, or the like. If absent, all are one group.</param>
    public static Either<Failure, IReadOnlyDictionary<T, double>> Means<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, double> cost,
        Func<T, double> popularity,
        Func<T, string>? group = null
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var means = checks.Numbers(ground, mean, "mean");
        var costs = checks.Numbers(ground, cost, "cost");
        var shares = checks.Probabilities(ground, popularity, "popularity");
        return checks.Then<IReadOnlyDictionary<T, double>>(() =>
        {
            var fitted = new Dictionary<T, double>();
            foreach (
                var members in Sets.All(ground.Count)
                    .GroupBy(e => group?.Invoke(ground[e]) ?? "")
                    .Select(same => same.ToArray())
            )
            {
                var own = Fitted(means.Pick(members), costs.Pick(members), shares.Pick(members));
                foreach (var (i, e) in members.Index())
                    fitted[ground[e]] = own[i];
            }
            return fitted;
        });
    }

    // Least squares by Gram and Schmidt: each regressor is made orthogonal to those before it, and then fitted by itself.
    private static double[] Fitted(double[] means, double[] costs, double[] shares)
    {
        var popular = Array.FindAll(Sets.All(means.Length), e => shares[e] > 0);
        if (popular.Length == 0)
            return means;
        double Dot(double[] first, double[] second) => popular.Sum(e => first[e] * second[e]);
        double[] Plus(double[] start, double[] along, double[] of, int sign)
        {
            var slope = sign * Dot(of, along) / Dot(along, along);
            return [.. start.Select((value, e) => value + slope * along[e])];
        }
        var fitted = new double[means.Length];
        List<double[]> basis = [];
        foreach (
            var regressor in new[]
            {
                Sets.Filled(means.Length, 1),
                costs,
                Array.ConvertAll(shares, share => Math.Log(share + Offset)),
            }
        )
        {
            var rest = basis.Aggregate(regressor, (left, earlier) => Plus(left, earlier, of: left, sign: -1));
            if (Dot(rest, rest) <= Degenerate * Dot(regressor, regressor))
                continue;
            basis.Add(rest);
            fitted = Plus(fitted, rest, of: means, sign: 1);
        }
        return Array.ConvertAll(fitted, value => Math.Max(0, value));
    }
}
