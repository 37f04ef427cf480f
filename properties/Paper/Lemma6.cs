namespace Portfolio.Functional.Properties;

public class Lemma6
{
    // A maximum of three such binomials varies by less than one does, and the margin is over six standard errors: a false
    // alarm has probability under 1e-8 in each case.
    [Law(3)]
    public void On_a_good_outcome_the_best_sampled_multiset_holds_a_twenty_fourth_of_the_optimum(Small small)
    {
        const int Runs = 50;
        var critical = Critical.Large(small);
        var active = critical.BarelyGood();
        var (share, best) = (
            (double)active.Count / critical.H.Length,
            Range(Runs).Average(run => critical.BestMultiset(active, small.Seed.Split(run)))
        );
        Assert.Equal(
            BestOfCopies(Flat(critical.Rank, share), critical.K),
            best,
            6.5 * Math.Sqrt(critical.Rank * share / Runs)
        );
        (critical.Next / 12).AtMost(share);
        (critical.Opt / 24).AtMost(best);
    }

    [Law]
    public void Thinning_binomials_by_c_keeps_c_of_their_expected_maximum(Small small)
    {
        var (p, c, r, k) = (small.P[0], small.Seed.Uniform(0), small.Size + 1, small.K);
        var thinned = Subsets(Flat(r * k, c * p), r).Exactly(Range(r * k).Chunk(r));
        Assert.Equal(BestOfCopies(Flat(r, c * p), k), thinned, 1e-9);
        (c * BestOfCopies(Flat(r, p), k)).AtMost(thinned);
    }
}
