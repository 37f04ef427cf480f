namespace Portfolio.Functional;

/// <summary>
/// Orders a portfolio so that any head of the list is a good smaller portfolio. Each place goes to the solution that adds
/// most to those before it, on one sample. The expected best score is submodular, so on that sample this greedy order is
/// within 1 − 1/e of the best choice of each length (Nemhauser, Wolsey and Fisher, 1978).
/// </summary>
internal static class SolutionOrder
{
    // Only the order rests on these draws, and no reported value.
    private const int MostDraws = 16_384;

    // The stream that measures how widely scores spread.
    private const int ScaleStream = -2;

    /// <summary>The first <paramref name="fixedCount"/> solutions as they are, and then the rest in greedy order.</summary>
    public static SolutionList Greedy(
        Instance instance,
        SolutionList portfolio,
        int fixedCount,
        Seed seed,
        Workers workers
    )
    {
        if (portfolio.Length - fixedCount < 2)
            return portfolio;
        var scored = ScoredSample.Of(instance, portfolio, seed, workers.Cancelled ? Sample.Grain : MostDraws);
        var scores = scored.Scores;

        // A score may matter only beside the opponents' or the best possible, so gains are measured on the goal's ramp.
        var cap = float.PositiveInfinity;
        if (instance.Goal.ExtraElements.Length > 0)
        {
            var scale = instance.Scale(scored.Solutions, seed.Split(ScaleStream));
            var ramp = instance.Goal.Smooth(
                scored.Sample,
                scale,
                progress: 1,
                seed.Split(ScoredSample.GoalStream),
                workers
            );
            RescoreOnRamp(scored, ramp);
            cap = ramp.Cap;
        }

        var best = new float[scored.Sample.Count];
        Array.Fill(best, scores.Min(row => row.Min()));
        foreach (var row in scores[..fixedCount])
            ScoreKernel.Raise(row, best);
        var order = LazyGreedy.Choose(
            Sets.All(portfolio.Length)[fixedCount..],
            portfolio.Length,
            gain: j => ScoreKernel.Gain(scores[j], best, cap, best, scored.Sample.Weights),
            take: j => ScoreKernel.Raise(scores[j], best)
        );
        return [.. portfolio[..fixedCount], .. order.Select(j => portfolio[j])];
    }

    // Overwrites each score with its height on the ramp.
    private static void RescoreOnRamp(ScoredSample scored, Ramp ramp)
    {
        var floor = new float[scored.Sample.Count];
        Array.Fill(floor, ramp.Floor);
        foreach (var (j, scores) in scored.Scores.Index())
        {
            ramp.Score(scored.Sample, scored.Solutions[j], scores, Meter.Unlimited);
            ScoreKernel.Clamp(scores, floor, ramp.Cap, scores);
        }
    }
}
