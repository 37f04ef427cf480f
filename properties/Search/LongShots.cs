namespace Portfolio.Functional.Properties;

/// <summary>Elements that seldom pay, and then decide which solution is the best.</summary>
public class LongShots
{
    private const int Ordinary = 20;

    // A long shot adds about 0.3 to the portfolio that first holds it. The first set of ordinary coins adds 2, and the second only
    // 0.55, against 1.2 for four long shots. So seven of the eight solutions should hold four each, and share none.
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    public void Each_goes_to_one_solution(double chance)
    {
        var values = Distribution
            .Bernoulli(Range(80), e => e < Ordinary ? 0.5 : chance, e => e < Ordinary ? 1 : 0.3 / chance)
            .Ok();
        var problem = Problem.Create(Matroid.Uniform(Range(80), 4).Ok(), values).Ok();

        var portfolio = Solver.Solve(problem, 8, new(1)).Ok().Portfolio;

        Assert.Equal(28, portfolio.SelectMany(solution => solution).Distinct().Count(e => e >= Ordinary));
    }

    // Each long shot has a fifth of an ordinary coin's mean, and so is worth nothing to a portfolio of two.
    [Fact]
    public void The_start_takes_those_that_pay_only_among_many_entries()
    {
        var values = Distribution
            .Bernoulli(Range(400), e => e < Ordinary ? 0.5 : 0.01, e => e < Ordinary ? 1 : 10)
            .Ok();
        var family = Family.Knapsack(Range(400), _ => 1, budget: 10).Ok();

        var plan = Solver
            .Solve(Problem.Create(family, values).Ok(), 20, new(1), new() { Effort = Effort.Quick })
            .Ok()
            .Plan;

        // One of 190 long shots is active with a chance of 85%.
        Assert.InRange(plan.Single(step => step.Name == "long shots").Value!.Value, 8.5, 20);
    }

    // A second holder adds next to nothing, and there are far more long shots than places.
    [Fact]
    public void Among_very_many_elements_no_two_solutions_share_one()
    {
        var values = Distribution.Bernoulli(Range(100_000), _ => 1e-4, e => 100 + e % 1000).Ok();
        var problem = Problem.Create(Matroid.Uniform(Range(100_000), 4).Ok(), values).Ok();

        var portfolio = Solver.Solve(problem, 200, new(1), new() { Effort = Effort.Quick }).Ok().Portfolio;

        Assert.Equal(800, portfolio.SelectMany(solution => solution).Distinct().Count());
    }

    // Under rules there is no start for them. Each of the best hundred adds over 0.15, and a third set of ordinary coins adds under 0.3 in all.
    [Law(3)]
    public void A_search_under_rules_finds_them(Small small)
    {
        var values = Distribution
            .Bernoulli(
                Range(300),
                e => e < Ordinary ? 0.5 : 2e-4 + 8e-4 * small.Seed.Uniform(e),
                e => e < Ordinary ? 1 : 100 + 300 * small.Seed.Uniform(300 + e)
            )
            .Ok();
        var problem = Problem.Create(Matroid.Uniform(Range(300), 4).Ok(), values).Ok().LimitExposure(0.5).Ok();

        var portfolio = Solver.Solve(problem, 20, small.Seed).Ok().Portfolio;

        Assert.InRange(portfolio.SelectMany(solution => solution).Distinct().Count(e => e >= Ordinary), 72, 80);
    }

    [Law(10)]
    public void A_search_sees_each_as_often_as_expected(Small small)
    {
        const int Draws = 4096;
        var chances = Array.ConvertAll(Range(200), e => 0.01 * small.Seed.Uniform(e));
        var model = Distribution.Bernoulli(Range(200), e => chances[e]).Ok().Model;

        var sample = model.DrawForSearch(Draws, small.Seed.Split(1), Workers.One);

        var surplus = Array.ConvertAll(Range(200), e => sample.Scores(new([e])).Sum() - chances[e] * Draws);
        Assert.All(surplus, each => Assert.InRange(each, -1, 1));

        // The rounding's deviation is at most a half, so this fails by chance less than once in a million.
        Assert.InRange(surplus.Average(), -0.2, 0.2);
    }
}
