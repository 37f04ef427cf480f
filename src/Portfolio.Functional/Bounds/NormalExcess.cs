namespace Portfolio.Functional;

/// <summary>
/// For normal values, the <see cref="EntropyBound"/> holds with H²/2 in place of ln k, where H is the mean of the highest
/// k-th of a standard normal. Its oracle call limits mean + variance / 2λ for every solution. Of the normals within that
/// limit, the one with deviation Hλ has the greatest mean excess over the best level. The proof is in docs/bounds.md.
/// </summary>
internal static class NormalExcess
{
    // No k that is allowed has its quantile above this, and the series for the tail has converged there after so many terms.
    private const double HighestQuantile = 7;
    private const int Terms = 120;
    private const int Bisections = 60;

    // The bound can equal the optimum, so rounding must err upwards.
    private const double RoundingAllowance = 1e-9;

    /// <summary>H²/2, for k of 2 or more.</summary>
    public static double Information(int k)
    {
        var (low, high) = (0.0, HighestQuantile);
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = k * Tail(middle) > 1 ? (middle, high) : (low, middle);
        }
        var tailMean = k * Density(low);
        return tailMean * tailMean / 2 + RoundingAllowance;
    }

    private static double Density(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);

    // The chance of lying between 0 and z is the density times z + z³/3 + z⁵/(3·5) + …
    private static double Tail(double z)
    {
        var (sum, term) = (0.0, z);
        for (var i = 0; i < Terms; i++)
        {
            sum += term;
            term *= z * z / (2 * i + 3);
        }
        return 0.5 - Density(z) * sum;
    }
}
