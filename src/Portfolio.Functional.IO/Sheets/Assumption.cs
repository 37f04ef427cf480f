namespace Portfolio.Functional.IO;

/// <summary>How normal values vary when the user has not said.</summary>
/// <param name="Notice">The assumption, in words.</param>
/// <param name="Deviation">An element's deviation, given its mean.</param>
/// <param name="Correlations">The correlated pairs, given every mean.</param>
internal sealed record Assumption(
    string Notice,
    Func<string, double, double> Deviation,
    Func<Func<string, double>, IEnumerable<(string, string, double)>> Correlations
)
{
    /// <summary>Each element's skewness against opponents, where the upper tail decides. Null if values stay normal there too.</summary>
    public Func<string, double>? Skew { get; init; }
}
