using System.Numerics;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The start for solutions of very many independent elements, whose scores are nearly normal. It needs no draws, and so has
/// none of their noise, which at this size hides the gain of any single change.
/// </summary>
/// <remarks>
/// For k like normal scores, the expected best is their mean plus a × d. Here a is the expected best of k standard normals, and
/// d² is half the variance of the difference of two scores. If a share x of the entries holds an element of variance v, it adds
/// about v × x × (1 − x) to d². So the best shares are those at which an element's mean plus c × v × (1 − 2x) just earns it a
/// place, for some c. Adding c × v times a uniform draw from [−1, 1] to each mean, and asking the oracle, gives those shares.
/// This is the paper's mixing, for any family. The scale c is the one whose portfolio does best by the formula.
/// </remarks>
internal sealed class NormalStart(Instance instance, double[] variances) : IStart<Point>
{
    // The scale is tried on up to this many entries. It changes by the first factor while that gains, and then by ever smaller ones.
    private const int TrialEntries = 4;
    private const double FirstFactor = 2;
    private const double LastFactor = 1.1;

    // So few entries are too coarse for shares, and do better by best responses. More would gather in clusters under those.
    private const int FewEntries = 8;
    private const int PolishingSweeps = 6;

    private const int ManyEntries = 64;
    private const int MostUsesEach = 4;

    public string Name => "normal approximation";

    public string Description =>
        "Scores are nearly normal, so trade each solution's mean against its variance relative to the others, without draws.";

    /// <summary>Whether solutions are so large that this start takes the place of the others.</summary>
    public static bool Applies(Instance instance, int k) =>
        k > 1 && IsSumOfIndependent(instance) && instance.Size > SwapSchedule.MostRank;

    /// <summary>Whether it is worth trying beside them: there are many entries, and enough elements for them to share few.</summary>
    public static bool Competes(Instance instance, int k) =>
        k >= ManyEntries
        && SwapSchedule.Applies(instance)
        && IsSumOfIndependent(instance)
        && instance.Model.Count >= (long)k * instance.Size / MostUsesEach;

    private static bool IsSumOfIndependent(Instance instance) =>
        instance is { Goal.IsScore: true, Model: { IsIndependent: true, IsCertain: false, Variances: not null } }
        && instance.Oracle is { IsSlow: false, HasAmounts: false };

    public Point[][] Build(SearchContext<Point> context)
    {
        var best = BestOfNormals(context.K);

        // Among many entries an element's share can be small, and only a larger trial can show such a share.
        var trialEntries = Competes(instance, context.K) ? ManyEntries : TrialEntries;
        double ValueAt(double scale)
        {
            var trial = Mixed(context, scale, Math.Min(context.K, trialEntries));
            var meter = context.Workers.Meter();
            var deviation = Math.Sqrt(Distances.Mean(trial, variances, meter) / 2);
            return trial.Average(solution => solution.Total(instance.Model.Means)) + best * deviation;
        }

        // The first guess is right if solutions share nothing.
        var ownVariance = Math.Max(instance.Single.Elements.Total(variances), variances.Max());
        var scale = best / (2 * Math.Sqrt(ownVariance));
        var value = ValueAt(scale);
        for (var factor = FirstFactor; factor > LastFactor && !context.Workers.Cancelled; factor = Math.Sqrt(factor))
        {
            foreach (var step in new[] { factor, 1 / factor })
            {
                var before = scale;
                for (var next = ValueAt(scale * step); next > value; next = ValueAt(scale * step))
                    (scale, value) = (scale * step, next);
                if (scale != before)
                    break;
            }
        }
        var mixed = instance.Entries.Fill(Mixed(context, scale, context.ToChoose).AsPoints());
        return context.K <= FewEntries ? [mixed, Polished(mixed.AsSets(), context).AsPoints()] : [mixed];
    }

    // The variance of a difference is linear in either solution, so one oracle call gives an entry's best response by the formula.
    private SolutionList Polished(SolutionList start, SearchContext<Point> context)
    {
        var meter = context.Workers.Meter(context.Budget.Search);
        SolutionList portfolio = [.. start];
        for (var sweep = 0; sweep < PolishingSweeps; sweep++)
        {
            foreach (var place in instance.Entries.Movable(context.K).TakeWhile(_ => meter.HasWork))
            {
                double[] weights = [.. instance.Model.Means];
                foreach (
                    var (other, difference) in Distances.From(portfolio[place], portfolio, variances, meter).Index()
                )
                {
                    if (other == place || difference == 0)
                        continue;

                    // Holding an element moves this entry away from one that lacks it, and towards one that has it.
                    var push = BestOfNormals(context.K) / (2 * Math.Sqrt(difference / 2)) / (context.K - 1);
                    for (var e = 0; e < weights.Length; e++)
                        weights[e] += push * variances[e];
                    foreach (var e in portfolio[other])
                        weights[e] -= 2 * push * variances[e];
                }
                portfolio[place] = instance.Oracle.Solve(new(weights), meter).Solution ?? portfolio[place];
            }
        }
        return portfolio;
    }

    // The draws are stratified: for each element, the entries take one from each equal part of [−1, 1], in a random order.
    private SolutionList Mixed(SearchContext<Point> context, double scale, int count)
    {
        var seed = context.Seed.Split(Streams.Candidates);
        int[] strides =
        [
            .. Enumerable.Range(1, count).Where(stride => BigInteger.GreatestCommonDivisor(stride, count).IsOne),
        ];
        var turns = Array.ConvertAll(Sets.All(variances.Length), e =>
            ((int)((uint)seed.Bits(e) % count), strides[(seed.Bits(e) >> 32) % (uint)strides.Length])
        );
        return context.Workers.Map(count, entry => context.Workers.WithBuffers(buffers =>
            {
                var weights = Buffers.Take<double>(buffers.Reclaim(), variances.Length);
                Weigh(turns, entry, count, scale, weights);
                return instance.Oracle.Solve(new(weights), context.Workers.Meter()).Solution
                    ?? instance.Single.Elements;
            }));
    }

    [MethodImpl(Lanes.Hot)]
    private void Weigh((int First, int Stride)[] turns, int entry, int count, double scale, double[] weights)
    {
        var (means, each) = (instance.Model.Means, 1.0 / count);
        for (var e = 0; e < weights.Length; e++)
        {
            // The fraction of this is the middle of the entry's part, on a scale from 0 to 1.
            var turned = (turns[e].First + (double)entry * turns[e].Stride + 0.5) * each;
            weights[e] = means[e] + scale * variances[e] * (2 * (turned - Math.Floor(turned)) - 1);
        }
    }

    // Blom's formula with Tukey's approximation of the normal quantile. It is within 5% of the truth.
    private static double BestOfNormals(int k)
    {
        var p = (k - 0.375) / (k + 0.25);
        return 4.91 * (Math.Pow(p, 0.14) - Math.Pow(1 - p, 0.14));
    }
}
