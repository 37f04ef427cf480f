namespace Portfolio.Functional;

/// <summary>
/// For normal values, the <see cref="EntropyBound"/> holds with H²/2 in place of ln k, where H is the mean of the highest
/// k-th of a standard normal. Its oracle call limits mean + variance / 2λ for every solution. Of the normals within that
/// limit, the one with deviation Hλ has the greatest mean excess over the best level. The proof is in docs/bounds.md.
/// </summary>
internal static class NormalInformation
{
    // No k that is allowed has its quantile above this.
    private const double HighestQuantile = 7;
    private const int Bisections = 60;

    // The bound can equal the optimum, so rounding must err upwards.
    private const double RoundingAllowance = 1e-9;

    /// <summary>H²/2, for k of 2 or more.</summary>
    public static double Of(int k)
    {
        var (low, high) = (0.0, HighestQuantile);
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = k * NormalExcess.Of(-middle, 1).Chance > 1 ? (middle, high) : (low, middle);
        }
        var tailMean = k * NormalExcess.Of(-low, 1).Density;
        return tailMean * tailMean / 2 + RoundingAllowance;
    }
}
