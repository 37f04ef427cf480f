namespace Portfolio.Functional.Properties;

public class Selecting
{
    [Law(60)]
    public void Select_takes_the_best_candidate_that_keeps_the_rules(Small small)
    {
        var rules = Together.Of(small) with { K = small.K, Most = Math.Max(1, small.K - 1), Least = 0, Different = 1 };
        var candidates = Array.ConvertAll(Range(5), small.Portfolio);
        var keeping = Array.FindAll(candidates, candidate => rules.Hold(Array.ConvertAll(candidate, Mask)));
        var selected = Estimator.Select(rules.On(small.Problem), candidates, small.Seed);
        Assert.Equal(keeping.Length > 0, selected.IsRight);
        if (selected.IsRight)
            Assert.Equal(
                keeping.Max(candidate => Value(candidate, Outcomes(small.P))),
                rules.On(small.Problem).Exactly(selected.Ok()),
                1e-9
            );
    }
}
