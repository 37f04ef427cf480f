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
    private readonly Instance _instance;
    private readonly float[] _weights;
    private readonly float[][] _scores;
    private readonly double _origin;

    private Profiler(Instance instance, int[][] solutions, Seed seed, int most)
    {
        var (model, compact) = Valuation.Narrow(instance.Model, [solutions]);
        var draws =
            (int)
                Math.Clamp(
                    Math.Min(2e7 / (solutions.Length + model.Count), 2e9 / solutions.Sum(solution => solution.Length + 1.0)),
                    Sample.Grain,
                    most
                )
            / Sample.Grain
            * Sample.Grain;
        var sample =
            model.Count == 0
                ? new DenseSample(Sample.Equal(Sample.Grain), [], _ => [])
                : model.Outcomes(draws)?.Whole(Workers.One) ?? model.Draw(draws, seed, Workers.One);
        (_instance, _weights, _origin) = (instance, sample.Weights, compact[0][0].Total(sample.Shifts));
        _scores = Array.ConvertAll(compact[0], solution =>
        {
            var scores = new float[sample.Count];
            sample.Score(solution, _origin, scores);
            return scores;
        });
    }

    public static Profile Run(Instance instance, int[][] portfolio, Sense sense, Seed seed)
    {
        var profiler = new Profiler(instance, [.. portfolio, instance.Single.Elements], seed, 65_536);
        var sign = sense == Sense.Maximize ? 1 : -1;
        float[] best = [.. profiler._scores[0]];
        var curve = Array.ConvertAll(profiler._scores[..^1], scores =>
        {
            ScoreKernel.Raise(scores, best);
            return profiler.Worth(best) * (instance.Target is null ? sign : 1);
        });
        return new(profiler.Shares(best), curve, profiler.Spread(best, sign), profiler.Spread(profiler._scores[^1], sign));
    }

    /// <summary>The solutions after the first <paramref name="fixedCount"/> in greedy order, so that any head of the list is a good portfolio.</summary>
    public static int[][] Order(Instance instance, int[][] portfolio, int fixedCount, Seed seed)
    {
        if (portfolio.Length - fixedCount < 2)
            return portfolio;
        var profiler = new Profiler(instance, portfolio, seed, 16_384);
        var best = new float[profiler._weights.Length];
        Array.Fill(best, profiler._scores.Min(scores => scores.Min()));
        foreach (var scores in profiler._scores[..fixedCount])
            ScoreKernel.Raise(scores, best);
        var order = LazyGreedy.Choose(
            Sets.All(portfolio.Length)[fixedCount..],
            portfolio.Length,
            j => ScoreKernel.Gain(profiler._scores[j], best, float.PositiveInfinity, best, profiler._weights),
            j => ScoreKernel.Raise(profiler._scores[j], best)
        );
        return [.. portfolio[..fixedCount], .. order.Select(j => portfolio[j])];
    }

    [MethodImpl(Lanes.Hot)]
    private double Worth(float[] best)
    {
        var total = 0.0;
        for (var s = 0; s < best.Length; s++)
            total += _weights[s] * _instance.Worth(_origin + best[s] + (_instance.Target is null ? 0 : 1e-6 * Math.Abs(best[s])));
        return total;
    }

    [MethodImpl(Lanes.Hot)]
    private double[] Shares(float[] best)
    {
        var leaders = new int[best.Length];
        var bar = Array.ConvertAll(best, score => score - 1e-6f * Math.Abs(score));
        foreach (var scores in _scores[..^1])
            for (var s = 0; s < best.Length; s++)
                leaders[s] += scores[s] >= bar[s] ? 1 : 0;
        var shares = new double[_scores.Length - 1];
        for (var j = 0; j < shares.Length; j++)
        {
            for (var s = 0; s < best.Length; s++)
                if (_scores[j][s] >= bar[s])
                    shares[j] += (double)_weights[s] / leaders[s];
        }
        return shares;
    }

    private double[] Spread(float[] scores, int sign)
    {
        float[] sorted = [.. scores],
            weights = [.. _weights];
        Array.Sort(sorted, weights);
        var quantiles = new double[Quantiles];
        var (s, below) = (0, (double)weights[0]);
        for (var q = 0; q < Quantiles; q++)
        {
            while (below < (q + 0.5) / Quantiles && s + 1 < sorted.Length)
                below += weights[++s];
            quantiles[sign > 0 ? q : Quantiles - 1 - q] = sign * (_origin + sorted[s]) + 0.0;
        }
        return quantiles;
    }
}
