using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Every kernel works on 512 bits at a time. The runtime splits these portable vectors into halves on AVX2 and quarters
/// on Arm, so lanes, and with them the order of every sum, are the same on all hardware.
/// </summary>
internal static class Lanes
{
    public const int Words = 8;
    public const int Floats = 16;

    // A kernel that is inlined shares its caller's budget for inlining, and its vector operations may then be left as calls.
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool Accelerated => Vector128.IsHardwareAccelerated;

    /// <summary>
    /// Each bit from one vector or the other. The runtime's own select is one instruction at full width, and five when
    /// split.
    /// </summary>
    [MethodImpl(Inline)]
    public static Vector512<T> Select<T>(Vector512<T> condition, Vector512<T> whenSet, Vector512<T> whenClear) =>
        Vector512.IsHardwareAccelerated
            ? Vector512.ConditionalSelect(condition, whenSet, whenClear)
            : whenClear ^ ((whenSet ^ whenClear) & condition);
}
