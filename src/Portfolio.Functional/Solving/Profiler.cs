using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Works out a <see cref="Profile"/>. Every solution is scored on one sample, and every figure is read from those scores, so
/// the figures agree with one another. Scores that differ only by rounding count as tied.
/// </summary>
internal static class Profiler
{
    // The figures are for reading and charting, and a chart would show nothing finer than these give.
    private const int QuantileCount = 1000;
    private const int MostProfileDraws = 65_536;
    private const int MostQuantileDraws = 16_384;

    // The rounding of a sum in double precision, relative to its size.
    private const double Rounding = 1e-13;

    public static Profile Run<TSolution>(IProblem<TSolution> problem, TSolution[] portfolio, Seed seed)
        where TSolution : class, ISolution
    {
        // The best single solution is scored last, for comparison.
        var table = problem.Tabulate(
            [.. portfolio, problem.BestMean(portfolio)],
            MostProfileDraws,
            seed.Split(Streams.Profile),
            Workers.One
        );
        var (scores, objective) = (table.Scores[..^1], problem.Objective);
        var bestQuantiles = Quantiles(ScoreTable.Best(scores), table.Weights, objective);

        // A score that misses a target or another score only by rounding has reached it.
        var (best, leastBest) = (
            Sets.Filled(table.Rows, double.NegativeInfinity),
            Sets.Filled(table.Rows, double.NegativeInfinity)
        );
        var curve = new double[scores.Length];
        foreach (var (j, column) in scores.Index())
        {
            if (objective.Target is null)
                TableKernel.Raise(column, best, best);
            AllowForRounding(column, table.Slack?.Invoke(j), leastBest);
            if (objective.Target is not null)
                TableKernel.Raise(column, best, best);
            curve[j] = problem.ToCaller(Tails.Mean(table.Worths(best), table.Weights, objective.Tail ?? 1));
        }
        return new(
            WinShares(scores, leastBest, table.Weights),
            curve,
            bestQuantiles,
            Quantiles(table.Scores[^1], table.Weights, objective),
            [.. portfolio.Select(solution => objective.Sign * problem.Mean(solution) + objective.Constant)]
        );
    }

    /// <summary>The score that each solution stays under with this probability.</summary>
    public static double[] Quantile<TSolution>(
        IProblem<TSolution> problem,
        TSolution[] portfolio,
        double probability,
        Seed seed
    )
        where TSolution : class, ISolution
    {
        var table = problem.Tabulate(portfolio, MostQuantileDraws, seed.Split(Streams.Profile), Workers.One);
        var (objective, share) = (
            problem.Objective,
            (Math.Min(QuantileCount - 1, (int)(probability * QuantileCount)) + 0.5) / QuantileCount
        );
        return Array.ConvertAll(table.Scores, scores =>
            objective.Sign * Tails.Quantile(scores, table.Weights, objective.Sign > 0 ? share : 1 - share)
            + objective.Constant
        );
    }

    // Raises each score to the most that it may be, and the least best to the least that the score may be.
    [MethodImpl(Lanes.Hot)]
    private static void AllowForRounding(double[] scores, float[]? slack, double[] leastBest)
    {
        for (var draw = 0; draw < scores.Length; draw++)
        {
            var error = Rounding * Math.Abs(scores[draw]) + (slack?[draw] ?? 0);
            leastBest[draw] = double.MaxNative(leastBest[draw], scores[draw] - error);
            scores[draw] += error;
        }
    }

    // Each draw's weight is shared equally among the solutions that may be the best on it.
    [MethodImpl(Lanes.Hot)]
    private static double[] WinShares(double[][] upperScores, double[] leastBest, double[] weights)
    {
        var leaders = new int[leastBest.Length];
        foreach (var upper in upperScores)
            for (var s = 0; s < leastBest.Length; s++)
                leaders[s] += upper[s] >= leastBest[s] ? 1 : 0;

        var shares = new double[upperScores.Length];
        for (var j = 0; j < shares.Length; j++)
        {
            for (var s = 0; s < leastBest.Length; s++)
                if (upperScores[j][s] >= leastBest[s])
                    shares[j] += weights[s] / leaders[s];
        }
        return shares;
    }

    // The scores at evenly spaced probabilities, ascending, in the caller's terms.
    private static double[] Quantiles(double[] scores, double[] weights, Objective objective)
    {
        double[] sorted = [.. scores];
        weights = [.. weights];
        Array.Sort(sorted, weights);
        var quantiles = new double[QuantileCount];
        var (draw, cumulative) = (0, weights[0]);
        for (var q = 0; q < QuantileCount; q++)
        {
            while (cumulative < (q + 0.5) / QuantileCount && draw + 1 < sorted.Length)
                cumulative += weights[++draw];
            quantiles[objective.Sign > 0 ? q : QuantileCount - 1 - q] =
                objective.Sign * sorted[draw] + objective.Constant;
        }
        return quantiles;
    }
}
