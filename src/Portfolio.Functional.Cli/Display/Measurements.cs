using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>The simulated figures that the terminal and the report show beside a result. With these taken first, showing is only formatting.</summary>
/// <param name="Members">How often each solution is the best, and how the best score varies.</param>
/// <param name="Ranges">The range of each solution's score, for the kinds that show it.</param>
/// <param name="Field">A sample of the opponents' solutions, if there are opponents and a report to show them in.</param>
internal sealed record Measurements(Members Members, ScoreRanges? Ranges, SolutionPortfolio<string>? Field)
{
    // Enough to give each element's share of the field to about a percentage point.
    private const int MostOpponentsDrawn = 5000;

    public static Measurements Take(Problem<string> problem, ResultDocument result, bool withRanges, bool withField)
    {
        var ranges = withRanges ? RangesOf(problem, result) : null;
        var field = withField ? problem.DrawField(result.Seed, MostOpponentsDrawn).Value() : null;
        return new(result.WithMembers(problem).Members!, ranges, field);
    }

    private static ScoreRanges RangesOf(Problem<string> problem, ResultDocument result)
    {
        double[] Quantiles(double probability) =>
            [.. Estimator.Quantiles(problem, result.Portfolio, probability, result.Seed).Value()!];
        double[] means = [.. result.Portfolio.Select(solution => solution.Sum(problem.Distribution.Mean))];
        return new(means, Quantiles(0.1), Quantiles(0.9));
    }
}

/// <summary>The mean of each solution's score, and its 10th and 90th percentile.</summary>
internal sealed record ScoreRanges(double[] Means, double[] Tenth, double[] Ninetieth);
