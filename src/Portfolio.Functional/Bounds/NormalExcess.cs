namespace Portfolio.Functional;

/// <summary>The part of a normal value that lies above 0.</summary>
/// <param name="Mean">The mean of that part, which rises with both the value's mean and its variance.</param>
/// <param name="Chance">The chance of being above 0, which is also how fast it rises with the mean.</param>
/// <param name="Density">The density at 0, which is twice how fast it rises with the variance.</param>
internal readonly record struct NormalExcess(double Mean, double Chance, double Density)
{
    /// <summary>The work of finding one.</summary>
    public const double Work = 100;

    // A series serves within so many deviations, and a continued fraction beyond. Both are good to eleven digits.
    private const double SeriesRange = 3;
    private const int FractionDepth = 40;

    public static NormalExcess Of(double mean, double variance)
    {
        if (variance <= 0)
            return new(Math.Max(0, mean), mean > 0 ? 1 : 0, 0);
        var deviation = Math.Sqrt(variance);
        var z = Math.Abs(mean) / deviation;
        var height = Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);
        var tail = Tail(z, height);
        var beyond = deviation * Math.Max(0, height - z * tail);
        return mean > 0 ? new(mean + beyond, 1 - tail, height / deviation) : new(beyond, tail, height / deviation);
    }

    private static double Tail(double z, double height)
    {
        if (z < SeriesRange)
        {
            var sum = 0.0;
            for (var (term, odd) = (z, 3); sum + term > sum; odd += 2)
                (sum, term) = (sum + term, term * (z * z / odd));
            return 0.5 - height * sum;
        }
        var fraction = z;
        for (var depth = FractionDepth; depth > 0; depth--)
            fraction = z + depth / fraction;
        return height / fraction;
    }
}
