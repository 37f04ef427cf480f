using System.Numerics;

namespace Portfolio.Functional;

/// <summary>
/// Estimates the score to beat on each draw, for a search. The prizes are a sum of steps, one for each place, so each tile of
/// draws takes one place at random, in proportion to its step. A few groups of opponents are taken from a pool of picks, and
/// the score in that place is found in each. Their mean has less noise than one field's score would. A group may be smaller
/// than the field: its score is then extrapolated, since a maximum grows about as the logarithm of the number of scores. That
/// is an approximation, so no reported value uses it.
/// </summary>
internal sealed class Thresholds(Picker picker, int opponents, Prizes prizes, int count)
{
    // Enough to measure how one field's threshold varies, and how it grows with the field.
    private const int Groups = 4;

    // The most elements added up for each draw, over all the groups.
    private const double MostTerms = 1e5;

    // A group is large enough at 512 opponents, or at a sixteenth of a drawn field if that is more.
    private const int AmpleGroup = 512;
    private const int AmplePart = 16;

    // A lower place is found as this one in a smaller group: the 160th of 1,000 is about the 16th of 100.
    private const int LowestRank = 16;

    // The work of picking the pool, and the limits on its size.
    private const double PoolWork = 2.5e8;
    private const int SmallestPool = 256;
    private const int LargestPool = 1 << 16;

    // The front of the pool has picks enough for this many groups.
    private const int GroupsInFront = 16;

    // The pool's parts and the sample's chunks are the tasks for threads. They are fixed, so the threads change no result.
    private const int PoolParts = 16;
    private const int Chunk = 4096;

    // The picks that show how many elements a typical one holds, and the additions that ranking a pick costs beside those.
    private const int PilotPicks = 64;
    private const int AdditionsPerRanking = 2;

    // The share of its price that scoring takes in a bracket or a pool, whose tiles are packed into bytes.
    private const double PackedShare = 0.5;

    private readonly Tiling _tiling = new(picker.Elements, count);
    private readonly SolutionList?[] _parts = new SolutionList?[PoolParts];
    private readonly SolutionList?[] _joined = new SolutionList?[PoolParts];
    private SolutionList? _shuffled;
    private double _termsPerPick;

    /// <summary>The work for each draw.</summary>
    public double DrawCost =>
        _tiling.Rows * Tiling.CopyCost
        + GroupCount
            * Math.Min(opponents, LargestGroup)
            * TermsPerPick
            * Cost.TileAdd
            * (picker is OutcomePicker ? PackedShare : 1);

    // Fewer picks are made where each is dear, but always enough for the groups.
    private int PoolSize
    {
        get
        {
            var affordable = PoolWork / Math.Max(1, picker.PickCost);
            return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(affordable, SmallestPool, LargestPool));
        }
    }

    // Measured on first use. Threads that race to do so find the same number.
    private double TermsPerPick
    {
        get
        {
            if (_termsPerPick == 0)
            {
                var pilot = picker.Pick(0, Math.Min(opponents, PilotPicks), default);
                _termsPerPick = AdditionsPerRanking + pilot.Average(pick => (double)pick.Length);
            }
            return _termsPerPick;
        }
    }

    // A group holds at least twice the lowest rank, and the groups together take at most half of the pool.
    private int LargestGroup
    {
        get
        {
            var size = MostTerms / TermsPerPick;
            if (picker.Known is null)
                size = Math.Min(size / Groups, Math.Max(AmpleGroup, opponents / AmplePart));
            var largest = (int)Math.Clamp(size, 2 * LowestRank, PoolSize / Groups / 2);

            // Scoring known rivals once is exact, and up to here it costs no more than the groups would.
            return picker.Known is not null && opponents <= Groups * largest ? Math.Max(largest, opponents) : largest;
        }
    }

    // Known rivals who fit in one group leave nothing to average.
    private int GroupCount => picker.Known is not null && opponents <= LargestGroup ? 1 : Groups;

    /// <summary>
    /// Each draw's threshold, the deviation that one field's threshold has around it, and what they are measured from. A stop leaves
    /// them unfinished.
    /// </summary>
    public (float[] Scores, double Deviation, double Origin) On(
        Sample sample,
        SolutionList pool,
        Seed seed,
        Workers workers
    )
    {
        var baseline = new Baseline(sample, pool[0]);
        var thresholds = new float[sample.Count];
        _tiling.Prepare(sample, workers);
        var chunks = (sample.Count + Chunk - 1) / Chunk;
        var variances = workers.Map(chunks, chunk =>
            workers.Cancelled ? 0 : FillChunk(sample, baseline, pool, chunk, new Rng(seed.Split(chunk)), thresholds)
        );
        return (thresholds, Math.Sqrt(variances.Sum() / sample.Count), baseline.Origin);
    }

    // Writes the thresholds of one chunk of draws, and returns the sum of their variances.
    private double FillChunk(
        Sample sample,
        Baseline baseline,
        SolutionList pool,
        int chunk,
        Rng rng,
        float[] thresholds
    )
    {
        const int Draws = TileKernel.Draws;
        var groups = GroupCount;
        var largestGroup = LargestGroup;
        var tile = Tiling.Aligned(new float[_tiling.Size + Lanes.Floats]);
        var room = _tiling.NewRoom();
        var highest = new float[LowestRank * Draws];
        var groupScores = new float[groups * Draws];
        var totalVariance = 0.0;
        var end = Math.Min(sample.Count, (chunk + 1) * Chunk);
        for (var first = chunk * Chunk; first < end; first += Draws)
        {
            // The rank in a group of the ideal size is the same quantile as the place in the field.
            var place = prizes.StepAt(rng.Uniform(), opponents);
            var rank = (int)Math.Clamp((double)place * Math.Min(opponents, largestGroup) / opponents, 1, LowestRank);
            var idealSize = (double)opponents * rank / place;
            var size = (int)Math.Clamp(Math.Round(idealSize), rank, Math.Max(rank, largestGroup));
            _tiling.Lay(sample, first, tile);
            var scorer = _tiling.Scorer(tile, baseline, groups * size, room);
            for (var group = 0; group < groups; group++)
            {
                var members = pool.AsSpan(rng.Below(pool.Length - size + 1), size);
                Array.Fill(highest, float.NegativeInfinity);
                TileKernel.Highest(scorer, members, highest.AsSpan(0, rank * Draws));
                highest.AsSpan((rank - 1) * Draws, Draws).CopyTo(groupScores.AsSpan(group * Draws));
            }
            totalVariance += Combine(groupScores, groups, Math.Log(idealSize / size), thresholds.AsSpan(first, Draws));
        }
        return totalVariance;
    }

    /// <summary>The same picks serve every round and every solve.</summary>
    public SolutionList Pool(Workers workers) => Picks(PoolParts, workers);

    /// <summary>The front of the pool, which is enough for a rough figure. A search would fit its error.</summary>
    public SolutionList Front(Workers workers) => Picks(PartsFor(GroupsInFront), workers);

    /// <summary>The front, or only one group's picks for the fewest draws, which are all that a stopped solve waits for.</summary>
    public SolutionList PicksFor(Sample sample) =>
        sample.Count > Sample.Grain ? Front(Workers.One) : Picks(PartsFor(groups: 1), Workers.One);

    private int PartsFor(int groups) =>
        Math.Min(PoolParts, (int)Math.Ceiling((double)groups * LargestGroup * PoolParts / PoolSize));

    // A stopped solve makes do with the parts that it has, or with the first.
    private SolutionList Picks(int parts, Workers workers)
    {
        if (picker.Known is { } known)
            return _shuffled ??= new Rng(default).Choose(known, known.Length);
        if (_joined[parts - 1] is { } made)
            return made;

        var size = PoolSize / PoolParts;
        var picked = workers.Map(parts, part =>
            _parts[part]
            ?? (part > 0 && workers.Cancelled ? null : _parts[part] = picker.Pick(part * size, size, default))
        );
        SolutionList pool = [.. picked.SelectMany(part => part ?? picked[0]!)];
        return picked.Contains(null) ? pool : _joined[parts - 1] = pool;
    }

    // Sets each draw's threshold to the mean of the groups' scores, and returns their variances summed over the tile's draws.
    // The best of the groups exceeds their mean by about what a group so many times as large would add. That gives the rise
    // for each unit of log size, and logShortfall is the number of those units by which a group is too small.
    private static double Combine(float[] groupScores, int groups, double logShortfall, Span<float> thresholds)
    {
        var totalVariance = 0.0;
        var totalRise = 0.0;
        for (var s = 0; s < thresholds.Length; s++)
        {
            // Differences from the first group's score keep their precision.
            var differences = default(Tally);
            var highest = float.NegativeInfinity;
            for (var at = s; at < groupScores.Length; at += thresholds.Length)
            {
                differences += Tally.Of(groupScores[at] - groupScores[s]);
                highest = Math.Max(highest, groupScores[at]);
            }
            thresholds[s] = (float)(groupScores[s] + differences.Mean);
            totalVariance += differences.Variance * (groups - 1) / groups;
            totalRise = totalRise + highest - thresholds[s];
        }
        var extrapolation = groups > 1 ? (float)(logShortfall * totalRise / thresholds.Length / Math.Log(groups)) : 0;
        foreach (ref var threshold in thresholds)
            threshold += extrapolation;
        return totalVariance;
    }
}
