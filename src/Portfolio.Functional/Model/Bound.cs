using System.Text.Json.Serialization;

namespace Portfolio.Functional;

/// <summary>A limit on the best possible portfolio's value: from above, or from below for a minimised expected score.</summary>
/// <param name="Value">The limit, in the objective's units.</param>
/// <param name="By">
/// The argument that proves it, such as <c>hindsight</c> or <c>entropy</c>. Later releases may add more. It is <c>none</c>,
/// and the limit infinite, where a program is unbounded on some draws.
/// </param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Bound(double Value, string By)
{
    /// <summary>Whether it is only an estimate, which gains too rare to be drawn could exceed. It then certifies nothing.</summary>
    public bool Estimated { get; init; }

    /// <summary>Whether it limits only the portfolios that hold the kept solutions or entries. Others may be far better.</summary>
    public bool Conditional { get; init; }

    /// <summary>
    /// Whether an exact value differs from this only by rounding. That is a billionth of their size but never of more than 1, so
    /// that a huge term in both cannot hide a real gap, or else the last digits of a double.
    /// </summary>
    internal bool IsMetBy(Estimate value) =>
        value.Exact
        && Math.Abs(value.Mean - Value) <= Math.Max(1e-9 * Math.Min(1, Math.Abs(Value)), 1e-14 * Math.Abs(value.Mean));

    /// <summary>The share of the best possible value that this certifies, from the worse end of the value's interval.</summary>
    internal double? Certifies(Estimate value, bool isCost)
    {
        if (Estimated || double.IsInfinity(Value))
            return null;
        if (IsMetBy(value))
            return 1;
        if (value.Low <= 0 || Value <= 0)
            return null;

        // By chance, a sampled interval can lie just beyond a tight bound.
        return Math.Min(1, isCost ? Value / value.High : value.Low / Value);
    }

    /// <summary>The share of the possible gain over a single solution that this certifies, from the worse end of the value's interval.</summary>
    internal double? CertifiesGain(Estimate value, double single, bool isCost)
    {
        if (Estimated || double.IsInfinity(Value))
            return null;
        var (gain, possible) = isCost ? (single - value.High, single - Value) : (value.Low - single, Value - single);
        return IsMetBy(value) || gain >= possible ? 1
            : gain <= 0 ? 0
            : gain / possible;
    }

    /// <summary>
    /// Whether a value lies above this by more than rounding and three half-widths of its interval, which is about six standard errors.
    /// </summary>
    internal bool IsBeatenBy(Estimate value) =>
        !Estimated && value.Mean - 3 * (value.Mean - value.Low) > Value + 1e-9 * (1 + Math.Abs(Value));

    /// <summary>What stands in where no bound applies, in the core's terms.</summary>
    internal static Bound None => new(double.PositiveInfinity, "none");

    internal static Bound? Proved(string by, double? value) => value is null ? null : new(value.Value, by);

    /// <summary>Those that apply, in the core's terms: the proved before the estimated, and then tightest first.</summary>
    internal static Bound[] InOrder(IEnumerable<Bound?> bounds) =>
        [
            .. bounds
                .OfType<Bound>()
                .Where(bound => double.IsFinite(bound.Value))
                .OrderBy(bound => (bound.Estimated, bound.Value))
                .DistinctBy(bound => bound.By)
                .DefaultIfEmpty(None),
        ];
}
