namespace Portfolio.Functional.Properties;

public class Lemma5
{
    // The optimum of one solution is exact at any size, so H's mass can be the 10 at which the lemma is tightest. The estimate
    // is allowed three half-widths of its interval: a false alarm has probability under 1e-8 in each case.
    [Law(20)]
    public void A_twelfth_of_the_optimum_is_active_in_the_critical_prefix_half_the_time(Small small)
    {
        List<double> all = [];
        while (all.Sum() < 30 + small.Size)
            all.AddRange([.. small.P, 0.25]);
        double[] p = [.. all];
        var critical = new Critical(p, p.Length, 1, Solver.Solve(Subsets(p, p.Length), 1, default).Ok().Value.Mean);
        foreach (var (target, least) in new[] { (critical.Opt / 12, 0.5), (Math.Floor(critical.Opt / 2) - 1, 0) })
        {
            var chance = Estimator
                .Evaluate(Subsets(p, p.Length, Objective.Maximize.WithTarget(target)), [critical.H], small.Seed, 50_000)
                .Ok();
            Assert.Equal(
                Counts(critical.H.Select(e => p[e]))[(int)Math.Ceiling(target - 1e-9)..].Sum(),
                chance.Mean,
                1e-9 + 1.5 * (chance.High - chance.Low)
            );
            least.AtMost(chance.Low);
        }
    }
}
