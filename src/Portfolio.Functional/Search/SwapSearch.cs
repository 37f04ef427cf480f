namespace Portfolio.Functional;

/// <summary>The portfolios that a search holds after one of its rounds, and the share of its work that is done.</summary>
internal sealed record Round(double Done, int[][][] Portfolios);

/// <summary>
/// Two chains of <see cref="SwapSweep"/>. Every sweep takes fresh draws, and their number grows: early noise acts as
/// annealing, and nothing is fitted to one sample.
/// </summary>
internal static class SwapSearch
{
    private const int MostRounds = 12;
    private const int MostRank = 512;
    private const double BytesPerChain = 2.4e8;

    /// <summary>Whether scores are counts on a matroid, and small enough that single swaps matter.</summary>
    public static bool Applies(Instance instance) =>
        instance
            is
        {
            Target: null,
            Structure: MatroidStructure { Fullness: not Fullness.Any, Free.Rank: <= MostRank },
            Model: IndicatorModel { Unit: not null }
        };

    public static IEnumerable<Round> Run(Instance instance, int[][] start, double work, Seed seed, Workers workers)
    {
        var (matroid, model, k) = ((MatroidStructure)instance.Structure, (IndicatorModel)instance.Model, start.Length);
        var p = model.Probabilities;
        var useful = Sets.Union(Filtering.Peel(matroid.Free, p).Take(model.Variances is null ? int.MaxValue : k + 1));
        int[] pool = [.. Sets.Descending(p.Pick(useful)).Select(i => useful[i])];

        // A trial sweep shows what a draw costs here. The last round is one sweep, at twice an ordinary round's work.
        const int Trial = 8 * Sample.Grain;
        var trial = new SwapSweep(matroid, model, pool, [.. start], Trial);
        trial.Run(instance.Kept.Length, seed.Split(-1), double.PositiveInfinity);
        // Swaps chosen on under a few hundred draws for each solution are mostly noise, so a large problem gets fewer rounds.
        var rounds = (int)Math.Clamp(2 * work / (trial.Work / Trial * 256 * k), 2, MostRounds);
        var bytesPerDraw =
            (k * (2.0 * Counters.PlanesFor(instance.Size) + 1) + Math.Min(pool.Length, (double)k * instance.Size)) / 8;
        var most = Math.Min(Math.Min(2 * work / rounds / (trial.Work / Trial), BytesPerChain / bytesPerDraw), 1 << 22);
        var least = rounds < MostRounds ? most / 2 : Math.Min(most, Math.Max(16 * k, most / 32));

        int[][][] chains =
        [
            [.. start],
            [.. start],
        ];
        for (var round = 0; round < rounds; round++)
        {
            var draws = Sample.Grain * (int)Math.Ceiling(least * Math.Pow(most / least, round / (rounds - 1.0)) / Sample.Grain);
            var seeds = seed.Split(round);
            workers.For(chains.Length, chain =>
            {
                var sweep = new SwapSweep(matroid, model, pool, chains[chain], draws);
                for (var i = 0; sweep.Work < 0.7 * work / rounds; i++)
                    sweep.Run(instance.Kept.Length, seeds.Split(chain).Split(i), 3 * work / rounds);
            });
            yield return new(
                (round + 1.0) / rounds,
                [
                    [.. chains[0]],
                    [.. chains[1]],
                ]
            );
        }
    }
}
