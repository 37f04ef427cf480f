using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Values moves a block of draws at a time. Most moves lose, and on random draws that shows early. So the blocks are taken in a few
/// heats, each spread over the whole sample, and a move that has clearly lost runs in no more of them.
/// </summary>
internal static class MoveRace
{
    private const int Heats = 6;

    // A move is judged on at least so many blocks, and must be so many standard errors short.
    private const int FewestBlocks = 5;
    private const double Margin = 3;

    /// <summary>Each move's gain: on every draw, unless it is such a loss.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double[] Gains(Sample sample, EntryScores entry, Mover[] moves, int longestBlock)
    {
        var count = sample.Count;
        var block = sample.IsWhole
            ? longestBlock
            : Math.Min(longestBlock, Sample.WholeGrains((double)count / Heats / (2 * FewestBlocks)));
        var blocks = (count + block - 1) / block;
        var heats = sample.IsWhole || blocks <= Heats ? 1 : Heats;
        var (byBlock, hasLost) = (new Tally[moves.Length], new bool[moves.Length]);
        Span<float> buffer = stackalloc float[Math.Min(block, count)];
        for (var heat = 0; heat < heats; heat++)
        {
            for (var start = heat * block; start < count; start += heats * block)
            {
                var length = Math.Min(block, count - start);
                var moved = buffer[..length];
                for (var i = 0; i < moves.Length; i++)
                {
                    if (hasLost[i])
                        continue;
                    moves[i](entry.Scores.AsSpan(start, length), start, moved);
                    byBlock[i] += Tally.Of(
                        ScoreKernel.Gain(
                            moved,
                            entry.Without.AsSpan(start, length),
                            entry.Cap,
                            entry.With.AsSpan(start, length),
                            sample.Weights.AsSpan(start, length)
                        )
                    );
                }
            }
            for (var i = 0; i < moves.Length; i++)
                hasLost[i] =
                    byBlock[i] is { Count: >= FewestBlocks } tally
                    && tally.Mean + Margin * Math.Sqrt(tally.Variance / tally.Count) < 0;
        }
        return Array.ConvertAll(byBlock, tally => tally.Mean * blocks);
    }
}
