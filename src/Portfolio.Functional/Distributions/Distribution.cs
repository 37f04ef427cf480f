using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Builds distributions over the caller's elements, which must be distinct. A score is the sum of a solution's values.</summary>
public static partial class Distribution
{
    private const double NearOne = 0.0500001;

    /// <summary>Independent elements, each worth its <paramref name="payoff"/> (1 if absent) with its probability and else 0.</summary>
    public static Either<Failure, Distribution<T>> Bernoulli<T>(
        IEnumerable<T> elements,
        Func<T, double> probability,
        Func<T, double>? payoff = null
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var (p, values) = (
            checks.Probabilities(ground, probability),
            checks.Numbers(ground, payoff ?? (_ => 1), "value")
        );
        return checks.Then(() => new Distribution<T>(ground, new PayoffModel(p, values, Sets.All(ground.Count))));
    }

    /// <summary>Independent normal values. A deviation of 0 makes a value certain.</summary>
    public static Either<Failure, Distribution<T>> Normal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, double> deviation
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var (means, deviations) = (checks.Numbers(ground, mean, "mean"), checks.NonNegative(ground, deviation, "sd"));
        return checks.Then(() =>
            new Distribution<T>(ground, new NormalModel(means, deviations, Sets.All(ground.Count)))
        );
    }

    /// <summary>Independent log-normal values, never negative, with these means and deviations (not their logarithms').</summary>
    public static Either<Failure, Distribution<T>> LogNormal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, double> deviation
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var (means, deviations) = (
            checks.NonNegative(ground, mean, "mean"),
            checks.NonNegative(ground, deviation, "sd")
        );
        for (var e = 0; e < means.Length; e++)
            if (means[e] == 0 && deviations[e] > 0)
                checks.Add($"{ground.Name(e)} has mean 0 and is never negative, so its sd must be 0.", "sd", e);
        return checks.Then(() =>
            new Distribution<T>(ground, new LogNormalModel(means, deviations, Sets.All(ground.Count)))
        );
    }

    /// <summary>Jointly normal values for at most 2,000 elements. The covariance must be symmetric and positive semidefinite.</summary>
    public static Either<Failure, Distribution<T>> CorrelatedNormal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, T, double> covariance
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var means = checks.Numbers(ground, mean, "mean");
        double[][] matrix = checks.Within(ground.Count, CorrelatedModel.LargestBlock, "correlated elements")
            ? [.. ground.Items.Select(first => ground.Read(second => covariance(first, second)))]
            : [];
        for (var i = 0; i < matrix.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                if (
                    !(
                        Math.Abs(matrix[i][j] - matrix[j][i]) <= 1e-9 * Math.Abs(matrix[i][j])
                        && Checks.IsOrdinary(matrix[i][j] / Limits.Magnitude)
                    )
                )
                    checks.Add(
                        $"The covariance of {ground.Name(i)} and {ground.Name(j)} must be a finite number, the same both ways round.",
                        "covariance",
                        i
                    );
            }
        }
        return checks.Bind(() =>
        {
            var linked =
                from e in Sets.All(matrix.Length)
                from f in Enumerable.Range(0, e)
                where matrix[e][f] != 0
                select (e, f);
            var model = CorrelatedModel.Of(checks, ground.Name, means, linked, (e, f) => matrix[e][f]);
            return checks.Then(() => new Distribution<T>(ground, model));
        });
    }

    /// <summary>
    /// Normal values, independent except for the listed pairs. Elements that the pairs link form a group of at most 2,000, and
    /// the cost follows the groups' sizes. If no distribution has the correlations, the failure names the group.
    /// </summary>
    public static Either<Failure, Distribution<T>> BlockNormal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, double> deviation,
        IEnumerable<(T First, T Second, double Correlation)> correlations
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var (means, deviations) = (checks.Numbers(ground, mean, "mean"), checks.NonNegative(ground, deviation, "sd"));
        var pairs = new Dictionary<(int, int), double>();
        foreach (var (i, (first, second, correlation)) in correlations.Index())
        {
            var (known, pair) = (
                checks.Known(ground, [first, second], "correlation", i),
                $"The correlation of {Checks.Name(first)} and {Checks.Name(second)}"
            );
            if (correlation is not (>= -1 and <= 1) || (first.Equals(second) && correlation != 1))
                checks.Add(
                    $"{pair} is {Checks.Format(correlation)}: it must {(first.Equals(second) ? "be 1" : "lie between -1 and 1")}.",
                    "correlation",
                    i
                );
            else if (known is [var e, var f] && !pairs.TryAdd((e, f), correlation) && pairs[(e, f)] != correlation)
                checks.Add($"{pair} is given twice, with different values.", "correlation", i);
        }
        return checks.Bind(() =>
        {
            var linked = pairs.Where(pair => pair.Value != 0).Select(pair => pair.Key);
            var model = CorrelatedModel.Of(
                checks,
                ground.Name,
                means,
                linked,
                (e, f) => e == f ? 1 : pairs.GetValueOrDefault((Math.Min(e, f), Math.Max(e, f))),
                deviations
            );
            return checks.Then(() => new Distribution<T>(ground, model));
        });
    }

    /// <summary>
    /// Log-normal values with these means and deviations, independent except for the listed pairs. The correlations are those of their
    /// logarithms. It is <see cref="BlockNormal"/> with the skewness at which no value is negative.
    /// </summary>
    public static Either<Failure, Distribution<T>> BlockLogNormal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, double> deviation,
        IEnumerable<(T First, T Second, double Correlation)> correlations
    )
        where T : notnull =>
        LogNormal(elements, mean, deviation)
            .Bind(independent => BlockNormal(independent.Elements, mean, deviation, correlations))
            .Map(normal =>
            {
                var variations = normal.Ground.Read(element =>
                    deviation(element) == 0 ? 0 : deviation(element) / mean(element)
                );
                var shapes = Array.ConvertAll(variations, c => SkewedModel.Shape(3 * c + c * c * c));
                return new Distribution<T>(normal.Ground, new SkewedModel(normal.Model, shapes));
            });

    /// <summary>A table of scenarios, such as past data, with one value for each element in every row. It is evaluated exactly.</summary>
    /// <param name="elements">The table's columns.</param>
    /// <param name="rows">The scenarios, read once.</param>
    /// <param name="weights">One for each row, on any scale; equal if absent.</param>
    public static Either<Failure, Distribution<T>> Scenarios<T>(
        IEnumerable<T> elements,
        IEnumerable<IEnumerable<double>> rows,
        IEnumerable<double>? weights = null
    )
        where T : notnull
    {
        var table = new ScenarioTable<T>(elements);
        foreach (var row in rows.TakeWhile(_ => table.HasRoom))
            table.AddWide(row);
        return table.Finish(weights);
    }

    /// <summary>A table of scenarios that list only their non-zero values, such as shopping baskets. It stays sparse.</summary>
    /// <param name="elements">Every element that a row may name.</param>
    /// <param name="rows">The scenarios, read once. A row names an element at most once.</param>
    /// <param name="weights">One for each row, on any scale; equal if absent.</param>
    public static Either<Failure, Distribution<T>> SparseScenarios<T>(
        IEnumerable<T> elements,
        IEnumerable<IEnumerable<(T Element, double Value)>> rows,
        IEnumerable<double>? weights = null
    )
        where T : notnull
    {
        var table = new ScenarioTable<T>(elements);
        foreach (var row in rows.TakeWhile(_ => table.HasRoom))
            table.AddSparse(row);
        return table.Finish(weights);
    }

    /// <summary>
    /// Any distribution that can be simulated. It is checked here with ten draws. Its means are estimated from up to 16,384
    /// more when they are first needed.
    /// </summary>
    /// <param name="elements">What has a value.</param>
    /// <param name="sampler">
    /// A pure function from a seed to one finite value for each element, in order. Several threads may call it at once.
    /// </param>
    public static Either<Failure, Distribution<T>> FromSampler<T>(
        IEnumerable<T> elements,
        Func<Seed, IEnumerable<double>> sampler
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var source = new UserSampler(sampler, ground.Count, ground.Name);
        return checks.Bind<Distribution<T>>(() =>
            new Distribution<T>(ground, new SamplerModel(source, source.Check(), Sets.All(ground.Count), 1))
        );
    }
}
