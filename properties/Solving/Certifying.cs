namespace Portfolio.Functional.Properties;

/// <summary>The certified share of the gain, and going on with the bound after the search.</summary>
public class Certifying
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_certified_gain_is_the_values_worse_end_between_the_single_solution_and_the_bound(bool maximises)
    {
        var values = Distribution.Normal(Range(30), e => 100 + e % 3, _ => 2).Ok();
        var problem = Problem
            .Create(
                Matroid.Uniform(Range(30), 4).Ok().Bases(),
                values,
                maximises ? Objective.Maximize : Objective.Minimize
            )
            .Ok();
        var result = Solver.Solve(problem, 6, default, new() { Effort = Effort.Quick }).Ok();
        var (single, worse) = maximises ? (408, result.Value.Low) : (400, result.Value.High);
        Assert.Equal((worse - single) / (result.Bound.Value - single), result.CertifiedGain!.Value, 1e-9);
        Assert.InRange(result.CertifiedGain.Value, 0.5, result.CertifiedRatio!.Value);
    }

    // With 48 columns there are too many portfolios for a usual solve to prove, and few enough to try them all here.
    [Fact]
    public void Certifying_tightens_the_bound_down_to_the_optimum_and_keeps_the_portfolio()
    {
        var rows = Array.ConvertAll(Range(400), s => Array.ConvertAll(Range(48), e => new Seed(1).Split(s).Uniform(e)));
        var objective = Objective.Maximize.WithTail(0.5);
        var problem = Problem
            .Create(Matroid.Uniform(Range(48), 1).Ok(), Distribution.Scenarios(Range(48), rows).Ok(), objective)
            .Ok();
        var results = Solver.Steps(problem, 4, default, new() { Certify = 1 }).Ok().Last().Conclusions().ToArray();
        double Tail(int a, int b, int c, int d) =>
            Tails.Mean(
                Array.ConvertAll(rows, row => Math.Max(Math.Max(row[a], row[b]), Math.Max(row[c], row[d]))),
                Flat(400, 1),
                0.5
            );
        var optimum = (
            from a in Range(48)
            from b in Range(a)
            from c in Range(b)
            from d in Range(c)
            select Tail(a, b, c, d)
        ).Max();
        Assert.InRange(results[0].CertifiedGain!.Value, 0, 0.99);
        Assert.All(results, result => Assert.Equal(results[0].Portfolio, result.Portfolio));
        Assert.Equal(
            results.Select(result => result.Bound.Value).OrderDescending(),
            results.Select(result => result.Bound.Value)
        );
        Assert.Equal(optimum, results[^1].Bound.Value, 1e-9);
    }
}
