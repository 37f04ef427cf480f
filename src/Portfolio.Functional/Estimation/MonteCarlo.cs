namespace Portfolio.Functional;

/// <summary>
/// Values portfolios on common draws, a block at a time. Blocks are dealt to a fixed number of stripes, whose tallies
/// merge in order, so neither memory nor the result depends on the number of draws at once or of threads.
/// </summary>
internal sealed class MonteCarlo(ValueModel model, IScoreWorth worth, SolutionList[] portfolios)
{
    public const int Block = 4096;

    private const int Stripes = 32;

    // Less work than this is not worth a second thread.
    private const double LeastShared = 2e6;

    // Wide models take shorter blocks, to stay in cache.
    private readonly int _block = model.Count <= Block ? Block : Sample.Grain;

    // Scores are tallied around this, so that a large mean costs the variance no precision. Values that jump stay exact.
    private readonly double _origin =
        model.Unit is not null || model.LargestJump > 0
            ? 0
            : portfolios[0].Max(solution => solution.Total(model.Means));

    /// <summary>The work of one draw.</summary>
    public double DrawCost =>
        model.Count * model.Layout.Draw
        + portfolios.Sum(portfolio => portfolio.Sum(solution => solution.Length + 8.0))
            * (model.Unit is null ? 0.06 : Cost.CountAdd)
        + (model.Unit is null ? Cost.Step : 0.3) * portfolios.Length;

    public Estimate[] Run(long draws, Seed seed, Workers workers)
    {
        var strata = model.Strata;
        var tallies = strata
            .Select((stratum, i) => Tallies(stratum, Math.Max(1, (draws + i) / strata.Length), seed.Split(i), workers))
            .ToArray();
        var jump = model.LargestJump;
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
        {
            var (mean, below, above) = (worth.Offset(_origin), 0.0, 0.0);
            for (var i = 0; i < strata.Length; i++)
            {
                var (tally, share) = (tallies[i][j], strata[i].Probability);
                var (low, high) = strata[i].Certain ? (tally.Mean, tally.Mean) : worth.Interval(tally, jump);
                mean += share * tally.Mean;
                below = double.Hypot(below, share * (tally.Mean - low));
                above = double.Hypot(above, share * (high - tally.Mean));
            }
            return new Estimate(mean, mean - below, mean + above, false, tallies.Sum(stratum => stratum[j].Count));
        });
    }

    private Tally[] Tallies(Stratum stratum, long draws, Seed seed, Workers workers)
    {
        var (blocks, generous) = ((draws + _block - 1) / _block, worth.Jumps && model.TermsCancel);
        var stripes = (draws * DrawCost < LeastShared ? Workers.One : workers).Map(
            (int)Math.Min(Stripes, blocks),
            stripe =>
            {
                var (tallies, draw) = (new Tally[portfolios.Length], stratum.Drawer(_block));
                for (long block = stripe; block < blocks; block += Stripes)
                {
                    var sample = draw(seed.Split(block));
                    for (var j = 0; j < tallies.Length; j++)
                        tallies[j] += sample.Tally(
                            portfolios[j],
                            worth,
                            _origin,
                            (int)Math.Min(_block, draws - block * _block),
                            generous
                        );
                }
                return tallies;
            }
        );
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
            stripes.Aggregate(default(Tally), (sum, stripe) => sum + stripe[j])
        );
    }
}
