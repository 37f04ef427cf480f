namespace Portfolio.Functional.Properties;

public class Lemma3
{
    [Law]
    public void Removing_a_set_costs_a_portfolio_at_most_its_mass(Small small)
    {
        var (portfolio, removed) = (small.Portfolio(), Members(small.Subset(1)));
        small
            .Problem.Exactly(portfolio)
            .AtMost(removed.Sum(e => small.P[e]) + small.Problem.Exactly(portfolio.Select(solution => solution.Except(removed))));
    }
}
