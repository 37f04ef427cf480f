using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Works out a <see cref="Profile"/>. Every solution is scored on one sample, and every figure is read from those scores, so
/// the figures agree with one another. Scores are floats, so those that differ only by rounding count as tied.
/// </summary>
internal sealed class Profiler(ScoredSample scored, Objective objective)
{
    // The figures are for reading and charting, and a chart would show nothing finer than these give.
    private const int QuantileCount = 1000;
    private const int MostProfileDraws = 65_536;
    private const int MostQuantileDraws = 16_384;

    private readonly Sample _sample = scored.Sample;
    private readonly double _origin = scored.Origin;

    // Inside the core a cost is negated. This turns it back.
    private readonly int _sign = objective.Sign;

    public static Profile Run(Instance instance, SolutionList portfolio, Objective objective, Seed seed)
    {
        var goal = instance.Goal;
        var worthJumps = goal.OfScore is { Jumps: true };

        // The best single solution is scored last, for comparison.
        var scored = ScoredSample.Of(instance, [.. portfolio, instance.Single.Elements], seed, MostProfileDraws);
        var scores = scored.Scores[..^1];
        var singleScores = scored.Scores[^1];
        var profiler = new Profiler(scored, objective);
        var (upperScores, leastBest) = profiler.RoundingLimits(portfolio.Length);

        // A score that misses a target only by rounding has reached it.
        var worth = goal.OnDraws(scored.Sample, seed.Split(ScoredSample.GoalStream));
        var curve = profiler.Curve(worthJumps ? upperScores : scores, worth, goal);

        float[] best = [.. scores[0]];
        foreach (var row in scores)
            ScoreKernel.Raise(row, best);
        var winShares = profiler.WinShares(upperScores, leastBest);
        return new(winShares, curve, profiler.Quantiles(best), profiler.Quantiles(singleScores));
    }

    /// <summary>The score that each solution stays under with this probability.</summary>
    public static double[] Quantile(
        Instance instance,
        SolutionList portfolio,
        Objective objective,
        double probability,
        Seed seed
    )
    {
        var scored = ScoredSample.Of(instance, portfolio, seed, MostQuantileDraws);
        var profiler = new Profiler(scored, objective);
        var index = Math.Min(QuantileCount - 1, (int)(probability * QuantileCount));
        return Array.ConvertAll(scored.Scores, scores => profiler.Quantiles(scores)[index]);
    }

    // Allowing for rounding, on each draw: the most that each of the first solutions may score, and the least that their best may.
    private (float[][] UpperScores, float[] LeastBest) RoundingLimits(int solutions)
    {
        var slack = new float[_sample.Count];
        var lower = new float[_sample.Count];
        var leastBest = new float[_sample.Count];
        Array.Fill(leastBest, float.NegativeInfinity);
        var upperScores = new float[solutions][];
        for (var j = 0; j < solutions; j++)
        {
            _sample.Slack(scored.Solutions[j], _origin, slack);
            scored.Scores[j].CopyTo(lower, 0);
            ScoreKernel.Add(slack, -1, lower);
            ScoreKernel.Raise(lower, leastBest);
            upperScores[j] = [.. scored.Scores[j]];
            ScoreKernel.Add(slack, 1, upperScores[j]);
        }
        return (upperScores, leastBest);
    }

    // The value of the first solution, of the first two, and so on, in the caller's terms.
    private double[] Curve(float[][] scores, DrawWorth worth, Goal goal)
    {
        float[] best = [.. scores[0]];
        var curve = new double[scores.Length];
        for (var j = 0; j < curve.Length; j++)
        {
            ScoreKernel.Raise(scores[j], best);
            var value = goal.Tail < 1 ? TailWorth(best, worth, goal.Tail) : MeanWorth(best, worth);
            curve[j] = goal.HasOpponents ? value : objective.ToCaller(Estimate.Exactly(value)).Mean;
        }
        return curve;
    }

    private double TailWorth(float[] best, DrawWorth worth, double tail)
    {
        double[] worths = [.. best.Select((score, draw) => worth(draw, _origin + score))];
        return Tails.Mean(worths, Array.ConvertAll(_sample.Weights, weight => (double)weight), tail);
    }

    [MethodImpl(Lanes.Hot)]
    private double MeanWorth(float[] best, DrawWorth worth)
    {
        var total = 0.0;
        for (var s = 0; s < best.Length; s++)
            total += _sample.Weights[s] * worth(s, _origin + best[s]);
        return total;
    }

    // Each draw's weight is shared equally among the solutions that may be the best on it.
    [MethodImpl(Lanes.Hot)]
    private double[] WinShares(float[][] upperScores, float[] leastBest)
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
                    shares[j] += (double)_sample.Weights[s] / leaders[s];
        }
        return shares;
    }

    // The scores at evenly spaced probabilities, ascending, in the caller's terms.
    private double[] Quantiles(float[] scores)
    {
        float[] sorted = [.. scores];
        float[] weights = [.. _sample.Weights];
        Array.Sort(sorted, weights);
        var quantiles = new double[QuantileCount];
        var draw = 0;
        double cumulative = weights[0];
        for (var q = 0; q < QuantileCount; q++)
        {
            var probability = (q + 0.5) / QuantileCount;
            while (cumulative < probability && draw + 1 < sorted.Length)
            {
                draw++;
                cumulative += weights[draw];
            }
            var index = _sign > 0 ? q : QuantileCount - 1 - q;
            quantiles[index] = _sign * (_origin + sorted[draw]) + objective.Constant;
        }
        return quantiles;
    }
}
