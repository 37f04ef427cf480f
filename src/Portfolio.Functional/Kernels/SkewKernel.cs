using System.Runtime.CompilerServices;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Portfolio.Functional;

/// <summary>An exponential from additions and multiplications alone, so that it gives the same bits on every machine.</summary>
internal static class SkewKernel
{
    // The argument is halved so many times, until five terms of the series are exact in single precision for arguments up to about 12.
    private const int Halvings = 6;

    /// <summary>
    /// Replaces each x with scale × (exp(rate × x + shift) − 1). Doubling by y(2 + y) keeps the precision of a small
    /// result.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void ExpMinusOne(Span<float> values, float rate, float shift, float scale)
    {
        foreach (ref var value in ScoreKernel.Write(values))
        {
            var x = (value * rate + Floats.One * shift) * (1f / (1 << Halvings));
            var series = x * (1f / 120) + Floats.One * (1f / 24);
            series = x * series + Floats.One * (1f / 6);
            series = x * series + Floats.One * 0.5f;
            var y = x * (x * series + Floats.One);
            for (var i = 0; i < Halvings; i++)
                y *= y + Floats.One * 2;
            value = y * scale;
        }
    }
}
