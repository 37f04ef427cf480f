namespace Portfolio.Functional.Properties;

/// <summary>The paper prints e/(e − 1) where a probability belongs; these read it as 1 − 1/e.</summary>
public class Lemma7
{
    // By McDiarmid's inequality, and with margins of over ten deviations, a false alarm has probability under 1e-9 in each case.
    [Law(3)]
    public void On_a_good_outcome_the_best_sampled_set_holds_a_constant_share_of_the_optimum(Small small)
    {
        var critical = Critical.Large(small);
        var active = critical.BarelyGood();
        var best = Range(20)
            .Average(run =>
                Mixing
                    .Repeat(
                        critical.K,
                        seed => Mixing.WithReplacement(critical.H, critical.Rank, seed),
                        small.Seed.Split(run)
                    )
                    .Max(set => set.Count(active.Contains))
            );
        ((1 - 1 / Math.E) * critical.Opt / 240).AtMost(best);

        // The proof's constant is too small to catch a fault, and one set's mean is not.
        (0.9 * active.Count * Filled(critical.Rank, critical.H.Length) / critical.H.Length).AtMost(best);
    }

    [Law(3)]
    public void The_best_multiset_reaches_a_fifth_of_its_mean_with_constant_probability(Small small)
    {
        var critical = Critical.Large(small);
        var active = critical.BarelyGood();
        var mean = BestOfCopies(Flat(critical.Rank, (double)active.Count / critical.H.Length), critical.K);
        var drawn = Array.ConvertAll(Range(30), run => critical.BestMultiset(active, small.Seed.Split(run)));
        (critical.Opt / 150).AtMost(mean / 5);
        (1 - 1 / Math.E).AtMost(drawn.Average(best => best >= mean / 5 ? 1 : 0));
    }

    [Law(30)]
    public void The_sampler_fills_half_its_draws_or_three_tenths_of_the_bins(Small small)
    {
        const int Runs = 2000;
        var (balls, bins) = (small.Size + 1 + small.SeedValue % 3 * 4, small.Elements);
        var samples = Mixing.Repeat(Runs, seed => Mixing.WithReplacement(bins, balls, seed), small.Seed);
        var filled = samples.Average(sample => sample.Count);
        Assert.Equal(Filled(balls, bins.Length), filled, Math.Sqrt(balls * 11.0 / Runs));
        Math.Min(balls / 2.0, 0.3 * bins.Length).AtMost(filled);
        Assert.Equal(bins, samples.SelectMany(sample => sample).Distinct().Order());
        Assert.Empty(Mixing.WithReplacement<int>([], balls, small.Seed));
    }

    private static double Filled(int balls, int bins) => bins * (1 - Math.Pow(1 - 1.0 / bins, balls));
}
