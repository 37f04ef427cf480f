namespace Portfolio.Functional.Properties;

public class Lemma6
{
    [Law]
    public void Thinning_binomials_by_c_keeps_c_of_their_expected_maximum(Small small)
    {
        var (p, c, r, k) = (small.P[0], small.Seed.Uniform(0), small.Size + 1, small.K);
        var thinned = Subsets(Flat(r * k, c * p), r).Exactly(Range(r * k).Chunk(r));
        Assert.Equal(BestOfCopies(Flat(r, c * p), k), thinned, 1e-9);
        (c * BestOfCopies(Flat(r, p), k)).AtMost(thinned);
    }
}
