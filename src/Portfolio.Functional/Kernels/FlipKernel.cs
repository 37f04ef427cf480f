using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>The gain of adding one element to an entry, or of removing one, in a single pass over its column.</summary>
internal static class FlipKernel
{
    /// <summary>What <see cref="ScoreKernel.Gain"/> gives for the entry's scores plus the column.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Gain(DrawColumn column, float[] entry, float[] bar, float most, float[] held, float[] weights)
    {
        var values = ScoreKernel.Read(column.Stretch(0, entry.Length));
        var scores = ScoreKernel.Read(entry);
        var without = ScoreKernel.Read(bar);
        var with = ScoreKernel.Read(held);
        var shares = ScoreKernel.Read(weights);
        var cap = Vector512.Create(most);
        var total = 0.0;
        const int Run = ScoreKernel.Run / Lanes.Floats;
        for (var start = 0; start < values.Length; start += Run)
        {
            Vector512<float> sum = default;
            for (var i = start; i < Math.Min(values.Length, start + Run); i++)
            {
                var best = Vector512.MaxNative(scores[i] + values[i] * column.Factor, without[i]);
                sum += shares[i] * (Vector512.MinNative(best, cap) - with[i]);
            }

            // The lanes are added in a fixed order, which the runtime's own sum does not promise.
            var eight = sum.GetLower() + sum.GetUpper();
            var four = eight.GetLower() + eight.GetUpper();
            total += (double)four[0] + four[1] + four[2] + four[3];
        }
        return total;
    }
}
