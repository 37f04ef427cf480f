namespace Portfolio.Functional;

/// <summary>The portfolios that a search holds after one of its rounds, and the share of its work that is done.</summary>
internal sealed record Round(double Done, SolutionList[] Portfolios);

/// <summary>
/// Two chains of <see cref="SwapSweep"/>. Every sweep takes fresh draws, and their number grows: early noise acts as
/// annealing, and nothing is fitted to one sample.
/// </summary>
internal static class SwapSearch
{
    private const int MostRounds = 12;

    // Above this rank scores are near normal, and re-solving by their moments does more than single swaps.
    public const int MostRank = 512;

    private const double BytesPerChain = 2.4e8;
    private const int MostDraws = 1 << 22;
    private const int TrialDraws = 8 * Sample.Grain;
    private const double TrialPart = 10;

    // Swaps chosen on fewer draws for each solution are mostly noise, so a large problem gets fewer rounds.
    private const int DrawsEach = 256;

    // The last sweep's draws over the first's.
    private const double Growth = 32;

    // In shares of a round's work: no sweep starts after the first, and one under way stops at the second.
    private const double LastStart = 0.7;
    private const double Cutoff = 3;

    /// <summary>Whether scores are counts on a matroid, and small enough that single swaps matter.</summary>
    public static bool Applies(Instance instance) =>
        instance
            is {
                Goal.IsScore: true,
                Rules.AreNone: true,
                Oracle: MatroidOracle { Fullness: not Fullness.Any, Free.Rank: <= MostRank },
                Model: IndicatorModel { Unit: not null }
            };

    public static IEnumerable<Round> Run(Instance instance, int[][] start, double work, Seed seed, Workers workers)
    {
        var (matroid, model, k) = ((MatroidOracle)instance.Oracle, (IndicatorModel)instance.Model, start.Length);
        var p = model.Probabilities;
        var useful = Sets.Union(Filtering.Peel(matroid.Free, p).Take(model.IsIndependent ? k + 1 : int.MaxValue));
        int[] pool = [.. Sets.Descending(p.Pick(useful)).Select(i => useful[i])];

        // A trial sweep shows what a draw costs here. The last round is one sweep, at twice an ordinary round's work.
        var trial = workers.Meter(work / TrialPart);
        var swept = new SwapSweep(matroid, model, pool, start, TrialDraws, trial).Run(
            Sets.All(k)[instance.Entries.Kept.Length..],
            seed.Split(-1)
        );
        var perDraw = trial.Spent / swept / TrialDraws;
        var rounds = (int)Math.Clamp(2 * work / (perDraw * DrawsEach * k), 2, MostRounds);
        var bytesPerDraw =
            (k * (2.0 * Counters.PlanesFor(instance.Size) + 1) + Math.Min(pool.Length, (double)k * instance.Size)) / 8;
        var most = Math.Min(Math.Min(2 * work / rounds / perDraw, BytesPerChain / bytesPerDraw), MostDraws);
        var least = rounds < MostRounds ? most / 2 : Math.Min(most, Math.Max(16 * k, most / Growth));

        SolutionList[] chains = [start, start];
        for (var round = 0; round < rounds; round++)
        {
            var draws =
                Sample.Grain * (int)Math.Ceiling(least * Math.Pow(most / least, round / (rounds - 1.0)) / Sample.Grain);
            var seeds = seed.Split(round);
            chains = workers.Map(chains.Length, chain =>
            {
                var meter = workers.Meter(Cutoff * work / rounds);
                var sweep = new SwapSweep(matroid, model, pool, chains[chain], draws, meter);
                for (var i = 0; meter.HasWork && meter.Progress < LastStart / Cutoff; i++)
                    sweep.Run(Sets.All(k)[instance.Entries.Kept.Length..], seeds.Split(chain).Split(i));
                return sweep.Solutions;
            });
            yield return new((round + 1.0) / rounds, chains);
        }
    }
}
