using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// A start for a pool of alike matches, which swaps do not find. A code is worth the number of matches less the mean weight of
/// its syndromes. Its check matrix is built a column at a time, each one that is not a short sum of the earlier ones.
/// </summary>
internal static class LinearCode
{
    // Favourites stronger than this are worth more than symmetry.
    private const double MostLean = 0.15;

    private const int MostSyndromes = 1 << 16;
    private const int MostTries = 300;

    /// <summary>The best code found, of the most tickets that fit in k; null if the problem has no such shape.</summary>
    public static int[][]? Start(Instance instance, int k, Rng rng, Meter meter)
    {
        if (CountingBounds.Choices(instance) is not { } choices)
            return null;
        var p = ((IndicatorModel)instance.Model).Probabilities;
        var matches = choices
            .Select(match => match.Allowed)
            .Where(outcomes => outcomes.Length > 1)
            .Select(outcomes => outcomes.OrderByDescending(e => p[e]).ToArray())
            .ToArray();
        if (
            matches is not [{ Length: var q }, _, ..]
            || q > k
            || matches.Any(outcomes => outcomes.Length != q || p[outcomes[0]] - p[outcomes[^1]] > MostLean)
            || GaloisField.Of(q) is not { } field
        )
            return null;
        var dimension = Math.Min(matches.Length - 1, (int)Math.Log(k + 0.5, q));
        var checks = matches.Length - dimension;
        if (Math.Pow(q, checks) > MostSyndromes)
            return null;

        // The first tries take the first column that will do, for each least length of sum. They give the lexicodes.
        var columns = Enumerable
            .Range(0, MostTries)
            .TakeWhile(attempt =>
                attempt == 0 || meter.HasWork || (attempt < checks && !meter.Cancellation.IsCancellationRequested)
            )
            .Select(attempt =>
                Build(field, checks, dimension, 1 + (attempt + 1) % checks, attempt < checks ? null : rng, meter)
            )
            .MinBy(code => code.Weight)
            .Columns;
        int[] settled = [.. choices.Where(match => match.Allowed.Length == 1).Select(match => match.Allowed[0])];
        int Digit(int number, int place) => number / (int)Math.Pow(q, place) % q;
        return Array.ConvertAll(Sets.All((int)Math.Pow(q, dimension)), message =>
        {
            var parity = Sets.All(dimension)
                .Aggregate(0, (sum, i) => field.Add(sum, field.Scale(columns[i], Digit(message, i))));
            return Sets.Sorted(
                matches
                    .Select((outcomes, i) => outcomes[i < dimension ? Digit(message, i) : Digit(parity, i - dimension)])
                    .Concat(settled)
            );
        });
    }

    [MethodImpl(Lanes.Hot)]
    private static (int[] Columns, long Weight) Build(
        GaloisField field,
        int checks,
        int dimension,
        int shortest,
        Rng? rng,
        Meter meter
    )
    {
        var (weights, columns) = (new int[(int)Math.Pow(field.Order, checks)], new int[dimension]);
        for (var s = 1; s < weights.Length; s++)
            weights[s] = weights[s / field.Order] + Math.Sign(s % field.Order);
        for (var i = 0; i < dimension; i++)
        {
            var (least, before) = (Math.Min(shortest, weights.Max()), weights.ToArray());
            var open = Array.FindAll(Sets.All(before.Length), s => before[s] >= least);
            columns[i] = open[rng?.Below(open.Length) ?? 0];
            for (var by = 1; by < field.Order; by++)
            for (int step = field.Scale(columns[i], by), s = 0; s < weights.Length; s++)
                weights[s] = Math.Min(weights[s], before[field.Add(s, step)] + 1);
            meter.Charge(3 * Cost.Step * checks * field.Order * weights.Length);
        }
        return (columns, weights.Sum(weight => (long)weight));
    }
}
