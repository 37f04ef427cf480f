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

    // So many solutions meet each bar in turn, so that the bar and its count stay in registers.
    private const int ScoredTogether = 32;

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
        Span<Floats> scores = stackalloc Floats[Math.Min(solutions.Length, ScoredTogether) * Vectors];
        for (; !solutions.IsEmpty; solutions = solutions[(scores.Length / Vectors)..])
        {
            scores = scores[..Math.Min(scores.Length, solutions.Length * Vectors)];
            for (var i = 0; i + 3 < scores.Length; i += Vectors)
            {
                scorer.Score(solutions[i / Vectors], out var a, out var b, out var c, out var d);
                scores[i] = a;
                scores[i + 1] = b;
                scores[i + 2] = c;
                scores[i + 3] = d;
            }
            for (var i = 0; i + 1 < count.Length; i += 2)
            {
                // A comparison that holds gives −1.
                var (first, second) = (bar[i], bar[i + 1]);
                Vector512<int> aboveFirst = default,
                    aboveSecond = default;
                for (var at = i % Vectors; at + 1 < scores.Length; at += Vectors)
                {
                    aboveFirst -= Vector512.GreaterThan(scores[at], first).AsInt32();
                    aboveSecond -= Vector512.GreaterThan(scores[at + 1], second).AsInt32();
                }
                count[i] += Vector512.ConvertToSingle(aboveFirst);
                count[i + 1] += Vector512.ConvertToSingle(aboveSecond);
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
