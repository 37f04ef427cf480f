namespace Portfolio.Functional;

/// <summary>
/// Independent elements whose high values can be made likelier. Each is a function of a latent draw of its own, whose density
/// is tilted exponentially. A lean of theta is that tilt which, for a normal value, multiplies its density by exp(theta × value).
/// </summary>
internal interface ILeaning
{
    /// <summary>The value that an element typically has under a lean.</summary>
    double Typical(int e, double theta);

    /// <summary>Turns standard normal draws into the element's latent draws under a lean. The seed is for any others that it needs.</summary>
    void Lean(int e, double theta, Seed seed, Span<float> draws);

    /// <summary>The logarithm of how much likelier a lean makes a latent draw, which is linear in that draw.</summary>
    (double Slope, double Constant) LogRatio(int e, double theta);

    double ValueAt(int e, double latent);
}
