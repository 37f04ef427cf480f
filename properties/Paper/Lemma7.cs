namespace Portfolio.Functional.Properties;

public class Lemma7
{
    [Fact]
    public void Balls_fill_half_their_number_or_three_tenths_of_the_bins() =>
        Assert.All(from bins in Range(60) from balls in Range(200) select (Bins: bins + 1, Balls: balls), x =>
            Math.Min(x.Balls / 2.0, 0.3 * x.Bins).AtMost(Filled(x.Balls, x.Bins))
        );

    // McDiarmid's inequality: a false alarm has probability under 1e-9 in each case.
    [Law(20)]
    public void The_sampler_fills_as_many_bins_as_the_closed_form_says(Small small)
    {
        const int Runs = 2000;
        var (balls, bins) = (small.Size + 1, small.Elements);
        var samples = Mixing.Repeat(Runs, seed => Mixing.WithReplacement(bins, balls, seed), small.Seed);
        Assert.Equal(Filled(balls, bins.Length), samples.Average(sample => sample.Count), Math.Sqrt(balls * 11.0 / Runs));
        Assert.Equal(bins, samples.SelectMany(sample => sample).Distinct().Order());
        Assert.Empty(Mixing.WithReplacement<int>([], balls, small.Seed));
    }

    private static double Filled(int balls, int bins) => bins * (1 - Math.Pow(1 - 1.0 / bins, balls));
}
