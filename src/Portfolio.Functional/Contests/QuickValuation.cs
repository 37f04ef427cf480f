namespace Portfolio.Functional;

/// <summary>
/// Approximate values of the best entry's prize, for choosing among portfolios. Finding the scores to beat is most of the work, so
/// every choice is made on the same blocks of draws, and their <see cref="Thresholds"/> are kept. No search climbs on those draws,
/// and no reported value uses them.
/// </summary>
internal sealed class QuickValuation(PrizeByPlace contest, Thresholds thresholds, ValueModel model)
{
    // Draws are made a block at a time, to stay in cache. They only rank portfolios, so the blocks are limited.
    private const int Block = 4096;
    private const int MostBlocks = 256;

    // The rounds of a race, and later races, use a block's thresholds again, so each is charged only a part of them.
    private const double UsesOfThresholds = 4;

    // No stream of a caller's seed is this child.
    private static readonly Seed Draws = new Seed(2).Split(long.MinValue);

    private readonly DrawWorth?[] _worths = new DrawWorth[MostBlocks];

    public ValueModel Model => model;

    /// <summary>The values on as many blocks as the work affords. After a stop, no block but the first is begun.</summary>
    public Estimate[] Of(SolutionList[] portfolios, double work, Workers workers)
    {
        var pool = thresholds.Pool(workers);
        var additions = Cost.Additions(portfolios);
        var workPerDraw =
            thresholds.DrawCost / UsesOfThresholds + model.Count * model.Layout.Draw + additions * model.Layout.Add;
        var blocks = workers.Map((int)Math.Clamp(work / workPerDraw / Block, 1, MostBlocks), block =>
            block > 0 && workers.Cancelled
                ? new Tally[portfolios.Length]
                : workers.WithBuffers(buffers =>
                    OnBlock(block, portfolios, pool, workers.Alone with { Buffers = buffers.Reclaim() })
                )
        );
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
        {
            var tally = blocks.Aggregate(default(Tally), (sum, block) => sum + block[j]);
            var (low, high) = tally.Interval(Tally.Z95, contest.Most);
            return new Estimate(tally.Mean, low, high, exact: false, tally.Count);
        });
    }

    private Tally[] OnBlock(int block, SolutionList[] portfolios, SolutionList pool, Workers workers)
    {
        var seed = Draws.Split(block);
        var sample = model.Draw(Block, seed.Split(0), Workers.One with { Buffers = workers.Buffers });
        var worth = _worths[block] ?? contest.ApproximatePrize(sample, pool, seed.Split(1));

        // A stop may have cut the pool short.
        if (!workers.Cancelled)
            _worths[block] = worth;
        var origin = portfolios[0].Max(solution => solution.Total(sample.Shifts));
        var scores = Buffers.Take<float>(workers.Buffers, Block);
        var best = Buffers.Take<float>(workers.Buffers, Block);
        return Array.ConvertAll(portfolios, portfolio =>
        {
            Array.Fill(best, float.NegativeInfinity);
            foreach (var solution in portfolio)
            {
                sample.Score(solution, origin, scores);
                ScoreKernel.Raise(scores, best);
            }
            var tally = default(Tally);
            for (var draw = 0; draw < Block; draw++)
                tally += Tally.Of(worth(draw, origin + best[draw]));
            return tally;
        });
    }
}
