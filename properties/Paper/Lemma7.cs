namespace Portfolio.Functional.Properties;

/// <summary>The paper prints e/(e − 1) where a probability belongs; these read it as 1 − 1/e.</summary>
public class Lemma7
{
    private const int Runs = 200;

    // The proof's constant is too small to catch a fault, so the whole distribution is compared with the exact one too.
    // A false alarm has probability under 1e-9 in each case.
    [Law(5)]
    public void On_a_good_outcome_the_best_sampled_set_holds_a_constant_share_of_the_optimum(Small small)
    {
        var critical = Critical.Large(small);
        var active = critical.BarelyGood();
        Solution<int> Sample(Seed seed) => Mixing.WithReplacement(critical.H, critical.Rank, seed);
        var bests = Array.ConvertAll(Range(Runs), run =>
            Mixing.Repeat(critical.K, Sample, small.Seed.Split(run)).Max(set => set.Count(active.Contains))
        );
        AreMaximaOf(critical.K, ActiveBinsFilled(critical.Rank, critical.H.Length, active.Count), bests);
        ((1 - 1 / Math.E) * critical.Opt / 240).AtMost(bests.Average());
    }

    // The proof's steps (3) to (5). A false alarm has probability under 1e-9 in each case.
    [Law(3)]
    public void The_best_multiset_reaches_a_fifth_of_its_mean_with_constant_probability(Small small)
    {
        var critical = Critical.Large(small);
        var active = critical.BarelyGood();
        var bests = Array.ConvertAll(Range(Runs), run => critical.BestMultiset(active, small.Seed.Split(run)));
        AreMaximaOf(critical.K, Counts(Flat(critical.Rank, (double)active.Count / critical.H.Length)), bests);
        var fifthOfMean = bests.Average() / 5;
        (critical.Opt / 150).AtMost(fifthOfMean);
        (1 - 1 / Math.E).AtMost(bests.Average(best => best >= fifthOfMean ? 1 : 0));
    }

    // One draw changes the count of filled bins by at most 1, so by McDiarmid's inequality a false alarm has probability
    // under 1e-9 in each case.
    [Law(30)]
    public void The_sampler_fills_half_its_draws_or_three_tenths_of_the_bins(Small small)
    {
        const int Samples = 2000;
        var balls = small.Size + 1 + small.SeedValue % 3 * 4;
        var bins = small.Elements;
        var samples = Mixing.Repeat(Samples, seed => Mixing.WithReplacement(bins, balls, seed), small.Seed);
        var filled = samples.Average(sample => sample.Count);
        var expected = bins.Length * (1 - Math.Pow(1 - 1.0 / bins.Length, balls));
        Assert.Equal(expected, filled, Math.Sqrt(balls * 11.0 / Samples));
        Math.Min(balls / 2.0, 0.3 * bins.Length).AtMost(filled);
        Assert.Equal(bins, samples.SelectMany(sample => sample).Distinct().Order());
        Assert.Empty(Mixing.WithReplacement<int>([], balls, small.Seed));
    }

    // The chance of each number of active bins being filled, when the balls fall uniformly into all the bins.
    private static double[] ActiveBinsFilled(int balls, int bins, int activeBins)
    {
        var chances = new double[activeBins + 1];
        chances[0] = 1;
        for (var ball = 0; ball < balls; ball++)
        {
            for (var filled = activeBins - 1; filled >= 0; filled--)
            {
                var fillsAnother = chances[filled] * (activeBins - filled) / bins;
                chances[filled + 1] += fillsAnother;
                chances[filled] -= fillsAnother;
            }
        }
        return chances;
    }

    // Asserts that each observation is the maximum of k independent counts with these chances. By the inequality of
    // Dvoretzky, Kiefer and Wolfowitz, a true distribution function is outside the margin with probability under 1e-9.
    private static void AreMaximaOf(int k, double[] chanceOfCount, int[] observed)
    {
        var margin = Math.Sqrt(Math.Log(2 / 1e-9) / (2 * observed.Length));
        var atMost = 0.0;
        for (var count = 0; count < chanceOfCount.Length; count++)
        {
            atMost += chanceOfCount[count];
            Assert.Equal(Math.Pow(atMost, k), observed.Average(best => best <= count ? 1 : 0), margin);
        }
    }
}
