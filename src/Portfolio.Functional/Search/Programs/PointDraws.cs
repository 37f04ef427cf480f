namespace Portfolio.Functional;

/// <summary>A solution with its score and its worth on each draw of a sample.</summary>
internal sealed record ScoredPoint(Point Point, double[] Scores, double[] Worths);

/// <summary>One sample, on which a program's solutions are scored.</summary>
internal sealed class PointDraws
{
    public PointDraws(Instance instance, Sample sample, Seed goalSeed)
    {
        Instance = instance;
        Sample = sample;
        Worth = instance.Goal.OnDraws(sample, goalSeed);
        Weights = Array.ConvertAll(sample.Weights, weight => (double)weight);
    }

    public Instance Instance { get; }

    public Sample Sample { get; }

    public DrawWorth Worth { get; }

    /// <summary>The draws' probabilities.</summary>
    public double[] Weights { get; }

    public ScoredPoint Score(Point point, Meter meter)
    {
        var scores = Sample.Scores(point, meter);
        if (Instance.Goal.IsScore)
            return new(point, scores, scores);
        var worths = new double[scores.Length];
        for (var draw = 0; draw < scores.Length; draw++)
            worths[draw] = Worth(draw, scores[draw]);
        return new(point, scores, worths);
    }
}
