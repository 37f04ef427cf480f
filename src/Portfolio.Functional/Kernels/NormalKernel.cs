using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Normal draws by Box and Muller's method, in single precision and out to 6.6 deviations. The series are written out
/// because the runtime's vector logarithm and sine round differently from one processor to the next.
/// </summary>
internal static class NormalKernel
{
    private const float Unit = 1f / (1L << 31);
    private const float QuarterTurn = MathF.PI / 2 / (1L << 30);
    private const float Ln2 = 0.69314718f;
    private const int RootHalfBits = 0x3F3504F3;

    /// <summary>Fills a multiple of 32 values with mean 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(float deviation, Seed seed, Span<float> values)
    {
        if (!Lanes.Accelerated)
        {
            FillScalar(deviation, seed, values);
            return;
        }
        var random = new Sfc64Lanes(seed);
        var vectors = MemoryMarshal.Cast<float, Vector512<float>>(values);
        for (var i = 0; i < vectors.Length; i++)
            vectors[i] = random.Next().AsSingle();
        for (var i = 0; i < vectors.Length; i += 2)
            vectors[i] = Radius(vectors[i].AsInt32()) * deviation;
        for (var i = 0; i < vectors.Length; i += 2)
            Turn(ref vectors[i], ref vectors[i + 1]);
    }

    public static void FillScalar(float deviation, Seed seed, Span<float> values)
    {
        var random = Sfc64.EachLane(seed);
        var words = MemoryMarshal.Cast<float, ulong>(values);
        for (var i = 0; i < words.Length; i++)
            words[i] = random[i % Lanes.Words].Next();
        var bits = MemoryMarshal.Cast<float, int>(values);
        for (var start = 0; start < values.Length; start += 2 * Lanes.Floats)
        {
            for (var i = start; i < start + Lanes.Floats; i++)
            {
                var uniform = BitConverter.SingleToInt32Bits(((bits[i] >>> 1) + 0.5f) * Unit);
                var exponent = (uniform - RootHalfBits) >> 23;
                var mantissa = BitConverter.Int32BitsToSingle(uniform - (exponent << 23));
                var t = (mantissa - 1) / (mantissa + 1);
                var u = t * t;
                var log = exponent * Ln2 + t * (2 + u * (2f / 3 + u * (2f / 5 + u * (2f / 7 + u * (2f / 9)))));
                var radius = MathF.Sqrt(MathF.Abs(log * 2)) * deviation;

                var turn = bits[i + Lanes.Floats];
                var angle = (turn >> 2) * QuarterTurn;
                var s = angle * angle;
                var sine = angle * (1 + s * (-1f / 6 + s * (1f / 120 + s * (-1f / 5040 + s * (1f / 362880)))));
                var cosine = 1 + s * (-0.5f + s * (1f / 24 + s * (-1f / 720 + s * (1f / 40320))));
                if ((turn & 1) != 0)
                    cosine = -cosine;
                values[i] = radius * ((turn & 2) != 0 ? sine : cosine);
                values[i + Lanes.Floats] = radius * ((turn & 2) != 0 ? cosine : sine);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static Vector512<float> Radius(Vector512<int> bits)
    {
        var uniform = ((Vector512.ConvertToSingle(bits >>> 1) + Of(0.5f)) * Unit).AsInt32();
        var exponent = (uniform - Vector512.Create(RootHalfBits)) >> 23;
        var mantissa = (uniform - (exponent << 23)).AsSingle();
        var t = (mantissa - Of(1)) / (mantissa + Of(1));
        var u = t * t;
        var log =
            Vector512.ConvertToSingle(exponent) * Ln2
            + t * (Of(2) + u * (Of(2f / 3) + u * (Of(2f / 5) + u * (Of(2f / 7) + u * (2f / 9)))));
        return Vector512.Sqrt(Vector512.Abs(log * 2));
    }

    // The angle covers a quarter turn, where the series converge fast; two spare bits reflect it round the circle.
    [MethodImpl(Lanes.Hot)]
    private static void Turn(ref Vector512<float> first, ref Vector512<float> second)
    {
        var radius = first;
        var turn = second.AsInt32();
        var angle = Vector512.ConvertToSingle(turn >> 2) * QuarterTurn;
        var s = angle * angle;
        var sine = angle * (Of(1) + s * (Of(-1f / 6) + s * (Of(1f / 120) + s * (Of(-1f / 5040) + s * (1f / 362880)))));
        var cosine =
            (Of(1) + s * (Of(-0.5f) + s * (Of(1f / 24) + s * (Of(-1f / 720) + s * (1f / 40320)))))
            ^ (turn << 31).AsSingle();
        var swap = (turn << 30 >> 31).AsSingle() & (sine ^ cosine);
        first = radius * (cosine ^ swap);
        second = radius * (sine ^ swap);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Of(float value) => Vector512.Create(value);
}
