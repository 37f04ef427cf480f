using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Values portfolios on common draws, a block at a time. Blocks are dealt to a fixed number of stripes, whose tallies
/// merge in order, so neither memory nor the result depends on the number of draws at once or of threads.
/// </summary>
internal sealed class MonteCarlo(ValueModel model, double? target, int[][][] portfolios)
{
    private const int Stripes = 32;

    // Wide models take shorter blocks, to stay in cache.
    private readonly int _block = model.Count <= 4096 ? 4096 : Sample.Grain;

    // Scores are tallied around this, so that a large mean costs the variance no precision.
    private readonly double _origin = model is IndicatorModel ? 0 : portfolios[0].Max(solution => solution.Total(model.Means));

    // Whether a score can sit exactly on the target as a sum of terms that cancel.
    private readonly bool _cancels =
        target is not null
        && (
            model is SamplerModel
            || (model is IndicatorModel { Payoffs: var paid } && paid.Any(x => x < 0) && paid.Any(x => x > 0))
        );

    private delegate void BlockTallier(Seed seed, int draws, Tally[] tallies);

    /// <summary>Roughly how many nanoseconds one draw takes.</summary>
    public double DrawCost =>
        model.Count * model.DrawCost
        + portfolios.Sum(portfolio => portfolio.Sum(solution => solution.Length + 8.0))
            * (model is IndicatorModel { Unit: not null } ? 0.002 : 0.06)
        + (model is IndicatorModel { Unit: not null } ? 0.3 : 2) * portfolios.Length;

    public Estimate[] Run(long draws, Seed seed, Workers workers)
    {
        Stratum?[] strata = model is IndicatorModel indicators ? [.. indicators.Strata] : [null];
        var tallies = strata
            .Select((stratum, i) => Tallies(stratum, Math.Max(1, (draws + i) / strata.Length), seed.Split(i), workers))
            .ToArray();
        var step = (model as IndicatorModel)?.LargestUncertainPayoff ?? 0;
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
        {
            double mean = target is null ? _origin : 0,
                below = 0,
                above = 0;
            for (var i = 0; i < strata.Length; i++)
            {
                var (tally, share) = (tallies[i][j], strata[i]?.Probability ?? 1);
                var (low, high) =
                    strata[i] is { Certain: true } ? (tally.Mean, tally.Mean)
                    : target is null ? tally.Interval(Tally.Z95, step)
                    : tally.Proportion(Tally.Z95);
                mean += share * tally.Mean;
                (below, above) = (
                    double.Hypot(below, share * (tally.Mean - low)),
                    double.Hypot(above, share * (high - tally.Mean))
                );
            }
            return new Estimate(mean, mean - below, mean + above, false, tallies.Sum(stratum => stratum[j].Count));
        });
    }

    private Tally[] Tallies(Stratum? stratum, long draws, Seed seed, Workers workers)
    {
        var blocks = (draws + _block - 1) / _block;
        var stripes = (draws * DrawCost < 2e6 ? Workers.One : workers).Map((int)Math.Min(Stripes, blocks), stripe =>
        {
            var tallies = new Tally[portfolios.Length];
            var tally = model is IndicatorModel { Unit: { } unit } counted ? Counting(counted, unit, stratum!) : Summing(stratum);
            for (long block = stripe; block < blocks; block += Stripes)
                tally(seed.Split(block), (int)Math.Min(_block, draws - block * _block), tallies);
            return tallies;
        });
        return Array.ConvertAll(Sets.All(portfolios.Length), j =>
            stripes.Aggregate(default(Tally), (sum, stripe) => sum + stripe[j])
        );
    }

    private BlockTallier Counting(IndicatorModel counted, double unit, Stratum stratum)
    {
        var rows = counted.EmptyRows(_block);
        var planes = Counters.PlanesFor(portfolios.Max(portfolio => portfolio.Max(solution => solution.Length)));
        var (score, best) = (new Counters(_block / 64, planes), new Counters(_block / 64, planes));
        var needed = (long)Math.Clamp(Math.Ceiling((target ?? 0) / unit - 1e-9), 0, int.MaxValue);
        return (seed, draws, tallies) =>
        {
            stratum.Fill(seed, rows);
            // Draws past the last one wanted score 0, and so add nothing.
            for (var word = draws / 64; word < _block / 64; word++)
                foreach (var row in rows)
                    row[word] &= word == draws / 64 ? (1UL << draws) - 1 : 0;
            for (var j = 0; j < portfolios.Length; j++)
            {
                best.Clear();
                foreach (var solution in portfolios[j])
                {
                    score.Count(rows, solution);
                    best.Max(best, score);
                }
                if (target is null && best.Moments() is var (sum, squares))
                    tallies[j] += new Tally(draws, sum * unit, squares * unit * unit);
                else
                    tallies[j] += Successes(draws, Math.Min(draws, best.CountAtLeast(needed)));
            }
        };
    }

    private BlockTallier Summing(Stratum? stratum)
    {
        var (scores, best, slack) = (new float[_block], new float[_block], new float[_cancels ? _block : 0]);
        var rows = (model as IndicatorModel)?.EmptyRows(_block);
        var bits = model is IndicatorModel paying ? new BitSample(_block, paying.Payoffs, e => rows![e]) : null;
        return (seed, draws, tallies) =>
        {
            stratum?.Fill(seed, rows!);
            var sample = bits ?? model.Draw(_block, seed, Workers.One);
            for (var j = 0; j < portfolios.Length; j++)
            {
                Array.Fill(best, float.NegativeInfinity);
                foreach (var solution in portfolios[j])
                {
                    sample.Score(solution, _origin, scores);
                    if (_cancels)
                    {
                        sample.Slack(solution, _origin, slack);
                        ScoreKernel.Add(slack, 1, scores);
                    }
                    ScoreKernel.Raise(scores, best);
                }
                tallies[j] += Count(best.AsSpan(0, draws));
            }
        };
    }

    [MethodImpl(Lanes.Hot)]
    private Tally Count(ReadOnlySpan<float> best)
    {
        // Single-precision sums meet a target to within their rounding.
        var goal = Instance.Reaching(target ?? 0) - _origin - 1e-6 * Math.Abs((target ?? 0) - _origin);
        double sum = 0,
            squares = 0;
        long reached = 0;
        foreach (double score in best)
            (sum, squares, reached) = (sum + score, squares + score * score, reached + (score >= goal ? 1 : 0));
        return target is null ? new(best.Length, sum, squares) : Successes(best.Length, reached);
    }

    private static Tally Successes(int draws, long reached) => new(draws, reached, reached);
}
