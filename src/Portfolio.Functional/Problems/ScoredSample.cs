namespace Portfolio.Functional;

/// <summary>Each solution's score on every draw of one sample.</summary>
/// <param name="Sample">The draws, or all the outcomes if they are few.</param>
/// <param name="Solutions">The solutions, in the positions that the sample uses.</param>
/// <param name="Origin">What has been subtracted from every score, so that a large mean costs the floats no precision.</param>
/// <param name="Scores">For each solution, its score on each draw.</param>
internal sealed record ScoredSample(Sample Sample, SolutionList Solutions, double Origin, float[][] Scores)
{
    // These limit the draws of a large problem: the floats held for its scores and elements, and the work of summing them.
    private const double MostFloats = 2e7;
    private const double MostWork = 2e9;

    /// <summary>The stream for the goal's own draws, such as opponents. A sample uses only the streams from 0 up.</summary>
    public const int GoalStream = -1;

    public static ScoredSample Of(Instance instance, SolutionList solutions, Seed seed, int mostDraws)
    {
        // Without opponents or regret, only the solutions' own elements need drawing.
        var model = instance.Model;
        if (instance.Goal.ExtraElements.Length == 0)
        {
            var narrowed = Valuation.Narrow(model, [solutions]);
            model = narrowed.Model;
            solutions = narrowed.Portfolios[0];
        }
        var draws = AffordableDraws(model, instance.Goal, solutions, mostDraws);
        var sample = Draw(model, draws, mayListOutcomes: !instance.Goal.HasOpponents, seed);
        var origin = solutions[0].Total(sample.Shifts);
        var scores = new float[solutions.Length][];
        for (var j = 0; j < solutions.Length; j++)
        {
            scores[j] = new float[sample.Count];
            sample.Score(solutions[j], origin, scores[j]);
        }
        return new(sample, solutions, origin, scores);
    }

    private static int AffordableDraws(ValueModel model, Goal goal, SolutionList solutions, int mostDraws)
    {
        var floatsPerDraw = solutions.Length + model.Count;
        var workPerDraw = solutions.Sum(solution => solution.Length + 1.0) + goal.DrawCost;
        var affordable = Math.Min(MostFloats / floatsPerDraw, MostWork / workPerDraw);
        var draws = (int)Math.Clamp(affordable, Sample.Grain, mostDraws);
        return draws / Sample.Grain * Sample.Grain;
    }

    private static Sample Draw(ValueModel model, int draws, bool mayListOutcomes, Seed seed)
    {
        if (model.Count == 0)
            return new DenseSample(Sample.Equal(Sample.Grain), [], _ => []);
        if (mayListOutcomes && model.Outcomes(draws) is { } outcomes)
            return outcomes.Whole(Workers.One);
        return model.Draw(draws, seed, Workers.One);
    }
}
