using System.Numerics;

namespace Portfolio.Functional;

/// <summary>
/// The score to beat on each draw, for a search. On each tile one step of the prizes is chosen by its size, and the opponent
/// in that place is found in a few groups of a pool of picks; their mean has less noise than one field's. Where a group is
/// smaller than the field, its score is carried on in step with the logarithm of the size, as maxima grow. That is an
/// approximation, so no reported value uses it.
/// </summary>
internal sealed class Thresholds(Picker picker, int opponents, Prizes prizes, int count)
{
    private const int Groups = 4;

    // Elements added up for each draw, over all the groups.
    private const double MostTerms = 1e5;

    // A group of so many, or this part of a drawn field if that is more, is large enough.
    private const int AmpleGroup = 512;
    private const int AmplePart = 16;

    // A lower place is found as this one in a smaller group.
    private const int LowestRank = 16;

    private const double PoolWork = 5e8;
    private const int SmallestPool = 256;
    private const int LargestPool = 1 << 16;
    private const int PoolParts = 16;
    private const int Chunk = 4096;

    private readonly Tiling _tiling = new(picker.Elements, count);
    private SolutionList? _pool;

    /// <summary>The work for each draw.</summary>
    public double DrawCost =>
        _tiling.Rows * 4 * Cost.FloatAdd + GroupCount * Math.Min(opponents, LargestGroup) * Size * Cost.TileAdd;

    // Fewer picks are made where each is dear, but always enough for the groups.
    private int PoolSize =>
        (int)
            BitOperations.RoundUpToPowerOf2(
                (uint)Math.Clamp(PoolWork / Math.Max(1, picker.PickCost), SmallestPool, LargestPool)
            );

    private double Size =>
        field > 0
            ? field
            : field = 2 + picker.Pick(0, Math.Min(opponents, 64), default).Average(pick => (double)pick.Length);

    private int LargestGroup =>
        (int)
            Math.Clamp(
                picker.Known is null
                    ? Math.Min(MostTerms / Size / Groups, Math.Max(AmpleGroup, opponents / AmplePart))
                    : MostTerms / Size,
                2 * LowestRank,
                PoolSize / Groups / 2
            );

    private int GroupCount => picker.Known is not null && opponents <= LargestGroup ? 1 : Groups;

    /// <summary>Each draw's threshold, and the deviation that one field's threshold has around it.</summary>
    public (float[] Scores, double Deviation) On(Sample sample, Seed seed, Workers workers)
    {
        const int Draws = TileKernel.Draws;
        var (pool, groups, scores) = (Pool(workers), GroupCount, new float[sample.Count]);
        _tiling.Prepare(sample, workers);
        var squares = workers.Map((sample.Count + Chunk - 1) / Chunk, chunk =>
        {
            var (rng, tile, top, found, sum) = (
                new Rng(seed.Split(chunk)),
                new float[_tiling.Size],
                new float[LowestRank * Draws],
                new float[groups * Draws],
                0.0
            );
            for (var first = chunk * Chunk; first < Math.Min(sample.Count, (chunk + 1) * Chunk); first += Draws)
            {
                var place = prizes.StepAt(rng.Uniform(), opponents);
                var rank = (int)
                    Math.Clamp((double)place * Math.Min(opponents, LargestGroup) / opponents, 1, LowestRank);
                var wanted = (double)opponents * rank / place;
                var size = (int)Math.Clamp(Math.Round(wanted), rank, Math.Max(rank, LargestGroup));
                _tiling.Lay(sample, first, tile);
                for (var group = 0; group < groups; group++)
                {
                    Array.Fill(top, float.NegativeInfinity);
                    TileKernel.Highest(
                        tile,
                        _tiling.RowOf,
                        pool.AsSpan(rng.Below(pool.Length - size + 1), size),
                        top.AsSpan(0, rank * Draws)
                    );
                    top.AsSpan((rank - 1) * Draws, Draws).CopyTo(found.AsSpan(group * Draws));
                }
                sum += Combine(found, groups, Math.Log(wanted / size), scores.AsSpan(first, Draws));
            }
            return sum;
        });
        return (scores, Math.Sqrt(squares.Sum() / sample.Count));
    }

    // The same picks serve every round and every solve. A stopped solve makes do with one part of them, and keeps nothing.
    private SolutionList Pool(Workers workers)
    {
        if (_pool is { } made)
            return made;
        if (picker.Known is { } known)
            return _pool = new Rng(default).Choose(known, known.Length);
        var size = PoolSize / PoolParts;
        var parts = workers.Map(PoolParts, part =>
            part > 0 && workers.Cancelled ? null : picker.Pick(part * size, size, default)
        );
        SolutionList pool = [.. parts.SelectMany(part => part ?? parts[0]!)];
        return parts.Contains(null) ? pool : _pool = pool;
    }

    /// <summary>Makes the pool on these threads, ahead of tasks that would each make it on their own.</summary>
    public void Prepare(Workers workers) => Pool(workers);

    // Returns the groups' variances around their means, summed over the tile's draws.
    private static double Combine(float[] found, int groups, double growth, Span<float> means)
    {
        double squares = 0,
            rise = 0;
        for (var s = 0; s < means.Length; s++)
        {
            var (tally, highest) = (default(Tally), float.NegativeInfinity);
            for (var at = s; at < found.Length; at += means.Length)
                (tally, highest) = (tally + Tally.Of(found[at] - found[s]), Math.Max(highest, found[at]));
            means[s] = (float)(found[s] + tally.Mean);
            (squares, rise) = (squares + tally.Variance * (groups - 1) / groups, rise + highest - means[s]);
        }
        foreach (ref var mean in means)
            mean += groups > 1 ? (float)(growth * rise / means.Length / Math.Log(groups)) : 0;
        return squares;
    }
}
