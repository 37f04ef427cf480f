namespace Portfolio.Functional;

/// <summary>
/// Values portfolios on common draws, a block at a time. Blocks are dealt to a fixed number of stripes, whose tallies
/// merge in order, so neither memory nor the result depends on the number of draws at once or of threads.
/// </summary>
internal sealed class MonteCarlo(ValueModel model, IScoreWorth worth, SolutionList[] portfolios)
{
    public const int Block = 4096;

    private const int Stripes = 32;

    // Starting an element's generator costs as much as a thousand of its bits. So a long run on few elements takes longer blocks.
    private const double BitsPerStart = 1024;
    private const int LongBlock = 4 * Block;
    private const int MostInLongBlocks = 200;
    private const int MostInHalfBlocks = 8 * Block;

    // A block of a wide model does not stay in cache, and costs so many times more.
    private const double OutOfCache = 2.5;

    // Less work than this is not worth a second thread.
    private const double LeastParallelWork = 2e6;

    // The work, on one draw, of adding an element to a float score, and of tallying a portfolio whose scores are counts.
    private const double FloatAddWork = 0.06;
    private const double CountTallyWork = 0.3;

    // Scores are tallied around this, so that a large mean costs the variance no precision. Values that jump stay exact.
    private readonly double _origin =
        model.Unit is not null || model.LargestJump > 0
            ? 0
            : portfolios[0].Max(solution => solution.Total(model.Means));

    /// <summary>The work of one draw.</summary>
    public double DrawCost
    {
        get
        {
            var scoresAreCounts = model.Unit is not null;
            var scoring = Cost.Additions(portfolios) * (scoresAreCounts ? Cost.CountAdd : FloatAddWork);
            var tallying = (scoresAreCounts ? CountTallyWork : Cost.Step) * portfolios.Length;
            var isWide = scoresAreCounts && model.Count > Block;
            var starting = isWide ? BitsPerStart / BlockLength(draws: 0) : 0;
            return (model.Count * model.Layout.Draw * (1 + starting) + scoring) * (isWide ? OutOfCache : 1) + tallying;
        }
    }

    /// <summary>Shares the draws equally among the model's strata. Those are independent, so their errors add in squares.</summary>
    public Estimate[] Run(long draws, Seed seed, Workers workers)
    {
        var strata = model.Strata;
        var tallies = strata
            .Select((stratum, i) => Tallies(stratum, Math.Max(1, (draws + i) / strata.Length), seed.Split(i), workers))
            .ToArray();
        var jump = model.LargestJump;
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
        {
            var mean = worth.Offset(_origin);
            var below = 0.0;
            var above = 0.0;
            for (var i = 0; i < strata.Length; i++)
            {
                var tally = tallies[i][j];
                var share = strata[i].Probability;
                var (low, high) = strata[i].Certain ? (tally.Mean, tally.Mean) : worth.Interval(tally, jump);
                mean += share * tally.Mean;
                below = double.Hypot(below, share * (tally.Mean - low));
                above = double.Hypot(above, share * (high - tally.Mean));
            }
            return new Estimate(mean, mean - below, mean + above, false, tallies.Sum(stratum => stratum[j].Count));
        });
    }

    // Wide models take shorter blocks, to stay in cache. Bits take little room, and each block of them has a cost of its own.
    private int BlockLength(long draws)
    {
        var areBits = model.Unit is not null;
        if (areBits && model.Count <= MostInLongBlocks && draws >= Stripes * LongBlock)
            return LongBlock;
        if (model.Count <= Block)
            return Block;
        return areBits && model.Count <= MostInHalfBlocks ? Block / 2 : Sample.Grain;
    }

    private Tally[] Tallies(Stratum stratum, long draws, Seed seed, Workers workers)
    {
        var length = BlockLength(draws);
        var blocks = (draws + length - 1) / length;

        // Where terms cancel, rounding alone could put a score on the wrong side of a jump in its worth.
        var allowForRounding = worth.Jumps && model.TermsCancel;
        var threads = draws * DrawCost < LeastParallelWork ? Workers.One : workers;
        var stripes = threads.Map((int)Math.Min(Stripes, blocks), stripe => workers.WithBuffers(buffers =>
            {
                var tallies = new Tally[portfolios.Length];
                var draw = stratum.Drawer(length, buffers);
                for (long block = stripe; block < blocks; block += Stripes)
                {
                    var sample = draw(seed.Split(block));
                    var drawsInBlock = (int)Math.Min(length, draws - block * length);
                    for (var j = 0; j < tallies.Length; j++)
                        tallies[j] += sample.Tally(portfolios[j], worth, _origin, drawsInBlock, allowForRounding);
                }
                return tallies;
            }));
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
            stripes.Aggregate(default(Tally), (sum, stripe) => sum + stripe[j])
        );
    }
}
