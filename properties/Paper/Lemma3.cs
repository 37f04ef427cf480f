namespace Portfolio.Functional.Properties;

public class Lemma3
{
    [Law]
    public void The_optimal_portfolio_keeps_half_its_value_outside_the_critical_prefix(Small small)
    {
        var critical = Critical.Enumerated(small);
        var optimal = Solver
            .Solve(critical.Problem, critical.K, default, new() { Method = Method.Exact })
            .Ok()
            .Portfolio;
        (critical.Opt / 2).AtMost(critical.Problem.Exactly(optimal.Select(solution => solution.Except(critical.H))));
    }

    [Law]
    public void Removing_a_set_costs_a_portfolio_at_most_its_mass(Small small)
    {
        var (portfolio, removed) = (small.Portfolio(), Members(small.Subset(1)));
        small
            .Problem.Exactly(portfolio)
            .AtMost(
                removed.Sum(e => small.P[e])
                    + small.Problem.Exactly(portfolio.Select(solution => solution.Except(removed)))
            );
    }
}
