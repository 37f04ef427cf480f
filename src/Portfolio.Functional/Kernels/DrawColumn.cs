using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A real number for each draw: an array's values from some place on, times a factor.</summary>
internal readonly record struct DrawColumn(float[] Values, int Start = 0, float Factor = 1)
{
    /// <summary>The values of so many draws from the first of them, without the factor.</summary>
    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<float> Stretch(int first, int draws) => Values.AsSpan(Start + first, draws);

    public DrawColumn Times(float factor) => this with { Factor = Factor * factor };
}
