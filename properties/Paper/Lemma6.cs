namespace Portfolio.Functional.Properties;

public class Lemma6
{
    // The proof's first step. The margin is Hoeffding's, and the true share is further than that above a twelfth of the
    // next probability: a false alarm has probability under 1e-9 in each case.
    [Law(3)]
    public void On_a_good_outcome_a_draw_is_active_a_twelfth_as_often_as_the_next_element(Small small)
    {
        const int Draws = 50_000;
        var critical = Critical.Large(small);
        var active = critical.BarelyGood();
        var drawnShare = Range(Draws)
            .Average(i => Mixing.WithReplacement(critical.H, 1, small.Seed.Split(i)).Count(active.Contains));
        var margin = Math.Sqrt(Math.Log(2 / 1e-9) / (2 * Draws));
        Assert.Equal((double)active.Count / critical.H.Length, drawnShare, margin);
        (critical.Next / 12).AtMost(drawnShare);
    }

    // A maximum of three such binomials varies by less than one does, and the margin is over six standard errors: a false
    // alarm has probability under 1e-8 in each case.
    [Law(3)]
    public void On_a_good_outcome_the_best_sampled_multiset_holds_a_twenty_fourth_of_the_optimum(Small small)
    {
        const int Runs = 50;
        var critical = Critical.Large(small);
        var active = critical.BarelyGood();
        var share = (double)active.Count / critical.H.Length;
        var best = Range(Runs).Average(run => critical.BestMultiset(active, small.Seed.Split(run)));
        var margin = 6.5 * Math.Sqrt(critical.Rank * share / Runs);
        Assert.Equal(BestOfCopies(Flat(critical.Rank, share), critical.K), best, margin);
        (critical.Opt / 24).AtMost(best);
    }

    // The proof's second step. The scores of k disjoint sets of r equally likely elements are independent binomials.
    [Law]
    public void Thinning_binomials_by_c_keeps_c_of_their_expected_maximum(Small small)
    {
        var p = small.P[0];
        var c = small.Seed.Uniform(0);
        var r = small.Size + 1;
        double BestBinomial(double chance) =>
            Subsets(Flat(r * small.K, chance), r).Exactly(Range(r * small.K).Chunk(r));
        var whole = BestBinomial(p);
        var thinned = BestBinomial(c * p);
        Assert.Equal(BestOfCopies(Flat(r, p), small.K), whole, 1e-9);
        Assert.Equal(BestOfCopies(Flat(r, c * p), small.K), thinned, 1e-9);
        (c * whole).AtMost(thinned);
    }
}
