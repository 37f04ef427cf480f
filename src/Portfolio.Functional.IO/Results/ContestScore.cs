namespace Portfolio.Functional.IO;

/// <summary>What a result gains from having opponents.</summary>
/// <param name="Terms">Their number, and the prizes.</param>
/// <param name="Score">The portfolio's expected best score, which the value in prizes does not tell.</param>
internal sealed record ContestScore(Contest Terms, Estimate Score)
{
    /// <summary>Values the portfolio again without its opponents, which may take a simulation. Null if the problem has none.</summary>
    public static ContestScore? Measure(
        Problem<string> problem,
        SolutionPortfolio<string> portfolio,
        Seed seed,
        int? threads = null
    )
    {
        if (problem.Contest is not { } terms)
            return null;
        var score = Problem
            .Create(problem.Family, problem.Distribution, problem.Objective)
            .Bind(alone => Estimator.Evaluate(alone, portfolio, seed, threads: threads));
        return new(terms, (Estimate)score);
    }
}
