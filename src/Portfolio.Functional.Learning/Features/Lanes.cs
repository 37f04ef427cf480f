using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional.Learning;

/// <summary>Vectors of one fixed width, summed in one order, so that results are the same on every machine.</summary>
internal static class Lanes
{
    public const int Width = 8;

    /// <summary>For loops that a short run would otherwise leave unoptimised. Inlining one can leave its vector operations as calls.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>The vectors that hold so many numbers.</summary>
    public static int For(int count) => (count + Width - 1) / Width;

    public static Span<float> Numbers(this Vector256<float>[] vectors) =>
        MemoryMarshal.Cast<Vector256<float>, float>(vectors.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Total(this Vector256<float> vector)
    {
        var half = vector.GetLower() + vector.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }
}
