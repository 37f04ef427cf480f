namespace Portfolio.Functional.Properties;

public class Lemma5
{
    [Law(30)]
    public void A_set_of_mass_ten_has_a_quarter_of_it_active_half_the_time(Small small)
    {
        List<double> p = [];
        while (p.Sum() < 10 + small.Size)
            p.AddRange([.. small.P, 0.25]);
        var chance = Counts(p)[(int)Math.Ceiling(Math.Round(p.Sum(), 2) / 4)..].Sum();
        0.5.AtMost(chance);
        Assert.Equal(
            chance,
            Subsets([.. p], p.Count, Objective.Maximize.WithTarget(p.Sum() / 4)).BoundBy("independent-copies", 1),
            1e-12
        );
    }
}
