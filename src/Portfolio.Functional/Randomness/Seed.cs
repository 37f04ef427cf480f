namespace Portfolio.Functional;

/// <summary>
/// A splittable, counter-based source of randomness: SplitMix64 (Steele, Lea and Flood, 2014) read by position.
/// Every member is a pure function, so draw i is the same whoever computes it. Not for cryptography.
/// </summary>
/// <param name="Value">Any number; the default, 0, is as good as any other.</param>
public readonly record struct Seed(ulong Value)
{
    internal const ulong Gamma = 0x9E3779B97F4A7C15;
    internal const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    internal const ulong SecondMultiplier = 0x94D049BB133111EB;

    /// <summary>Output <paramref name="index"/>, from 0, of SplitMix64 started at this seed. Constant time.</summary>
    public ulong Bits(long index) => Mix(unchecked(Value + ((ulong)index + 1) * Gamma));

    /// <summary>A child seed whose draws are independent of this seed's and of its other children's.</summary>
    public Seed Split(long index) => new(Mix(~Bits(index)));

    /// <summary>A uniform draw from [0, 1), made from <see cref="Bits"/> at the same index.</summary>
    public double Uniform(long index) => (Bits(index) >> 11) * (1.0 / (1UL << 53));

    /// <summary>A standard normal draw, independent of <see cref="Uniform"/> at every index.</summary>
    public double Normal(long index)
    {
        var pair = Split(~index);
        return Math.Sqrt(-2 * Math.Log(1 - pair.Uniform(0))) * Math.Cos(2 * Math.PI * pair.Uniform(1));
    }

    private static ulong Mix(ulong z)
    {
        z = unchecked((z ^ (z >> 30)) * FirstMultiplier);
        z = unchecked((z ^ (z >> 27)) * SecondMultiplier);
        return z ^ (z >> 31);
    }
}
