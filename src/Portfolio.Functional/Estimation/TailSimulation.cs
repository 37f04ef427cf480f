using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Estimates the tails of portfolios' worths on common draws. The first draws are held, to find each tail's edge. Every draw then
/// adds its term of <see cref="Tails.Contribution"/>, so memory does not grow beyond those.
/// </summary>
/// <param name="model">The values.</param>
/// <param name="portfolios">What to value.</param>
/// <param name="tail">The share of the draws that counts, above 0.</param>
/// <param name="worthOn">What a best score is worth on each draw of a sample.</param>
/// <param name="worthCost">The work of that, for each draw.</param>
internal sealed class TailSimulation(
    ValueModel model,
    SolutionList[] portfolios,
    double tail,
    Func<Sample, Seed, DrawWorth> worthOn,
    double worthCost
)
{
    private const int Block = 4 * Sample.Grain;

    // The worths that are held at once, over all the portfolios, and the most draws that a budget alone leads to.
    private const int MostHeld = 1 << 21;
    private const int MostDraws = 1 << 23;

    // A reported value has at least this many draws in its tail, so that its interval can be trusted, if they are not too dear.
    private const double LeastInTail = 400;
    private const double MostTimesWork = 10;

    private const int MostOutcomes = 1 << 20;
    private const int FewOutcomes = 128;

    private double Additions => portfolios.Sum(portfolio => portfolio.Sum(solution => solution.Length + 4.0));

    /// <summary>How many outcomes can be listed, in place of draws, within the work.</summary>
    public int AffordableOutcomes(double work)
    {
        var each =
            worthCost + Cost.CellDraw * model.Count + Cost.Step * Additions + 3 * Cost.Lookup * portfolios.Length;
        return (int)Math.Clamp(work / each, FewOutcomes, MostOutcomes);
    }

    /// <summary>A portfolio's worth on each draw of a sample.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double[] Worths(Sample sample, Point[] portfolio, DrawWorth worth, Buffers? buffers = null)
    {
        var best = sample.BestScores(portfolio, buffers);
        for (var draw = 0; draw < best.Length; draw++)
            best[draw] = worth(draw, best[draw]);
        return best;
    }

    public Estimate[] Run(Trial trial)
    {
        var draws = trial.Draws ?? AffordableDraws(trial);
        var blocks = (draws + Block - 1) / Block;
        var blocksAtOnce = Math.Max(1, MostHeld / portfolios.Length / Block);
        TailTally[]? tallies = null;
        for (long first = 0; first < blocks; first += blocksAtOnce)
        {
            var drawn = trial.Workers.Map((int)Math.Min(blocksAtOnce, blocks - first), i =>
                trial.Workers.WithBuffers(buffers => InBlock(first + i, draws, trial.Seed, buffers))
            );
            var worths = Array.ConvertAll(Sets.All(portfolios.Length), j =>
                drawn.SelectMany(block => block[j]).ToArray()
            );
            tallies ??= trial.Workers.Map(worths.Length, j => new TailTally(worths[j], tail));
            foreach (var (j, tally) in tallies.Index())
                tally.Add(worths[j]);
        }
        return Array.ConvertAll(tallies!, tally => tally.Estimate());
    }

    private long AffordableDraws(Trial trial)
    {
        var each =
            worthCost
            + model.Count * model.Layout.Draw
            + Additions * model.Layout.Add
            + portfolios.Sum(portfolio => Cost.Selection + portfolio.Length);
        var affordable = trial.DrawsAt(each);
        var wanted = trial.IsReported ? Math.Min(LeastInTail / tail, MostTimesWork * trial.Work / each) : 0;
        return Sample.WholeGrains(Math.Clamp(Math.Max(affordable, wanted), Sample.Grain, MostDraws));
    }

    private double[][] InBlock(long block, long draws, Seed seed, Buffers buffers)
    {
        var wanted = (int)Math.Min(Block, draws - block * Block);
        var sample =
            model.Count == 0
                ? new DenseSample(Sample.Equal(Block), [], _ => [])
                : model.Draw(
                    Sample.WholeGrains(wanted),
                    seed.Split(block),
                    Workers.One with
                    {
                        Buffers = buffers.Reclaim(),
                    }
                );
        var worth = worthOn(sample, seed);
        return Array.ConvertAll(portfolios, portfolio =>
            Worths(sample, portfolio.AsPoints(), worth, buffers)[..wanted]
        );
    }
}
