using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Portfolio.Functional;

/// <summary>
/// Scores very many solutions on a few draws. A tile holds 64 draws of every element side by side, so it stays in cache and a
/// solution's sums stay in registers. Lanes never meet, so every width gives the same result.
/// </summary>
internal static class TileKernel
{
    public const int Draws = 64;

    private const int Vectors = Draws / Lanes.Floats;

    /// <summary>
    /// Keeps the highest scores of these solutions on each draw, highest first, in as many rows as <paramref name="top"/>
    /// has.
    /// </summary>
    /// <param name="scorer">The tile.</param>
    /// <param name="solutions">What to score.</param>
    /// <param name="top">The highest so far.</param>
    [MethodImpl(Lanes.Hot)]
    public static void Highest(in TileScorer scorer, ReadOnlySpan<int[]> solutions, Span<float> top)
    {
        var kept = ScoreKernel.Write(top);
        foreach (var solution in solutions)
        {
            scorer.Score(solution, out var a, out var b, out var c, out var d);
            for (var i = 0; i + 3 < kept.Length; i += Vectors)
            {
                Order(ref kept[i], ref a);
                Order(ref kept[i + 1], ref b);
                Order(ref kept[i + 2], ref c);
                Order(ref kept[i + 3], ref d);
            }
        }
    }

    /// <summary>Counts, on each draw, the solutions that score above each of some bars.</summary>
    /// <param name="scorer">The tile.</param>
    /// <param name="solutions">What to score.</param>
    /// <param name="bars">Rows of bars.</param>
    /// <param name="counts">As many rows of counts, which are added to.</param>
    [MethodImpl(Lanes.Hot)]
    public static void CountAbove(
        in TileScorer scorer,
        ReadOnlySpan<int[]> solutions,
        ReadOnlySpan<float> bars,
        Span<float> counts
    )
    {
        var bar = ScoreKernel.Read(bars);
        var count = ScoreKernel.Write(counts)[..bar.Length];
        foreach (var solution in solutions)
        {
            scorer.Score(solution, out var a, out var b, out var c, out var d);
            for (var i = 0; i + 3 < count.Length; i += Vectors)
            {
                count[i] += Vector512.GreaterThan(a, bar[i]) & Floats.One;
                count[i + 1] += Vector512.GreaterThan(b, bar[i + 1]) & Floats.One;
                count[i + 2] += Vector512.GreaterThan(c, bar[i + 2]) & Floats.One;
                count[i + 3] += Vector512.GreaterThan(d, bar[i + 3]) & Floats.One;
            }
        }
    }

    /// <summary>
    /// A bit for each draw on which a solution's score reaches that draw's bar. If there are any, the scores are written.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static ulong Reaching(in TileScorer scorer, int[] solution, ReadOnlySpan<float> bars, Span<float> scores)
    {
        scorer.Score(solution, out var a, out var b, out var c, out var d);
        var bar = ScoreKernel.Read(bars);
        var reaching =
            Vector512.GreaterThanOrEqual(a, bar[0]).ExtractMostSignificantBits()
            | Vector512.GreaterThanOrEqual(b, bar[1]).ExtractMostSignificantBits() << Lanes.Floats
            | Vector512.GreaterThanOrEqual(c, bar[2]).ExtractMostSignificantBits() << (2 * Lanes.Floats)
            | Vector512.GreaterThanOrEqual(d, bar[3]).ExtractMostSignificantBits() << (3 * Lanes.Floats);
        if (reaching == 0)
            return 0;
        var written = ScoreKernel.Write(scores);
        (written[0], written[1], written[2], written[3]) = (a, b, c, d);
        return reaching;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Order(ref Floats higher, ref Floats lower)
    {
        var held = higher;
        higher = Vector512.MaxNative(held, lower);
        lower = Vector512.MinNative(held, lower);
    }
}
