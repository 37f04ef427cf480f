using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>How a portfolio earns its value. Its figures are for reading and charting, and carry no interval.</summary>
public sealed record Profile
{
    internal Profile(double[] winShares, double[] curve, double[] best, double[] single) =>
        (WinShares, Curve, BestQuantiles, SingleQuantiles) = (
            new Frozen<double>(winShares),
            new Frozen<double>(curve),
            new Frozen<double>(best),
            new Frozen<double>(single)
        );

    /// <summary>How often each solution is the best, with ties shared equally. They sum to 1.</summary>
    public IReadOnlyList<double> WinShares { get; }

    /// <summary>The value of the first solution, of the first two, and so on. A solver lists the most useful first.</summary>
    public IReadOnlyList<double> Curve { get; }

    /// <summary>The best score at 1,000 evenly spaced probabilities, ascending.</summary>
    public IReadOnlyList<double> BestQuantiles { get; }

    /// <summary>The same for the single solution of best expected score.</summary>
    public IReadOnlyList<double> SingleQuantiles { get; }
}

/// <summary>Every solution's scores on one sample, and what follows from them.</summary>
internal sealed class Profiler
{
    private const int Quantiles = 1000;

    private readonly Sample _sample;
    private readonly int[][] _solutions;
    private readonly float[][] _scores;
    private readonly double _origin;

    private Profiler(Instance instance, int[][] solutions, Seed seed, int most)
    {
        var (model, compact) =
            instance.Goal.OpponentElements.Length > 0
                ? (instance.Model, [solutions])
                : Valuation.Narrow(instance.Model, [solutions]);
        var draws =
            (int)
                Math.Clamp(
                    Math.Min(
                        2e7 / (solutions.Length + model.Count),
                        2e9 / (solutions.Sum(solution => solution.Length + 1.0) + instance.Goal.DrawCost)
                    ),
                    Sample.Grain,
                    most
                )
            / Sample.Grain
            * Sample.Grain;
        var sample =
            model.Count == 0
                ? new DenseSample(Sample.Equal(Sample.Grain), [], _ => [])
                : (instance.Goal.OfScore is null ? null : model.Outcomes(draws)?.Whole(Workers.One))
                    ?? model.Draw(draws, seed, Workers.One);
        (_sample, _solutions) = (sample, compact[0]);
        _origin = _solutions[0].Total(sample.Shifts);
        _scores = Array.ConvertAll(_solutions, solution =>
        {
            var scores = new float[sample.Count];
            sample.Score(solution, _origin, scores);
            return scores;
        });
    }

    public static Profile Run(Instance instance, int[][] portfolio, Objective objective, Seed seed)
    {
        var profiler = new Profiler(instance, [.. portfolio, instance.Single.Elements], seed, 65_536);
        var sign = objective.Sense == Sense.Maximize ? 1 : -1;
        var (scores, (highs, bar)) = (profiler._scores[..^1], profiler.WithinRounding(portfolio.Length));
        var (isScore, worth) = (instance.Goal.IsScore, instance.Goal.OnDraws(profiler._sample, seed.Split(-1)));
        var counted = instance.Goal.OfScore is { Jumps: true } ? highs : scores;
        float[] held = [.. counted[0]],
            best = [.. scores[0]];
        var curve = Array.ConvertAll(Sets.All(portfolio.Length), j =>
        {
            ScoreKernel.Raise(scores[j], best);
            ScoreKernel.Raise(counted[j], held);
            return profiler.Mean(held, worth) * (isScore ? sign : 1) + (isScore ? objective.Constant : 0);
        });
        var shares = profiler.Shares(highs, bar);
        return new(shares, curve, profiler.Spread(best, objective), profiler.Spread(profiler._scores[^1], objective));
    }

    public static double[] Quantile(
        Instance instance,
        int[][] portfolio,
        Objective objective,
        double probability,
        Seed seed
    )
    {
        var profiler = new Profiler(instance, portfolio, seed, 16_384);
        return Array.ConvertAll(profiler._scores, scores =>
            profiler.Spread(scores, objective)[Math.Min(Quantiles - 1, (int)(probability * Quantiles))]
        );
    }

    /// <summary>The solutions after the first <paramref name="fixedCount"/> in greedy order, so that any head of the list is a good portfolio.</summary>
    public static int[][] Order(Instance instance, int[][] portfolio, int fixedCount, Seed seed, Workers workers)
    {
        if (portfolio.Length - fixedCount < 2)
            return portfolio;
        var profiler = new Profiler(instance, portfolio, seed, 16_384);
        var (best, cap) = (new float[profiler._sample.Count], float.PositiveInfinity);
        if (instance.Goal.OfScore is null)
            cap = profiler.Smooth(instance, seed, workers);
        Array.Fill(best, profiler._scores.Min(scores => scores.Min()));
        foreach (var scores in profiler._scores[..fixedCount])
            ScoreKernel.Raise(scores, best);
        var order = LazyGreedy.Choose(
            Sets.All(portfolio.Length)[fixedCount..],
            portfolio.Length,
            j => ScoreKernel.Gain(profiler._scores[j], best, cap, best, profiler._sample.Weights),
            j => ScoreKernel.Raise(profiler._scores[j], best)
        );
        return [.. portfolio[..fixedCount], .. order.Select(j => portfolio[j])];
    }

    // Puts the scores on the objective's smoothed scale, and returns its cap.
    private float Smooth(Instance instance, Seed seed, Workers workers)
    {
        var smoothed = instance.Goal.Smooth(
            _sample,
            instance.Scale(_solutions, seed.Split(-2)),
            1,
            seed.Split(-1),
            workers
        );
        var floor = new float[_sample.Count];
        Array.Fill(floor, smoothed.Floor);
        for (var j = 0; j < _scores.Length; j++)
        {
            smoothed.Score(_sample, _solutions[j], _scores[j], Meter.Unlimited);
            ScoreKernel.Clamp(_scores[j], floor, smoothed.Cap, _scores[j]);
        }
        return smoothed.Cap;
    }

    // The most that each of the first solutions may truly score, and the least that the best of them may.
    private (float[][] Highs, float[] Bar) WithinRounding(int count)
    {
        var (slack, low, bar) = (new float[_sample.Count], new float[_sample.Count], new float[_sample.Count]);
        Array.Fill(bar, float.NegativeInfinity);
        var highs = Array.ConvertAll(Sets.All(count), j =>
        {
            _sample.Slack(_solutions[j], _origin, slack);
            _scores[j].CopyTo(low, 0);
            ScoreKernel.Add(slack, -1, low);
            ScoreKernel.Raise(low, bar);
            float[] high = [.. _scores[j]];
            ScoreKernel.Add(slack, 1, high);
            return high;
        });
        return (highs, bar);
    }

    [MethodImpl(Lanes.Hot)]
    private double Mean(float[] best, DrawWorth worth)
    {
        var total = 0.0;
        for (var s = 0; s < best.Length; s++)
            total += _sample.Weights[s] * worth(s, _origin + best[s]);
        return total;
    }

    [MethodImpl(Lanes.Hot)]
    private double[] Shares(float[][] highs, float[] bar)
    {
        var leaders = new int[bar.Length];
        foreach (var high in highs)
            for (var s = 0; s < bar.Length; s++)
                leaders[s] += high[s] >= bar[s] ? 1 : 0;
        var shares = new double[highs.Length];
        for (var j = 0; j < shares.Length; j++)
        {
            for (var s = 0; s < bar.Length; s++)
                if (highs[j][s] >= bar[s])
                    shares[j] += (double)_sample.Weights[s] / leaders[s];
        }
        return shares;
    }

    private double[] Spread(float[] scores, Objective objective)
    {
        var sign = objective.Sense == Sense.Maximize ? 1 : -1;
        float[] sorted = [.. scores],
            weights = [.. _sample.Weights];
        Array.Sort(sorted, weights);
        var quantiles = new double[Quantiles];
        var (s, below) = (0, (double)weights[0]);
        for (var q = 0; q < Quantiles; q++)
        {
            while (below < (q + 0.5) / Quantiles && s + 1 < sorted.Length)
                below += weights[++s];
            quantiles[sign > 0 ? q : Quantiles - 1 - q] = sign * (_origin + sorted[s]) + objective.Constant;
        }
        return quantiles;
    }
}
